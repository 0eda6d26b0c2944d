"""Lays a record out as pages: the verdict, the readings, the checks, and the sources last."""

from fluegas import vigil
from fluegas.calc.check import EXEMPT, NONE, OVER, UNDER, WITHIN, from_row
from fluegas.calc.emitter import const
from fluegas.store import record_text
from fluegas.store.record_text import amount
from fluegas.ui.canvas import LEFT, RIGHT
from fluegas.ui.text import shortened, wrap
from fluegas.ui.widgets.paged import LINES, LINES_UNDER_HEADLINE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from fluegas.calc.check import Check
    from fluegas.store.record import Record
    from fluegas.ui.canvas import Canvas
    from fluegas.ui.widgets.paged import Line, Page, Paged

_MARKS = {OVER: "✗", UNDER: "✗", NONE: "?", WITHIN: "✓", EXEMPT: "-"}
_HEADLINES = {
    OVER: "✗ OVER THE LIMIT",
    UNDER: "✗ UNDER THE LIMIT",
    NONE: "No verdict",
    WITHIN: "✓ Within limits",
}
# As on the live summary. A set has one efficiency or the other.
_SUMMARY = (
    ("co", "o2"),
    ("co_co2", "co2"),
    ("flue", "lambda"),
    ("eta_total", "qa"),
    ("eta_gross", "qa"),
)
_ABRIDGED = ((" ratio", ""), (" (BImSchV)", ""), (" (danger)", ""), ("air-free", "a-f"))
_WIDTH = const(128)
_LEFT_COLUMN = const(72)
_RIGHT_COLUMN = const(78)
_MOST_PAGES_OF_REMARKS = const(2)  # the readings are then three keys away


def show(screen: "Paged", record: "Record", lead: "Iterable[str]" = ()) -> None:
    """`lead` are sentences that come before all else but the site."""
    outcome = record["outcome"]
    canvas, sentences = screen.ui.canvas, list(lead)
    screen.set_pages(
        lambda: _Layout(canvas, record).pages(sentences),
        _HEADLINES.get(outcome, ""),
        outcome in (OVER, UNDER),
    )


