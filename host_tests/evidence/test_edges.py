"""The edges of Room CO, let-by and tightness, against docs/verdicts.md."""

import pytest

from evidence.bench import Bench
from evidence.test_other_jobs import in_the_room, on_the_pipe, tightness_test
from fluegas.jobs import room


def test_the_rooms_co2_is_judged_by_its_worst_minute():
    bench = Bench(room_time=2)
    bench.set(co2_ndir=0.4)
    bench.start(room.run).press()
    bench.wait(60)
    bench.set(co2_ndir=0.04)
    assert (bench.finish()["CO₂"].value, bench.outcome) == (0.4, "over")
    assert "not checked for flue gas" not in bench.remarks


def test_a_lapsed_o2_zero_costs_a_room_no_pass():
    bench = in_the_room()
    bench.doubt = lambda needs_o2=True: "zero again" if needs_o2 else ""
    assert bench.outcome == "within"


def test_the_prompt_names_the_regions_test_pressure():
    assert "test pressure, 150 mbar." in on_the_pipe(letby_time=0, region="de").text
    assert "test pressure." in on_the_pipe(letby_time=0, region="us").text


def test_a_let_by_fails_early_only_beyond_doubt_and_a_failed_gauge_is_named():
    bench = on_the_pipe()
    bench.set(gas_pressure=8)
    bench.press()
    bench.until("Let-by test")
    bench.set(gas_pressure=8.49)
    bench.wait(1)
    assert not bench.job.failure
    bench.set(gas_pressure=8.1)
    bench.wait(1)
    bench.fail("gas_pressure")
    bench.until("Raise")
    bench.set(gas_pressure=20)
    bench.press()
    assert (bench.outcome, "does not answer" in bench.notes) == ("none", True)


def test_a_failing_pipe_is_watched_on_through_the_gauges_noise():
    bench = tightness_test(19, 18.2, 18.25, 17)
    assert bench.finish()["Drop"].value == 2


def test_half_a_mbar_is_an_empty_pipe_however_little_it_held():
    bench = on_the_pipe()
    bench.set(gas_pressure=4)
    bench.press()
    bench.set(gas_pressure=0.45)
    assert (bench.until(None), bench.outcome) == (0.2, "over")


@pytest.mark.parametrize(("co2", "o2"), [(0.04, 19), (0.6, 20.9)])
def test_a_co2_sensor_that_fails_later_hides_no_flue_gas_in_the_room(co2, o2):
    bench = Bench(room_time=2, limits="us")
    bench.set(co2_ndir=co2)
    bench.start(room.run).press()
    bench.wait(61)
    bench.fail("co2_ndir")
    bench.set(o2=o2)
    assert (bench.outcome, "flue gas in the room" in bench.notes) == ("none", True)


def test_flue_gas_that_spills_in_the_rooms_last_seconds_withholds_the_pass():
    bench = Bench(room_time=2, limits="us")
    bench.set(co2_ndir=0.04)
    bench.start(room.run).press()
    bench.wait(115)
    bench.set(co2_ndir=0.6)
    assert (bench.outcome, "flue gas in the room" in bench.notes) == ("none", True)


@pytest.mark.parametrize(("end_mbar", "drop_mbar"), [(18.96, 0), (18.93, 0.1)])
def test_only_a_change_under_five_hundredths_of_a_mbar_is_noise(end_mbar, drop_mbar):
    assert tightness_test(19, end_mbar).finish()["Drop"].value == drop_mbar
