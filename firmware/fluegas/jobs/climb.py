"""Tells CO that keeps climbing from CO that only wanders. docs/verdicts.md has the method."""

from array import array
from math import sqrt

from fluegas.calc.emitter import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_BLOCK_CYCLES = const(15)
_BLOCK_S = const(3)
_BLOCKS = const(50)  # two and a half minutes
_RECENT_BLOCKS = const(10)
_NEWEST_BLOCKS = const(3)
_CLIMBING_PPM = const(5)  # a minute
_LEVEL_SHARE = 0.1  # of the reading, in a minute: a wandering flame can show no less
_WANDER_S = const(150)  # turns the scatter about a line into how far its rise may be out
_LEAST_SCATTERS = const(3)  # however long the line: a slow swell of the wander rises so much
_JUMP_PPM = const(3)
_JUMP_SHARE = 0.02
_CALMER = const(8)  # a climb that ends leaves a bend, and so far more scatter than what follows


class _Line:
    """The straight line through some blocks, in ppm and minutes."""

    def __init__(self, ppm: "Sequence[float]") -> None:
        count, middle = len(ppm), (len(ppm) - 1) / 2
        self.mean = sum(ppm) / count
        moment = sum((at - middle) * (value - self.mean) for at, value in enumerate(ppm))
        step = 12 * moment / (count**3 - count)
        scatter = sum(
            (value - self.mean - step * (at - middle)) ** 2 for at, value in enumerate(ppm)
        )
        self.scatter = sqrt(scatter / count)
        self.rate = step * 60 / _BLOCK_S
        seconds = count * _BLOCK_S
        self.doubt = max(_WANDER_S / seconds, _LEAST_SCATTERS) * self.scatter * 60 / seconds
        self.level_rate = max(_CLIMBING_PPM, _LEVEL_SHARE * self.mean)

    def climbs(self) -> bool:
        return self.rate - self.doubt >= _CLIMBING_PPM

    def is_flat(self) -> bool:
        """The margin is against a hidden climb, so it is not added to a fall."""
        steepest = max(-self.rate, max(self.rate, 0) + self.doubt)
        return steepest < self.level_rate and not self.climbs()


class Climb:
    """`add` is for the cycle, and allocates nothing; `course` is for the end of a mean."""

    def __init__(self) -> None:
        self._blocks = array("i", [0] * _BLOCKS)  # sums, the newest last
        self._count = self._sum = self._cycles = 0

    def add(self, co: int) -> None:
        self._sum += co
        self._cycles += 1
        if self._cycles == _BLOCK_CYCLES:
            blocks = self._blocks
            for at in range(_BLOCKS - 1):
                blocks[at] = blocks[at + 1]
            blocks[-1], self._sum, self._cycles = self._sum, 0, 0
            self._count = min(self._count + 1, _BLOCKS)

    def course(self) -> "tuple[int, bool]":
        """The ppm a minute by which CO is sure to be climbing, or 0; and if it is sure not to."""
        if self._count < _RECENT_BLOCKS:
            return 0, False
        ppm = [self._blocks[at] / (10 * _BLOCK_CYCLES) for at in range(-self._count, 0)]
        whole, recent, before = _Line(ppm), _Line(ppm[-_RECENT_BLOCKS:]), ppm[:-_NEWEST_BLOCKS]
        jump = _JUMP_PPM + _JUMP_SHARE * whole.mean + 2 * _Line(before).scatter
        if ppm[-1] > max(before) + jump:
            return round(max(recent.rate, _CLIMBING_PPM)), False
        if recent.is_flat() and (_CALMER * recent.scatter < whole.scatter or not whole.climbs()):
            return 0, True
        if whole.climbs():
            return round(whole.rate), False
        is_long = self._count > 1.5 * _RECENT_BLOCKS  # or it may be one fall of a wander
        is_level = whole.rate + whole.doubt < whole.level_rate and not recent.climbs()
        return 0, is_long and is_level
