"""Long hours and random input. `make soak` and `make endurance` run the full lengths."""

import random
import re

import pytest

from fluegas_host.flashing.build import sources
from support.measuring import BOILER
from support.micropython32 import Instrument32
from support.monkey import Monkey
from support.witness import Witness, quick

TICKS_PERIOD_MS = 2**30
HEAP_SLACK_BYTES = 3000  # custom fuels, notices and remembered entries come and go


def lengths(short, full, mark=pytest.mark.endurance):
    return pytest.mark.parametrize("length", [short, pytest.param(full, marks=mark)])


def wrapping_after(seconds):
    return TICKS_PERIOD_MS - int(seconds * 1000)


@lengths(120, 24 * 3600)
def test_seconds_of_work_across_a_ticks_wrap(make_sim, length):
    """Boiler after boiler, with a zero between them, and every cycle held to the truth."""
    sim = quick(make_sim(ticks_start_ms=wrapping_after(length / 2)))
    sim.send("set auto_off 0")
    witness, chance = Witness(sim), random.Random(1)
    start_s, visit_s = sim.now_s, min(length, 1800)
    for visit in range(length // visit_s):
        sim.gas(**BOILER | {"o2": chance.uniform(1, 12), "co": chance.uniform(10, 350)})
        sim.wait(visit_s / 2)
        assert sim.send("read")["stable"]
        sim.fresh()
        sim.world.set_room(temperature=chance.uniform(15, 25))
        sim.wait(visit_s / 2 - 15)
        sim.send("zero")
        sim.wait(15)
        answer = sim.send("read")
        assert (answer["phase"], answer["warnings"], witness.wrong) == ("measuring", [], [])
        print(f"{(visit + 1) * visit_s} s, {witness.cycles} cycles", flush=True)
    assert witness.cycles == pytest.approx(5 * (sim.now_s - start_s), rel=0.005)
    assert sim.boots == 1
    assert not any(task.errors for task in sim.instrument.sampler.tasks)


@pytest.mark.soak
def test_seconds_across_a_ticks_wrap_on_micropython_allocate_nothing():
    length = 3600
    with Instrument32(ticks_start_ms=wrapping_after(25 + length / 2)) as instrument:
        for line in ("format json", "set zero_seconds 10", "set auto_off 0"):
            instrument.send(line)
        instrument.wait(17)
        instrument.world.set_gas(**BOILER)
        instrument.wait(8)
        instrument.allocated(0.2)
        assert instrument.allocated(length) == 0
        assert instrument.evaluate("fakes.time.now_ms") < length * 1000
        assert instrument.send("read")["values"]["o2"] == pytest.approx(3, abs=0.1)


@lengths(400, 100_000)
def test_random_keys_and_lines(make_sim, length):
    sim = quick(make_sim())
    monkey = Monkey(sim, seed=length)
    for _ in range(length // 200):
        monkey.play(200)
        assert (sim.state, sim.boots) == ("running", 1)
        print(f"{monkey.keys} keys, {monkey.lines} lines, {sim.now_s:.0f} s", flush=True)


def settled_heap(instrument):
    """With nothing running: the bytes in use, and apart from them the count of interned strings.

    MicroPython interns each letter that it meets, in pools that grow by kilobytes at a step.
    """
    instrument.send("log stop")
    instrument.execute("app.instrument.notices.clear(); app.ui.home()")
    instrument.execute("app.instrument.gas_path.cancel_off()")
    instrument.wait(0.4)
    instrument.execute("app.ui.home(); app.instrument.gas_path.start_zero()")
    instrument.wait(0.4)
    # A refused zero leaves the live pages open, which hold 3 KB more than the zero's screen.
    instrument.execute("app.ui.screens[0] = loader.load('ui.screens.live').build(app.ui)")
    instrument.execute("app.ui.home(); loader.forget()")
    interned = dict(re.findall(r"(\w+)=(\d+)", instrument.execute("micropython.qstr_info()")[0]))
    return instrument.live_heap() - int(interned["n_total_bytes"]), int(interned["n_qstr"])


@lengths(100, 10_000, pytest.mark.soak)
def test_random_keys_and_lines_on_micropython_leave_the_heap_as_it_was(length):
    with Instrument32() as instrument:
        instrument.execute("from fluegas import loader")
        for path in sources("pico"):  # the names in a module stay interned from its first import
            name = path[1:].removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            if name.startswith("fluegas."):
                instrument.execute(f"__import__({name!r})")
        instrument.send("format json")
        instrument.send("set zero_seconds 10")
        monkey = Monkey(instrument, seed=length)
        heaps, strings, loaded = [], [], []
        for _ in range(5):
            instrument.world.fresh()
            instrument.wait(min(length / 100, 30))
            for _ in range(max(length // 1000, 1)):
                monkey.play(min(length // 5, 200))
            heap, count = settled_heap(instrument)
            heaps.append(heap)
            loaded.append(sorted(instrument.evaluate("list(__import__('sys').modules)")))
            strings.append(count)
            print(
                f"{monkey.keys} keys, {monkey.lines} lines, {heap} B, {count} strings", flush=True
            )
        assert loaded[-1] == loaded[0]
        assert min(heaps[-2:]) <= max(heaps[:2]) + HEAP_SLACK_BYTES
        assert strings[-1] <= strings[0] + 150
