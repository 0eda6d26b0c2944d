"""Runs a guided test: a generator that yields once a cycle and returns its result.

The test says here what the technician should do and see. Only a change of stage may allocate.
"""

from fluegas import loader
from fluegas.calc import slots
from fluegas.calc.readings import Readings
from fluegas.calc.status import OVER_RANGE, UNDER_TEST, WARMING, describe
from fluegas.jobs.context import Context

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Sequence
    from typing import TypeAlias, TypeVar

    from fluegas.calc.check import Check
    from fluegas.instrument import Instrument
    from fluegas.jobs.account import Account
    from fluegas.jobs.findings import Findings
    from fluegas.jobs.result import Result
    from fluegas.jobs.stage import Stage

    T = TypeVar("T")
    Steps: TypeAlias = Generator[None, None, T]
    Test: TypeAlias = Callable[["Job"], Steps[Result]]

ENDED_EARLY = "it was ended early"
_PASSING = WARMING, UNDER_TEST, OVER_RANGE
_TESTING = "Testing the CO cell.\nLeave the probe as it is."


def named(name: str) -> "Test":
    """For scripts: the test `module.function` of `jobs`."""
    module, function = name.split(".")
    test: "Test" = getattr(loader.load("jobs." + module), function)
    return test


def _ended(job: "Job") -> "Steps[Result]":
    while True:
        yield


class Question:
    """For one of `labels`, if there are any; else for a number."""

    labels: "Sequence[str]" = ()
    start = low = high = 0.0
    decimals = 0
    unit = ""

    def __init__(self, title: str) -> None:
        self.title = title


