"""The air of a room over a set time: the peak and trend of its CO, and any flue gas in it."""

from fluegas.calc import live, slots
from fluegas.calc.emitter import const
from fluegas.calc.readings import Readings
from fluegas.calc.rules import Rule
from fluegas.calc.status import ABSENT
from fluegas.jobs.account import first_over
from fluegas.jobs.job import ENDED_EARLY
from fluegas.jobs.mean import Mean, zeroed
from fluegas.jobs.result import result, source_of_setting

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.check import Check
    from fluegas.jobs.job import Job, Steps
    from fluegas.jobs.result import Result
    from fluegas.store.record import Row

_MINUTE = const(300)  # cycles
_TREND = const(5 * _MINUTE)  # 0.5 ppm between the means of two minutes
# People alone do not foul a room's air so much. docs/verdicts.md gives the reasons.
_SPILT_CO2 = const(500)
_SPILT_O2 = const(20_000)
_SPILT = "there is flue gas in the room's air: air the room, and find where it spills"


class _Air:
    """The mean of all the time, the trend of CO, and the minute in which the air was foulest."""

    def __init__(self, readings: Readings) -> None:
        self.mean = Mean(readings)
        self.trend = "not known"
        self.foulest: "dict[int, int]" = {}  # the highest CO2 and the lowest O2, by slot
        self._readings = readings
        self._minute = Mean(readings)
        self._co_before = -1

    def add(self) -> bool:
        """True at the end of each minute."""
        self.mean.add()
        self._minute.add()
        if self._minute.count < _MINUTE:
            return False
        values, status = self._minute.total.values, self._minute.total.status
        for slot, fouler in ((slots.CO2_NDIR, max), (slots.O2, min)):
            if not status[slot]:
                value = values[slot] // _MINUTE
                self.foulest[slot] = fouler(value, self.foulest.get(slot, value))
        if self._co_before >= 0 and not status[slots.CO]:
            rise = values[slots.CO] - self._co_before
            self.trend = "rising" if rise > _TREND else "falling" if rise < -_TREND else "steady"
        self._co_before = values[slots.CO]
        self._minute = Mean(self._readings)
        return True

    def holds_flue_gas(self) -> bool:
        """By CO2 alone if it was measured throughout, as it does not depend on the O2 zero."""
        if slots.CO2_NDIR in self.foulest:
            is_spilt = max(self._foulest_or_now(slots.CO2_NDIR)) > _SPILT_CO2
            if is_spilt or not self.mean.total.status[slots.CO2_NDIR]:
                return is_spilt
        return slots.O2 in self.foulest and min(self._foulest_or_now(slots.O2)) < _SPILT_O2

    def _foulest_or_now(self, slot: int) -> "list[int]":
        """Gas that has only begun to spill is not yet in any minute's mean."""
        now = [] if self._readings.status[slot] else [self._readings.values[slot]]
        return now + [self.foulest[slot]]


def run(job: "Job") -> "Steps[Result]":
    job.instrument.alarm.in_room = True  # spilt flue gas must not pass for a flue
    try:
        return (yield from _watch(job))
    finally:
        job.instrument.alarm.in_room = False


def _watch(job: "Job") -> "Steps[Result]":
    readings, held = job.readings, job.held
    yield from zeroed(job)
    job.foresee(needs_o2=False)
    yield from job.prompt(
        "Zero outdoors first. Doors shut, appliance on, probe at head height.", "co", "Start"
    )
    rules, air, reason = _rules(job), _Air(readings), ""
    failing = [rule.deciding_a_fail() for rule in rules if rule.quantity == "co"]
    fails_at = min([first_over(rule) for rule in failing if rule] + [1 << 29])
    job.report = lambda why: _result(job, air, _checks(job, rules, air, why), [])
    cycles = job.context.settings["room_time"] * _MINUTE
    job.show("Trend: " + air.trend, "co", "Finish", "co Peak")
    while not reason and air.mean.count < cycles:
        job.progress(air.mean.count, cycles)
        yield
        trend, value = air.trend, readings.values[slots.CO]
        reason = job.changed() or (ENDED_EARLY if job.pressed else "")
        if readings.status[slots.CO]:
            reason = reason or job.describe(readings.status[slots.CO])
        elif held.status[slots.CO] or value > held.values[slots.CO]:
            held.put(slots.CO, value)
            job.failure = "CO is over its limit" if value >= fails_at else ""
        if air.add() and air.trend != trend:
            job.show("Trend: " + air.trend, "co", "Finish", "co Peak")
    checks = _checks(job, rules, air, reason)
    return _result(job, air, checks, (yield from job.vouch(checks, needs_o2=False)))


def _rules(job: "Job") -> "list[Rule]":
    limit = job.context.settings["room_co"]
    own = [Rule("co", limit, source_of_setting("room_co", limit))]
    has_ndir = job.readings.status[slots.CO2_NDIR] & 0xFF != ABSENT
    rules = job.context.book().of_test("room", own)
    return [rule for rule in rules if has_ndir or rule.quantity != "co2"]


def _checks(job: "Job", rules: "list[Rule]", air: _Air, reason: str) -> "list[Check]":
    """CO is judged by its peak, CO2 and O2 by their worst minute, and the rest by their means."""
    worst = air.mean.result(job.context.params)
    for slot, value in air.foulest.items():
        worst.put(slot, value)
    if job.over_range:
        worst.put(slots.CO, 10 * job.over_range)
    elif not job.held.status[slots.CO]:
        worst.put(slots.CO, job.held.values[slots.CO])
    live.compute(worst.values, worst.status, job.context.params)
    if air.holds_flue_gas():
        reason = reason or _SPILT
    checks = job.context.judge(worst).held(rules)
    for check in checks:
        check.doubt(reason or ("CO is still rising" if air.trend == "rising" else ""))
        if check.quantity == "co":
            check.label = "Peak " + check.label
            if job.over_range:  # the lowest purge level is above the highest limit
                check.value, check.note = None, "CO is over range, above %d ppm" % job.over_range
    return checks


def _result(job: "Job", air: _Air, checks: "list[Check]", unchecked: "list[str]") -> "Result":
    rows: "list[Row | str]" = list(unchecked)
    if not air.foulest and air.mean.count >= _MINUTE:
        rows.append("The air was not checked for flue gas: neither CO₂ nor O₂ was measured.")
    rows += [("Trend", air.trend, "", 0), ("Duration", air.mean.count / _MINUTE, "min", 1)]
    means = air.mean.result(job.context.params)
    return result("room_co", [("Mean", means)], "co co2_ndir o2", rows, checks)
