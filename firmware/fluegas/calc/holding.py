"""Holds one figure against one rule, in the unit and with the decimals that are shown."""

from fluegas.calc import quantities
from fluegas.calc.check import ADVISE, EXEMPT, MARKS, WITHIN, Check
from fluegas.calc.rules import BORROWED
from fluegas.calc.units import chosen_scale

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.rules import Rule
    from fluegas.calc.settings import Settings

_WHERE = "enter it under Appliance and limits"
_BORROWED = "CO is over a default limit: enter the maker's under Appliance and limits"


class Figure:
    """A quantity as it was found, in the unit of its rules. `why_not` explains a missing value."""

    def __init__(self, label: str, value: "float | None", unit: str, decimals: int) -> None:
        self.label, self.value, self.unit, self.decimals = label, value, unit, decimals
        self.uncertainty: "float | None" = None
        self.why_not = ""
        self.allowance = 0.0  # what a method takes off before it compares

    def check(self, settings: "Settings", rule: "Rule | None" = None, shift: float = 0) -> Check:
        """With `shift`, as it would be if the figure were so much higher."""
        check = self._against(settings, rule, shift)
        if not rule:
            return check
        if check.failed() and rule.unknown:
            lax = self._against(settings, rule.laxest, shift)
            if lax.failed():
                check = lax
            else:
                check.limit = None
                return check.withhold("the limit depends on the %s: %s" % (rule.unknown, _WHERE))
        if check.failed():
            check.label += MARKS.get(rule.level, "")
            if rule.level == ADVISE:
                check.outcome, check.note = WITHIN, "a service is advised"
            elif rule.level == BORROWED:
                check.withhold(_BORROWED)
        elif check.outcome == WITHIN and rule.unknown:
            check.note = "within the limit for any " + rule.unknown
        return check

    def _against(self, settings: "Settings", rule: "Rule | None", shift: float) -> Check:
        to = chosen_scale(self.unit, settings["temperature_unit"], settings["pressure_unit"])
        limit = None if not rule or rule.limit is None else to.shown(rule.limit)
        value = None if self.value is None else to.shown(self.value + shift)
        decimals = decimals_for(limit or 0, self.decimals + to.more_decimals)
        check = Check(self.label, value, to.unit, decimals)
        check.quantity = rule.quantity if rule else ""
        if self.uncertainty is not None:
            check.uncertainty = check.rounded(self.uncertainty / to.size)
        if rule and limit is None:
            check.source, check.outcome = rule.source, EXEMPT
            return check
        if rule and limit is not None:
            allowance = self.allowance - (10**-decimals if rule.excludes_limit else 0)
            check.against(limit, rule.source, rule.lowest, allowance)
        return check.withhold(self.why_not) if value is None else check


def slot_of(quantity: str) -> int:
    """The reading that a rule's quantity is, or moves with."""
    name = "qa" if quantity == "qa_bimschv" else quantity
    return quantities.find(name[:2] if name.endswith(("_drop", "_rise")) else name).slot


def decimals_for(limit: float, usual: int) -> int:
    """More than usual, if the limit needs them to be given exactly."""
    for decimals in range(usual, usual + 3):
        shown = limit * 10**decimals
        if abs(shown - round(shown)) < 0.005:
            return decimals
    return usual
