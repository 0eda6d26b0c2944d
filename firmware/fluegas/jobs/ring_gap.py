"""Flue integrity: flue gas in the ring gap lowers its O2 and brings CO, once the burner fires."""

from fluegas.calc.rules import Rule
from fluegas.jobs.clean_air import clean_air
from fluegas.jobs.mean import zeroed
from fluegas.jobs.result import result, source_of
from fluegas.jobs.stage import Stage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.jobs.findings import Findings
    from fluegas.jobs.job import Job, Steps
    from fluegas.jobs.result import Result

_USUAL_DROP = 0.4
_MEAN = "10 s mean: keep still"


def run(job: "Job") -> "Steps[Result]":
    limit = yield from job.ask("Permitted O₂ drop", _USUAL_DROP, 0.1, 3, 1, "%")
    yield from zeroed(job)
    job.foresee()
    yield from job.prompt("Burner OFF. Put the probe in the ring gap and seal the opening.", "o2")
    off = yield from clean_air(job, "the ring gap held flue gas with the burner off")
    yield from job.prompt("Run the burner at full load for 2 min. Leave the probe in place.", "o2")
    on = Stage("")
    on.clean_air = off.so_far
    on.rules = job.context.book().of_test(
        "ring", [Rule("o2_drop", limit, source_of(limit, _USUAL_DROP))]
    )

    def written(findings: "Findings") -> "Result":
        _, readings = findings.sets[0]
        sets = [("Burner off", off.means), ("Burner on", readings)]
        return result("ring_gap", sets, "o2 co", findings.rows(), findings.checks)

    job.report_on([on], written)
    yield from on.begin(job).measure(job, 10, _MEAN)
    on.doubt = on.doubt or off.reason
    return written((yield from job.findings([on])))
