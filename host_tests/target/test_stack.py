"""Calls and imports nest on the C stack, of which a Pico has 8 KB.

The whole visits of `evidence` hold every guided test to that as well.
"""

import sys

import pytest

from fluegas.calc import topics
from fluegas.console import table
from fluegas_host.bench import tour
from fluegas_host.sim.device import Device
from support.stack import LIMIT_BYTES, StackGauge, firmware_calls

WATCHED = {
    "fluegas.ui.ui": ("Ui", "key", "do_work"),
    "fluegas.ui.screens.guided": ("Guided", "tick"),
    "fluegas.ui.widgets.paged": ("Paged", "tick", "prepare"),
    "fluegas.jobs.printing": ("Printout", "step"),
    "fluegas.jobs.data_log": ("DataLog", "step"),
    "fluegas.console.console": ("Console", "_run", "tick"),
}


@pytest.fixture
def gauge(monkeypatch):
    """Of every simulator that is made after it."""
    gauge, on_import = StackGauge(), Device._on_import

    def watching(device, module):
        on_import(device, module)
        if module.__name__ in WATCHED:
            name, *methods = WATCHED[module.__name__]
            gauge.watch(getattr(module, name), *methods)

    monkeypatch.setattr(Device, "_on_import", watching)
    return gauge


@pytest.mark.parametrize(
    ("last_line", "calls", "overflows"),
    [("import gc", 10, False), ("import gc", 16, True), ("pass", 16, False), ("pass", 24, True)],
)
def test_the_gauge_sees_what_is_too_deep(gauge, sim, last_line, calls, overflows):
    tourist = tour.SimulatedTourist(sim)
    scope = {"__name__": "deep", "__builtins__": vars(sim.module("fluegas.app"))["__builtins__"]}
    exec(f"def down(n):\n if n: return down(n - 1)\n {last_line}", scope)
    tourist.press("ok")
    tourist.ui.screens[-1].on_pick = lambda _: scope["down"](calls)
    tourist.press("ok")
    assert (gauge.most_bytes > LIMIT_BYTES) == overflows


def test_no_screen_overflows_it_with_nothing_loaded(gauge):
    assert tour.plan().every
    assert 6000 < gauge.most_bytes <= LIMIT_BYTES, gauge.chain


def test_nor_does_a_test_or_a_command(gauge, sim):
    tour.run_flue_test(tour.SimulatedTourist(sim))
    sim.press(*["down"] * 12)
    lines = [f"calc {name}" for name in topics.names()]
    lines += ["cal span co 48", "yes", "cal zero dp", "cal undo", "cal curve", "set fuel propane"]
    lines += ["record 1", "print 1", "fuel add mine ch4=100", "restore 1 1", "log 10 1"]
    for line in lines + [row.name for row in table.commands() if row.name != "off"]:
        if sim.send(line).get("ask") and "span" not in line:
            sim.send("cancel")
    sim.wait(12)
    assert 6000 < gauge.most_bytes <= LIMIT_BYTES, gauge.chain


@pytest.mark.parametrize("limits", ["de", "us", "it"])
def test_nor_does_a_fail_with_a_dead_sensor_at_a_site_with_an_umlaut(gauge, sim, limits):
    tourist = tour.SimulatedTourist(sim)
    assert sim.send(f"set limits {limits}")["ok"]
    sim.instrument.visit.site = "Müller\tÖlweg 1"
    sim.fault("air-tc", "open")
    sim.gas(o2=9, co=900)
    tour.run_flue_test(tourist)
    assert "✗ OVER THE LIMIT" in sim.screen()
    sim.press(*["down"] * 12, "ok")
    sim.wait(3)
    assert sim.send("print 1")["ok"]
    sim.wait(30)
    assert 6000 < gauge.most_bytes <= LIMIT_BYTES, gauge.chain


def test_the_watch_goes_no_deeper_than_the_stack_it_asks_for(sim):
    """With good chips, and with a bus that hangs and a lead that breaks."""
    tourist = tour.SimulatedTourist(sim)
    app = sim.module("fluegas.app")
    depths, faults = {}, [("co-afe", "reset"), ("adc", "stuck"), ("co-cell", "open")]

    def note_depth(frame, event, _):
        if event == "call" and "__micropython__" in frame.f_builtins:
            calls = firmware_calls(frame)
            depths[calls[0]] = calls.index("app._keep_watch")

    def stall(_):
        sim.fault(*faults.pop())
        for _ in range(200):
            sim.module("time").sleep_ms(30)
            sys.setprofile(note_depth)
            try:
                sim.module("fluegas.vigil").keep()
            finally:
                sys.setprofile(None)
            depths.pop("vigil.has_stack_for", None)

    tourist.press("ok")
    tourist.ui.screens[-1].on_pick = stall
    while faults:
        tourist.press("ok")
        sim.wait(7)
    assert {"alarm.step", "i2c.write", "bus.recover", "gas_path._note_lead"} <= depths.keys()
    assert max(depths.values()) <= app._WATCH_CALLS, depths
