"""All that one stage of a test saw of CO. Nothing leaves it, whatever the mean says later."""

from array import array

from fluegas.calc import live, quantities, slots
from fluegas.calc.check import ADVISE, digits
from fluegas.calc.emitter import const
from fluegas.calc.holding import decimals_for
from fluegas.calc.readings import Readings
from fluegas.calc.rules import CO_MEASURES
from fluegas.calc.status import WARMING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from fluegas.calc.rules import Rule
    from fluegas.jobs.job import Job

_SECOND = const(5)  # cycles
_HELD_S = const(10)
_LIGHT_OFF = const(60 * _SECOND)
_DANGEROUS = const(10_000)  # 1000 ppm air-free
_CELL_LAG_S = const(5)  # no cell is quicker, so making up for this much never overstates CO
_THINNING_S = const(10)
_ARRIVED = const(40 * _SECOND)
_CALM_FLUE = const(200)  # 2 K
_FAILS = const(1 << 20)  # added to the score of a moment that fails
_NEVER = const(1 << 29)


class Account:
    """`worst` is the moment that was furthest over a limit for 10 s on end, if there was one.

    Those 10 s are the boiler's, not the cell's: the cell's lag would stretch a spike and swallow
    the start of a plateau. A fail gives the job `failure` to show. Stepping allocates nothing.
    """

    def __init__(self, job: "Job", rules: "Sequence[Rule]", failure: str) -> None:
        self.worst: "Readings | None" = None
        self.has_failed = False
        self.over_range = 0  # the ppm that CO exceeded, if the cell had to be purged
        self.peak = -1  # in CO's counts; negative until there has been a reading
        self.is_over = self.was_over = False  # a limit, for however short a time
        self.is_jumping = False
        self.o2_least = self.co_least = _NEVER  # once the flue's gas has reached the cells
        self.o2_most = 0

        self._readings, self._params = job.readings, job.context.params
        self._flame = job.instrument.co_peak
        self._burns_steadily = job.context.fuel.kind != "solid"  # or only its mean has a limit
        self._job, self._failure = job, failure
        self._bounds = [_bounds(rule) for rule in rules if _limits_co(rule)]
        self._moment, self._worst = Readings(), Readings()
        self._read = array("i", [0] * _HELD_S)  # CO in each of the last seconds
        self._at_probe = array("i", [0] * _HELD_S)
        self._cycles = self._seconds = self._worst_score = self._calm_s = self._calm_flue = 0
        self._last_co = -1

    def is_light_off(self) -> bool:
        """The last 10 s may reach into the first minute of a flame of gas or oil."""
        is_young = 0 < self._flame.lit_cycles < _LIGHT_OFF + _HELD_S * _SECOND
        return is_young and self._burns_steadily and self._calm_s < _HELD_S

    def step(self) -> None:
        """Once a cycle."""
        over_range = self._job.over_range
        values, status = self._readings.values, self._readings.status
        if not status[slots.CO]:
            self.peak = max(self.peak, values[slots.CO])
        self._cycles = (self._cycles + 1) % _SECOND
        if self._cycles:
            return
        self._take_gas(thinning=not over_range)
        if over_range:
            self.exceed(self._moment, over_range)
        if status[slots.CO]:
            self.is_over = self.is_jumping = False
            self._last_co = -1
        elif self._burns_steadily:
            self._note_range()
            self._take_co(values[slots.CO])
            self._note_calm()

    def exceed(self, gas: Readings, ppm: int) -> None:
        """CO was above `ppm` in this gas. A purged cell cannot tell for how long."""
        self._moment.copy_from(gas)
        if self._is_arriving():
            self._moment.fail(slots.O2, WARMING)
            self._moment.fail(slots.CO2_NDIR, WARMING)
        self.peak = max(self.peak, 10 * ppm)
        self.was_over = True
        if self._weigh(10 * ppm) or not self.is_light_off():
            self.over_range = ppm

    def _is_arriving(self) -> bool:
        """The cells answer at different speeds, so for now their ratio says little."""
        return 0 < self._flame.lit_cycles < _ARRIVED // 2

    def _take_gas(self, thinning: bool) -> None:
        """When the flame goes out, O2 and CO2 follow sooner than CO, and air-free CO would soar.

        So the gas is let thicken at once, but thin only slowly.
        """
        moment, readings = self._moment, self._readings
        for slot in range(slots.MEASURED_COUNT):
            value, status = readings.values[slot], readings.status[slot]
            change = value - moment.values[slot]
            is_thinner = change > 0 if slot == slots.O2 else slot == slots.CO2_NDIR and change < 0
            if is_thinner and not (status or moment.status[slot]):
                value = moment.values[slot] + (change // _THINNING_S if thinning else 0)
            moment.values[slot], moment.status[slot] = value, status

    def _note_range(self) -> None:
        values = self._readings.values
        if self._flame.lit_cycles >= _ARRIVED and not self._readings.status[slots.O2]:
            self.o2_least = min(self.o2_least, values[slots.O2])
            self.o2_most = max(self.o2_most, values[slots.O2])
            self.co_least = min(self.co_least, values[slots.CO])

    def _note_calm(self) -> None:
        """A flue that holds its heat over a clean flame was burning before the probe went in."""
        flue, lit_cycles = self._readings.values[slots.FLUE], self._flame.lit_cycles
        is_known = lit_cycles > _HELD_S * _SECOND and not self._readings.status[slots.FLUE]
        if lit_cycles and self._calm_s == _HELD_S:
            return
        if is_known and not self.is_over and abs(flue - self._calm_flue) <= _CALM_FLUE:
            self._calm_s += 1
        else:
            self._calm_s, self._calm_flue = 0, flue

    def _take_co(self, co: int) -> None:
        rise = co - self._last_co if self._last_co >= 0 else 0
        self._last_co = co
        self._seconds = (self._seconds + 1) % _HELD_S
        self._read[self._seconds] = co
        self._at_probe[self._seconds] = co + _CELL_LAG_S * rise
        self.is_jumping = rise > 10 + co // 200
        self.is_over = self._score(co) > 0
        self.was_over = self.was_over or (self.is_over and not self._is_arriving())
        held, most_read = _NEVER, 0
        for second in range(_HELD_S):
            held, most_read = min(held, self._at_probe[second]), max(most_read, self._read[second])
        self._weigh(min(held, most_read))

    def _weigh(self, co: int) -> bool:
        """Keeps the moment if it is the worst yet. False if it breaks no limit, or is excused."""
        score, moment = self._score(co), self._moment
        air_free = co if moment.status[slots.CO_U] else moment.values[slots.CO_U]
        if not score or (self.is_light_off() and air_free < _DANGEROUS):
            return False
        if score > self._worst_score:
            self._worst_score, self.worst = score, self._worst
            self._worst.copy_from(moment)
        if score > _FAILS and not self.has_failed:
            self.has_failed, self._job.failure = True, self._failure
        return True

    def _score(self, co: int) -> int:
        """0 within the limits; else how far over them this CO is in the present gas, in ‰."""
        moment, score = self._moment, 0
        moment.put(slots.CO, co)
        live.compute(moment.values, moment.status, self._params)
        for slot, breaks_at, fails_at in self._bounds:
            # Without λ, CO as measured is the least that air-free can be.
            value = moment.values[slot] if not moment.status[slot] else 0
            value = co if slot == slots.CO_U and moment.status[slot] else value
            if value >= breaks_at:
                share = min(value // breaks_at, 500) * 1000 + value % breaks_at * 1000 // breaks_at
                score = max(score, share + (_FAILS if value >= fails_at else 0))
        return score


def _limits_co(rule: "Rule") -> bool:
    has_most = rule.limit is not None and not rule.lowest
    return has_most and rule.quantity in CO_MEASURES and rule.level != ADVISE


def _bounds(rule: "Rule") -> "tuple[int, int, int]":
    """Its slot, the count that first takes a pass away, and the count that first fails."""
    failing, quantity = rule.deciding_a_fail(), quantities.find(rule.quantity)
    fails_at = _first_over(failing, quantity) if failing else _NEVER
    return quantity.slot, _first_over(rule, quantity), fails_at


def first_over(rule: "Rule") -> int:
    """As a check has it, which compares the digits that are shown."""
    return _first_over(rule, quantities.find(rule.quantity))


def _first_over(rule: "Rule", quantity: "quantities.Quantity") -> int:
    limit = rule.limit or 0
    decimals = decimals_for(limit, quantity.decimals)
    halves = 2 * digits(limit, decimals) + (-1 if rule.excludes_limit else 1)
    count: int = -(-halves * quantity.scale // (2 * 10**decimals))
    return max(count, 1)
