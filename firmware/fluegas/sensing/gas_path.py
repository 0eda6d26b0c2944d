"""Owns the two pumps, and knows whether the gas at the cells is the gas at the probe."""

from fluegas.calc import slots, status
from fluegas.calc.emitter import const
from fluegas.sensing.co_guard import CoGuard

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from fluegas.drivers.outputs import Pump
    from fluegas.sensing.sensors import Sensors
    from fluegas.sensing.zeroing import Zeroing

SELF_TEST = const(0)
ZEROING = const(1)
ZERO_REFUSED = const(2)
MEASURING = const(3)
FLUSHING = const(4)
OFF = const(5)

_SELF_TEST_MS = const(5000)  # every part has answered, or failed to, by then
_REFILL_MS = const(10_000)
_MIN_FLUSH_MS = const(5000)
_MAX_FLUSH_MS = const(90_000)
_FLAT_FLUSH_MS = const(20_000)
_CLEAN_CO = const(200)  # 20 ppm
_CLEAN_O2 = const(20_000)


class GasPath:
    def __init__(
        self, sensors: "Sensors", pump: "Pump", purge: "Pump", on_zero: "Callable[[], None]"
    ) -> None:
        self.guard = CoGuard(sensors.channels[slots.CO])
        self.zero_ms = 30_000
        self.phase = SELF_TEST
        self.progress_percent = 0
        self.refusal = ""
        self.purging_co = False
        self.calibrating = False  # test gas is at the probe: no readings, and no zero
        self.withheld = status.WARMING  # why gas readings are not live, or 0
        self._sensors = sensors
        self._pump = pump
        self._purge = purge
        self._on_zero = on_zero
        self._lead_changed = False
        for cell in sensors.toxic:
            cell.on_lead = self._note_lead
        self._zeroing: "Zeroing | None" = None
        self._phase_ms = self._refill_ms = 0
        self._flush_ms = _MAX_FLUSH_MS
        self.pump_on = self.flowing = True
        pump.set(True)

    def set_pump(self, on: bool) -> None:
        if self.phase != MEASURING:
            raise ValueError("the pump can only be switched while measuring")
        self._drive_pump(on)

    def start_zero(self) -> None:
        from fluegas.sensing.zeroing import Zeroing

        self._zeroing = Zeroing(self._sensors, self._sensors.cells)
        self._enter(ZEROING)

    def zero_later(self) -> None:
        """Zero the cells that lack it as soon as they see fresh air, while the rest go on.

        A zero that has lapsed is left to the technician: in the middle of a test, a flue's ring
        gap could pass for fresh air.
        """
        from fluegas.sensing.zeroing import Zeroing

        if self.phase == MEASURING:
            waiting = [
                cell
                for cell in self._sensors.cells
                if not cell.zeroed and cell.why_unzeroed != status.ZERO_LAPSED
            ]
            self._zeroing = Zeroing(self._sensors, waiting) if waiting else None

    def cancel_zero(self) -> bool:
        """Go back to measuring on the earlier zero. False if there is none."""
        if not any(cell.zeroed for cell in self._sensors.cells):
            return False
        self._enter(MEASURING)
        self.zero_later()
        return True

    def flush(self, hurry: bool = False) -> None:
        """Clear the cells of flue gas; the phase then becomes OFF."""
        self._flush_ms = _FLAT_FLUSH_MS if hurry else _MAX_FLUSH_MS
        if self.phase < FLUSHING:
            self._zeroing = None
            self._enter(FLUSHING)

    def cancel_off(self) -> None:
        if self.phase == OFF:
            for cell in self._sensors.cells:
                cell.zeroed = False
            self.guard.holding = self.guard.purging
            self._enter(SELF_TEST)
        elif self.phase == FLUSHING and not self.cancel_zero():
            self.start_zero()

    def step(self, elapsed_ms: int) -> None:
        self._phase_ms = min(self._phase_ms + elapsed_ms, _MAX_FLUSH_MS)
        if self._lead_changed:
            self._lead_changed = False
            self._on_zero()  # it is kept with the zero, or a restart would hide it
        self._step_flow(elapsed_ms)
        self.guard.step(elapsed_ms, self.flowing)
        if self.phase == MEASURING and not self.calibrating:
            self._sensors.oxygen.watch_zero(elapsed_ms)
        if self._zeroing:
            if self.calibrating:
                self._zeroing.restart()
            else:
                self._step_zero(self._zeroing, elapsed_ms)
        elif self.phase == SELF_TEST:
            self.progress_percent = min(self._phase_ms * 100 // _SELF_TEST_MS, 100)
            if self._phase_ms >= _SELF_TEST_MS:
                self.start_zero()
        elif self.phase == FLUSHING:
            self._step_flush()

        phase = self.phase
        purging = phase == FLUSHING or (self.guard.purging and phase != OFF)
        if purging != self.purging_co:
            self.purging_co = purging
            self._purge.set(purging)
        if not self.pump_on:
            self.withheld = status.PUMP_OFF
        elif not self.flowing:
            self.withheld = status.NO_FLOW
        elif self.calibrating and phase < FLUSHING:
            self.withheld = status.CALIBRATING
        elif phase == MEASURING:
            self.withheld = status.WARMING if self._refill_ms else 0
        elif phase == ZERO_REFUSED:
            self.withheld = status.NOT_ZEROED
        else:
            self.withheld = status.FLUSHING if phase == FLUSHING else status.ZEROING

    def _note_lead(self) -> None:
        """The cells may be updated in the middle of other work, when nothing can be saved."""
        self._lead_changed = True

    def _enter(self, phase: int) -> None:
        self.phase = phase
        self._phase_ms = self.progress_percent = 0
        self.refusal = ""
        self._drive_pump(phase != OFF)

    def _drive_pump(self, on: bool) -> None:
        if on and not self.pump_on:
            self._refill_ms = max(self._refill_ms, _REFILL_MS)
        self.pump_on = on
        self._pump.set(on)

    def _step_flow(self, elapsed_ms: int) -> None:
        if self._sensors.flow:
            self._sensors.flow.step(elapsed_ms, self.pump_on)
        self.flowing = self.pump_on and not self._sensors.no_flow()
        self._refill_ms = max(self._refill_ms - elapsed_ms, 0 if self.flowing else _REFILL_MS)

    def _step_zero(self, zeroing: "Zeroing", elapsed_ms: int) -> None:
        flowing = self.pump_on and not self.guard.holding
        done = zeroing.step(elapsed_ms, self.zero_ms, flowing)
        if self.phase != MEASURING:
            self.refusal = zeroing.explain()
            self.progress_percent = zeroing.progress_percent
            self.phase = MEASURING if done else ZERO_REFUSED if zeroing.refusal else ZEROING
            if done:
                self._refill_ms = 0
        if done:
            if zeroing.changed:
                self._on_zero()
            if not zeroing.cells:
                self._zeroing = None

    def _step_flush(self) -> None:
        self._refill_ms = 3 * _REFILL_MS  # if it is cancelled, the CO cell starts from room air
        co, o2 = self.guard.cell, self._sensors.channels[slots.O2]
        clean = not (self.guard.purging or (not co.status and co.value > _CLEAN_CO)) and (
            o2.status or o2.value > _CLEAN_O2
        )
        self.progress_percent = min(self._phase_ms * 100 // self._flush_ms, 100)
        if self._phase_ms >= (_MIN_FLUSH_MS if clean else self._flush_ms):
            self._enter(OFF)
