"""The leak test of the gas path: with the probe capped, the pump must move next to nothing."""

from fluegas.calc.check import NONE, WITHIN, Check
from fluegas.calc.emitter import const
from fluegas.jobs.mean import zeroed
from fluegas.jobs.result import result
from fluegas.sensing import gas_path
from fluegas.sensing.flow import LEAST_PA
from fluegas.store.checks import LEAK_TEST, SOURCE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.jobs.job import Job, Steps
    from fluegas.jobs.result import Result
    from fluegas.sensing.flow import Flow

_MOST_PERCENT = const(3)  # of the open probe's flow
_SETTLE_S = const(2)
_EVACUATE_S = const(10)  # the pump must first empty the hose and the trap
_MEAN_S = const(2)


def run(job: "Job") -> "Steps[Result]":
    flow = job.instrument.sensors.flow
    if not (flow and flow.has_answered):
        raise ValueError("no flow sensor is fitted, so a leak cannot be measured")
    yield from zeroed(job)
    yield from job.prompt("Connect the probe. Hold it in fresh air, and cap its tip.", "", "Start")
    offset_pa = yield from _offset(job, flow)
    capped_pa = yield from _pressure(job, flow, "Leave the cap on.", _EVACUATE_S)
    # The flow that comes back also shows that the pump did not just stop.
    yield from job.prompt("Take the cap off.")
    open_pa = yield from _pressure(job, flow, "Measuring the full flow.", _SETTLE_S)

    check = Check("Capped flow", None, "%", 0)
    if offset_pa is None or capped_pa is None or open_pa is None:
        check.withhold("the flow sensor failed, or the pump was switched")
    elif open_pa < LEAST_PA:
        check.withhold("no gas flows: check the cap, the pump, the filter and the water trap")
    else:
        check.value = check.rounded(max(100 * (capped_pa - offset_pa) / (open_pa - offset_pa), 0))
    check.against(_MOST_PERCENT, SOURCE)
    if check.outcome != NONE:
        from fluegas import service

        service.keep_check(job.instrument, LEAK_TEST, check.outcome == WITHIN)
    failed = LEAK_TEST in job.instrument.failed_checks
    rows = ["No gas test can pass until a leak test has."] if failed else []
    return result("leak_test", rows=rows, checks=[check])


def _offset(job: "Job", flow: "Flow") -> "Steps[float | None]":
    """What the sensor reads with no flow, which can be more than any leak that is allowed."""
    path = job.instrument.gas_path
    if path.phase != gas_path.MEASURING:
        return None
    path.set_pump(False)
    try:
        return (yield from _pressure(job, flow, "Leave the cap on.", _SETTLE_S))
    finally:
        if path.phase == gas_path.MEASURING:
            path.set_pump(True)


def _pressure(job: "Job", flow: "Flow", text: str, settle_s: int) -> "Steps[float | None]":
    """The mean across the restrictor, in Pa. None if the sensor failed or the pump changed."""
    path = job.instrument.gas_path
    pump_on = path.pump_on
    job.show(text)
    total, cycles = 0, (settle_s + _MEAN_S) * 5
    for cycle in range(cycles):
        job.progress(cycle, cycles)
        yield
        if flow.fault or path.pump_on != pump_on:
            return None
        if cycle >= settle_s * 5:
            total += flow.raw
    return total / (_MEAN_S * 5)
