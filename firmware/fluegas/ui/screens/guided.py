"""The one screen of every guided test: it shows what the job says, and passes on the keys."""

from fluegas import loader
from fluegas.calc.emitter import const
from fluegas.drivers.keys import BACK, OK
from fluegas.jobs.context import Context
from fluegas.jobs.job import Job, named
from fluegas.sensing.gas_path import FLUSHING
from fluegas.ui.canvas import CENTRE
from fluegas.ui.field import Field, draw_co_rise
from fluegas.ui.text import shortened, wrap
from fluegas.ui.widgets.progress import Progress
from fluegas.ui.widgets.results import Results
from fluegas.visit import site_label

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from fluegas.jobs.job import Question, Test
    from fluegas.store.record import Record
    from fluegas.ui.canvas import Canvas
    from fluegas.ui.screen import Screen
    from fluegas.ui.ui import Ui

_NOT_SAVED = "Nothing will be saved."
_NO_PASS = "⚠ No pass: ▼ says why"
_WARNING_TICKS = const(40)  # 8 s
_SITE_WIDTH = const(100)
_FIRST_CELL = const(46)
_ROWS = const(5)  # one fewer above a bar
_RESULT_BYTES = const(8 * 1024)  # of heap, to judge and save a test once the menus have gone
_SAVING_BYTES = const(32 * 1024)  # to do so while it runs; a vain try would splinter the heap


