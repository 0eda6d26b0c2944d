"""Calls and imports nest on the C stack, of which a Pico has 8 KB. No runtime here is so short.

`importer` loads a chain of imports from its end if it must, so there need be room for only one.
"""

import inspect
import sys

import pytest

from fluegas.calc import topics
from fluegas.console import table
from fluegas_host.bench import tour
from fluegas_host.sim.runtime.sandbox import Sandbox

# Read from `micropython.stack_use()` on the emulated RP2040, with MicroPython 1.28.
LIMIT_BYTES = 7936
MAIN_BYTES = 340
IMPORT_BYTES = 856  # from an import to the first line of its module
READING_BYTES = 560  # more than that, while the file is opened
CALL_BYTES = 256
INIT_BYTES = 368
MARGIN_BYTES = 2 * CALL_BYTES  # for the importer's own calls


def firmware_calls(frame):
    """The calls that led here, the innermost first, without main.py."""
    calls = []
    while frame:
        if "__micropython__" in frame.f_builtins:
            calls.append(f"{frame.f_globals['__name__'].split('.')[-1]}.{frame.f_code.co_name}")
        frame = frame.f_back
    return calls[:-1]


def stack_bytes(calls):
    sizes = {"<module>": IMPORT_BYTES, "__init__": INIT_BYTES}
    return MAIN_BYTES + sum(sizes.get(call.split(".")[1], CALL_BYTES) for call in calls)


def listed(chains):
    return "\n".join(f"{used} B: {chain}" for chain, used in chains.items())


@pytest.fixture
def too_deep(monkeypatch):
    """Gathers the calls that led to each import which could overflow."""
    found, real_import = {}, Sandbox._import

    def watched(sandbox, name, scope=None, local=None, members=(), level=0):
        calls = firmware_calls(inspect.currentframe())
        used = stack_bytes(calls) + IMPORT_BYTES + READING_BYTES
        is_nested = any(call.endswith("<module>") for call in calls)
        if not is_nested and used > LIMIT_BYTES - MARGIN_BYTES:
            found[" < ".join([name, *calls[:-4]])] = used
        return real_import(sandbox, name, scope, local, members, level)

    monkeypatch.setattr(Sandbox, "_import", watched)
    return found


@pytest.mark.parametrize(("calls", "overflows"), [(10, False), (16, True)])
def test_the_guard_sees_an_import_that_is_too_deep(too_deep, sim, calls, overflows):
    tourist = tour.SimulatedTourist(sim)
    scope = {"__name__": "deep", "__builtins__": vars(sim.module("fluegas.app"))["__builtins__"]}
    exec("def down(n):\n if n: return down(n - 1)\n import fluegas.calc.qr", scope)
    tourist.press("ok")
    tourist.ui.screens[-1].on_pick = lambda _: scope["down"](calls)
    tourist.press("ok")
    assert bool(too_deep) == overflows


def test_no_screen_overflows_it_with_nothing_loaded(too_deep):
    assert tour.plan().every
    assert not too_deep, listed(too_deep)


def test_nor_does_a_test_or_a_command(too_deep, sim):
    tour.run_flue_test(tour.SimulatedTourist(sim))
    sim.press(*["down"] * 12)
    lines = [f"calc {name}" for name in topics.names()]
    lines += ["cal span co 48", "yes", "cal zero dp", "cal undo", "cal curve", "set fuel propane"]
    lines += ["record 1", "print 1", "fuel add mine ch4=100", "restore 1 1", "log 10 1"]
    for line in lines + [row.name for row in table.commands() if row.name != "off"]:
        if sim.send(line).get("ask") and "span" not in line:
            sim.send("cancel")
    sim.wait(12)
    assert not too_deep, listed(too_deep)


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
