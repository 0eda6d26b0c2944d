"""The firmware on real 32-bit MicroPython, where allocation shows as it does on the chip."""

import random
import re
from array import array

import pytest

from fluegas.calc import fuels, live, params, slots
from fluegas_host.bench import tour
from fluegas_host.bench.on_board import guide
from fluegas_host.flashing.build import CHIPS, sources
from support.micropython32 import Instrument32, MicroPython32, MicroPythonError

LOCKED_MATHS = """
from array import array
from fluegas.calc import live
def compute(*case):
    values, status, table = [array("i", words) for words in case]
    micropython.heap_lock()
    try:
        live.compute(values, status, table)
    finally:
        micropython.heap_unlock()
    return list(values), list(status)
"""
# The ends of what each input slot may hold, in its own counts.
INPUT_RANGES = [(0, 21000), (0, 30000), *[(0, 500000)] * 4, (-4000, 140000), (-4000, 60000)]
INPUT_RANGES.append((50000, 120000))

# A little above what they are, without interned names. They follow the chip's figures closely.
MAX_SUMMARY_PAGE_BYTES = 107_000
MAX_SCREEN_BYTES = 173_000


@pytest.fixture
def python():
    with MicroPython32() as python:
        yield python


class Tourist(Instrument32):
    where = ""

    def guide(self, function, number=0):
        return self.evaluate(f"guide.{function}(app.ui, {number})")

    def make_room_as_if_short(self):
        self.execute("from fluegas import loader\nreal, loader.has_room = loader.has_room, bool")
        self.execute("loader.make_room(); loader.has_room = real")

    def heap_without_names(self):
        """What must be live. Source interns more than a .mpy; `test_build.py` counts those."""
        self.make_room_as_if_short()
        names = re.search(r"n_total_bytes=(\d+)", self.execute("micropython.qstr_info()")[0])
        return self.live_heap() - int(names[1])


@pytest.fixture(scope="module")
def instrument():
    """Measuring flue gas, having passed the wrap of the tick counter."""
    with Tourist(ticks_start_ms=2**30 - 25_000) as instrument, open(guide.__file__, "rb") as file:
        instrument.write_bytes("/guide.py", file.read())
        for path, content in tour.data_files().items():
            instrument.write_bytes(path, content)
        instrument.execute("import guide")
        instrument.send("format json")
        instrument.send("set zero_seconds 10")
        while not instrument.guide("is_measuring"):
            assert instrument.now_s < 60
            instrument.wait(1)
        instrument.world.set_gas(**tour.FLUE_GAS)
        instrument.wait(25)
        yield instrument


def test_the_guard_sees_a_big_integer_and_a_float(python):
    python.execute("def product(a, b):\n micropython.heap_lock()\n try: return a * b\n"
                   " finally: micropython.heap_unlock()")  # fmt: skip
    assert python.evaluate("product(30000, 30000)") == 900_000_000
    for arguments in ("40000, 40000", "3, 0.5"):
        with pytest.raises(MicroPythonError, match="MemoryError"):
            python.evaluate(f"product({arguments})")


def test_every_module_imports(python):
    everything = {path: file for board in CHIPS for path, file in sources(board).items()}
    for path in everything.keys() - sources("pico").keys():
        python.write_bytes(path, everything[path].read_bytes())
    for path in everything:
        name = path[1:].removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        assert python.evaluate(f"__import__({name!r}) and {name!r} in sys.modules")


def test_the_maths_gives_the_same_integers_with_the_heap_locked(python):
    python.execute(LOCKED_MATHS)
    rng = random.Random(1)
    for name in fuels.names():
        for method in params.METHODS:
            table = params.build(fuels.find(name), {"condensing": method})
            for _ in range(12):
                values, status = array("i", [0] * slots.COUNT), array("i", [0] * slots.COUNT)
                for slot, (low, high) in enumerate(INPUT_RANGES):
                    small = low + (high - low) // 14
                    values[slot] = rng.choice([low, high, small, rng.randint(low, high)])
                    status[slot] = rng.choice([0] * 8 + [slot << 8 | 1, slot << 8 | 16])
                case = list(values), list(status), list(table)
                live.compute(values, status, table)
                assert python.evaluate(f"compute{case}") == (list(values), list(status))


def test_it_measures(instrument):
    answer = instrument.send("read")
    assert answer["warnings"] == []
    assert answer["values"]["o2"] == pytest.approx(tour.FLUE_GAS["o2"], abs=0.2)
    assert answer["values"]["bonus"] > 0


def test_the_resident_heap_stays_small(instrument):
    assert instrument.heap_without_names() <= MAX_SUMMARY_PAGE_BYTES


def test_whole_cycles_run_with_the_heap_locked(instrument):
    instrument.wait(1)
    source = "micropython.heap_lock()\ntry: fakes.run(app)\nfinally: micropython.heap_unlock()"
    transfers = instrument.hardware.bus_a.transfers
    instrument.execute(source, seconds=15)
    assert instrument.hardware.bus_a.transfers > transfers + 500
    assert instrument.evaluate("sum(task.errors for task in app.instrument.sampler.tasks)") == 0


def test_no_screen_is_heavy_or_allocates_while_it_is_left_alone(instrument):
    routes, missed = tour.find_routes()
    assert missed == []
    allocated, heaps = {}, {}
    for name in tour.follow(instrument, routes):
        instrument.wait(0.2)
        allocated[name] = instrument.allocated(0.6)
        if allocated[name]:
            instrument.wait(tour.CYCLES_TO_BUILD / 5)
            allocated[name] = instrument.allocated(5)
        heaps[name] = instrument.heap_without_names()
    assert len(allocated) > 15
    assert {name: count for name, count in allocated.items() if count} == {}
    assert {name: size for name, size in heaps.items() if size > MAX_SCREEN_BYTES} == {}


def test_a_short_heap_costs_no_open_screen_its_code(instrument):
    instrument.press("ok")
    instrument.execute("import fluegas.calc.qr")
    instrument.make_room_as_if_short()
    loaded = set(instrument.evaluate("list(sys.modules)"))
    instrument.press("back")
    assert {"fluegas.ui.screens.main_menu", "fluegas.ui.widgets.menu"} <= loaded
    assert "fluegas.calc.qr" not in loaded


def test_the_alarm_allocates_nothing(instrument):
    """Last, since it leaves the alarm sounding."""
    instrument.world.set_gas(co=1500)
    instrument.wait(35)  # the tour has left the gas path refilling
    assert instrument.evaluate("app.instrument.alarm.active")
    assert instrument.allocated(3) == 0
