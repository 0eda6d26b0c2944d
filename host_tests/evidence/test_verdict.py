"""The verdict's edges, against docs/verdicts.md."""

import pytest

from fluegas.calc import slots
from fluegas.calc.check import Check, from_row, level, overall, worst
from fluegas.calc.holding import decimals_for, slot_of
from fluegas.calc.rules import Rule, Rulebook
from fluegas.calc.verdict import Judge
from support.judging import checks, judge

QA = "qA (BImSchV)"


def with_makers_limit(kind="boiler", fuel="natural-gas", **inputs):
    """200 ppm as measured."""
    return judge("none", fuel, {"type": kind, "max_co": 200}, **inputs)


@pytest.mark.parametrize(("o2", "outcome"), [(18, "within"), (18.1, "none")])
def test_nothing_passes_over_18_percent_o2(o2, outcome):
    assert overall(judge("us", o2=o2, co=1).checks()) == outcome


def test_co_that_is_over_as_measured_stays_over_when_a_leak_is_possible():
    assert overall(with_makers_limit(o2=8, co=210).checks()) == "over"


@pytest.mark.parametrize(
    ("profile", "fuel", "co", "over"),
    [
        ("none", "light-oil", 499, []),
        ("none", "light-oil", 500, ["CO air-free (danger)"]),
        ("none", "dry-wood", 900, []),
        ("de", "natural-gas", 500, ["CO air-free (danger)"]),
        ("de", "natural-gas", 510, ["CO air-free", "CO air-free (danger)"]),
        ("us", "natural-gas", 510, ["CO air-free", "CO air-free (danger)"]),
    ],
)
def test_1000_ppm_air_free_is_over_under_every_profile(profile, fuel, co, over):
    found = checks(profile, fuel, o2=10.475, co=co)
    assert [label for label, check in found.items() if check.failed()] == over


@pytest.mark.parametrize(("co", "outcome"), [(400, "none"), (401, "over")])
def test_without_o2_co_as_measured_is_enough_for_a_fail(co, outcome):
    check = checks("us", failed=[slots.O2], co=co)["CO air-free"]
    assert (check.outcome, check.value) == (outcome, co)
    assert ("at least as measured" in check.note) == check.failed()


@pytest.mark.parametrize(("suffix", "full_load"), [("", True), ("_low", False)])
@pytest.mark.parametrize(
    ("name", "limit", "outcome"),
    [
        ("min_o2", 3, "within"),
        ("min_o2", 3.1, "under"),
        ("max_o2", 2.9, "over"),
        ("min_co2", 10.2, "under"),
    ],
)
def test_each_fire_has_its_own_bands(suffix, full_load, name, limit, outcome):
    found = judge("uk", appliance={name + suffix: limit})
    assert [check.outcome for check in found.bands(full_load)] == [outcome]
    assert found.bands(not full_load) == []


def test_the_worst_outcome_counts_and_exemptions_alone_are_no_pass():
    def having(*outcomes):
        listed = [Check("", 1, "", 0) for _ in outcomes]
        for check, outcome in zip(listed, outcomes, strict=True):
            check.outcome = outcome
        return listed

    assert worst(having("within", "none", "under")) == "under"
    assert [overall(having()), overall(having("exempt"))] == ["none", "none"]
    assert overall(having("exempt", "within")) == "within"


def test_a_first_reason_is_kept():
    passed, failed = (Check("", value, "", 0).against(5, "") for value in (5, 6))
    for check in (passed, failed):
        check.doubt("").doubt("first").doubt("second")
    assert [(each.outcome, each.note) for each in (passed, failed)] == [
        ("none", "first"),
        ("over", "first"),
    ]


def test_a_check_comes_back_whole_from_its_row_in_a_record():
    check = checks("us")["CO air-free"]
    assert vars(from_row(check.as_row())) | {"quantity": "co_u"} == vars(check)


