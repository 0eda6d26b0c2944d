"""Saves a calculator's answer as a record, or hands its figure on. No screen of its own."""

from fluegas.calc.emitter import const
from fluegas.ui.widgets import choice

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from fluegas.jobs.answer import Answer
    from fluegas.ui.ui import Ui


def _save(ui: "Ui", answer: "Answer") -> None:
    from fluegas.ui.screens import saved

    kind, title, rows, inputs = answer["kind"], answer["title"], answer["rows"], answer["inputs"]
    ui.push(saved.build(ui, {"kind": kind, "title": title, "rows": rows, "inputs": inputs}))


def _use_factor(ui: "Ui", answer: "Answer") -> None:
    from fluegas.calc.desk.stackflow import S_FACTOR, U_S
    from fluegas.jobs import last_values
    from fluegas.jobs.forms.stackflow import S_FROM
    from fluegas.ui.screens.form import Form

    values = last_values.load(ui.instrument, "stackflow")
    values[S_FROM.name] = "typed"
    values[S_FACTOR.name] = "%.4f" % answer["s_factor"]
    # The uncertainty of an earlier S says nothing about this one.
    values[U_S.name] = "%.2f" % answer["u_s"] if "u_s" in answer else ""
    last_values.keep(ui.instrument, "stackflow", values)
    ui.close(ui.screens[-1])
    ui.push(Form(ui, "stackflow"))


def _test_tightness(ui: "Ui", answer: "Answer") -> None:
    from fluegas.jobs import tightness
    from fluegas.ui.screens import guided

    guided.start(ui, "Tightness", lambda job: tightness.run(job, answer["litres"]))


def build(ui: "Ui", answer: "Answer") -> None:
    if "s_factor" in answer:
        label, use = "Use in Flow from heat", _use_factor
    elif "litres" in answer:
        label, use = "Test for tightness", _test_tightness
    else:
        _save(ui, answer)
        return
    labels, actions = (label, "Save as a record"), (use, _save)
    ui.push(choice.build(ui, answer["title"], labels, -1, lambda at: actions[at](ui, answer)))
