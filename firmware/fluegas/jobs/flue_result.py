"""Turns the samples of a test in the flue into its result."""

from fluegas import loader, vigil
from fluegas.calc import live, slots
from fluegas.calc.check import EXEMPT, WITHIN
from fluegas.calc.emitter import const
from fluegas.calc.readings import Readings
from fluegas.calc.status import ABSENT
from fluegas.jobs.flue import AIR_INLET, LOW_FIRE, Stage
from fluegas.jobs.mean import Sample
from fluegas.jobs.result import result, source_of_setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.check import Check
    from fluegas.calc.verdict import Judge
    from fluegas.jobs.context import Context
    from fluegas.jobs.job import Job, Steps
    from fluegas.jobs.result import Result
    from fluegas.store.record import Row

_CORE_BAND = const(500)  # 5 K, which is about the uncertainty of qA
_NAMED_RISE_PPM = const(5)  # a minute


class _Findings:
    """The checks of every stage, the remarks that qualify them, and further figures."""

    def __init__(self, job: "Job", kind: str, stages: "list[Stage]") -> None:
        self.checks: "list[Check]" = []
        self.remarks: "list[str]" = []
        self._figures: "list[Row]" = []
        self._context, self._kind, self._stages = job.context, kind, stages
        # The limits for solid fuel are on the mean itself: the fire is never steady.
        self._mean_alone = kind == "solid" and job.context.fuel.kind == "solid"
        for stage in stages:
            reason = job.changed() or stage.sample.reason
            prefix = stage.name + ": " if stage.name else ""
            if stage.name == AIR_INLET:
                checks = self._inlet(stage.sample, reason)
            elif stage.over_range:
                checks = self._over_range(stage)
            else:
                checks = self._flue(stage, reason)
                self._describe(stage, prefix)
            for check in checks:
                check.label = prefix + check.label
            self.checks += checks

    def result(self) -> "Result":
        context, show = self._context, ""
        rows: "list[Row | str]" = list(self.remarks)
        rows += self._figures
        if self._kind == "solid":
            from fluegas.calc.quantities import reference_o2

            o2ref = reference_o2(context.fuel, context.settings)
            rows.append(("Reference O₂", o2ref, "%", 1))
            show = "o2 co2 co co_mg_ref lambda flue air qa dp nox"
        rows.append(context.describe())
        sets = [(stage.name, stage.sample.means) for stage in self._stages]
        return result(self._kind, sets, show, rows, self.checks)

    def _inlet(self, sample: Sample, reason: str) -> "list[Check]":
        checks = _inlet_checks(_judge(self._context, sample.so_far))
        if len(checks) == 1:
            self.remarks.append("CO₂ in the air inlet was not judged: there is no CO₂ sensor.")
        return [check.doubt(reason) for check in checks]

    def _over_range(self, stage: Stage) -> "list[Check]":
        least = Readings()
        least.copy_from(stage.sample.means)
        least.put(slots.CO, stage.over_range * 10)
        live.compute(least.values, least.status, self._context.params)
        return _judge(self._context, least).checks_over_range(stage.over_range)

    def _flue(self, stage: Stage, reason: str) -> "list[Check]":
        context, sample, full_load = self._context, stage.sample, stage.name != LOW_FIRE
        judge = _judge(context, sample.so_far)
        checks = judge.checks(reason, full_load, _off_core(stage))
        if self._mean_alone or any(check.failed() for check in judge.carbon_monoxide()):
            return checks

        if stage.last and not stage.last.status[slots.CO]:
            at_end = _judge(context, stage.last).carbon_monoxide()
            if any(check.failed() for check in at_end):
                self.remarks.append("CO is given as it was at the end, not as its mean.")
                others = checks[len(judge.carbon_monoxide()) :]
                why = reason or "it was over the limit at the end"
                return [check.doubt(why) for check in at_end] + others

        if sample.trend:
            later = _judge(context, sample.trend.ahead(context.params))
            for heading in later.checks("", full_load):
                if heading.outcome not in (WITHIN, EXEMPT):
                    why = "as it is going, %s will be out of its limit within 3 min"
                    _withhold_like(checks, heading, why % heading.label)
        return checks

    def _describe(self, stage: Stage, prefix: str) -> None:
        judge, trend = _judge(self._context, stage.sample.means), stage.sample.trend
        rise_ppm = round(trend.a_minute(slots.CO) / 10) if trend else stage.rise_ppm
        if rise_ppm >= _NAMED_RISE_PPM and not self._mean_alone:
            self.remarks.append("%sCO is rising by %d ppm a minute." % (prefix, rise_ppm))
        self.remarks += [prefix + remark for remark in judge.remarks()]
        if stage.name == LOW_FIRE and not judge.bands(False):
            self.remarks.append("CO₂ and O₂ at low fire were not judged: no band was given.")
        for check in (judge.measured("qa"), judge.measured("co_u")):
            if check.uncertainty is not None:
                label = "%s%s, uncertainty" % (prefix, check.label)
                self._figures.append((label, check.uncertainty, check.unit, check.decimals))


def conclude(job: "Job", kind: str, stages: "list[Stage]") -> "Steps[Result]":
    findings = _Findings(job, kind, stages)
    loader.end_stage()
    findings.remarks += yield from job.vouch(findings.checks)
    return findings.result()


def build(job: "Job", kind: str, samples: "list[tuple[str, Readings, str, int]]") -> "Result":
    """From bare means: each stage's name, its means, any doubt, and the ppm that CO exceeded."""
    stages = []
    for name, means, reason, over_range in samples:
        stages.append(Stage(name, Sample(means, reason or job.instrument.doubt())))
        stages[-1].over_range = over_range
    return _Findings(job, kind, stages).result()


def _judge(context: "Context", readings: Readings) -> "Judge":
    from fluegas.calc.verdict import Judge

    vigil.keep()
    return Judge(readings, context.fuel, context.settings, context.appliance)


def _inlet_checks(judge: "Judge") -> "list[Check]":
    o2, co2 = judge.settings["inlet_o2"], judge.settings["inlet_co2"]
    checks = [judge.measured("o2").against(o2, source_of_setting("inlet_o2", o2), True)]
    if judge.readings.status[slots.CO2_NDIR] & 0xFF != ABSENT:
        checks.append(judge.measured("co2").against(co2, source_of_setting("inlet_co2", co2)))
    return checks


def _off_core(stage: Stage) -> str:
    below = (stage.hottest or 0) - stage.sample.so_far.values[slots.FLUE]
    if stage.hottest is None or below <= _CORE_BAND:
        return ""
    return "the probe has left the core: it was %d K below the hottest point" % (below // 100)


def _withhold_like(checks: "list[Check]", heading: "Check", why: str) -> None:
    """The pass of the same name goes; all do, if what is coming has no check of its own yet."""
    same = [check for check in checks if check.label == heading.label]
    for check in same or checks:
        if check.outcome == WITHIN:
            check.withhold(why)
