"""What the instrument can say for its own gas readings, when a pass depends on them."""

from fluegas.calc import slots, status
from fluegas.calc.explain import describe
from fluegas.drivers.mcp9601 import Mcp9601

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.instrument import Instrument

_RECENT_MONTHS = 3


def doubt(instrument: "Instrument") -> str:
    sensors = instrument.sensors
    co_fault, flow, oxygen = instrument.cell_test.co_fault(), sensors.flow, sensors.oxygen
    if co_fault:
        return describe(co_fault)
    if instrument.failed_checks:
        return "the last %s failed: mend the cause and repeat it" % instrument.failed_checks[0]
    if sensors.no_flow():
        return describe(status.NO_FLOW | slots.CO << 8)
    if flow and flow.has_answered and flow.fault:
        from fluegas.calc.reasons import short_reason

        return "the flow sensor has failed (%s)" % short_reason(flow.fault)
    if not oxygen.zeroed and oxygen.why_unzeroed == status.ZERO_LAPSED:
        return describe(status.ZERO_LAPSED | slots.O2 << 8)
    months = instrument.settings["calibration_months"]
    if months and (date := _no_gas_since(instrument, months)):
        return "the CO cell has had no test gas since %s: make a gas check" % date
    return ""


def _no_gas_since(instrument: "Instrument", months: int) -> str:
    """The day of the CO cell's last span or gas check, if that is so long ago.

    A poisoned cell passes its electrical test, and reads a dangerous boiler as a clean one.
    """
    from fluegas.store import due

    today = due.timestamp(instrument)[:10]
    dates = (instrument.sensors.toxic[0].span_date, instrument.gas_check_date)
    last = max(date if date <= today else "" for date in dates)  # else the clock was wrong
    return last if last and today >= due.months_after(last, months) else ""


def unchecked(instrument: "Instrument") -> list[str]:
    sentences = []
    flow = instrument.sensors.flow
    if not (flow and flow.has_answered):
        sentences.append("The gas flow was not checked: there is no flow sensor.")
    if not instrument.cell_test.enabled:
        sentences.append("The CO cell was not tested: the cell test is switched off.")
    elif not instrument.sensors.toxic[0].learnt:
        sentences.append("The CO cell was not checked for drying out: its next span allows that.")
    if date := _no_gas_since(instrument, _RECENT_MONTHS):
        sentences.append("The CO cell has had no test gas since %s." % date)
    if any(isinstance(part, Mcp9601) and part.may_miss_open for _, part in instrument.board.parts):
        sentences.append("An unplugged thermocouple may go unnoticed: its chip is an early one.")
    return sentences