class Guided(Progress):
    def __init__(
        self, ui: "Ui", title: str, name: "Test | str", of_appliance: bool = True
    ) -> None:
        context = Context(ui.instrument)
        # Shown until the technician has answered once.
        self._about = _about(ui, context) if of_appliance else None
        loader.end_stage()
        self.job = Job(ui.instrument, name, context)
        self._stage: object = None
        self._name = title
        self._warning: "list[str]" = []  # of what will stop a pass: it lies over one stage
        self._is_warning = False
        self._warning_ticks = 0  # until it gives way by itself
        self._failure = ""
        self._saved_as = 0  # the record of the test so far, which each later one replaces
        self._child: "Screen | None" = None  # a question that lies on top
        super().__init__(ui, title, "")

    def tick(self) -> None:
        job = self.job
        if self._warning_ticks:
            self._warning_ticks -= 1
            self._is_warning = self._is_warning and self._warning_ticks > 0
        try:
            if job.must_be_kept() and self.ui.instrument.gas_path.phase >= FLUSHING:
                self._stop()  # the power is about to go
            else:
                job.step()
                self.catch_up()
        except MemoryError:  # the job cannot go on, but a fail that it has seen stands
            loader.recover()
            if job.must_be_kept() and job.report and self in self.ui.screens:
                self._stop()
            else:
                self.ui.close(self)
                self.ui.tell_short_of_memory()

    def catch_up(self) -> None:
        """Show what the job has come to."""
        job = self.job
        if job.result:
            self._conclude(self._give_way())
            return
        is_new_stage, is_new_failure = job.stage is not self._stage, job.failure != self._failure
        if is_new_stage or is_new_failure or job.obstacle:
            self._stage, self._failure = job.stage, job.failure
            text, names, _ = job.stage
            self.show(text, names)
            if job.question and is_new_stage:
                self._ask(job.question)
            if is_new_failure:
                self.ui.instrument.alarm.beep()
            if is_new_failure or (job.must_be_kept() and not self._saved_as):
                self._save_so_far()

    def _save_so_far(self) -> None:
        """At once, so that not even a power cut can lose a fail that was shown.

        Without the room for that, it is tried again at the next stage, and at the end.
        """
        try:
            loader.make_room()
            if not loader.has_room(_SAVING_BYTES):
                return
            result = self.job.so_far()
            loader.end_stage()
            from fluegas.ui.screens import verdict

            record = verdict.compose(self.ui, self._name, result, self.job.context)
            loader.end_stage()
            self._saved_as = verdict.keep(record, self._saved_as)
        except MemoryError:
            loader.recover()

    def _give_way(self) -> int:
        """Returns this screen's place for the result: under whatever has covered it meanwhile."""
        at = self.ui.screens.index(self)
        report = self.job.report
        self.ui.close(self)
        self.job.report = None if self.job.result else report  # for a test that ends early
        self._record: "Record | None" = None
        return at

    def _conclude(self, at: int) -> None:
        """If memory runs out even with all else closed, the result waits for another try."""
        ui, job = self.ui, self.job
        for _ in range(2):
            try:
                loader.begin_work()
                loader.make_room()
                if not job.result:
                    job.result, job.report = job.so_far(), None
                    loader.end_stage()
                from fluegas.ui.screens import verdict

                if not self._record:
                    self._record = verdict.compose(ui, self._name, job.result, job.context)
                screen = verdict.save_and_show(ui, self._record, self._saved_as)
                screen.prepare()
                ui.screens.insert(at, screen)
                return
            except MemoryError:
                ui.home()
                ui.screens[0].release()
                loader.recover()
                at = 1
        outcomes = [outcome for *_, outcome, _ in job.result["checks"]] if job.result else []
        has_failed = job.failure or "over" in outcomes or "under" in outcomes
        lines = ["A limit was broken."] if has_failed else []
        lines.append("Memory is short, so the result cannot be shown.")
        title = "Saved" if self._record and self._record["number"] else "Not saved"
        ui.push(Results(ui, title, lines, lambda: self._conclude(1), "Try again", "Close"))

    def closed(self) -> None:
        self.job.cancel()
        if self._child:
            self.ui.close(self._child)

    def show(self, text: str, names: str = "", large: bool = False) -> None:
        job, instrument = self.job, self.ui.instrument
        super().show(text, names)
        self.title = self._name
        self._figure = self._burner = None
        _, _, figure = job.stage
        if figure:
            name, label = figure.split()
            self._figure = Field(instrument, name)
            self._figure.label = label
        if job.obstacle:
            lines = wrap(self.ui.canvas, "⚠ No pass: %s." % job.obstacle, 128)
            self._warning = (list(self._about[2:]) if self._about else []) + lines
            self._warning, self._is_warning, job.obstacle = self._warning[-_ROWS:], True, ""
            self._warning_ticks = _WARNING_TICKS
        rows = _ROWS - 1 if len(self._lines) == 1 else _ROWS
        sets_burner = job.full_load is not None and names
        if job.failure and sets_burner and len(self._lines) == 1:
            self._lines.pop()  # the band is then needed more than the stage's name
        if job.failure:
            self._lines.insert(0, "✗ " + job.failure)
        elif self._about:
            self.title, fuel_and_limits, appliance = self._about
            if len(self.fields) < 2:  # two probes to place, and nothing to judge
                self._lines[:0] = [fuel_and_limits, _NO_PASS if self._warning else appliance]
        elif self._warning:
            self._lines.insert(0, _NO_PASS)
        if job.full_load is not None and sets_burner and len(self._lines) <= 2:
            from fluegas.ui.burner import BurnerPanel

            self._burner = BurnerPanel(instrument, job.context.appliance, job.full_load)
            self.fields = []
        rows -= len(self._lines)
        self._shares_row = bool(figure) and rows <= len(self.fields)
        self.fields = self.fields[: max(rows, 0)]

    def prepare(self) -> None:
        job = self.job
        super().prepare()
        self.ok_hint = job.ok_hint
        self.percent = job.percent
        self.seconds = job.seconds

    def key(self, key: int) -> None:
        ui, job = self.ui, self.job
        if key == BACK and job.seconds < 0:
            self._stop()
        elif key == BACK:
            outcome = "It will be saved." if job.must_be_kept() else job.if_stopped or _NOT_SAVED
            lines = ["Stop this test? " + outcome]
            self._child = ui.push(Results(ui, self._name, lines, self._stop, "Stop", "Go on"))
        elif key == OK and job.question:
            self._ask(job.question)
        elif key == OK and job.ok_hint:
            job.pressed = True
            self._about, self._warning, self._is_warning = None, [], False
            self.tick()
        elif key != OK:
            self._is_warning = bool(self._warning) and not self._is_warning
            self._warning_ticks = 0

    def _stop(self) -> None:
        if self.job.must_be_kept():
            self._conclude(self._give_way())
        else:
            self.ui.close(self)

    def _ask(self, question: "Question") -> None:
        from fluegas.calc.units import chosen_scale
        from fluegas.ui.widgets import choice
        from fluegas.ui.widgets.number import Number

        ui, title = self.ui, question.title
        if question.labels:
            self._child = choice.build(ui, title, question.labels, -1, self._answer)
        else:
            settings = self.job.context.settings
            to = chosen_scale(
                question.unit, settings["temperature_unit"], settings["pressure_unit"]
            )
            start, low, high = (
                to.shown(each) for each in (question.start, question.low, question.high)
            )
            decimals = question.decimals + to.more_decimals
            self._child = number = Number(
                ui,
                title,
                start,
                low,
                high,
                decimals,
                to.unit,
                lambda typed: self._answer(to.stored(typed)),
            )
            if self._about:
                site, fuel_and_limits, appliance = self._about
                first = shortened(ui.canvas, appliance.split(",")[0] + " · " + site, 128)
                number.footer = first, fuel_and_limits
        ui.push(self._child)

    def _answer(self, value: float) -> None:
        self._child = self._about = None
        self.job.value = value
        self.tick()

    def draw(self, canvas: "Canvas") -> None:
        job, rise = self.job, self.ui.instrument.co_trend.ppm_a_minute
        if self._is_warning and not job.failure:
            for row in range(len(self._warning)):
                canvas.text(self._warning[row], 0, 10 + 9 * row)
            canvas.text("▼", 66, 56, CENTRE)
            return
        if rise and job.seconds >= 0 and len(self._lines) == 1:
            draw_co_rise(canvas, rise, 10)  # it matters more than the stage's name
            self.draw_readings(canvas, 19)
        else:
            super().draw(canvas)
        if self._figure and not self._shares_row:
            y = 10 + 9 * (len(self._lines) + len(self.fields))
            self._figure.cell(canvas, job.held, 0, 126, y)
        if job.failure:
            canvas.invert(0, 9, 128, 9)

    def draw_readings(self, canvas: "Canvas", y: int) -> None:
        if self._burner:
            self._burner.draw(canvas, y)
        field = self.fields[0] if self._shares_row and self.fields else None
        if field and self._figure and not self.readings.status[field.slot]:
            x = canvas.text(field.label, 0, y) + 2
            field.number(canvas, self.readings, x, _FIRST_CELL, y)
            self._figure.cell(canvas, self.job.held, _FIRST_CELL + 8, 127, y)
        else:
            super().draw_readings(canvas, y)


