"""Holds a set of readings against the rules that fit, and asks of them only what those need.

A reason to distrust the readings withholds a pass. It never withholds a fail.
"""

from fluegas.calc import quantities, slots, uncertainty
from fluegas.calc.check import ADVISE, DANGER, EXEMPT, FAIL, NONE, OVER, WITHIN, digits
from fluegas.calc.emitter import const
from fluegas.calc.holding import Figure, slot_of
from fluegas.calc.rules import (
    BORROWED,
    CO_MEASURES,
    NO_CO_LIMIT,
    UNFLUED_TYPES,
    Rulebook,
    limits_co,
)
from fluegas.calc.status import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from fluegas.calc.appliance import Appliance
    from fluegas.calc.check import Check
    from fluegas.calc.fuels import Fuel
    from fluegas.calc.readings import Readings
    from fluegas.calc.rules import Rule
    from fluegas.calc.settings import Settings
    from fluegas.calc.span import Span

UNSTEADY = "the readings moved across a limit: let the burner run steadily, and test again"
_LEAK = "O2 is too high for this appliance: look for a leak in the probe, hose or trap"
_DILUTED = "CO may be diluted, and is too high air-free: make a leak test, and check the burner"
_COLD_FLUE = "the flue probe is hardly warmer than the air probe"

# These are fluegas's own figures: docs/verdicts.md says what they rest on.
_LEAK_MATTERS_O2 = const(7000)
_LEAK_MATTERS_SOLID_O2 = const(15_000)
_THIN_O2 = const(18_000)  # the CO cell's own error would count seven times over
_NO_SPARE_AIR_O2 = const(1000)
_TOO_HOT_TO_CONDENSE = const(12_000)  # 120 °C
_CHIMNEY_HEAT = const(12_000)
_UNDER_PRESSURE = const(100)  # 1 Pa
_STEADY_SPANS = {"%": 0.7, "Pa": 2, "°C": 5, "K": 5}  # for any other unit, a tenth of the limit
_THIN_TYPES = UNFLUED_TYPES + ("room-heater", "gas-fire")  # they mix room air into their gas

_ORDER = CO_MEASURES + ("o2", "co2")
_GERMAN_LOSS = "qa_bimschv"
_CHANGES = {"o2_drop": "O₂ drop", "o2_rise": "Rise in O₂", "co_rise": "Rise in CO"}
_OF_FLUE_HEAT = (
    "qa",
    "eta",
    "eta_star",
    "eta_total",
    "eta_gross",
    "flue",
    "delta_t",
    _GERMAN_LOSS,
)


