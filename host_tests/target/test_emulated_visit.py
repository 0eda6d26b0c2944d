"""A dangerous boiler on an emulated RP2040, whose stack and heap are the real ones."""

import os

import pytest

from fluegas_host.bench.measure import PICO_HEAP_KB
from fluegas_host.bench.on_board import guide
from fluegas_host.bench.rig import Rig
from fluegas_host.emulator.image import read_image

IMAGE = os.environ.get("FLUEGAS_IMAGE")
pytestmark = pytest.mark.skipif(not IMAGE, reason="no MicroPython image: run `make emulate`")


def outcomes(rig):
    return [record["outcome"] for record in rig.converse("records")[-1]["records"]]


def test_a_fail_is_saved_during_its_test_by_the_longest_way_of_judging():
    """The German flue loss, a dead thermometer, and enough O2 for a leak to matter."""
    rig = Rig(read_image(IMAGE), heap_kb=PICO_HEAP_KB)
    rig.run(3)
    assert rig.converse("set limits de")[-1]["ok"]
    rig.run(17)
    assert rig.guide("is_measuring")
    rig.hardware.fault("air-tc", "open")
    rig.hardware.world.set_gas(o2=9, co=700, flue=180)
    rig.run(30)

    for _ in ("silence the alarm", "the menu", "the flue-gas test"):
        rig.press("ok")
    rig.run(15)
    assert (rig.guide("test_state"), outcomes(rig)) == (guide.TEST_ASKING, ["over"])
    rig.press("ok")
    rig.run(60)
    rig.note_any_refusal()
    assert (rig.guide("test_state"), outcomes(rig), rig.refused) == (guide.NO_TEST, ["over"], [])