class Job:
    """ValueError if the test cannot be done at all."""

    def __init__(
        self, instrument: "Instrument", name: "Test | str", context: "Context | None" = None
    ) -> None:
        self.instrument = instrument
        self.context = context or Context(instrument)
        self.revision = self.context.revision  # for programs
        self.readings = instrument.readings
        self.held = Readings()  # the test's own figure, such as a peak, in its quantity's slot
        self.result: "Result | None" = None  # until it has ended
        self.question: "Question | None" = None
        self.value: "float | None" = None  # the answer to it
        self.over_range = 0  # the ppm at which CO was purged during the test, while that lasts
        self.purging = instrument.gas_path.guard.purging
        self.full_load: "bool | None" = None  # the fire whose band is to be shown, if any
        self.obstacle = ""  # known from the start to stop a pass
        self.if_stopped = ""  # what stopping it now would do, if not nothing
        self.account: "Account | None" = None  # of the stage that is under way
        self.failure = ""  # in a few words, from the moment at which the test has failed
        self.has_seen_a_climb = False  # of CO, which is worth a record even if the test is stopped
        self.report: "Callable[[str], Result] | None" = None  # the result so far, given a doubt
        self._foreseeing: "tuple[bool, str] | None" = None
        self._alarmed = False
        self.test = named(name) if isinstance(name, str) else name  # tells the loader of its code
        self._steps = self.test(self)
        self.step()

    def step(self) -> None:
        self.instrument.stay_awake()
        self._alarmed = self._alarmed or self.instrument.alarm.active
        guard = self.instrument.gas_path.guard
        if guard.purging and not self.purging:
            self.over_range = guard.limit // 10
        elif not guard.holding:
            self.over_range = 0
        self.purging = guard.purging
        self._look_ahead()
        if self.account:
            self.account.step()
        try:
            next(self._steps)
        except StopIteration as stop:
            self.result = self._with_alarm(stop.value)

    def must_be_kept(self) -> bool:
        return bool(self.failure) or self.has_seen_a_climb

    def report_on(self, stages: "list[Stage]", write: "Callable[[Findings], Result]") -> None:
        """If the test ends early, `write` makes its result from the stages that have begun."""

        def report(reason: str) -> "Result":
            from fluegas.jobs.findings import Findings

            return write(Findings(self, stages, reason))

        self.report = report

    def findings(self, stages: "list[Stage]") -> "Steps[Findings]":
        """At the test's end, once the instrument has vouched for any pass among them."""
        from fluegas.jobs.findings import vouched

        return vouched(self, stages)

    def so_far(self) -> "Result":
        """What is to be saved if a test that must be kept gets no further."""
        assert self.report
        return self._with_alarm(self.report(ENDED_EARLY))

    def note_failure(self, checks: "Sequence[Check]") -> None:
        for check in checks:
            if check.failed():
                self.failure = "%s: %s limit" % (check.plain_label(), check.outcome)
                return

    def _with_alarm(self, result: "Result") -> "Result":
        if self._alarmed:
            result["rows"] = ["The CO alarm was on during the test."] + list(result["rows"])
        return result

    def cancel(self) -> None:
        """Lets the test put back whatever it has changed, and lets go of its code."""
        self._steps.close()
        self.test = _ended
        self.account = self.report = None
        self._steps = _ended(self)

    def show(self, text: str, names: str = "", ok_hint: str = "", figure: str = "") -> None:
        """A new stage: quantities to show live, and `name label` of one to show from `held`."""
        self.stage = (text, names, figure)
        self.ok_hint = ok_hint  # nothing: OK does nothing
        self.pressed = False
        self.percent = self.seconds = -1

    def progress(self, cycle: int, cycles: int) -> None:
        self.percent = 100 * cycle // cycles
        self.seconds = (cycles - cycle + 4) // 5

    def describe(self, code: int) -> str:
        """A status as a reason; nothing for a good one."""
        return describe(code)

    def changed(self) -> str:
        """A reason, if the instrument is no longer set as the test is."""
        same = self.context.revision == self.instrument.revision
        return "" if same else "the fuel or a setting was changed during the test"

    def foresee(self, needs_o2: bool = True, otherwise: str = "") -> None:
        """Sets `obstacle` to what would withhold a pass at the end, once a step knows that."""
        self._foreseeing = needs_o2, otherwise

    def _look_ahead(self) -> None:
        if not self._foreseeing or self.instrument.cell_test.co_fault() & 0xFF in _PASSING:
            return
        (needs_o2, otherwise), self._foreseeing = self._foreseeing, None
        status = self.readings.status
        fault = status[slots.CO] or (needs_o2 and status[slots.O2])
        self.obstacle = (
            self.instrument.doubt(needs_o2)
            or self.describe(0 if fault & 0xFF in _PASSING else fault)
            or self.context.book().fault
            or otherwise
        )

    def vouch(self, checks: "list[Check]", needs_o2: bool = True) -> "Steps[list[str]]":
        """Any pass among `checks` must survive this. Returns what could not be checked."""
        from fluegas.jobs import vouching

        self.show(_TESTING)
        yield from vouching.vouch(self.instrument, checks, needs_o2)
        return self.instrument.unchecked()

    def test_cell(self) -> "Steps[str]":
        """For a stage before the last: why it may not pass, if anything is in doubt."""
        from fluegas.jobs import vouching

        self.show(_TESTING)
        return (yield from vouching.test_cell(self.instrument))

    def prompt(self, text: str, names: str = "", ok_hint: str = "Next") -> "Steps[None]":
        self.show(text, names, ok_hint)
        while not self.pressed:
            yield

    def ask(
        self,
        title: str,
        start: "float | Sequence[str]",
        low: float = 0,
        high: float = 0,
        decimals: int = 0,
        unit: str = "",
        needed: str = "",
    ) -> "Steps[float]":
        """A number. With labels in place of `start`, the index of one.

        `needed` names what is wanted, if the title does not.
        """
        self.show((needed or title) + " is needed to go on.", "", "Enter")
        self.question = question = Question(title)
        if isinstance(start, (int, float)):
            question.start, question.low, question.high = start, low, high
            question.decimals, question.unit = decimals, unit
        else:
            question.labels = start
        self.value = None
        while self.value is None:
            yield
        self.question = None
        return self.value
