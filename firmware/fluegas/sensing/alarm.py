"""The CO alarm, and the buzzer that it shares with the screens."""

from fluegas.calc import slots, status
from fluegas.calc.emitter import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.drivers.outputs import Buzzer
    from fluegas.sensing.co_guard import CoGuard
    from fluegas.sensing.sensors import Sensors

_FLUE_GAS = const(2000)  # 2 % of O2 burnt; a room that flue gas spills into lacks some too
_COOL_FLUE_GAS = const(4000)  # and at a cool probe, so much may still be a room's air
_VENT_GAS = const(500)  # a cooker's vent is nearly all air, but hotter than any room
_COOL = const(5000)  # 50 °C
_HOT = const(8000)
_NDIR_LAG_MS = const(8000)  # behind O2, when the probe goes into a flue
_IN_AIR_MS = const(20_000)  # CO clears more slowly than O2 when the probe comes out
_ROOM_MS = const(3000)  # and may arrive before O2 has fallen when it goes in
_CHIRP_MS = const(30_000)
_HIGH_HZ = const(3200)
_LOW_HZ = const(2400)
_SILENCE_MS = const(120_000)
_OVER_RANGE = const(1_000_000)  # as a level: more than twice any that the cell can read


class Alarm:
    """Watches the cell itself, so that it works while zeroing and whatever is on screen."""

    def __init__(self, sensors: "Sensors", guard: "CoGuard", buzzer: "Buzzer") -> None:
        self.flue_limit = self.room_limit = 0  # 0.1 ppm
        self.active = self.sounding = False
        self.armed = self.pump_on = True
        self.in_room = False  # a job knows that the probe is in a room's air
        self.blind = 0  # the status that keeps it from seeing CO at the probe, if it is not active
        self._sensors = sensors
        self._guard = guard
        self._buzzer = buzzer
        self._silent_ms = self._beeps = self._tone_hz = self._room_ms = self._blind_ms = 0
        self._air_ms = _IN_AIR_MS
        self._disputed_ms = 0  # how long the NDIR has denied the flue gas that O2 shows
        self._level = self._waking_level = 0  # 0.1 ppm

    def silence(self) -> None:
        """Quiet for two minutes, or until CO doubles or reaches the flue level. `active` stays."""
        self._waking_level = 2 * self._level
        if self._level < self.flue_limit * 7 // 8:  # nearer than that, it is the same alarm
            self._waking_level = min(self._waking_level, self.flue_limit)
        self._silent_ms = _SILENCE_MS
        self.sounding = False

    def beep(self) -> None:
        self._beeps = 1

    def step(self, elapsed_ms: int) -> None:
        in_flue_gas = self._in_flue_gas(elapsed_ms)
        self._air_ms = 0 if in_flue_gas else min(self._air_ms + elapsed_ms, _IN_AIR_MS)

        cell = self._guard.cell
        if self._guard.holding or not self.armed:
            self.active = self.armed
            self._level = _OVER_RANGE
        elif not cell.status:  # a cell that fails leaves the alarm as it was
            self._level = cell.value
            level = cell.value + cell.value // 7 if self.active else cell.value
            breathed = level >= self.room_limit and (self.in_room or self._air_ms == _IN_AIR_MS)
            self._room_ms = min(self._room_ms + elapsed_ms, _ROOM_MS) if breathed else 0
            self.active = level >= self.flue_limit or self._room_ms == _ROOM_MS
        self._mind_blindness(elapsed_ms)

        unchanged = self.active and self._level < self._waking_level
        self._silent_ms = max(self._silent_ms - elapsed_ms, 0) if unchanged else 0
        tone_hz = _LOW_HZ if self._beeps else 0
        self._beeps = 0
        self.sounding = self.active and not self._silent_ms
        if self.sounding:
            tone_hz = _LOW_HZ if self._tone_hz == _HIGH_HZ else _HIGH_HZ
        if tone_hz != self._tone_hz:
            self._tone_hz = tone_hz
            self._buzzer.tone(tone_hz)

    def _in_flue_gas(self, elapsed_ms: int) -> bool:
        """With nothing to say that it is, someone may be breathing it."""
        ndir, least = self._sensors.channels.get(slots.CO2_NDIR), self._least_burnt()
        burnt = self._sensors.burnt() > least
        # An O2 cell that loses signal looks like a flame, but a flame makes CO2.
        disputed = burnt and ndir and not ndir.status and 2 * ndir.value <= least
        self._disputed_ms = min(self._disputed_ms + elapsed_ms, _NDIR_LAG_MS) if disputed else 0
        return burnt and self._disputed_ms < _NDIR_LAG_MS

    def _least_burnt(self) -> int:
        """The hotter the probe, the thinner the gas that counts as a flue's."""
        flue = self._sensors.channels.get(slots.FLUE)
        heat = flue.value if flue and not flue.status else 0
        return _VENT_GAS if heat > _HOT else _FLUE_GAS if heat > _COOL else _COOL_FLUE_GAS

    def _mind_blindness(self, elapsed_ms: int) -> None:
        if self.active:
            self.blind = 0
        elif not self.pump_on:
            self.blind = status.PUMP_OFF | slots.CO << 8
        elif self._sensors.no_flow():
            self.blind = status.NO_FLOW | slots.CO << 8
        else:
            self.blind = self._guard.cell.status
        # Silence must not pass for clean air while nobody looks at the screen.
        failed = self.blind & 0xFF >= status.FIRST_FAULT
        self._blind_ms = self._blind_ms + elapsed_ms if failed else 0
        if self._blind_ms >= _CHIRP_MS:
            self._blind_ms = 0
            self._beeps = 1
