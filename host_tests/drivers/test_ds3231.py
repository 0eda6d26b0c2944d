import pytest

from fluegas.calc.status import BAD_DATA, CLOCK_STOPPED
from fluegas.drivers.ds3231 import Ds3231
from support.scripted_bus import ADDRESS, ScriptedBus, play


def read(time):
    return f"> 0F; < 08; > 00; < {time};"


@pytest.fixture
def clock():
    return Ds3231(ScriptedBus(), ADDRESS)


def test_the_time_is_known_once_read(clock):
    assert clock.now() is None
    play(clock, read("58 59 23 01 31 03 25"))
    assert clock.now() == (2025, 3, 31, 23, 59, 58)


def test_no_time_after_the_oscillator_has_stopped(clock):
    outcome = play(clock, read("58 59 23 01 31 03 25") + "> 0F; < 88")
    assert (outcome.refusals, clock.now()) == ([CLOCK_STOPPED], None)
    assert clock.last_day() == "2025-03-31"


def test_seconds_that_stand_still_are_a_stopped_clock(clock):
    ticking = "".join(read(f"0{second} 00 12 01 01 01 26") * 3 for second in range(5))
    assert play(clock, ticking).error is None
    outcome = play(clock, read("30 00 12 01 01 01 26") * 4)
    assert outcome.error == CLOCK_STOPPED
    assert 1000 < sum(outcome.waits_ms) < 1500


@pytest.mark.parametrize(
    "time",
    [
        "00 00 00 00 00 00 00",
        "FF FF FF FF FF FF FF",
        "1A 00 12 01 01 01 26",
        "00 00 24 01 01 01 26",
        "00 00 61 01 01 01 26",  # 12-hour mode
        "00 00 12 01 01 13 26",
    ],
)
def test_an_impossible_time_is_refused(clock, time):
    outcome = play(clock, read(time))
    assert (outcome.samples, outcome.error) == ([[]], BAD_DATA)


def test_the_stop_flag_is_cleared_only_after_the_time_is_written(clock):
    clock.bus.load("> 00 58 59 23 01 29 02 28 !")
    with pytest.raises(OSError, match="5"):
        clock.set((2028, 2, 29, 23, 59, 58))
    assert clock.now() is None
    clock.bus.load("> 00 58 59 23 01 29 02 28; > 0E 1C 00")
    clock.set((2028, 2, 29, 23, 59, 58))
    assert (clock.bus.steps, clock.now()) == ([], (2028, 2, 29, 23, 59, 58))


@pytest.mark.parametrize(
    "moment",
    [
        (1999, 12, 31, 0, 0, 0),
        (2100, 1, 1, 0, 0, 0),
        (2026, 2, 29, 0, 0, 0),
        (2026, 4, 31, 0, 0, 0),
        (2026, 0, 1, 0, 0, 0),
        (2026, 1, 1, 24, 0, 0),
        (2026, 1, 1, 0, 60, 0),
        (2026, 1, 1, 0, 0, -1),
    ],
)
def test_an_impossible_time_is_never_written(clock, moment):
    with pytest.raises(ValueError, match="2000 to 2099"):
        clock.set(moment)