def _about(ui: "Ui", context: "Context") -> "tuple[str, str, str]":
    """The site, for the status line; a row with the fuel and limits; a row with the appliance."""
    from fluegas.jobs.appliance import type_label

    canvas, known = ui.canvas, context.appliance
    site = shortened(canvas, site_label(context.site), _SITE_WIDTH) or "No site"
    limits = " · " + shortened(canvas, context.limits_label(), 80)
    fuel = shortened(canvas, context.fuel.label, 127 - canvas.width(limits))
    kw, flue = known.get("kw"), known.get("flue")
    appliance = type_label(known["type"]) + (", %g kW" % kw if kw else "")
    appliance += ", flue " + flue.upper() if flue else ""
    return site, fuel + limits, shortened(canvas, appliance, 128)


def _make_room_for_result(ui: "Ui") -> None:
    """ValueError if there is none: better now than after the measurement."""
    # The everyday code gives way when the result needs it to.
    if not (loader.favoured or loader.has_room(_RESULT_BYTES)):
        ui.release()
        loader.forget_unused()
        if not loader.has_room(_RESULT_BYTES):
            raise ValueError(loader.SHORT)


def start(ui: "Ui", title: str, test: "Test", of_appliance: bool = True) -> None:
    """It goes on the stack first, since the job may begin with a question on top of it."""
    _make_room_for_result(ui)
    ui.push(Guided(ui, title, test, of_appliance)).catch_up()


def build(ui: "Ui", title: str, name: str) -> None:
    """For `Ui.open`."""
    start(ui, title, named(name))
