"""The one screen of every guided test: it shows what the job says, and passes on the keys."""

from fluegas import loader
from fluegas.calc.emitter import const
from fluegas.drivers.keys import BACK, OK
from fluegas.jobs.job import Job, named
from fluegas.ui.field import Field, draw_co_rise
from fluegas.ui.text import shortened
from fluegas.ui.widgets.progress import Progress
from fluegas.ui.widgets.results import Results

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from fluegas.jobs.context import Context
    from fluegas.jobs.job import Question, Test
    from fluegas.jobs.result import Result
    from fluegas.store.record import Record
    from fluegas.ui.canvas import Canvas
    from fluegas.ui.screen import Screen
    from fluegas.ui.ui import Ui

_SITE_WIDTH = const(100)
_RESULT_BYTES = const(31 * 1024)  # of heap, to judge, save and show a test
_MENU_BYTES = const(10 * 1024)


class Guided(Progress):
    def __init__(
        self, ui: "Ui", title: str, name: "Test | str", of_appliance: bool = True
    ) -> None:
        self.job = Job(ui.instrument, name)
        self._stage: object = None
        self._name = title
        # Shown until the technician has answered once.
        self._about = _about(ui, self.job.context) if of_appliance else None
        loader.end_stage()
        self._child: "Screen | None" = None  # a question that lies on top
        super().__init__(ui, title, "")

    def tick(self) -> None:
        try:
            self._step()
        except MemoryError:  # the job cannot go on, but measuring and the alarm can
            self.ui.close(self)
            self.ui.tell_short_of_memory()

    def _step(self) -> None:
        job = self.job
        job.step()
        if job.result:
            self._give_way(job.result)
        elif job.stage is not self._stage:
            self._stage = job.stage
            text, names, _ = job.stage
            self.show(text, names)
            if job.question:
                self._ask(job.question)

    def _give_way(self, result: "Result") -> None:
        """The result takes this screen's place, under whatever has covered it meanwhile."""
        ui = self.ui
        at = ui.screens.index(self)
        ui.close(self)
        self._record: "Record | None" = None
        self._conclude(result, at)

    def _conclude(self, result: "Result", at: int) -> None:
        """If memory runs out even with all else closed, the result waits for another try."""
        ui = self.ui
        for _ in range(2):
            try:
                loader.begin_work()
                loader.make_room()
                from fluegas.ui.screens import verdict

                if not self._record:
                    self._record = verdict.compose(ui, self._name, result, self.job.context)
                loader.end_stage()
                ui.screens.insert(at, verdict.save_and_show(ui, self._record))
                return
            except MemoryError:
                ui.home()
                ui.screens[0].release()
                loader.recover()
                at = 1
        failed = any(outcome in ("over", "under") for *_, outcome, _ in result["checks"])
        lines = ["A limit was broken."] if failed else []
        lines.append("Memory is short, so the result cannot be shown.")
        title = "Saved" if self._record and self._record["number"] else "Not saved"
        ui.push(Results(ui, title, lines, lambda: self._conclude(result, 1), "Try again", "Close"))

    def closed(self) -> None:
        self.job.cancel()
        if self._child:
            self.ui.close(self._child)

    def show(self, text: str, names: str = "", large: bool = False) -> None:
        job = self.job
        self._burner = None
        if job.full_load is not None and names:
            from fluegas.ui.burner import BurnerPanel

            self._burner = BurnerPanel(self.ui.instrument, job.context.appliance, job.full_load)
        super().show(text, names)
        if self._burner:
            self.fields = []
        self.title = self._name
        if self._about:
            self.title, limits = self._about
            self._lines.insert(0, limits)
        self._figure = None
        _, _, figure = self.job.stage
        if figure:
            name, label = figure.split()
            self._figure = Field(self.ui.instrument, name)
            self._figure.label = label

    def prepare(self) -> None:
        job = self.job
        super().prepare()
        self.ok_hint = job.ok_hint
        self.percent = job.percent
        self.seconds = job.seconds

    def key(self, key: int) -> None:
        ui, job = self.ui, self.job
        if key == BACK and job.seconds < 0:
            ui.close(self)
        elif key == BACK:
            lines = ["Stop this test? Nothing will be saved."]
            self._child = ui.push(Results(ui, self._name, lines, self._stop, "Stop", "Go on"))
        elif key == OK and job.question:
            self._ask(job.question)
        elif key == OK and job.ok_hint:
            job.pressed = True
            self._about = None
            self.tick()

    def _stop(self) -> None:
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
            number.footer = self._about
        ui.push(self._child)

    def _answer(self, value: float) -> None:
        self._child = self._about = None
        self.job.value = value
        self.tick()

    def draw(self, canvas: "Canvas") -> None:
        rise = self.ui.instrument.co_trend.ppm_a_minute
        if rise and self.job.seconds >= 0 and len(self._lines) == 1:
            draw_co_rise(canvas, rise, 10)  # it matters more than the stage's name
            self.draw_readings(canvas, 19)
        else:
            super().draw(canvas)
        if self._figure:
            y = 10 + 9 * (len(self._lines) + len(self.fields))
            self._figure.cell(canvas, self.job.held, 0, 126, y)

    def draw_readings(self, canvas: "Canvas", y: int) -> None:
        if self._burner:
            self._burner.draw(canvas, y)
        super().draw_readings(canvas, y)


def _about(ui: "Ui", context: "Context") -> "tuple[str, str] | None":
    """The site, for the status line; and the fuel and limits, in one row."""
    from fluegas.store.record_text import site_label

    site = shortened(ui.canvas, site_label(context.site), _SITE_WIDTH) or "No site"
    limits = " · " + context.limits_label()
    fuel = shortened(ui.canvas, context.fuel.label, 127 - ui.canvas.width(limits))
    return site, fuel + limits


def _make_room_for_result(ui: "Ui") -> None:
    """ValueError if there is none: better now than after the measurement."""
    if loader.had_room(_RESULT_BYTES) or loader.has_room(_RESULT_BYTES):
        return
    ui.release()
    loader.forget_unused()
    if not loader.has_room(_RESULT_BYTES - _MENU_BYTES):
        raise ValueError(loader.SHORT)
    if not loader.has_room(_RESULT_BYTES):
        ui.home()  # the menus' code can go


def start(ui: "Ui", title: str, test: "Test", of_appliance: bool = True) -> None:
    """It goes on the stack before its first step, which may put a question on top of it."""
    _make_room_for_result(ui)
    ui.push(Guided(ui, title, test, of_appliance)).tick()


def build(ui: "Ui", title: str, name: str) -> None:
    """For `Ui.open`."""
    start(ui, title, named(name))
