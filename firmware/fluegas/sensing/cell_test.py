"""When the unbiased toxic cells are tested: a dead one reads 0 ppm, just as clean gas does."""

from fluegas.calc import slots
from fluegas.calc.emitter import const
from fluegas.calc.status import DRIED_OUT, UNDER_TEST, WARMING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from fluegas.drivers.bias_step import BiasStep
    from fluegas.drivers.ports import Circuit
    from fluegas.sensing.cells import ToxicCell
    from fluegas.sensing.sensors import Sensors

_RETRY_MS = const(5000)
_OTHER_GAS = const(6000)  # 6 % of O2, as when the probe goes into a flue or comes out
_CO_MOVED = const(15)  # 1.5 ppm
_LEAST_TAIL = const(40)


class Trial:
    """One cell's tests. It shows no number from a request until it has answered and recovered."""

    def __init__(self, cell: "ToxicCell", circuit: "Circuit") -> None:
        self.cell = cell
        self.due = False
        self._circuit = circuit
        self._step: "BiasStep | None" = None
        self._retry_ms = self._recovery_ms = 0
        self._finding = 0
        self._cut_short = self._has_woken = False
        self._tail: "Generator[None, int, None] | None" = None

    def request(self) -> None:
        self.due = True
        self.cell.test_fault = self.cell.test_fault or UNDER_TEST

    def is_pulsing(self) -> bool:
        return self._step is not None

    def step(self, elapsed_ms: int, enabled: bool) -> None:
        cell = self.cell
        if self._tail or not self._has_woken:
            self._follow_tail(elapsed_ms)
        self._recovery_ms = max(self._recovery_ms - elapsed_ms, 0)
        self._retry_ms = max(self._retry_ms - elapsed_ms, 0)
        if self._step:
            if self._step.done:
                self._conclude(self._step)
        elif not enabled or (cell.test_fault == UNDER_TEST and not self.due):
            self.due = False
            cell.doubted = cell.doubted and enabled
            cell.test_fault = UNDER_TEST if self._recovery_ms else 0
        elif (self.due or (cell.test_fault and not self._retry_ms)) and not cell.chip_fault:
            self._begin()

    def _follow_tail(self, elapsed_ms: int) -> None:
        cell = self.cell
        if self._tail:
            try:
                self._tail.send(elapsed_ms)
            except StopIteration:
                self._tail = None
        elif cell.is_compensated and not cell.chip_fault:
            self._has_woken = True
            if cell.calibrated and abs(cell.level()) > _LEAST_TAIL:
                from fluegas.sensing import tail

                self._tail = tail.follow(cell, self._circuit[2].load_ohms())
                next(self._tail)
                cell.status = cell.status or WARMING | cell.slot << 8  # restarts the filter

    def _begin(self) -> None:
        from fluegas.drivers.bias_step import BiasStep

        adc, pin, front_end = self._circuit
        if not adc.guest:
            self._step = BiasStep(adc, pin, front_end, self.cell.raw - self.cell.zero)
            adc.guest = self._step.run()

    def _conclude(self, step: "BiasStep") -> None:
        from fluegas.sensing import cell_health

        cell = self.cell
        self._step = None
        self._retry_ms = _RETRY_MS
        self._cut_short = self._cut_short or bool(step.fault)
        cell.response = None if step.fault else (step.ohms, step.millifarads)
        finding = step.fault or cell_health.judge(step, cell.learnt, cell.temperature)
        # Gas that changes fast can upset one test, so a new finding is tested again at once.
        self.due = finding not in (0, step.fault, self._finding)
        self._finding = finding
        if not self.due:
            cell.doubted = finding == DRIED_OUT
            cell.test_fault = UNDER_TEST if cell.doubted else finding or UNDER_TEST
        if finding in (0, DRIED_OUT):
            recovery_ms = cell_health.recovery_ms(step, cell.raw - cell.zero, self._cut_short)
            self._recovery_ms = max(self._recovery_ms, recovery_ms)
            self._cut_short = False
            if cell.cut_off:  # its leads have just carried a current
                cell.cut_off = False
                cell.on_lead()


class CellTest:
    """Tests at power-on, on request, and when CO ignores a new gas. A failure is tried again."""

    def __init__(self, sensors: "Sensors", circuits: "dict[int, Circuit]") -> None:
        if slots.CO not in circuits:
            raise ValueError(
                "boards/parts.py must give the CO cell no bias, or it cannot be tested"
            )
        self.enabled = False
        self.trials = [
            Trial(cell, circuits[cell.slot]) for cell in sensors.toxic if cell.slot in circuits
        ]
        self._co = self.trials[0]
        self._sensors = sensors
        self._co_then = self._burnt_then = 0

    @property
    def running(self) -> bool:
        """Until the CO cell's outcome is known, or a fault of its chips has put the test off."""
        return self._co.due and not self._co.cell.chip_fault

    def is_pulsing(self) -> bool:
        return any(trial.is_pulsing() for trial in self.trials)

    def enable(self, on: bool) -> None:
        if on != self.enabled:
            self.enabled = on
            self.start()

    def start(self) -> None:
        if self.enabled:
            for trial in self.trials:
                trial.request()

    def co_fault(self) -> int:
        """The status that keeps the CO cell from having passed, or 0."""
        cell = self._co.cell
        if self._co.due or cell.test_fault not in (0, UNDER_TEST):
            return (cell.chip_fault or cell.test_fault) | slots.CO << 8
        return DRIED_OUT | slots.CO << 8 if cell.doubted else 0

    def step(self, elapsed_ms: int, sampling: bool) -> None:
        """`sampling`: the gas readings are live."""
        for trial in self.trials:
            trial.step(elapsed_ms, self.enabled)
        if self._co_ignores_new_gas(sampling) and self.enabled:
            self._co.request()

    def _co_ignores_new_gas(self, sampling: bool) -> bool:
        """True once when O2 has moved far, and CO not at all."""
        cell, burnt = self._co.cell, self._sensors.burnt()
        comparable = sampling and burnt >= 0 and not cell.status
        co_still = comparable and abs(cell.value - self._co_then) <= _CO_MOVED
        if co_still and abs(burnt - self._burnt_then) < _OTHER_GAS:
            return False
        self._co_then, self._burnt_then = cell.value, burnt
        return co_still