def test_only_the_flue_loss_and_air_free_co_state_an_uncertainty():
    """qA: 0.07 from O2 and 0.09 from each probe. CO: 5 % of 467 ppm, and 7.8 ppm from O2."""
    found = judge("us", co=400, flue=60)
    assert [found.measured(name).uncertainty for name in ("qa", "co_u", "co")] == [0.1, 25, None]
    without_o2 = judge("us", failed=[slots.O2], co2_ndir=10)
    assert without_o2.measured("co_u").uncertainty is None


@pytest.mark.parametrize(("co", "is_close"), [(320, False), (335, True), (350, False)])
def test_a_pass_by_less_than_the_uncertainty_says_so(co, is_close):
    """Air-free, these are 373, 391 and 408 ppm, each about ± 20, against 400."""
    assert ("closer" in checks("us", co=co)["CO air-free"].note) == is_close


@pytest.mark.parametrize(("flue", "noted"), [(205, False), (215, True), (230, False)])
def test_a_flue_loss_that_needs_its_allowance_says_so(flue, noted):
    """9.7, 10.2 and 11.0 %, against 10."""
    check = checks("de", "light-oil", {"kw": 30}, o2=6, flue=flue)[QA]
    assert ("taking off" in check.note) == noted


@pytest.mark.parametrize(("flue", "outcome"), [(25, "none"), (25.1, "within")])
def test_the_flue_must_be_over_5_k_warmer_than_the_air(flue, outcome):
    assert checks("de", flue=flue)[QA].outcome == outcome


def test_a_failed_thermocouple_gives_no_flue_loss():
    check = checks("de", failed=[slots.FLUE])[QA]
    assert (check.outcome, check.value) == ("none", None)


def test_over_range_is_named_on_the_check_that_it_breaks():
    broken, open_question = judge("uk", appliance={"max_ratio": 0.02}, co=500).checks_over_range(
        500
    )
    assert broken.note == "CO is over range, above 500 ppm"
    assert (open_question.outcome, open_question.note) == ("none", "the CO cell is over range")


@pytest.mark.parametrize(
    ("band", "inputs", "uncertainty"),
    [("max_o2", {}, 0.3), ("max_co2", {"co2_ndir": 10}, 0.5), ("max_co2", {}, 0.2)],
)
def test_a_band_states_its_sensors_error(band, inputs, uncertainty):
    """The CO2 sensor's is 0.3 points plus 2 %; a calculated CO2 has 0.3 × 11.7 / 20.95."""
    (check,) = judge("uk", appliance={band: 12}, **inputs).bands(True)
    assert check.uncertainty == uncertainty


@pytest.mark.parametrize(
    ("o2", "co", "found"),
    [
        (7, 200, {"CO": "within"}),
        (7.1, 200, {"CO": "within", "CO air-free": "within"}),
        (14, 132, {"CO": "within", "CO air-free": "within"}),
        (14, 134, {"CO": "within", "CO air-free": "none"}),
        (14, 201, {"CO": "over"}),
    ],
)
def test_over_7_percent_o2_a_pass_as_measured_needs_400_ppm_air_free_too(o2, co, found):
    """20.95 / (20.95 - 14) = 3.014."""
    listed = with_makers_limit(o2=o2, co=co).checks()
    assert {check.label: check.outcome for check in listed} == found
    assert listed[0].value == co


def test_a_profiles_own_ratio_does_for_that():
    assert list(checks("uk", o2=13, co=160)) == ["CO", "CO/CO₂ ratio"]


@pytest.mark.parametrize(("o2", "outcome"), [(15, "within"), (15.1, "none")])
def test_solid_fuel_has_no_such_default(o2, outcome):
    assert overall(with_makers_limit(fuel="dry-wood", o2=o2).checks()) == outcome


@pytest.mark.parametrize(("co", "outcome"), [(100, "within"), (101, "none"), (344, "over")])
def test_a_borrowed_limit_passes_a_clean_appliance_and_only_400_air_free_fails_one(co, outcome):
    found = checks("uk", "kerosene", co=co)
    assert overall(found.values()) == outcome
    assert {check.source for check in found.values()} == {"fluegas default"}
    assert judge("uk", "kerosene").remarks() == [
        "The CO limit is a default: the profile has none."
    ]


