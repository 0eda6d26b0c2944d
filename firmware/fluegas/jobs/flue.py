"""The tests in the flue: one 30 s mean, commissioning, and the 15 minutes of solid fuel."""

from fluegas.calc import slots
from fluegas.calc.emitter import const
from fluegas.calc.rules import MAKER, NO_CO_LIMIT, Rule, limits_co
from fluegas.calc.status import ABSENT
from fluegas.jobs.mean import sample, zeroed
from fluegas.jobs.stage import Stage as Stage

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.jobs.findings import Findings
    from fluegas.jobs.job import Job, Steps
    from fluegas.jobs.result import Result

AIR_INLET = "Air inlet"
LOW_FIRE = "Low fire"

_LEAST_FLUE_FALL = const(500)  # 5 K
_ROOM = const(2000)  # 20 °C
_MEAN = "30 s mean: keep still"
_NO_LIMIT = "For a verdict on solid fuel, first enter a CO limit under Appliance and limits."


def run(job: "Job") -> "Steps[Result]":
    stages = yield from _opened(job, "flue")
    stages.append(stage := Stage("").begin(job))
    yield from _find_core(job, stage, "Burner at full load.")
    yield from stage.measure(job, 30, _MEAN)
    return (yield from _judged(job, "flue", stages))


def commission(job: "Job") -> "Steps[Result]":
    stages = yield from _opened(job, "commissioning")
    yield from job.prompt("High fire. Put the probe in the air inlet's test point.", "o2")
    stages.append(inlet := Stage(AIR_INLET))
    inlet.rules = inlet_rules(job)
    yield from inlet.begin(job).measure(job, 10, "Air inlet: keep still")
    inlet.doubt = inlet.doubt or job.instrument.doubt()

    stages.append(high := Stage("High fire").begin(job))
    yield from _find_core(job, high, "Now the flue, at high fire.")
    job.full_load = True
    yield from high.measure(job, 30, _MEAN)
    if not job.over_range:  # more of that gas would only harm the cell
        # Now, because a fault may have gone again by the end.
        high.doubt = high.doubt or (yield from job.test_cell())
        job.full_load = False
        yield from job.prompt("Set the burner to low fire. Leave the probe as it is.", "o2 co")
        stages.append(low := Stage(LOW_FIRE))
        low.full_load = False
        yield from low.begin(job).measure(job, 30, _MEAN)
    job.show("Judging the stages")  # without the burner's panel, whose room that needs
    yield
    return (yield from _judged(job, "commissioning", stages))


def solid(job: "Job") -> "Steps[Result]":
    """A fire of solid fuel is never stable, so only the loss of its gas or heat ends the mean."""
    rules = job.context.book().of_flue()
    if not limits_co(
        [one for one in rules if one.source == MAKER or job.context.fuel.kind == "solid"]
    ):
        yield from job.prompt(_NO_LIMIT, "", "Go on")  # better now than after 15 minutes
    stages = yield from _opened(job, "solid", "")
    stages.append(stage := Stage("").begin(job))
    yield from _find_core(job, stage, "Fire stoked 5 min ago.")
    job.show("Drawing flue gas", "o2 co flue")
    for cycle in range(150):
        if job.over_range and job.failure:
            break
        job.progress(cycle, 150)
        yield
    job.show("15 min mean: keep still", "o2 co flue")
    values, status = job.readings.values, job.readings.status
    fall = max(_LEAST_FLUE_FALL, (values[slots.FLUE] - _ROOM) // 2)
    seconds = 0 if status[slots.LAMBDA] or status[slots.CO] else 900
    stage.sample = yield from sample(job, seconds, stage.watched(job, -fall))
    if job.context.fuel.kind == "solid":
        stage.sample.span = None  # its limits are on the mean itself
    return (yield from _judged(job, "solid", stages))


def _opened(job: "Job", kind: str, no_limit: str = NO_CO_LIMIT) -> "Steps[list[Stage]]":
    """Returns the list that the test's stages are to be put in, each as it begins."""
    stages: "list[Stage]" = []

    def written(findings: "Findings") -> "Result":
        from fluegas.jobs import flue_result

        return flue_result.written(job, kind, findings)

    job.report_on(stages, written)
    yield from zeroed(job)
    job.foresee(True, "" if limits_co(job.context.book().of_flue()) else no_limit)
    return stages


def inlet_rules(job: "Job") -> "list[Rule]":
    from fluegas.jobs.result import source_of_setting

    o2, co2 = job.context.settings["inlet_o2"], job.context.settings["inlet_co2"]
    own = (
        Rule("o2", o2, source_of_setting("inlet_o2", o2), True),
        Rule("co2", co2, source_of_setting("inlet_co2", co2)),
    )
    has_ndir = job.readings.status[slots.CO2_NDIR] & 0xFF != ABSENT
    rules = job.context.book().of_test("inlet", own)
    return [rule for rule in rules if has_ndir or rule.quantity != "co2"]


def _find_core(job: "Job", stage: Stage, text: str) -> "Steps[None]":
    readings, held = job.readings, job.held
    job.show(text + " Seek the flue's hottest point.", "flue", "Found", "flue Hottest")
    while not job.pressed:
        if not readings.status[slots.FLUE] and (
            held.status[slots.FLUE] or readings.values[slots.FLUE] > held.values[slots.FLUE]
        ):
            held.put(slots.FLUE, readings.values[slots.FLUE])
        yield
    stage.hottest = None if held.status[slots.FLUE] else held.values[slots.FLUE]


def _judged(job: "Job", kind: str, stages: "list[Stage]") -> "Steps[Result]":
    from fluegas.jobs import flue_result

    return (yield from flue_result.conclude(job, kind, stages))
