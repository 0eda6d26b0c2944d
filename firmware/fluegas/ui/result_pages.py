"""Lays a record out as pages: the verdict, the readings, the checks, and the sources last."""

from fluegas.calc.check import ADVISE, DANGER, EXEMPT, NONE, OVER, UNDER, WITHIN, from_row, level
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

    Paragraph = list[Line]  # a sentence, or a label with its value: it stays on one page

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
_ABRIDGED = ((" ratio", ""), (" (BImSchV)", ""), ("air-free", "a-f"))
_LEVELS = {DANGER: "DANGER: do not use it.", ADVISE: "A service is advised."}
_WIDTH = const(128)
_LEFT_COLUMN = const(72)
_RIGHT_COLUMN = const(78)
_MOST_PAGES_OF_REMARKS = const(2)  # the readings are then three keys away


def show(screen: "Paged", record: "Record", lead: "Iterable[str]" = ()) -> None:
    """`lead` are sentences that come before all else but the site."""
    outcome = record["outcome"]
    canvas, sentences = screen.ui.canvas, list(lead)
    headline = _HEADLINES.get(outcome, "")
    if outcome == NONE and len(_Layout(canvas, record).reason()) > LINES_UNDER_HEADLINE:
        headline = ""  # the remedy at its end matters more than large type
    screen.set_pages(
        lambda: _Layout(canvas, record).pages(sentences, bool(headline)),
        headline,
        outcome in (OVER, UNDER),
    )


