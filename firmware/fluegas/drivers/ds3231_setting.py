"""Setting the DS3231. It is rare, so this half of the driver is loaded on demand."""

from fluegas.calc.emitter import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from fluegas.drivers.ds3231 import Ds3231

_DAYS_IN_MONTH = const(b"\x1f\x1c\x1f\x1e\x1f\x1e\x1f\x1f\x1e\x1f\x1e\x1f")
# Control: keep running on the battery. Status: clear the stop flag, 32 kHz output off.
_DECLARE_VALID = const(b"\x0e\x1c\x00")


def set_time(clock: "Ds3231", value: "tuple[int, ...]") -> None:
    year, month, day, hour, minute, second = value
    # The chip would take an impossible date and count on from it.
    if not (
        2000 <= year <= 2099
        and 1 <= month <= 12
        and 1 <= day <= _DAYS_IN_MONTH[month - 1] + (month == 2 and year % 4 == 0)
        and 0 <= hour < 24
        and 0 <= minute < 60
        and 0 <= second < 60
    ):
        raise ValueError("the clock takes a real date and time from 2000 to 2099")
    fields = (second, minute, hour, 1, day, month, year - 2000)  # nothing uses the weekday
    data = bytes([field + 6 * (field // 10) for field in fields])
    clock.write(b"\x00" + data)
    clock.write(_DECLARE_VALID)
    clock.data[:] = data
    clock.last = -1  # the same second again is no sign of a stop
    clock.accept()
