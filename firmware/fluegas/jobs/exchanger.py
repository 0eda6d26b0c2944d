"""A furnace's heat exchanger: through a crack, the blower pushes air into the flame."""

from array import array

from fluegas.calc import slots
from fluegas.calc.emitter import const
from fluegas.calc.readings import Readings
from fluegas.jobs.mean import zeroed
from fluegas.jobs.side_stage import SideStage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.check import Check
    from fluegas.jobs.findings import Findings
    from fluegas.jobs.job import Job, Steps
    from fluegas.jobs.result import Result

_SECOND = const(5)  # cycles
_ARRIVED = const(25 * _SECOND)  # of flame, before the cells can be said to read it
_LOOK_BACK = const(2 * _SECOND)  # with the cells' lag, it covers a key that is pressed late
_RECENT_LOOKS = const(5)  # 10 s
_CO_NOISE = const(50)  # 5 ppm
_STEADY_O2 = const(1500)
_TOO_SOON = "the blower started too soon after the flame: lengthen its delay, and test again"
_STILL_PEAKING = "CO had not settled when the blower started: lengthen its delay, and test again"
_FLAME_CHANGED = "the flame went out or changed: keep the burner running, and test again"
_NO_PROOF = "A small crack may not show in this test."


class _BlowerOn(SideStage):
    spoilt = ""  # why the readings before it are no measure
    co_was_moving = False  # before it, as in a peak at light-off, whose fall could hide a rise

    def checks(self, job: "Job", reason: str = "") -> "list[Check]":
        """A flame that goes out raises O2 as well, so such a rise is not doubtful but wrong."""
        checks, span = super().checks(job, reason), self.sample and self.sample.span
        moved = span and span.most[slots.O2] - span.least[slots.O2] > _STEADY_O2
        spoilt = self.spoilt or (_FLAME_CHANGED if moved or not self.has_flame() else "")
        for check in checks:
            if spoilt and check.quantity.endswith("_rise"):
                check.label = check.plain_label()
                check.withhold(spoilt)
            elif check.quantity == "co_rise" and self._could_hide(check.limit):
                check.doubt(_STILL_PEAKING)
        return checks

    def _could_hide(self, rise_ppm: "float | None") -> bool:
        """CO cannot have risen by more than there is of it."""
        co_ppm = self.sample.so_far.values[slots.CO] / 10 if self.sample else 0
        return self.co_was_moving and rise_ppm is not None and co_ppm > rise_ppm


def run(job: "Job") -> "Steps[Result]":
    yield from zeroed(job)
    job.foresee()
    yield from job.prompt("Furnace OFF. Put the probe in its flue, before any diverter.")
    stage = _BlowerOn(job, "", job.context.book().of_test("exchanger"))
    before = stage.clean_air = Readings()

    def written(findings: "Findings") -> "Result":
        from fluegas.jobs.result import result

        _, readings = findings.sets[0]
        sets = [("Blower off", before), ("Blower on", readings)]
        rows: "list[str]" = [] if any(one.failed() for one in findings.checks) else [_NO_PROOF]
        return result("exchanger", sets, "o2 co co_u", rows + findings.rows(), findings.checks)

    job.report_on([stage], written)
    stage.begin(job)
    yield from _until_the_blower(job, stage, before)
    job.show("Waiting for the flame to settle", "o2 co")
    while stage.account and stage.account.is_light_off():
        yield
    yield from stage.measure(job, 20, "20 s mean: keep still")
    return written((yield from job.findings([stage])))


def _until_the_blower(job: "Job", stage: _BlowerOn, before: Readings) -> "Steps[None]":
    """Leaves in `before` the gas of a moment before the key, and in `stage` its worth."""
    job.show("Light it. Press OK when the blower starts.", "o2 co", "Blower")
    later, recent_co, cycle = Readings(), array("i", [0] * _RECENT_LOOKS), 0
    while not job.pressed:
        if not cycle % _LOOK_BACK:
            before.copy_from(later)
            later.copy_from(job.readings)
            recent_co[cycle // _LOOK_BACK] = before.values[slots.CO]
        cycle = (cycle + 1) % (_LOOK_BACK * _RECENT_LOOKS)
        yield
    is_too_soon = job.instrument.co_peak.lit_cycles < _ARRIVED or before.status[slots.LAMBDA]
    stage.spoilt = _TOO_SOON if is_too_soon else ""
    stage.co_was_moving = max(recent_co) > min(recent_co) * 5 // 4 + _CO_NOISE