class _Layout:
    def __init__(self, canvas: "Canvas", record: "Record") -> None:
        self._canvas = canvas
        self._record = record
        self._checks = [from_row(row) for row in record["checks"]]
        self._remarks = record_text.remarks(record)
        self._summarised: "list[list[str]]" = []  # of each set, the names already shown

    def pages(self, lead: "Iterable[str]") -> "Iterator[Page]":
        has_verdict = self._record["outcome"] in _HEADLINES
        opening = self._sentences(lead)
        opening += self._verdict_lines() if has_verdict else self._measurement_lines()
        opening = self._site_lines(roomy=not (has_verdict and opening)) + opening
        if self._record["outcome"] == WITHIN:
            opening += self._passed_lines(LINES_UNDER_HEADLINE - len(opening))
        later: "list[Line]" = []
        if has_verdict:
            yield opening[:LINES_UNDER_HEADLINE]
            opening = opening[LINES_UNDER_HEADLINE:]
        for count, page in enumerate(_in_pages(opening)):
            if has_verdict and count >= _MOST_PAGES_OF_REMARKS:
                later += page
            else:
                yield page
        for index in range(len(self._record["sets"])):
            yield from _in_pages(self._summary(index))
        yield from _in_pages(self._check_lines())
        yield from _in_pages(later + self._further_figures(has_verdict))
        yield from _in_pages(self._sources())

    def _site_lines(self, roomy: bool) -> "list[Line]":
        """The address has a line of its own, unless there is something more urgent to say."""
        canvas, line = self._canvas, self._record["site"]
        name, address, *_ = line.split("\t") + [""]
        number = "#%d" % self._record["number"] if self._record["number"] else ""
        first = name if roomy else record_text.site_label(line)
        first = shortened(canvas, first, _WIDTH - canvas.width(number) - 4)
        lines: "list[Line]" = [((first or "No site", 0, LEFT), (number, _WIDTH, RIGHT))]
        if roomy and address:
            lines.append(((shortened(canvas, address, _WIDTH), 0, LEFT),))
        return lines

    def _verdict_lines(self) -> "list[Line]":
        """What failed and why, or why there is no verdict, and whatever qualifies the result."""
        lines, notes = [], []
        for outcome in (OVER, UNDER, NONE):
            for check in self._checks:
                if check.outcome == outcome:
                    lines += self._check_line(check, check.label) if check.failed() else []
                    note = check.note[:1].upper() + check.note[1:] + "."
                    notes += [note] if check.note and note not in notes else []
        if self._record["calibration"] == "due":
            notes.append("Calibration is overdue.")
        return lines + self._sentences(notes + self._remarks)

    def _passed_lines(self, room: int) -> "list[Line]":
        lines: "list[Line]" = []
        for check in self._checks:
            more = self._check_line(check, check.label)
            if len(lines) + len(more) > room:
                break
            lines += more
        return lines

    def _measurement_lines(self) -> "list[Line]":
        lines = []
        for label, value in record_text.rows(self._record):
            lines += self._pair(label, value)
        return lines

    def _summary(self, index: int) -> "list[Line]":
        heading, _, _ = self._record["sets"][index]
        readings = list(record_text.readings(self._record, index))
        found = {name: (label, text) for name, label, text in readings}
        lines = self._sentences([heading] if heading else [])
        shown: "list[str]" = []
        for pair in _SUMMARY:
            if pair[0] in found:
                names = [name for name in pair if name in found]
                lines += self._columns([_cell(name, *found[name]) for name in names])
                shown += names
        for name, label, text in readings:
            if name not in shown and (len(lines) < LINES or self._record["show"]):
                lines += self._pair(label, text)
                shown.append(name)
        # Dashes in a column have no room for their reason, so they come again with it.
        self._summarised.append([name for name in shown if not found[name][1].startswith("--- ")])
        return lines

    def _columns(self, cells: "list[tuple[str, str]]") -> "list[Line]":
        widths = [self._canvas.width(label + " " + text) for label, text in cells]
        if len(cells) == 2 and widths[0] <= _LEFT_COLUMN and widths[1] <= _WIDTH - _RIGHT_COLUMN:
            (label, text), (other, other_text) = cells
            left = (label, 0, LEFT), (text, _LEFT_COLUMN, RIGHT)
            return [left + ((other, _RIGHT_COLUMN, LEFT), (other_text, _WIDTH, RIGHT))]
        return [line for label, text in cells for line in self._pair(label, text)]

    def _check_lines(self) -> "list[Line]":
        lines, last_stage = [], ""
        for check in self._checks:
            stage, _, label = check.label.rpartition(": ")
            if stage != last_stage:
                lines += self._sentences([stage + ":"])
                last_stage = stage
            lines += self._check_line(check, label)
        return lines

    def _check_line(self, check: "Check", label: str) -> "list[Line]":
        """One line, if need be with the label abridged. Only then does the limit go below."""
        limit = "exempt" if check.outcome == EXEMPT else ""
        if check.limit is not None:
            word = "min " if label.endswith(" (min)") else "max "
            limit = word + amount(check.limit, "", check.decimals)
        figure = amount(check.value, check.unit, check.decimals)
        text = "%s %s %s" % (_MARKS[check.outcome], label.replace(" (min)", ""), figure)
        for long, short in _ABRIDGED:
            if self._canvas.width(text + " " + limit) > _WIDTH:
                text = text.replace(long, short)
        return self._pair(text, limit)

    def _further_figures(self, with_rows: bool) -> "list[Line]":
        lines = []
        for index, (heading, _, _) in enumerate(self._record["sets"]):
            rest = []
            for name, label, text in record_text.readings(self._record, index):
                rest += [] if name in self._summarised[index] else self._pair(label, text)
            lines += self._sentences([heading + ":"] if heading and rest else []) + rest
        if with_rows:
            for label, value in list(record_text.rows(self._record))[len(self._remarks) :]:
                lines += self._pair(label, value)
        return lines

    def _sources(self) -> "list[Line]":
        lines = []
        for check in self._checks:
            unit, decimals = check.unit, check.decimals
            figure = amount(check.value, unit, decimals, check.uncertainty)
            lines += self._pair(_MARKS[check.outcome] + " " + check.label, figure)
            said = []
            if check.outcome == EXEMPT:
                said.append("Exempt: %s." % check.source)
            elif check.limit is not None:
                said.append("Limit %s by %s" % (amount(check.limit, unit, decimals), check.source))
            if check.outcome == WITHIN and check.note:
                said.append("(%s)" % check.note)
            lines += self._sentences(said)
        for label, value in record_text.origin(self._record):
            lines += self._pair(label, value)
        return lines

    def _sentences(self, texts: "Iterable[str]") -> "list[Line]":
        return [line for text in texts for line in self._pair(text, "")]

    def _pair(self, label: str, value: str) -> "list[Line]":
        """The value at the right, on the label's last line if there is room."""
        vigil.keep()
        canvas = self._canvas
        labels, values = wrap(canvas, label, _WIDTH), wrap(canvas, value, _WIDTH) if value else []
        lines: "list[Line]" = [((text, 0, LEFT),) for text in labels]
        if len(values) == 1 and canvas.width(labels[-1] + " " + values[0]) <= _WIDTH:
            lines[-1] += ((values.pop(), _WIDTH, RIGHT),)
        return lines + [((text, _WIDTH, RIGHT),) for text in values]


def _cell(name: str, label: str, text: str) -> "tuple[str, str]":
    """CO keeps its label, which may name a reference O2."""
    from fluegas.calc import quantities

    short = label if name == "co" else quantities.find(name).short
    return short, "---" if text.startswith("---") else text


def _in_pages(lines: "list[Line]") -> "Iterator[Page]":
    """A value stays with its label: at the top of a page it would seem to be the next one's."""
    first = 0
    while first < len(lines):
        end = first + LINES
        while first < end < len(lines) and _is_bare_value(lines[end]):
            end -= 1
        if end == first:  # they are longer than a page
            end += LINES
        yield lines[first:end]
        first = end


def _is_bare_value(line: "Line") -> bool:
    _, _, align = line[0]
    return align == RIGHT