class _Layout:
    def __init__(self, canvas: "Canvas", record: "Record") -> None:
        self._canvas = canvas
        self._record = record
        self._checks = [from_row(row) for row in record["checks"]]
        self._remarks = record_text.remarks(record)
        self._summarised: "list[list[str]]" = []  # of each set, the names already shown

    def reason(self) -> "list[Line]":
        """Why there is no verdict."""
        return _lines(self._paragraphs(self._notes((NONE,))[:1]))

    def pages(self, lead: "Iterable[str]", has_headline: bool) -> "Iterator[Page]":
        has_verdict = self._record["outcome"] in _HEADLINES
        later: "list[Paragraph]" = []
        if has_verdict:
            first, rest = self._opening(lead, has_headline)
            yield first
            for count, page in enumerate(_in_pages(rest)):
                if count < _MOST_PAGES_OF_REMARKS:
                    yield page
                else:
                    later.append(page)
        else:
            opening = [self._site_lines(True)] + self._paragraphs(lead)
            yield from _in_pages(opening + self._pairs(record_text.rows(self._record)))
        for index in range(len(self._record["sets"])):
            yield from _in_pages(self._summary(index))
        yield from _in_pages(self._all_checks())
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

    def _opening(
        self, lead: "Iterable[str]", has_headline: bool
    ) -> "tuple[Page, list[Paragraph]]":
        """The first page, and the paragraphs that follow it. None is cut off before its end."""
        room = LINES_UNDER_HEADLINE if has_headline else LINES
        said = self._findings(lead)
        page = [] if has_headline else self._pair("NO VERDICT", "")
        site = self._site_lines(roomy=not said)
        if said and len(page + site + said[0]) > room:
            said.insert(1, site)
        else:
            page += site
        while said and (len(page + said[0]) <= room or not page):
            page += said.pop(0)
        said.insert(0, page[room:])  # of a remark that is longer than the page
        if self._record["outcome"] == WITHIN:
            page += self._passed_lines(room - len(page))
        return page[:room], said

    def _findings(self, lead: "Iterable[str]") -> "list[Paragraph]":
        """What failed and why, or why there is no verdict, and whatever qualifies the result."""
        outcome, found = self._record["outcome"], level(self._checks)
        said = self._paragraphs(lead)
        broken: "list[Paragraph]" = []
        for check in self._checks:
            line = self._check_line(check, check.plain_label())
            is_broken = check.failed() or (check.level() and outcome == WITHIN)
            broken += [line] if is_broken and line not in broken else []
        if found and broken:
            broken[0] = broken[0] + self._pair(_LEVELS[found], "")
        said += broken
        notes = self._notes((OVER, UNDER, NONE))
        if self._record["calibration"] == "due":
            notes.append("Calibration is overdue.")
        return said + self._paragraphs(notes + self._remarks)

    def _notes(self, outcomes: "tuple[str, ...]") -> "list[str]":
        notes = []
        for outcome in outcomes:
            for check in self._checks:
                note = check.note[:1].upper() + check.note[1:] + "."
                if check.outcome == outcome and check.note and note not in notes:
                    notes.append(note)
        return notes

    def _passed_lines(self, room: int) -> "list[Line]":
        lines: "list[Line]" = []
        for check in self._checks:
            more = [] if check.level() else self._check_line(check, check.plain_label())
            if len(lines) + len(more) > room:
                break
            lines += more
        return lines

    def _summary(self, index: int) -> "list[Paragraph]":
        heading, _, _ = self._record["sets"][index]
        readings = list(record_text.readings(self._record, index))
        found = {name: (label, text) for name, label, text in readings}
        said = self._paragraphs([heading] if heading else [])
        shown: "list[str]" = []
        for pair in _SUMMARY:
            if pair[0] in found:
                names = [name for name in pair if name in found]
                said += self._columns([_cell(name, *found[name]) for name in names])
                shown += names
        for name, label, text in readings:
            if name not in shown and (len(_lines(said)) < LINES or self._record["show"]):
                said.append(self._pair(label, text))
                shown.append(name)
        # Dashes in a column have no room for their reason, so they come again with it.
        self._summarised.append([name for name in shown if not found[name][1].startswith("--- ")])
        return said

    def _columns(self, cells: "list[tuple[str, str]]") -> "list[Paragraph]":
        widths = [self._canvas.width(label + " " + text) for label, text in cells]
        if len(cells) == 2 and widths[0] <= _LEFT_COLUMN and widths[1] <= _WIDTH - _RIGHT_COLUMN:
            (label, text), (other, other_text) = cells
            left = (label, 0, LEFT), (text, _LEFT_COLUMN, RIGHT)
            return [[left + ((other, _RIGHT_COLUMN, LEFT), (other_text, _WIDTH, RIGHT))]]
        return self._pairs(cells)

    def _all_checks(self) -> "list[Paragraph]":
        """Two rules that differ only in their level or source share a line."""
        said, seen, last_stage = [], [], ""
        for check in self._checks:
            stage, _, label = check.plain_label().rpartition(": ")
            heading = self._pair(stage + ":", "") if stage != last_stage else []
            lines, last_stage = self._check_line(check, label), stage
            if (stage, lines) not in seen:
                seen.append((stage, lines))
                said.append(heading + lines)
        return said

    def _check_line(self, check: "Check", label: str) -> "list[Line]":
        """One line, if need be with the label abridged. Only then does the limit go below."""
        limit = "exempt" if check.outcome == EXEMPT else check.bound()
        figure = amount(check.value, check.unit, check.decimals)
        figure = "over range" if check.failed() and check.value is None else figure
        text = "%s %s %s" % (_mark(check), label, figure)
        for long, short in _ABRIDGED:
            if self._canvas.width(text + " " + limit) > _WIDTH:
                text = text.replace(long, short)
        if check.limit is not None and self._canvas.width(text + " " + limit) > _WIDTH:
            limit = (limit + " " + check.unit).rstrip()  # away from its figure, it needs the unit
        return self._pair(text, limit)

    def _further_figures(self, with_rows: bool) -> "list[Paragraph]":
        said = []
        for index, (heading, _, _) in enumerate(self._record["sets"]):
            rest = self._pairs(
                (label, text)
                for name, label, text in record_text.readings(self._record, index)
                if name not in self._summarised[index]
            )
            if heading and rest:
                rest[0] = self._pair(heading + ":", "") + rest[0]
            said += rest
        if with_rows:
            said += self._pairs(list(record_text.rows(self._record))[len(self._remarks) :])
        return said

    def _sources(self) -> "list[Paragraph]":
        said = []
        for check in self._checks:
            unit, decimals = check.unit, check.decimals
            figure = amount(check.value, unit, decimals, check.uncertainty)
            texts = []
            if check.outcome == EXEMPT:
                texts.append("Exempt: %s." % check.source)
            elif check.limit is not None:
                texts.append(
                    "Limit %s by %s" % (amount(check.limit, unit, decimals), check.source)
                )
            if check.outcome == WITHIN and check.note:
                texts.append("(%s)" % check.note)
            title = self._pair(_mark(check) + " " + check.label, figure)
            said += _together([title] + self._paragraphs(texts))
        return said + _together(self._pairs(record_text.origin(self._record)))

    def _paragraphs(self, texts: "Iterable[str]") -> "list[Paragraph]":
        return [self._pair(text, "") for text in texts]

    def _pairs(self, pairs: "Iterable[tuple[str, str]]") -> "list[Paragraph]":
        return [self._pair(label, value) for label, value in pairs]

    def _pair(self, label: str, value: str) -> "list[Line]":
        """The value at the right, on the label's last line if there is room."""
        canvas = self._canvas
        labels, values = wrap(canvas, label, _WIDTH), wrap(canvas, value, _WIDTH) if value else []
        lines: "list[Line]" = [((text, 0, LEFT),) for text in labels]
        if len(values) == 1 and canvas.width(labels[-1] + " " + values[0]) <= _WIDTH:
            lines[-1] += ((values.pop(), _WIDTH, RIGHT),)
        return lines + [((text, _WIDTH, RIGHT),) for text in values]


def _mark(check: "Check") -> str:
    return "!" if check.level() == ADVISE else _MARKS[check.outcome]


def _cell(name: str, label: str, text: str) -> "tuple[str, str]":
    """CO keeps its label, which may name a reference O2."""
    from fluegas.calc import quantities

    short = label if name == "co" else quantities.find(name).short
    return short, "---" if text.startswith("---") else text


def _together(paragraphs: "list[Paragraph]") -> "list[Paragraph]":
    """As one paragraph, if that fits on a page."""
    lines = _lines(paragraphs)
    return [lines] if len(lines) <= LINES else paragraphs


def _lines(paragraphs: "list[Paragraph]") -> "list[Line]":
    return [line for paragraph in paragraphs for line in paragraph]


def _in_pages(paragraphs: "list[Paragraph]") -> "Iterator[Page]":
    """Only a paragraph that is longer than a page is split, and then not before its value."""
    page: "Page" = []
    for lines in paragraphs:
        if page and len(page + lines) > LINES:
            yield page
            page = []
        page += lines
        while len(page) > LINES:
            end = LINES - 1 if _is_bare_value(page[LINES]) else LINES
            yield page[:end]
            page = page[end:]
    if page:
        yield page


def _is_bare_value(line: "Line") -> bool:
    _, _, align = line[0]
    return align == RIGHT
