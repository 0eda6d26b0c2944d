"""Draught and spillage, and the heat exchanger, through the keys on the simulated chips."""

import pytest

from support.measuring import until_measuring
from support.technician import Technician

soak = pytest.mark.soak
ROOM = {"o2": 20.95, "co": 0, "flue": 20, "dp": 0}
FLUE = {"o2": 13, "co": 15, "flue": 110, "dp": -6}


@pytest.fixture
def tech(sim):
    sim.wait(1)
    for line in ("set zero_seconds 10", "set limits us"):
        assert sim.send(line)["ok"]
    return Technician(until_measuring(sim))


def outcome_and_lines(tech):
    tech.result(300)
    record = tech.sim.send("record 1")
    return record["outcome"], " ".join(f"{a} {b}".strip() for a, b in record["lines"])


@pytest.mark.parametrize(
    ("cold", "warm", "flue", "outcome", "words"),
    [
        ({"o2": 17, "co": 25}, {}, {}, "within", "Flue: Draught -6.0 Pa Limit -1.0 Pa"),
        ({}, {"o2": 19.45, "co": 5}, {}, "over", "Diverter: O₂ drop 1.5 %"),
        pytest.param({}, {}, {"dp": -0.4}, "over", "Draught -0.4 Pa", marks=soak),
        pytest.param({}, {}, ROOM | {"dp": 4}, "over", "Draught 4.0 Pa", marks=soak),
        pytest.param({}, {}, ROOM | {"dp": -3}, "none", "no flue gas", marks=soak),
        pytest.param({}, {}, {"co": 220}, "over", "Flue: CO air-free 5", marks=soak),
    ],
    ids=["spills when cold", "spills", "no draught", "down-draught", "unlit", "foul flame"],
)
def test_spillage(tech, cold, warm, flue, outcome, words):
    tech.menu("More tests", "Draught and spillage")
    tech.ok_at("Burner OFF")
    tech.ok_at("Light the burner")
    tech.sim.gas(**ROOM | cold)
    tech.sim.wait(40)
    tech.sim.gas(**ROOM | warm)
    tech.see("30 cm")
    tech.sim.gas(**FLUE | flue)
    tech.press("ok")
    found, lines = outcome_and_lines(tech)
    assert (found, words in lines) == (outcome, True), lines


def test_spillage_is_refused_on_a_room_sealed_appliance(tech):
    tech.menu("Appliance and limits", "Flue", "Room-sealed (C)")
    tech.menu("More tests", "Draught and spillage")
    tech.see("for an open flue", 1)


@pytest.mark.parametrize(
    ("delay_s", "after", "outcome", "words"),
    [
        (35, {}, "within", "Result within limits A small crack may not show"),
        (35, {"o2": 9.5}, "over", "Rise in O₂ 2.5 %"),
        pytest.param(35, {"o2": 7.8}, "within", "service advised", marks=soak),
        pytest.param(35, {"co": 110}, "over", "Rise in CO 9", marks=soak),
        pytest.param(35, {"o2": 20.95, "co": 0}, "none", "flame went out", marks=soak),
        pytest.param(10, {}, "none", "started too soon", marks=soak),
    ],
    ids=["sound", "cracked", "suspect", "flame upset", "flame out", "no delay"],
)
def test_heat_exchanger(tech, delay_s, after, outcome, words):
    flame = {"o2": 7, "co": 18, "flue": 160}
    tech.menu("More tests", "Heat exchanger")
    tech.ok_at("Furnace OFF")
    tech.see("blower starts")
    tech.sim.gas(**flame)
    tech.sim.wait(delay_s)
    tech.sim.gas(**flame | after)
    tech.sim.wait(2)  # a technician's reaction
    tech.press("ok")
    found, lines = outcome_and_lines(tech)
    assert (found, words in lines) == (outcome, True), lines


@pytest.mark.parametrize(
    ("peak_s", "settled_ppm", "after_ppm", "outcome"),
    [(3, 10, 80, "none"), (3, 10, 10, "within"), (45, 80, 80, "within")],
    ids=["a crack behind the peak", "too little CO to hide one", "the peak was over"],
)
def test_a_peak_at_light_off_hides_no_rise_of_co(tech, peak_s, settled_ppm, after_ppm, outcome):
    """`peak_s` is how long before the blower's start the peak ends."""
    flame = {"o2": 7, "flue": 160}
    tech.menu("More tests", "Heat exchanger")
    tech.ok_at("Furnace OFF")
    tech.see("blower starts")
    for co, seconds in ((150, 35), (settled_ppm, peak_s + 4), (after_ppm, 2)):
        tech.sim.gas(co=co, **flame)
        tech.sim.wait(seconds)
    tech.press("ok")
    found, lines = outcome_and_lines(tech)
    assert (found, "had not settled" in lines) == (outcome, outcome == "none"), lines
