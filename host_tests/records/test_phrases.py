"""All that a test can put into a record has German, and words that are fit for a customer.

The texts are taken from the firmware's source. A new one needs a line in `phrases/de.toml`, and
one in `phrases/plain.toml` if it tells the technician what to do.
"""

import ast
import re

import pytest

from fluegas.calc import fuels, quantities, reasons, slots, status
from fluegas.jobs import appliance
from fluegas_host.paths import PACKAGE_DIR
from fluegas_host.records import site_details
from fluegas_host.records.words import Words
from fluegas_host.rules import built_in, columns

# Besides these, every module that imports `jobs.result` is read.
WRITERS = """calc/german_loss calc/holding calc/rules calc/verdict evidence jobs/both_methods
jobs/flue_result jobs/mean jobs/moving jobs/result jobs/side_stage jobs/snapshot jobs/stage"""
SHOWING = ("show", "prompt", "ask", "_find_core", "_apply", "_watch", "_pressure", "_sample")
SHOWING += ("measure", "startswith")
SHOWN_NAMES = (
    "text",
    "names",
    "show",
    "ways",
    "_WAITING",
    "_MEAN",
    "failure",
    "job.failure",
    "self.failure",
)
ONLY_ON_SCREEN = {
    "For a verdict on solid fuel, first enter a CO limit under Appliance and limits.",
    "Connect the hose. All appliances off.",
    "Run the appliance at full load.",
    "Start",
    "Next",
    "Skip",
    "Enter",
    "It will count as failed.",
    "CO rising: one more mean",
    "Moving: one more mean",
    "Near a limit: one more mean",
    "One more mean",
    "min_co2 max_co2 min_o2 max_o2",
    "town-gas town-gas-fan biogas biogas-fan biogas-65 heavy-oil coal-tar",
}
# Parts of texts, and what they become.
WHOLE = {
    "%sCO is rising by %d ppm a minute.": ["Low fire: CO is rising by 12 ppm a minute."],
    "%s%s, uncertainty": ["High fire: CO air-free, uncertainty"],
    " (danger)": ["CO air-free (danger)", "High fire: CO air-free (danger)"],
    "at least as measured, for ": ["at least as measured, for the O2 cell is warming up"],
    "Efficiency %s, by water balance": [
        f"Low fire: Efficiency {basis}, by water balance" for basis in ("net", "gross")
    ],
    "the last %s failed: mend the cause and repeat it": [
        f"the last {name} failed: mend the cause and repeat it"
        for name in ("gas check", "leak test")
    ],
    "The %s was not corrected for temperature: its curve is flat.": [
        "The CO cell was not corrected for temperature: its curve is flat."
    ],
    "the flow sensor has failed (%s): check its leads": [
        "the flow sensor has failed (no answer): check its leads"
    ],
    "Tested at %s, below the usual %s.": ["Tested at 12.5 mbar, below the usual 20 mbar."],
    "Moved here from %s%s%s.": ["Moved here from Mr Other, 1 Press St. on 2026-03-02."],
    "; the limits are those it was judged by": [
        "Moved here from Mr Other; the limits are those it was judged by."
    ],
    " (min)": ["Low fire: η total net (min) (advice)", "Flue: CO air-free (danger)"],
    "Peak ": ["Peak CO (advice)", "Diverter: Peak CO"],
    "O₂ ranged from %.1f to %.1f %%, CO from %.0f to %.0f ppm.": [
        "O₂ ranged from 3.1 to 5.2 %, CO from 20 to 85 ppm."
    ],
    "qA has the coefficients of %s.": [
        f"qA has the coefficients of {name}."
        for name in ("light-oil", "liquid-gas", "natural-gas")
    ],
    "the limit depends on the %s: %s": [
        f"the limit depends on the {unknown}: enter it under Appliance and limits"
        for unknown in ("kW", "flue type")
    ],
    "within the limit for any ": [
        f"within the limit for any {each}" for each in ("kW", "flue type")
    ],
    "enter it under Appliance and limits": [],
    "flue type": [],
    "no site": [],
    " on ": [],
}
FOR_THE_TECHNICIAN = re.compile(
    r"madur|menu|keyed|Appliance and limits|switched off|its next span|"
    r"(^|[:;.] )(then )?"
    r"(calibrate|check|choose|enter|go|look|mend|press|repeat|set|zero again)\b(?! by)",
    re.IGNORECASE,
)


