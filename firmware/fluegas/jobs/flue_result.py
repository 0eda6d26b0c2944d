"""What the result of a test in the flue has beyond the findings of its stages."""

from fluegas.calc import slots
from fluegas.calc.status import ABSENT
from fluegas.jobs.findings import Findings, vouched

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.readings import Readings
    from fluegas.jobs.job import Job, Steps
    from fluegas.jobs.result import Result
    from fluegas.jobs.stage import Stage


def conclude(job: "Job", kind: str, stages: "list[Stage]") -> "Steps[Result]":
    return written(job, kind, (yield from vouched(job, stages)))


def build(job: "Job", kind: str, samples: "list[tuple[str, Readings, str, int]]") -> "Result":
    """From bare means: each stage's name, its means, any doubt, and the ppm that CO exceeded."""
    from fluegas.jobs import flue
    from fluegas.jobs.mean import Sample

    stages = []
    for name, means, reason, over_range in samples:
        stage = flue.Stage(name, Sample(means, reason or job.instrument.doubt()))
        stage.full_load = name != flue.LOW_FIRE
        stage.rules = flue.inlet_rules(job) if name == flue.AIR_INLET else None
        if over_range and (account := stage.begin(job).account):
            account.exceed(means, over_range)
        stages.append(stage)
    return written(job, kind, Findings(job, stages))


def written(job: "Job", kind: str, findings: Findings) -> "Result":
    if kind == "commissioning" and job.readings.status[slots.CO2_NDIR] & 0xFF == ABSENT:
        findings.remarks.append("CO₂ in the air inlet was not judged: there is no CO₂ sensor.")
    if kind != "solid":
        return findings.result(kind)
    from fluegas.calc.quantities import reference_o2

    o2ref = reference_o2(job.context.fuel, job.context.settings)
    findings.figures.append(("Reference O₂", o2ref, "%", 1))
    return findings.result(kind, "o2 co2 co co_mg_ref lambda flue air qa dp nox")
