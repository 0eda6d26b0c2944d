"""The end of a guided test: it is saved at once, and shown with its verdict first."""

from fluegas.calc.emitter import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from fluegas.jobs.context import Context
    from fluegas.store.record import Record, Result
    from fluegas.ui.screens.saved import Saved
    from fluegas.ui.ui import Ui


def compose(ui: "Ui", title: str, result: "Result", context: "Context | None") -> "Record":
    from fluegas.jobs import recording

    return recording.compose(ui.instrument, title=title, context=context, **result)


def save_and_show(ui: "Ui", record: "Record") -> "Saved":
    """It may be called again after a MemoryError: a record is saved only once."""
    from fluegas.ui.screens.saved import Saved

    screen = Saved(ui, record)
    ui.instrument.alarm.beep()
    return screen


def build(ui: "Ui", title: str, result: "Result", context: "Context | None" = None) -> "Saved":
    return save_and_show(ui, compose(ui, title, result, context))
