"""Dangerous appliances on an emulated RP2040, whose stack and heap are the real ones."""

import os

import pytest

from fluegas_host.bench import tour
from fluegas_host.bench.measure import PICO_HEAP_KB, TIGHT_HEAPS_KB
from fluegas_host.bench.on_board import guide
from fluegas_host.bench.rig import Rig
from fluegas_host.emulator.image import read_image

IMAGE = os.environ.get("FLUEGAS_IMAGE")
pytestmark = pytest.mark.skipif(not IMAGE, reason="no MicroPython image: run `make emulate`")
HEAVIEST = {"Commissioning": 0, "Spillage": 10, "Heat exchanger": 11}  # rows of More tests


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


def test_the_heaviest_tests_are_judged_and_saved_in_an_esp32s_heap():
    """Flue gas in the air inlet and at the diverter is a fail, which has the most to say."""
    rig = Rig(read_image(IMAGE), heap_kb=TIGHT_HEAPS_KB[0])
    rig.run(22)
    assert rig.guide("is_measuring")
    rig.hardware.world.set_gas(**tour.FLUE_GAS)
    for rig.where, row in HEAVIEST.items():
        tour.run_test(rig, (0, 1, row))
        rig.note_any_refusal()
        rig.guide("go_home")
    saved = {each["title"]: each["outcome"] for each in rig.converse("records")[-1]["records"]}
    assert rig.refused == []
    assert saved == {"Commissioning": "over", "Spillage": "over", "Heat exchanger": "none"}