def parsed(path):
    return ast.parse(path.read_text("utf-8"))


def is_for_the_screen(node):
    if isinstance(node, ast.Call):
        return ast.unparse(node.func).rpartition(".")[2] in SHOWING
    if isinstance(node, ast.Assign):
        return ast.unparse(node.targets[0]) in SHOWN_NAMES
    if isinstance(node, ast.If):
        return ast.unparse(node.test) == "TYPE_CHECKING"
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_docstring or isinstance(node, ast.Raise)


def literals(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not is_for_the_screen(node):
        for field, value in ast.iter_fields(node):
            children = value if isinstance(value, list) else [value]
            for child in children if field not in ("annotation", "returns") else ():
                if isinstance(child, ast.AST):
                    yield from literals(child)


def is_wording(text):
    names = {quantity.name for quantity in quantities.all_quantities()}
    is_identifier = re.fullmatch(r"[a-z0-9_.-]+", text)
    if "\n" in text:  # laid out for the screen
        return False
    return (
        re.search("[a-z]{3}| at ", text) and not is_identifier and not set(text.split()) <= names
    )


def filled(text):
    return re.sub("%[dg]", "7", text).replace("%s", "CO").replace("%%", "%")


def written_by_tests():
    paths = {PACKAGE_DIR / f"{name}.py" for name in WRITERS.split()}
    for path in (PACKAGE_DIR / "jobs").glob("*.py"):
        if "from fluegas.jobs.result import" in path.read_text("utf-8"):
            paths.add(path)
    found = {text for path in paths for text in literals(parsed(path)) if is_wording(text)}
    for text in sorted(found - ONLY_ON_SCREEN):
        yield from WHOLE.get(text, [filled(text)])


def titles():
    for node in ast.walk(parsed(PACKAGE_DIR / "ui/openers.py")):
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "_guide":
            yield node.args[1].value


def statuses():
    codes = [code for name, code in vars(status).items() if name.isupper() and code]
    for code in [*codes, 255]:
        yield reasons.short_reason(code)
        for slot in range(slots.MEASURED_COUNT + 1):
            yield reasons.describe(code | slot << 8)
            yield f"Not valid: {reasons.describe(code | slot << 8)}."


def of_limits():
    yield from (row["source"] for row in built_in.rows() if "BImSchV" not in row["source"])
    yield columns.FIRMS_SOURCE
    for fault in ("is damaged", "cannot be read", "with the chosen limits is gone"):
        yield f"the rules file {fault}: send it again with fluegas rules"
    for kind in appliance.TYPES.split():
        yield f"Limits: maker's only, for type {kind}, kW not given (keyed in)."
    yield from ("technician", "rising", "falling", "steady")


TEXTS = {
    "tests": written_by_tests,
    "titles": titles,
    "statuses": statuses,
    "limits": of_limits,
    "fuels": fuels.labels,
    "readings": lambda: (quantity.label for quantity in quantities.walk()),
}


@pytest.mark.parametrize("source", TEXTS)
def test_there_is_german(source):
    words, texts = Words("de"), list(TEXTS[source]())
    assert len(texts) > 5
    for text in texts:
        words.retold(text)
    assert sorted(words.untranslated) == []


@pytest.mark.parametrize("source", TEXTS)
def test_no_customer_is_told_to_work_the_instrument(source):
    retold = map(Words().retold, TEXTS[source]())
    assert [text for text in retold if FOR_THE_TECHNICIAN.search(text)] == []


def test_the_source_is_really_read():
    assert {
        "The CO alarm was on during the test.",
        "Rise in O₂",
        "the pressure rose during the test",
        "Capped flow",
    } <= set(written_by_tests())


def test_an_office_can_name_every_type_that_the_instrument_knows():
    kinds = appliance.TYPES.split()
    assert [site_details.type_named(kind) for kind in kinds] == kinds == list(site_details.TYPES)
