"""How long a stage goes on, and which of its figures decide, against docs/verdicts.md."""

from types import SimpleNamespace

import pytest

from evidence.bench import Bench
from evidence.test_flue_job import GAS, WOOD, in_the_mean, waiting
from evidence.test_other_jobs import ring_gap_test
from evidence.test_verdict import LAX, by_firms_rules
from fluegas.calc import fuels, german_loss, quantities, status
from fluegas.calc.check import Check
from fluegas.calc.span import Span
from fluegas.jobs import flue, flue_result, mean, ring_gap, vouching
from support.judging import judge


def test_a_mean_shows_the_flue_and_a_test_with_nothing_to_say_is_not_kept():
    bench = in_the_mean()
    assert (bench.job.stage[1], bench.job.must_be_kept()) == ("o2 co flue", False)
    bench.set(co=500)
    bench.wait(12)
    assert bench.job.must_be_kept()


@pytest.mark.parametrize(("lit_s", "watched_s"), [(600, 7.4), (0, 17.2)])
def test_co_that_is_over_at_the_end_of_the_mean_is_watched_until_it_fails(lit_s, watched_s):
    bench = waiting(lit_s=lit_s)
    bench.fail("flue")  # so that nothing shows the flame's age
    bench.until("30 s mean")
    bench.wait(30)
    bench.set(co=500)
    assert bench.until("watching it") == 2.8
    assert bench.until(None) == pytest.approx(watched_s, abs=1.1)
    assert bench.outcome == "over"


@pytest.mark.parametrize(("co_after", "outcome"), [(40, "within"), (500, "over")])
def test_a_mean_that_the_cells_own_test_cuts_short_is_taken_again(co_after, outcome):
    bench = in_the_mean()
    bench.wait(10)
    bench.fail("co", status.UNDER_TEST)
    bench.wait(8)
    bench.set(co=co_after)
    assert bench.until("One more mean") == pytest.approx(12, abs=0.5)
    assert (bench.outcome, bench.mean("co")) == (outcome, co_after)


def test_a_cell_that_is_tested_in_every_mean_ends_the_test_without_a_verdict():
    bench = in_the_mean()
    for _ in range(8):  # the most means of 30 s
        bench.until("mean")
        bench.fail("co", status.UNDER_TEST)
        bench.wait(1)
        bench.set(co=40)
    assert (bool(bench.job.result), bench.outcome) == (True, "none")


def test_co_that_rises_without_end_is_followed_for_70_s():
    bench = in_the_mean({"co": 400})
    bench.ramp(co=600)
    bench.until("watching it")
    assert bench.until(None) == 70


def test_finish_ends_the_watch_and_gives_no_pass():
    bench = in_the_mean()
    bench.wait(30)
    bench.set(co=500)
    bench.until("watching it")
    bench.press()
    assert (bool(bench.job.result), bench.outcome) == (True, "none")


def test_finish_in_a_further_mean_gives_no_pass():
    bench = in_the_mean()
    bench.wait(27)
    bench.set(o2=9)
    bench.until("one more mean")
    bench.press()
    assert (bench.outcome, "was ended" in bench.notes) == ("none", True)


@pytest.mark.parametrize(
    "options",
    [{"keyed": {"max_co2": 9}}, {"limits": "none"}, {"fuel": "kerosene", "gas": {"co": 150}}],
)
def test_no_further_mean_is_taken_where_it_could_bring_no_pass(options):
    bench = in_the_mean(**options)
    bench.ramp(co=30)
    assert bench.until(None) < 34


def test_a_band_fails_in_the_flames_first_minute_too():
    bench = waiting(lit_s=0, keyed={"max_co2": 9})
    bench.fail("flue")  # so that nothing shows the flame's age
    checks = bench.finish()
    assert (checks["CO"].outcome, checks["CO₂"].outcome) == ("within", "over")


def test_a_limit_that_was_kept_at_the_worst_moment_is_no_pass_and_passed_bands_are_left_out():
    bench = waiting({"co": 300}, keyed={"max_co": 200, "max_co2": 11})
    bench.wait(12)
    bench.set(co=50)
    checks = bench.finish()
    assert {label: check.outcome for label, check in checks.items()} == {
        "CO": "over",
        "CO/CO₂ ratio": "none",
    }
    assert checks["CO"].note == ""


@pytest.mark.parametrize(("worst", "given"), [(500, 400), (510, 510)])
def test_a_mean_within_a_quarter_of_the_worst_co_stands_for_it(worst, given):
    bench = waiting({"co": worst}, limits="none", keyed={"max_co": 350})
    bench.wait(12)
    bench.set(co=400)
    assert bench.finish()["CO"].value == given


