"""One stage of a test on gas: how long it must be measured, and what it comes to.

Every such test takes its checks from here, so all are judged by the same rules:

1. CO that was over a limit for 10 s counts, whenever that was (`account`).
2. A check passes if all its range in the mean is inside its limit (`calc.verdict`). The mean is
   taken again while a check straddles its limit, or while CO may be climbing (`climb`).
"""

from fluegas.calc import live, slots
from fluegas.calc.check import ADVISE, NONE, WITHIN, overall
from fluegas.calc.emitter import const
from fluegas.calc.holding import slot_of
from fluegas.calc.readings import Readings
from fluegas.calc.rules import CO_MEASURES
from fluegas.calc.status import UNDER_TEST
from fluegas.jobs.account import Account
from fluegas.jobs.mean import Sample, sample, settle

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from fluegas.calc.check import Check
    from fluegas.calc.rules import Rule
    from fluegas.jobs.climb import Climb
    from fluegas.jobs.job import Job, Steps, T
    from fluegas.jobs.mean import Watched

_UNSURE_S = const(90)  # of means, after which CO that is not seen to climb counts as level
_MOST_S = const(240)
_FOLLOW_CYCLES = const(70 * 5)
_NEW_GAS_O2 = const(3000)  # so far from the mean at its end, and the mean is of two gases
_CORE_BAND = const(500)  # 5 K, which is about the uncertainty of qA
_OVER_BEFORE = "CO was over a limit for 10 s or more"
_AT_LIGHT_OFF = "CO was over a limit in the flame's first minute: let it burn, and test again"


