"""Turns the stages of a test on gas into its result."""

from fluegas.calc import slots
from fluegas.calc.check import WITHIN, overall
from fluegas.calc.emitter import const
from fluegas.jobs.result import result

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from fluegas.calc.check import Check
    from fluegas.calc.readings import Readings
    from fluegas.jobs.job import Job, Steps
    from fluegas.jobs.result import Result
    from fluegas.jobs.stage import Stage
    from fluegas.store.record import Row

_NIL_CO = const(20)  # 2 ppm
_MOVED_O2 = const(1500)


class Findings:
    """The checks of every stage, the remarks that qualify them, and further figures."""

    def __init__(self, job: "Job", stages: "Sequence[Stage]", reason: str = "") -> None:
        self.checks: "list[Check]" = []
        self.remarks: "list[str]" = []
        self.figures: "list[Row]" = []
        self.sets: "list[tuple[str, Readings]]" = []
        self._job = job
        self._relies_on_hose = False
        for stage in stages:
            # A stage that was finished keeps its own verdict.
            checks = stage.checks(job, "" if stage.sample and stage is not stages[-1] else reason)
            prefix = stage.name + ": " if stage.name else ""
            for check in checks:
                check.label = prefix + check.label
            self.checks += checks
            self._describe(stage, checks, prefix)

    def rows(self) -> "list[Row | str]":
        rows: "list[Row | str]" = list(self.remarks)
        rows += self.figures
        if self._relies_on_hose and overall(self.checks) == WITHIN:
            from fluegas import evidence

            date = evidence.last_leak_test(self._job.instrument)
            rows.append(("Last leak test", date or "none", "", 0))
        return rows

    def result(self, kind: str, show: str = "") -> "Result":
        rows = self.rows() + [self._job.context.describe()]
        return result(kind, self.sets, show, rows, self.checks)

    def _describe(self, stage: "Stage", checks: "list[Check]", prefix: str) -> None:
        readings, account, remarks = stage.readings, stage.account, []
        self.sets.append((stage.name, readings))
        has_failed = any(check.failed() for check in checks)
        if account and readings is account.worst:
            remarks.append("The readings are those of the worst 10 s of CO, not a mean.")
        if stage.rise_ppm:
            remarks.append("CO is rising by %d ppm a minute." % stage.rise_ppm)
        if account and account.peak >= 0:
            label = prefix + ("Peak CO, at least" if account.over_range else "Peak CO")
            self.figures.append((label, (account.peak + 5) // 10, "ppm", 0))  # as a check rounds
            if account.was_over and not (has_failed or account.worst):
                remarks.append("CO was briefly over a limit.")
        if stage.rules is None:
            remarks += self._of_flue(stage, readings, has_failed, prefix)
        self.remarks += [prefix + remark for remark in remarks]

    def _of_flue(
        self, stage: "Stage", readings: "Readings", has_failed: bool, prefix: str
    ) -> "list[str]":
        job, account = self._job, stage.account
        judge = job.context.judge(readings)
        remarks = judge.remarks(stage.full_load)
        has_band = bool(judge.bands(stage.full_load))
        self._relies_on_hose = self._relies_on_hose or has_band or judge.leak_matters()
        if not (stage.full_load or has_band):
            self.remarks.append("CO₂ and O₂ at low fire were not judged: no band was given.")
        peak = job.instrument.co_peak
        if stage.full_load and 0 <= peak.count <= _NIL_CO and not has_failed:
            remarks.append("CO never left zero since light-off: make a gas check.")
        has_moved = account and account.o2_most - account.o2_least > _MOVED_O2
        is_one_fire = not (stage.name or job.context.fuel.kind == "solid")
        if account and has_moved and is_one_fire and not job.readings.status[slots.LAMBDA]:
            o2 = account.o2_least / 1000, account.o2_most / 1000
            co = account.co_least / 10, account.peak / 10
            remarks.append("O₂ ranged from %.1f to %.1f %%, CO from %.0f to %.0f ppm." % (o2 + co))
        for check in (judge.measured("qa"), judge.measured("co_u")):
            if check.uncertainty is not None:
                label = "%s%s, uncertainty" % (prefix, check.label)
                self.figures.append((label, check.uncertainty, check.unit, check.decimals))
        return remarks


def vouched(job: "Job", stages: "Sequence[Stage]") -> "Steps[Findings]":
    """The findings, once the instrument has vouched for any pass among them."""
    job.account = None  # the cell is about to be tested, and has told all that it can
    findings = Findings(job, stages)
    findings.remarks += yield from job.vouch(findings.checks)
    return findings
