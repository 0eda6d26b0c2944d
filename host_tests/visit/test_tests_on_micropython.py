"""Every guided test on 32-bit MicroPython: no stage allocates, and each ends in a record."""

import pytest

from support.micropython32 import Instrument32

SETTINGS = "zero_seconds 10|limits de|letby_time 10|settle_time 10|test_time 30|room_time 2"
MOST_BYTES = 14 * 1024


class Bench:
    def __init__(self, chip):
        self.chip = chip

    def top(self, attribute):
        return self.chip.evaluate(f"app.ui.screens[-1].{attribute}")

    def open(self, name):
        self.chip.execute("app.ui.home()")
        self.chip.wait(0.4)
        before = self.chip.live_heap()
        self.chip.execute(f"app.ui.open('screens.guided', 'Test', {name!r})")
        self.chip.wait(0.4)
        assert self.chip.live_heap() - before < MOST_BYTES

    def until(self, condition):
        for _ in range(40):
            if condition():
                return
            self.chip.wait(1)
        raise TimeoutError(self.top("title"))

    def stage(self, words, *keys):
        self.until(lambda: words in self.top("job.stage[0]"))
        self.chip.wait(0.4)
        assert self.chip.allocated(1) == 0, words
        self.chip.press(*keys)

    def saved(self):
        self.until(lambda: self.top("title") != "Test")
        assert self.top("title").startswith("Saved")
        self.chip.wait(0.6)  # for the next two pages to be laid out
        assert self.chip.allocated(1) == 0
        return self.chip.send("records")["records"][0]["outcome"]


@pytest.fixture(scope="module")
def bench():
    with Instrument32() as chip:
        chip.wait(1)
        chip.send("format json")
        for setting in SETTINGS.split("|"):
            chip.send("set " + setting)
        # The first test interns the names that all of them share, which the bench accounts for.
        chip.execute("app.ui.open('screens.guided', 'Test', 'flue.run')")
        chip.wait(16)
        yield Bench(chip)


def test_flue_gas(bench):
    bench.open("flue.run")
    bench.chip.world.set_boiler("condensing")
    bench.stage("hottest", "ok")
    bench.stage("stable")
    bench.chip.wait(10)
    bench.stage("30 s mean")
    assert bench.saved() == "within"
    answer = bench.chip.send("verdict kw=20 o2=6 co=20 flue=234.2 air=20")
    assert (answer["outcome"], answer["checks"][1]["value"]) == ("over", 11.4)
    assert bench.chip.send("limits us")["limits"][0]["limit"] == 400


@pytest.mark.soak
def test_tightness(bench):
    bench.open("tightness.run")
    bench.stage("GAS port", "ok")
    bench.chip.hold("ok")
    bench.chip.world.set_pipe(mbar=11.9, leak=2)
    for words, keys in (("Let-by:", ["ok"]), ("Let-by test", []), ("Raise", ["ok"])):
        bench.stage(words, *keys)
    bench.stage("Tightness test")
    assert bench.saved() == "over"


def test_room_co(bench):
    bench.chip.world.fresh()
    bench.chip.wait(15)
    bench.open("room.run")
    bench.stage("head height", "ok")
    bench.stage("Trend", "ok")
    assert bench.saved() == "none"


@pytest.mark.soak
def test_temperature_difference(bench):
    bench.open("temperatures.run")
    bench.stage("return", "ok")
    bench.stage("mean")
    assert not bench.saved()


def test_smoke_number_and_appliance(bench):
    bench.chip.send("set fuel light-oil")
    bench.open("smoke.run")
    bench.stage("filter papers", *["ok"] * 6)
    assert bench.saved() == "within"
    bench.chip.execute("app.ui.open('screens.appliance')")
    bench.chip.press("down", "ok", "down", "ok")
    assert bench.top("rows[1]") == ("Type", "Condensing")


@pytest.mark.parametrize("name", ["flue.commission", "flue.solid", "ring_gap.run", "pressure.run"])
def test_the_others_fit_the_heap(bench, name):
    bench.open(name)
    assert bench.chip.allocated(1) == 0