class Stage:
    """A stage in the flue; or with `rules` one in air, such as the air inlet's."""

    readings: Readings  # that go with the last `checks`: a mean, or those of the worst CO
    last, over_range = None, 0  # for programs: the rules go by `account`

    def __init__(self, name: str, taken: "Sample | None" = None) -> None:
        self.name = name
        self.sample = taken
        self.full_load = True
        self.rules: "list[Rule] | None" = None
        self.clean_air: "Readings | None" = None  # what a drop or a rise is counted from
        self.hottest: "int | None" = None  # in the search for the core, in 0.01 °C
        self.account: "Account | None" = None
        self.doubt = ""  # beside the sample's own
        self.rise_ppm = 0  # of CO in a minute, if it was still climbing at the end
        self._ended_in_light_off = False

    def begin(self, job: "Job") -> "Stage":
        """From now on nothing that it sees is forgotten, until the next stage begins."""
        failure = "%s: CO over limit" % self.name if self.name else "CO is over its limit"
        self.account = job.account = Account(job, self._rules(job), failure)
        return self

    def measure(self, job: "Job", seconds: int, text: str) -> "Steps[None]":
        """Waits for the gas, and takes means of `seconds` until one is enough for a verdict."""
        from fluegas.jobs.climb import Climb

        in_flue, climb = self.rules is None, Climb()
        names, measured_s = "o2 co flue" if in_flue else "o2 co co2", 0
        while text:
            if not measured_s or _is_under_test(job):
                self.doubt = yield from settle(job, in_flue)
            job.show(text, names, "Finish" if measured_s else "")
            lacks_gas = job.readings.status[slots.CO] or (
                in_flue and job.readings.status[slots.LAMBDA]
            )
            steps = sample(job, 0 if lacks_gas else seconds, self.watched(job))
            self.sample = yield from _noting(job, steps, climb)
            measured_s += seconds
            yield from _noting(job, self._follow(job, names), climb)
            text = self._wanting(job, climb, measured_s)
        if not (self.account and self.account.has_failed):
            job.note_failure(self.checks(job))

    def watched(self, job: "Job", flue_band: int = 0) -> "Watched":
        """The readings whose loss ends a mean: the gas, and what the limits need."""
        needed = [slots.O2, slots.CO] + ([slots.LAMBDA] if self.rules is None else [])
        needed += [slot_of(rule.quantity) for rule in self._rules(job) if _can_fail(rule)]
        bands = ((slots.FLUE, flue_band),) if flue_band else ()
        return tuple((slot, 0) for slot in needed) + bands

    def checks(self, job: "Job", reason: str = "") -> "list[Check]":
        """`reason` is a further one to withhold a pass. It also sets `readings`."""
        taken, account = self.sample, self.account
        if not taken:  # it was ended before any mean
            taken = Sample(Readings(), "")
            taken.means.copy_from(job.readings)
        rising = "CO is still rising: find the cause, and test again" if self.rise_ppm else ""
        reason = job.changed() or self.doubt or rising or taken.reason or reason
        if self.sample:
            checks = self._of_mean(job, taken, reason, self._off_core(job, taken))
        else:
            checks = [job.context.judge(taken.means).measured("co").withhold(reason)]
        self.readings = taken.means
        if not (account and (account.worst or account.over_range)):
            return checks

        worst = account.worst or taken.means
        at_worst = self._of_co(job, worst)
        if account.over_range:
            job.context.judge(worst).checks_over_range(account.over_range, at_worst)
        elif _is_like(worst, at_worst, taken.so_far, checks):
            return checks
        else:
            self.readings = worst
            for check in at_worst:
                check.doubt(_OVER_BEFORE if check.outcome == WITHIN else "")
        others = [one for one in checks if one.failed() and not _is_of_co(one)]
        return at_worst + others

    def _rules(self, job: "Job") -> "Sequence[Rule]":
        return job.context.book().of_flue(self.full_load) if self.rules is None else self.rules

    def _follow(self, job: "Job", names: str) -> "Steps[None]":
        """CO that is over a limit is watched until it fails or falls, and a jump until it ends."""
        account = self.account
        assert account
        for cycle in range(0 if job.pressed or job.over_range else _FOLLOW_CYCLES):
            if job.pressed or not account.is_over or (account.worst and not account.is_jumping):
                break
            if not cycle:
                job.show("CO is high: watching it", names, "Finish")
            yield
        self._ended_in_light_off = account.is_light_off()

    def _wanting(self, job: "Job", climb: "Climb", measured_s: int) -> str:
        """What to show during another mean, if one could still bring a verdict."""
        from fluegas.calc.verdict import UNSTEADY

        taken, account = self.sample, self.account
        assert taken and taken.span and account
        rise_ppm, is_level = climb.course()
        is_solid, is_cut_short = job.context.fuel.kind == "solid", bool(taken.reason)
        self.rise_ppm = 0 if is_solid or (is_cut_short and not job.pressed) else rise_ppm
        if self.doubt or job.pressed or account.worst or account.over_range:
            return ""
        if is_cut_short:  # the instrument's own test of its cell is no reason to refuse a boiler
            return "One more mean" if _is_under_test(job) and measured_s < _MOST_S else ""
        checks = self._of_mean(job, taken, "", self._off_core(job, taken))
        notes = [check.note for check in checks if check.outcome == NONE]
        is_open = all(note in (UNSTEADY, _AT_LIGHT_OFF) for note in notes)
        if not is_open or any(check.failed() for check in checks) or measured_s >= _MOST_S:
            return ""
        if notes:
            return "Near a limit: one more mean"
        if self.rise_ppm:
            job.has_seen_a_climb = True
            return "CO rising: one more mean"
        is_new_gas = abs(taken.span.last[slots.O2] - taken.so_far.values[slots.O2]) > _NEW_GAS_O2
        # In air CO is all but nil, and its limit so near that a climb would soon cross it.
        is_unsure = not (is_level or is_solid or self.rules is not None) or is_new_gas
        return "Moving: one more mean" if is_unsure and measured_s < _UNSURE_S else ""

    def _of_mean(self, job: "Job", taken: Sample, reason: str, off_core: str) -> "list[Check]":
        judge = job.context.judge(taken.so_far, taken.span)
        judge.clean_air = self.clean_air
        if self.rules is not None:
            checks = [check.doubt(reason) for check in judge.held(self.rules)]
            return sorted(checks, key=lambda one: (_is_of_co(one), checks.index(one)))
        checks = judge.checks(reason, self.full_load, off_core)
        if self._ended_in_light_off and self.account and not self.account.worst:
            for check in checks:
                if check.failed() and _is_of_co(check):
                    check.label = check.plain_label()
                    check.withhold(_AT_LIGHT_OFF)
        return checks

    def _of_co(self, job: "Job", readings: Readings) -> "list[Check]":
        judge = job.context.judge(readings)
        if self.rules is None:
            return judge.carbon_monoxide(self.full_load)
        return judge.held([rule for rule in self.rules if rule.quantity in CO_MEASURES])

    def _off_core(self, job: "Job", taken: Sample) -> str:
        """A reason, if the flue was once so much hotter that a limit would have been broken."""
        below = (self.hottest or 0) - taken.so_far.values[slots.FLUE]
        if self.hottest is None or below <= _CORE_BAND or taken.so_far.status[slots.FLUE]:
            return ""
        at_core = Readings()
        at_core.copy_from(taken.so_far)
        at_core.put(slots.FLUE, self.hottest)
        live.compute(at_core.values, at_core.status, job.context.params)
        if overall(job.context.judge(at_core).checks("", self.full_load)) == WITHIN:
            return ""
        return "the probe has left the core: it was %d K below the hottest point" % (below // 100)


def _is_under_test(job: "Job") -> bool:
    return job.readings.status[slots.CO] & 0xFF == UNDER_TEST


def _can_fail(rule: "Rule") -> bool:
    return rule.limit is not None and rule.level != ADVISE


def _is_of_co(check: "Check") -> bool:
    return check.quantity in CO_MEASURES


def _is_like(
    worst: Readings, at_worst: "list[Check]", mean: Readings, at_mean: "list[Check]"
) -> bool:
    """Whether the mean tells all that the worst moment does. It is then the better figure."""
    found = [(check.label, check.outcome) for check in at_mean]
    broken = [(check.label, check.outcome) for check in at_worst if check.outcome != WITHIN]
    is_near = worst.values[slots.CO] <= mean.values[slots.CO] * 5 // 4
    return is_near and all(each in found for each in broken)


def _noting(job: "Job", steps: "Steps[T]", climb: "Climb") -> "Steps[T]":
    """Runs `steps`, and gives `climb` the CO of each cycle."""
    while True:
        if not job.readings.status[slots.CO]:
            climb.add(job.readings.values[slots.CO])
        try:
            next(steps)
        except StopIteration as stop:
            found: "T" = stop.value
            return found
        yield