def test_a_borrowed_limit_that_is_also_the_failing_default_is_given_once():
    found = judge("uk", "natural-gas", {"type": "furnace"}, co=40).checks()
    assert [(check.label, check.limit) for check in found] == [("CO air-free", 400)]


@pytest.mark.parametrize(("co", "outcome"), [(25, "within"), (92, "none"), (110, "over")])
def test_a_cookers_thin_gas_passes_if_it_does_so_by_more_than_its_uncertainty(co, outcome):
    """At 18.3 % O2 the factor is 7.9, and 92 ppm are 727 ± 114 air-free."""
    found = judge("us", appliance={"type": "cooker"}, o2=18.3, co=co)
    assert (overall(found.checks()), found.remarks()) == (outcome, [])


@pytest.mark.parametrize(
    ("flue", "co", "outcome", "limit"),
    [
        ("b", 201, "over", 200),
        ("c", 300, "within", 400),
        ("", 200, "within", 200),
        ("", 300, "none", None),
        ("", 401, "over", 400),
    ],
)
def test_an_unknown_flue_passes_by_the_strictest_limit_and_fails_by_the_laxest(
    flue, co, outcome, limit
):
    check = checks("nl", appliance={"flue": flue}, co=co, dp=-10)["CO"]
    assert (check.outcome, check.limit) == (outcome, limit)
    assert ("flue type" in check.note) == (not flue and outcome != "over")


@pytest.mark.parametrize(
    ("flue", "inputs", "outcome", "remarked"),
    [
        ("b", {"dp": -1}, "within", False),
        ("b", {"dp": 0}, "over", False),
        ("b", {}, "none", False),
        ("c", {"dp": 15, "flue": 180}, "within", False),
        ("", {"dp": 15, "flue": 121}, "within", True),
        ("", {"dp": 15, "flue": 120}, "within", False),
        ("", {"dp": 1, "flue": 180}, "within", False),
    ],
)
def test_an_open_flue_must_draw(flue, inputs, outcome, remarked):
    found = judge("uk", appliance={"flue": flue}, **inputs)
    assert (overall(found.checks()), bool(found.remarks())) == (outcome, remarked)


@pytest.mark.parametrize(("flue_c", "outcome"), [(120, "exempt"), (121, "within")])
def test_a_flue_too_hot_to_condense_gets_no_exemption(flue_c, outcome):
    found = judge("de", appliance={"type": "condensing", "kw": 20}, flue=flue_c)
    assert (found.checks()[-1].outcome, bool(found.remarks())) == (outcome, outcome == "within")
    assert not judge("uk", appliance={"type": "condensing"}, flue=200).remarks()


@pytest.mark.parametrize(("o2", "remarked"), [(1, True), (1.1, False)])
def test_a_flame_without_spare_air_is_remarked_on(o2, remarked):
    assert bool(judge("uk", o2=o2).remarks()) == remarked


@pytest.mark.parametrize(
    ("co", "outcome", "found"),
    [
        (249, "within", ""),
        (251, "within", "advise"),
        (499, "within", "advise"),
        (600, "over", "danger"),
    ],
)
def test_advice_leaves_a_pass_and_goes_once_there_is_a_fail(co, outcome, found):
    listed = judge("de", o2=10.475, co=co).checks()
    assert (overall(listed), level(listed)) == (outcome, found)
    assert sum(check.level() == "advise" for check in listed) == (found == "advise")


def by_firms_rules(table, appliance=None, fault="", **inputs):
    found = judge("own", appliance=appliance, **inputs)
    book = Rulebook("own", "gas", found.appliance, table, fault)
    return Judge(found.readings, found.fuel, found.settings, found.appliance, book)


LAX = "flue|co_u|||||||3000|fail|firm\n"