def test_a_sensor_that_only_an_exemption_or_advice_needs_may_fail():
    bench = in_the_mean(limits="de", keyed={"type": "condensing"})
    bench.fail("flue")
    assert bench.outcome == "within"


def test_bare_means_that_are_over_fail():
    bench = Bench()
    bench.set(**GAS | {"co": 500})
    job = bench.start(flue.run).job
    for name, over_range in (("", 0), ("Low fire", 2500)):
        result = flue_result.build(job, "flue", [(name, bench.readings, "", over_range)])
        *_, outcome, note = result["checks"][0]
        assert (outcome, "over range" in note) == ("over", bool(over_range))
        assert any("low fire" in row for row in result["rows"]) == bool(name)


@pytest.mark.parametrize(("minutes", "outcome"), [(1.9, "none"), (2.1, "over")])
def test_only_a_long_mean_outlasts_the_loss_of_its_gas(minutes, outcome):
    bench = waiting({"o2": 11, "flue": 220, "co": 1500}, flue.solid, **WOOD)
    bench.until("15 min mean")
    bench.wait(60 * minutes)
    bench.set(o2=20.9)
    assert bench.outcome == outcome


def test_steady_for_6_s_is_steady_enough():
    bench = waiting()
    bench.o2_cell.steady_ms = bench.co_cell.steady_ms = 6000
    assert bench.until("30 s mean") == 19.8


@pytest.mark.parametrize(
    ("name", "limit", "span"),
    [("dp", -5, 2), ("flue", 125, 5), ("delta_t", 105, 5), ("co", 200, 20)],
)
def test_how_far_a_steady_figure_may_move_across_its_limit(name, limit, span):
    inside = limit - span / 2
    typed = {"flue": inside + 20} if name == "delta_t" else {name: inside}
    quantity = quantities.find(name)
    for moved, outcome in ((span, "within"), (span * 1.1, "none")):
        found = by_firms_rules(f"{LAX}flue|{name}|||||||{limit}|fail|firm", **typed)
        found._span = Span(found.readings)
        found._span.most[quantity.slot] += round(moved * quantity.scale)
        check = next(one for one in found.checks() if one.label == quantity.label)
        assert check.outcome == outcome


def test_checks_come_in_the_order_of_the_quantities_least_first_and_danger_last():
    table = "flue|co|||||||20|danger|firm\nflue|co|||||||10|fail|firm"
    found = by_firms_rules(table, {"max_co2": 11, "min_co2": 9})
    assert [check.label for check in found.checks()] == ["CO", "CO (danger)", "CO₂ (min)", "CO₂"]


def test_only_a_custom_fuel_under_the_german_method_is_said_to_borrow_coefficients():
    def remarks(profile, name):
        found = judge(profile, "light-oil", {"kw": 20, "max_co": 200})
        found.fuel = fuels.find("light-oil")
        found.fuel.name = name
        return found.remarks()

    assert remarks("de", "own") == ["qA has the coefficients of light-oil."]
    assert remarks("de", "light-oil") == remarks("us", "own") == []


def test_no_built_in_fuel_borrows_the_german_methods_coefficients():
    assert [fuel.name for fuel in fuels.all_fuels() if german_loss.stand_in(fuel)] == []


def test_the_judge_still_offers_the_profiles_limits_and_co_at_full_load():
    assert judge("de").limits["qa"][0] == 9
    assert judge("de", appliance={"kw": 20}).limits["qa"][0] == 11
    (check,) = judge("none", appliance={"max_co": 200, "max_co_low": 60}).carbon_monoxide()
    assert check.limit == 200


def test_a_hot_flue_is_remarked_on_from_1_pa():
    assert judge("uk", dp=1.1, flue=180).remarks()


@pytest.mark.parametrize("name", ["co", "o2"])
def test_skip_in_air_names_the_cell_that_failed(name):
    bench = Bench().start(flue.commission)
    bench.press("air inlet")
    bench.fail(name)
    bench.wait(30)
    bench.press()
    bench.until("hottest")
    assert bench.job.so_far()["checks"][0][-1] == f"the {name.upper()} cell does not answer"


def test_a_test_of_o2_needs_the_o2_zero_from_start_to_end():
    def lapsed(needs_o2=True):
        return "zero again" if needs_o2 else ""

    bench = Bench().start(ring_gap.run)
    bench.doubt = lapsed
    bench.answer(0.4)
    bench.wait(1)
    assert bench.job.obstacle == "zero again"
    bench = ring_gap_test()
    bench.doubt = lapsed
    assert bench.outcome == "none"


