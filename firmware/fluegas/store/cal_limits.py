"""What a calibration may hold. Whatever is saved, loaded or restored is checked here.

Within these bounds the fixed-point code neither overflows nor divides by zero.
"""

from fluegas.calc.emitter import const
from fluegas.calc.numbers import is_date, quoted, span
from fluegas.sensing.cell_health import LEAST_OHMS, MOST_MILLIFARADS, MOST_OHMS
from fluegas.store.cal_table import TOXIC, Limits

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping

HISTORY_ROWS = const(30)
_LONGEST_ROW = const(120)
_LONGEST_CERTIFICATE = const(24)
_NO_DATE = "%s must be a date such as 2026-01-15, not %s"


def check(document: "Mapping[str, object]") -> None:
    """ValueError names the first value that is out of bounds."""
    channels, history = document.get("channels"), document.get("history", [])
    if not isinstance(channels, dict):
        raise ValueError("the calibration has no channels")
    for name, entry in channels.items():
        check_entry(name, entry)
    if not isinstance(document.get("undo", {}), dict):
        raise ValueError("what there is to undo is damaged")
    _number("restores", document.get("restores", 0), 0, 1_000_000)
    if not isinstance(history, list) or len(history) > HISTORY_ROWS:
        raise ValueError("history must be a list of at most %d rows" % HISTORY_ROWS)
    for row in history:
        if not _is_text(row, _LONGEST_ROW) or row.count("|") != 6:
            raise ValueError("the history row %s is damaged" % quoted(row))


def check_entry(name: str, entry: object) -> None:
    """`entry` is None for a channel whose calibration was lost."""
    limits = Limits(name)
    if entry is None:
        return
    if not isinstance(entry, dict):
        raise ValueError("%s must hold named values, such as zero" % name)
    for key, value in entry.items():
        what = name + " " + key
        if key == "zero":
            _number(what, value, limits.zero - limits.tolerance, limits.zero + limits.tolerance)
        elif key in ("sensitivity", "sensitivity_new"):
            _number(what, value, limits.weakest, limits.strongest)
        elif key == "span_curve" and (name == "o2" or name in TOXIC):
            _curve(what, value, 40, 160, 100)
        elif key == "zero_curve" and name in TOXIC:
            _curve(what, value, -100, 100, 0)
        elif key == "cross" and name in TOXIC and isinstance(value, dict):
            for gas, percent in value.items():
                if gas == name or gas not in TOXIC:
                    raise ValueError("%s cannot be corrected for %s" % (name, quoted(gas)))
                _number(what + " " + gas, percent, -150, 150)
        elif key == "response" and name in TOXIC:
            _response(what, value)
        elif key == "date":
            if not is_date(value):
                raise ValueError(_NO_DATE % (what, quoted(value)))
        elif key == "cert":
            check_certificate(value)
        else:
            raise ValueError("%s cannot have %s" % (name, quoted(key)))


def check_certificate(text: object) -> None:
    if not _is_text(text, _LONGEST_CERTIFICATE) or "|" in str(text):
        raise ValueError("cert is at most %d ASCII characters, without |" % _LONGEST_CERTIFICATE)


def _is_text(text: object, longest: int) -> bool:
    return isinstance(text, str) and len(text) <= longest and all(" " <= c <= "~" for c in text)


def _number(what: str, value: object, low: float, high: float) -> None:
    if isinstance(value, bool) or not (isinstance(value, (int, float)) and low <= value <= high):
        raise ValueError("%s must be from %s, not %s" % (what, span(low, high), quoted(value)))


def _curve(what: str, points: object, low: float, high: float, at_20: float) -> None:
    if not isinstance(points, list) or len(points) != 9 or points[4] != at_20:
        raise ValueError("%s is 9 values for -20, -10 ... 60 C, with %d at 20 C" % (what, at_20))
    for point in points:
        _number(what, point, low, high)


def _response(what: str, pair: object) -> None:
    if not isinstance(pair, list) or len(pair) != 2:
        raise ValueError("%s is 2 values: ohms and millifarads" % what)
    _number(what + " ohms", pair[0], LEAST_OHMS, MOST_OHMS)
    _number(what + " millifarads", pair[1], 0, MOST_MILLIFARADS)