@pytest.mark.parametrize(
    ("lifting", "outcome", "remarked"),
    [
        ("flue|co||||||||advise|firm", "over", False),
        ("flue|co_u|||||||2000|danger|firm", "within", True),
        ("flue|co_u|||||||-|danger|firm", "within", True),
        ("flue|co_u|||||50||2000|danger|firm", "none", False),
    ],
)
def test_no_file_lifts_the_danger_level_without_the_result_saying_so(lifting, outcome, remarked):
    found = by_firms_rules(LAX + lifting, co=1200)
    assert (overall(found.checks()), bool(found.remarks())) == (outcome, remarked)


def test_the_most_specific_rule_counts_in_any_order_and_of_equals_the_strictest():
    rows = [
        "flue|co|||||||100|fail|general",
        "flue|co||furnace|||||300|fail|lax",
        "flue|co||furnace|||||250|fail|strict",
    ]
    for table in ("\n".join(rows), "\n".join(reversed(rows))):
        assert by_firms_rules(table).checks()[0].source == "general"
        assert by_firms_rules(table, {"type": "furnace"}).checks()[0].source == "strict"


def test_a_limit_is_shown_with_the_decimals_that_it_has():
    check = by_firms_rules(LAX + "flue|o2||||||3.05||fail|firm", o2=3.04).checks()[-1]
    assert (check.value, check.bound(), check.outcome) == (3.04, "min 3.05", "under")


def test_rules_that_may_have_been_lost_withhold_the_pass():
    (check,) = by_firms_rules(LAX, fault="the file is damaged").checks()
    assert (check.outcome, check.note) == ("none", "the file is damaged")


def test_a_check_is_in_the_users_unit_with_its_decimals():
    found = judge("uk", appliance={"flue": "b"}, dp=-0.9)
    found.settings["pressure_unit"] = "hpa"
    check = found.checks()[-1]
    assert (check.value, check.bound(), check.unit) == (-0.009, "max -0.010", "hPa")


@pytest.mark.parametrize(("o2", "outcome"), [(4.9, "within"), (5, "over")])
def test_a_bound_may_exclude_its_own_figure(o2, outcome):
    assert overall(by_firms_rules(LAX + "flue|o2|||||||<5|fail|firm", o2=o2).checks()) == outcome


@pytest.mark.parametrize(("limit", "decimals"), [(3.125, 3), (3.1251, 1), (3.1007, 1), (3.1, 1)])
def test_at_most_two_decimals_are_added_for_a_limit(limit, decimals):
    assert decimals_for(limit, 1) == decimals


def test_a_default_only_fills_a_gap_and_an_exemption_for_every_output_is_no_unknown():
    (rule,) = Rulebook("uk", "gas", {}, "inlet|co|||||||5|fail|firm").of_test(
        "inlet", [Rule("co", 50, "fluegas default")]
    )
    assert rule.limit == 5
    table = "ring|o2|||||||-|fail|small\nring|o2|||||20||-|fail|large"
    _, exempt = Rulebook("uk", "gas", {}, table).of_test("ring")
    assert (exempt.unknown, exempt.deciding_a_fail()) == ("", None)


@pytest.mark.parametrize(
    ("profile", "appliance", "chosen"),
    [
        ("uk", {"type": "boiler"}, 1),
        ("none", {"type": "boiler", "max_co": 200}, 2),
        ("de", {"type": "condensing"}, 2),
    ],
    ids=["nothing more", "the air-free limit", "a plain boiler's rules"],
)
def test_all_that_a_judge_may_need_is_chosen_with_the_flues_rules(profile, appliance, chosen):
    book, calls = Rulebook(profile, "gas", appliance), []
    choose = book._choose
    book._choose = lambda *arguments: calls.append(arguments) or choose(*arguments)
    book.of_flue()
    assert len(calls) == chosen


def test_a_change_moves_with_its_own_gas():
    assert [slot_of(name) for name in ("o2_drop", "co_rise")] == [slots.O2, slots.CO]