def test_a_purge_from_before_the_test_is_no_obstacle_and_hides_none():
    bench = Bench(limits="none")
    bench.purge()
    bench.cell_test.co_fault = lambda: status.OVER_RANGE | 2 << 8
    bench.start(flue.run).wait(1)
    assert not bench.job.obstacle
    bench.cell_test.co_fault = lambda: 0
    bench.wait(1)
    assert "no CO limit" in bench.job.obstacle


def test_each_fire_has_a_mean_of_30_s():
    bench = Bench().start(flue.commission)
    bench.press("air inlet")
    for prompt in ("hottest", "low fire"):
        bench.until(prompt)
        bench.set(**GAS)
        bench.press()
        bench.until("30 s mean")
        assert bench.job.seconds == 33


@pytest.mark.parametrize(("flue_c", "ends"), [(21, False), (20.9, True)])
def test_a_cool_solid_fuel_flue_may_lose_5_k(flue_c, ends):
    bench = waiting({"o2": 11, "flue": 26}, flue.solid, **WOOD)
    bench.until("15 min mean")
    bench.set(flue=flue_c)
    bench.wait(1)
    assert bool(bench.job.result) == ends


@pytest.mark.parametrize(
    ("fuel", "keyed", "warned"),
    [("natural-gas", {}, True), ("natural-gas", {"max_co": 90}, False), ("dry-wood", {}, True)],
)
def test_the_solid_fuel_test_asks_for_a_limit_of_its_own(fuel, keyed, warned):
    assert ("enter a CO limit" in Bench(keyed, fuel=fuel).start(flue.solid).text) == warned


def test_vouching_asks_for_the_o2_zero_unless_it_is_told_not_to():
    bench = Bench()
    bench.doubt = lambda needs_o2=True: "zero again" if needs_o2 else ""
    check = Check("", 1, "", 0).against(2, "")
    list(vouching.vouch(bench, [check]))
    assert check.note == "zero again"
    bench.cell_test = SimpleNamespace(start=int, running=False)
    with pytest.raises(StopIteration, match="zero again"):
        next(vouching.test_cell(bench))


def test_a_last_stage_that_was_measured_but_not_vouched_for_is_no_pass():
    bench = Bench().start(flue.commission)
    bench.set(o2=20.3)
    bench.press("air inlet")
    bench.until("hottest")
    bench.set(**GAS)
    bench.press()
    bench.until("low fire")
    assert bench.job.so_far()["checks"][-1][-2:] == ("none", "it was ended early")


def test_the_range_of_o2_and_co_is_remarked_on_at_one_fire_of_gas_or_oil():
    for options, remarked in (({}, True), (WOOD, False)):
        bench = waiting({"o2": 6, "co": 40}, **options)
        bench.wait(2)
        bench.set(o2=3, co=100)
        assert ("3.0 to 6.0 %, CO from 40 to 100 ppm." in bench.remarks) == remarked
    bench = Bench().start(flue.commission)
    bench.press("air inlet")
    for prompt, o2 in (("hottest", 3), ("low fire", 6)):
        bench.until(prompt)
        bench.set(**GAS | {"o2": o2})
        bench.wait(2)
        bench.press()
    assert "ranged" not in bench.remarks


def test_10_s_over_a_limit_are_not_called_brief():
    bench = waiting({"co": 150}, fuel="kerosene")
    assert (bench.outcome, "briefly" in bench.remarks) == ("none", False)


def test_a_check_without_a_figure_keeps_its_reason_and_an_exemption_stays_one():
    checks = judge("de", appliance={"type": "condensing"}, failed=[0], flue=60).checks()
    assert (checks[-1].outcome, checks[-1].note) == ("exempt", "")
    found = by_firms_rules("flue|co_u|||||||-|fail|firm\nflue|co|||||||90|fail|firm", failed=[0])
    assert [(one.outcome, one.note) for one in found.checks()][-1] == ("exempt", "")


def test_at_light_off_only_co_that_is_over_is_waited_for():
    bench = waiting(lit_s=0, keyed={"max_co2": 11})
    bench.fail("flue")  # so that nothing shows the flame's age
    assert (bench.until("Testing") < 53, bench.outcome) == (True, "within")


@pytest.mark.parametrize(
    ("in_flue", "spoil", "words"),
    [
        (False, lambda bench: bench.fail("o2"), "does not answer"),
        (True, lambda bench: bench.set(o2=20.9), "nearly fresh air"),
        (False, lambda bench: None, "did not become stable"),
    ],
)
def test_a_wait_that_is_skipped_says_why(in_flue, spoil, words):
    bench = Bench().start(lambda job: skipped_wait(job, in_flue))
    spoil(bench)
    bench.job.pressed = True
    bench.wait(0.2)
    assert words in bench.job.result["rows"][0]


def skipped_wait(job, in_flue):
    return {"rows": [(yield from mean.settle(job, in_flue))]}
