"""One value held against one limit, and what several of them add up to."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    # In a record: label, value, uncertainty, limit, unit, decimals, source, outcome, note.
    CheckRow = tuple[str, float | None, float | None, float | None, str, int, str, str, str]

WITHIN = "within"
OVER = "over"
UNDER = "under"
NONE = "none"
EXEMPT = "exempt"

# A rule's level. A check that broke one of the outer two has its mark at the end of its label.
ADVISE = "advise"
FAIL = "fail"
DANGER = "danger"
MARKS = {DANGER: " (danger)", ADVISE: " (advice)"}

DEFAULT_SOURCE = "fluegas default"


def digits(value: float, decimals: int) -> int:
    """The digits that are shown, rounded half up."""
    # The nudge keeps an exact half, which a float may hold just too low, from going down.
    return int((value * 10**decimals + 0.5005) // 1)


class Check:
    """Values are compared as they are shown, so that no verdict seems to belie its figures."""

    quantity = ""  # of the rule that it was held against; a record does not keep it

    def __init__(self, label: str, value: "float | None", unit: str, decimals: int) -> None:
        self.label = label
        self.unit = unit
        self.decimals = decimals
        self.value = self.rounded(value)
        self.uncertainty: "float | None" = None
        self.limit: "float | None" = None
        self.source = self.note = ""
        self.outcome = NONE

    def rounded(self, value: "float | None") -> "float | None":
        return None if value is None else digits(value, self.decimals) / 10**self.decimals

    def against(
        self, limit: float, source: str, lowest: bool = False, allowance: float = 0
    ) -> "Check":
        """With `lowest`, the limit is the least allowed. `allowance` is taken off the value."""
        self.limit = self.rounded(limit)
        self.source = source
        if lowest:
            self.label += " (min)"
        if self.value is not None:
            decimals = self.decimals
            excess = digits(self.value, decimals) - digits(limit, decimals)
            excess = (-excess if lowest else excess) - digits(allowance, decimals)
            self.outcome = WITHIN if excess <= 0 else UNDER if lowest else OVER
        return self

    def withhold(self, reason: str) -> "Check":
        """Give no verdict, if there is a reason. The figures stay, and so does a first reason."""
        if reason and not (self.outcome == NONE and self.note):
            self.outcome = NONE
            self.note = reason
        return self

    def doubt(self, reason: str) -> "Check":
        """As `withhold`, but a fail stands, and the reason becomes its note."""
        if not self.failed():
            return self.withhold(reason)
        self.note = self.note or reason
        return self

    def failed(self) -> bool:
        return self.outcome in (OVER, UNDER)

    def level(self) -> str:
        """Advise or danger, if it broke a rule of that level."""
        for name, mark in MARKS.items():
            if self.label.endswith(mark):
                return name
        return ""

    def plain_label(self) -> str:
        """Without the marks of its side and level."""
        return self.label.replace(MARKS.get(self.level(), " (min)"), "").replace(" (min)", "")

    def bound(self) -> str:
        """Such as "max 350"; nothing without a limit."""
        if self.limit is None:
            return ""
        return "%s %.*f" % ("min" if " (min)" in self.label else "max", self.decimals, self.limit)

    def as_row(self) -> "CheckRow":
        figures = self.value, self.uncertainty, self.limit, self.unit, self.decimals
        return (self.label,) + figures + (self.source, self.outcome, self.note)


def from_row(row: "CheckRow") -> Check:
    """A check of a record, with its figures exactly as they were kept."""
    label, value, uncertainty, limit, unit, decimals, source, outcome, note = row
    check = Check(label, None, unit, decimals)
    check.value, check.uncertainty, check.limit = value, uncertainty, limit
    check.source, check.outcome, check.note = source, outcome, note
    return check


def worst(checks: "Iterable[Check]") -> str:
    """The gravest outcome among them; nothing if there are no checks."""
    outcomes = [check.outcome for check in checks]
    for outcome in (OVER, UNDER, NONE, WITHIN, EXEMPT):
        if outcome in outcomes:
            return outcome
    return ""


def overall(checks: "Iterable[Check]") -> str:
    """Within limits only if something was judged, and nothing was left unjudged."""
    outcome = worst(checks)
    return NONE if outcome in ("", EXEMPT) else outcome


def level(checks: "Iterable[Check]") -> str:
    """Danger, or else advise, if a rule of that level was broken."""
    levels = [check.level() for check in checks]
    return DANGER if DANGER in levels else ADVISE if ADVISE in levels else ""