class Judge:
    """`readings` have been through `live.compute`, with `fuel` and `settings`.

    If they are a mean, `span` is how far they moved during it.
    """

    def __init__(
        self,
        readings: "Readings",
        fuel: "Fuel",
        settings: "Settings",
        appliance: "Appliance",
        book: "Rulebook | None" = None,
        span: "Span | None" = None,
    ) -> None:
        self.readings = readings
        self.fuel = fuel
        self.settings = settings
        self.appliance = appliance
        self.clean_air: "Readings | None" = None  # what a drop or a rise is counted from
        self._book = book or Rulebook(settings["limits"], fuel.kind, appliance)
        self._span = span
        self._type = appliance.get("type") or "boiler"
        self._belies_type = self._type == "condensing" and self._over(
            slots.FLUE, _TOO_HOT_TO_CONDENSE
        )

    @property
    def limits(self) -> "dict[str, tuple[float | None, str]]":
        """The profile's own, as `limits.find` gives them."""
        from fluegas.calc import limits

        kw = self.appliance.get("kw") or 10_000
        return limits.find(self.settings["limits"], self.fuel, self._type, kw)

    def checks(
        self, reason: str = "", full_load: bool = True, off_core: str = ""
    ) -> "list[Check]":
        """`reason` is one to distrust all the readings, `off_core` the flue temperature alone."""
        others = [rule for rule in self._rules(full_load) if rule.quantity not in CO_MEASURES]
        checks = self.carbon_monoxide(full_load) + self.held(others, off_core)
        too_thin = self._over(slots.O2, _THIN_O2) and self._type not in _THIN_TYPES
        reason = self._unusable() or reason or self._mismatch() or (_LEAK if too_thin else "")
        return [check if check.outcome == EXEMPT else check.doubt(reason) for check in checks]

    def checks_over_range(self, ppm: int, checks: "list[Check] | None" = None) -> "list[Check]":
        """For readings that hold, as their CO, the level at which the cell had to be purged.

        That is less than the truth: it can prove a limit exceeded, and never that one is kept.
        """
        checks = checks or self.carbon_monoxide()
        for check in checks:
            check.doubt(self._unusable() or "the CO cell is over range")
            if check.outcome == OVER:
                check.note = "CO is over range, above %d ppm" % ppm
            check.value = check.uncertainty = None
        return checks

    def carbon_monoxide(self, full_load: bool = True) -> "list[Check]":
        rules = [rule for rule in self._rules(full_load) if rule.quantity in CO_MEASURES]
        checks = self.held(rules)
        if not limits_co(rules):
            failed = [check for check in checks if check.failed()]
            return failed or [self.measured("co").withhold(self._book.fault or NO_CO_LIMIT)]
        if self.leak_matters() and not limits_co([one for one in rules if one.quantity != "co"]):
            checks += self._without_air(checks)
        return checks

    def bands(self, full_load: bool) -> "list[Check]":
        """CO2 and O2 against their bands, where there are any."""
        return self.held([one for one in self._rules(full_load) if one.quantity in ("co2", "o2")])

    def held(self, rules: "Sequence[Rule]", off_core: str = "") -> "list[Check]":
        """A check for each rule, but for those that add nothing unless they are broken."""
        checks: "list[Check]" = []
        failing = {rule.key() for rule in rules if rule.limit is not None}
        for rule in sorted(rules, key=_place):
            check = self._check(rule)
            if rule.quantity in _OF_FLUE_HEAT and check.outcome != EXEMPT:
                self._mind_flue_heat(check, off_core)
            beside_a_fail = rule.level == DANGER and (rule.quantity, rule.lowest, FAIL) in failing
            is_optional = rule.level == ADVISE or rule.only_fails() or beside_a_fail
            may_be_danger = rule.level == DANGER and check.limit is None and check.outcome == NONE
            # A borrowed limit may be the very default that fails.
            is_optional = is_optional or bool(checks and checks[-1].as_row() == check.as_row())
            if check.level() or may_be_danger or not is_optional:
                checks.append(check if check.outcome == EXEMPT else check.doubt(self._book.fault))
        condemned = [check.plain_label() for check in checks if check.failed()]
        return [
            one for one in checks if one.level() != ADVISE or one.plain_label() not in condemned
        ]

    def leak_matters(self) -> bool:
        """Whether there is so much O2 that air in the sample could hide CO."""
        solid = self.fuel.kind == "solid"
        return self._over(slots.O2, _LEAK_MATTERS_SOLID_O2 if solid else _LEAK_MATTERS_O2)

    def remarks(self, full_load: bool = True) -> "list[str]":
        """What a reader must know, whatever the checks say."""
        remarks, rules = [], self._rules(full_load)
        for rule in rules:
            if rule.only_fails() and rule.eases:
                remarks.append("These limits lift the danger level of 1000 ppm CO air-free.")
            if rule.quantity == _GERMAN_LOSS and rule.limit is not None:
                from fluegas.calc.german_loss import stand_in

                if stand_in(self.fuel):
                    remarks.append("qA has the coefficients of %s." % stand_in(self.fuel))
        if full_load and any(rule.level == BORROWED for rule in rules):
            remarks.append("The CO limit is a default: the profile has none.")
        if self._belies_type and any(rule.limit is None for rule in self._book.of_flue()):
            remarks.append("The flue is too hot to condense: it was judged as a plain boiler.")
        if not (self.readings.status[slots.O2] or self._over(slots.O2, _NO_SPARE_AIR_O2)):
            remarks.append("The flame has almost no spare air: set the burner.")
        flue_is_unknown = not self.appliance.get("flue") and self._type not in UNFLUED_TYPES
        is_hot = self._over(slots.FLUE, _CHIMNEY_HEAT)
        if flue_is_unknown and is_hot and self._over(slots.DP, _UNDER_PRESSURE):
            remarks.append("The flue is under pressure: an open flue must draw.")
        return remarks

    def measured(self, name: str) -> "Check":
        """The quantity with its uncertainty, not yet held against a limit."""
        return self._figure(name).check(self.settings)

    def _rules(self, full_load: bool) -> "list[Rule]":
        rules = self._book.of_flue(full_load)
        if self._belies_type and any(rule.limit is None for rule in rules):
            return self._book.of_flue(full_load, "boiler")
        return rules

    def _over(self, slot: int, count: int) -> bool:
        return not self.readings.status[slot] and self.readings.values[slot] > count

    def _check(self, rule: "Rule") -> "Check":
        figure = self._figure(rule.quantity)
        stands_in = rule.quantity == "co_u" and figure.value is None
        if stands_in:  # CO as measured is the least that it can be: enough for a fail
            figure.value = self._figure("co").value
        check = figure.check(self.settings, rule)
        if check.value is None or rule.limit is None:
            return check
        if stands_in:
            return check.doubt(
                ("at least as measured, for " if check.failed() else "") + figure.why_not
            )
        if self._straddles_unsteadily(figure, rule, check):
            check.label = figure.check(self.settings).label + (" (min)" if rule.lowest else "")
            return check.withhold(UNSTEADY)
        if check.outcome == WITHIN and not check.level():
            self._qualify_pass(check, figure, rule)
        if rule.eases and rule.eases.limit is not None and not check.note:
            check.note = "laxer than %g of %s" % (rule.eases.limit, rule.eases.source)
        return check

    def _straddles_unsteadily(self, figure: Figure, rule: "Rule", check: "Check") -> bool:
        """A figure that stayed on one side of its limit needs no steadiness at all."""
        span, slot = self._span, slot_of(rule.quantity)
        if not span:
            return False
        scale = quantities.at_slot(slot).scale * (-1 if rule.quantity == "o2_drop" else 1)
        least, most, last = (
            (counts[slot] - self.readings.values[slot]) / scale
            for counts in (span.least, span.most, span.last)
        )
        at_least = figure.check(self.settings, rule, least).outcome
        if at_least == figure.check(self.settings, rule, most).outcome == check.outcome:
            return False
        at_last = figure.check(self.settings, rule, last).outcome
        steady_span = _STEADY_SPANS.get(figure.unit, abs(rule.limit or 0) / 10)
        return abs(most - least) > steady_span or at_last != check.outcome

    def _qualify_pass(self, check: "Check", figure: Figure, rule: "Rule") -> None:
        excess = digits((check.value or 0) - (check.limit or 0), check.decimals)
        if figure.allowance:
            check.note = "after taking off its uncertainty" if excess > 0 else check.note
        elif abs(excess) < digits(check.uncertainty or 0, check.decimals) and not rule.eases:
            check.note = "closer to the limit than its uncertainty"
            if self._over(slots.O2, _THIN_O2) and rule.quantity == "co_u":
                check.withhold("the gas is too thin to be sure: sample nearer to the flame")

    def _without_air(self, checks: "list[Check]") -> "list[Check]":
        """A pass on CO as measured needs a figure beside it that air cannot lower."""
        if any(check.failed() for check in checks):
            return []
        rule = self._book.air_free()
        if not rule:
            return [self.measured("o2").withhold(_LEAK)]
        check = self._check(rule)
        return [check.withhold(_DILUTED) if check.failed() else check]

    def _mind_flue_heat(self, check: "Check", off_core: str) -> None:
        values = self.readings.values
        if check.value is not None and values[slots.FLUE] - values[slots.AIR] <= 500:
            check.withhold(_COLD_FLUE)
        # With another fuel's coefficients the figure is not doubtful but wrong.
        check.withhold(self._mismatch()).doubt(off_core)

    def _figure(self, name: str) -> Figure:
        values, status = self.readings.values, self.readings.status
        o2 = values[slots.O2] / 1000
        if name == _GERMAN_LOSS:
            from fluegas.calc import german_loss

            code = status[slots.O2] or status[slots.QA]
            flue_c, air_c = values[slots.FLUE] / 100, values[slots.AIR] / 100
            return german_loss.figure(self.fuel, o2, flue_c, air_c, describe(code))
        if name in _CHANGES:
            before, quantity = self.clean_air or self.readings, quantities.find(name[:2])
            code = before.status[quantity.slot] or status[quantity.slot]
            rise = (values[quantity.slot] - before.values[quantity.slot]) / quantity.scale
            change = -rise if name == "o2_drop" else rise
            figure = Figure(_CHANGES[name], change, quantity.unit, quantity.decimals)
        else:
            quantity = quantities.find(name)
            code = status[quantity.slot]
            o2ref = quantities.reference_o2(self.fuel, self.settings)
            label, value = quantities.referred(quantity.label, o2ref), values[quantity.slot]
            figure = Figure(label, value / quantity.scale, quantity.unit, quantity.decimals)
        if code:
            from fluegas.calc import (
                reasons,
            )  # `describe` is one call more than a Pico has room for

            figure.value, figure.why_not = None, reasons.describe(code)
        elif not status[slots.LAMBDA]:
            figure.uncertainty = uncertainty.of(name, self.readings, self.fuel, self.settings)
        return figure

    def _unusable(self) -> str:
        """λ from CO2 will do for the live pages, but not for a verdict."""
        code = self.readings.status[slots.O2] or self.readings.status[slots.LAMBDA]
        return describe(code)

    def _mismatch(self) -> str:
        mismatch = self._over(slots.FUEL_MISMATCH, 0)
        return "O2 and CO2 disagree: wrong fuel or sensor" if mismatch else ""


def _place(rule: "Rule") -> "tuple[bool, int, str, bool, bool]":
    """CO first, and its danger level after its limits; a least value before a most."""
    known = rule.quantity in _ORDER
    index = _ORDER.index(rule.quantity) if known else len(_ORDER)
    return rule.only_fails(), index, rule.quantity, not rule.lowest, rule.level != FAIL
