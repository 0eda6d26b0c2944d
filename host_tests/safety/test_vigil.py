"""The CO alarm goes on while a key holds up the loop, and the readings do not change under it."""

from unittest.mock import Mock

import pytest

from fluegas_host.bench import tour


def hold_up_the_loop(sim, seconds, meanwhile):
    """A key that works for so long. Returns what `meanwhile` gave at each step of 50 ms."""
    ui, seen = tour.SimulatedTourist(sim).ui, []

    def work(_):
        sim.gas(co=1500)
        for _ in range(seconds * 20):
            sim.module("time").sleep_ms(50)
            sim.module("fluegas.vigil").keep()
            seen.append(meanwhile())

    sim.press("ok")
    ui.screens[-1].on_pick = work
    sim.press("ok")
    sim.wait(seconds + 1)
    return seen


def test_the_alarm_sounds_no_later_than_with_the_loop_running(make_sim):
    free = make_sim()
    tour.SimulatedTourist(free)
    free.gas(co=1500)
    start_s = free.now_s
    free.wait_until(lambda: free.instrument.alarm.sounding)
    usual_s = free.now_s - start_s

    sim = make_sim()
    sim.module("machine").WDT = Mock()  # or it would end so long a key
    seen = hold_up_the_loop(sim, 20, lambda: (sim.now_s, sim.instrument.alarm.sounding))
    sounded_s = next(now_s for now_s, sounding in seen if sounding)
    assert sounded_s - seen[0][0] == pytest.approx(usual_s, abs=0.6)


def test_the_readings_stand_still_meanwhile_and_are_live_at_once_afterwards(sim):
    seen = hold_up_the_loop(sim, 5, lambda: bytes(sim.instrument.readings.values))
    assert len(set(seen)) == 1
    assert sim.send("read")["values"]["o2"] == pytest.approx(tour.FLUE_GAS["o2"], abs=0.2)
    assert sum(task.errors for task in sim.instrument.sampler.tasks) == 0


def test_work_that_never_ends_is_still_ended_by_the_watchdog(sim):
    hold_up_the_loop(sim, 20, int)
    assert sim.watchdog_resets == 1
