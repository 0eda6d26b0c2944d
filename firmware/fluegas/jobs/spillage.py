"""Draught and spillage: an open flue must draw, and let no gas out at its draught diverter."""

from fluegas.calc import slots
from fluegas.calc.emitter import const
from fluegas.calc.status import ABSENT
from fluegas.jobs.mean import zeroed
from fluegas.jobs.side_stage import SideStage
from fluegas.jobs.stage import Stage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.jobs.findings import Findings
    from fluegas.jobs.job import Job, Steps
    from fluegas.jobs.mean import Sample
    from fluegas.jobs.result import Result

_MAY_SPILL_CYCLES = const(60 * 5)  # while the flue warms up
_NEGLIGIBLE_OFFSET = const(30)  # 0.3 Pa
_MEAN = "10 s mean: keep still"


def run(job: "Job") -> "Steps[Result]":
    if job.context.appliance.get("flue") in ("a", "c"):
        raise ValueError("this test is for an open flue: see Flue under Appliance and limits")
    if job.readings.status[slots.DP] & 0xFF == ABSENT:
        raise ValueError("no draught sensor is fitted")
    yield from zeroed(job)
    job.foresee()
    room = yield from _in_the_room(job)
    stages: "list[Stage]" = []
    rules = job.context.book().of_test("spillage")

    def written(findings: "Findings") -> "Result":
        from fluegas.jobs.result import result

        sets = [("Room", room.means)] + findings.sets
        return result("spillage", sets, "o2 co dp", findings.rows(), findings.checks)

    job.report_on(stages, written)
    yield from job.prompt("Light the burner, at full load. Press OK once it burns.")
    job.show("Hold the probe at the diverter's edge.", "o2 co")
    for cycle in range(_MAY_SPILL_CYCLES):
        job.progress(cycle, _MAY_SPILL_CYCLES)
        yield
    stages.append(diverter := Stage("Diverter"))
    diverter.clean_air = room.so_far
    diverter.rules = [rule for rule in rules if rule.quantity != "dp"]
    yield from diverter.begin(job).measure(job, 10, _MEAN)
    diverter.doubt = diverter.doubt or room.reason

    job.account = None  # the flue's CO is not the diverter's
    yield from job.prompt("Put the probe in the flue, 30 cm above the diverter.", "dp")
    stages.append(flue := SideStage(job, "Flue", [one for one in rules if one.quantity == "dp"]))
    yield from flue.begin(job).measure(job, 10, _MEAN)
    flue.doubt = flue.doubt or room.reason
    return written((yield from job.findings(stages)))


def _in_the_room(job: "Job") -> "Steps[Sample]":
    """What O2 and the draught are counted from."""
    from fluegas.jobs.clean_air import clean_air

    yield from job.prompt("Burner OFF, doors shut, extract fans on. Probe in the room.")
    taken = yield from clean_air(job, "the room held flue gas with the burner off")
    try:
        job.instrument.zero_pressure(slots.DP)
    except ValueError:
        if abs(taken.means.values[slots.DP]) > _NEGLIGIBLE_OFFSET:
            taken.reason = taken.reason or "the draught sensor could not be zeroed in the room"
    taken.span = None  # nothing is judged of it
    return taken
