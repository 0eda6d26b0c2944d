"""All the channels, updated in the order in which they depend on each other."""

from fluegas.calc import slots, status
from fluegas.calc.emitter import const
from fluegas.sensing.cells import Cell, OxygenCell, ToxicCell
from fluegas.sensing.channel import Channel, scaled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.readings import Readings
    from fluegas.sensing.flow import Flow

_SDP810_REFERENCE_PA = const(96600)
# The NDIR gains 1.6 % a kPa from 100 kPa, so it reads (p - 37.5 kPa) / 62.5 kPa of the truth.
_NDIR_BLIND_PA = const(37500)
_NDIR_SPAN_PA = const(62500)
_STABLE_MS = const(10_000)
_AIR_O2 = const(20_950)


class Sensors:
    """Filled by `sensing.setup`."""

    oxygen: OxygenCell

    def __init__(self) -> None:
        self.channels: "dict[int, Channel]" = {}  # by slot
        self.plain: "list[Channel]" = []  # depend on nothing else
        self.cells: "list[Cell]" = []
        self.toxic: "list[ToxicCell]" = []
        self.gases: "list[Channel]" = []  # the cells and the NDIR
        self.others: "list[Channel]" = []  # everything that is not in the gas path
        self.thermometers: "list[Channel]" = []  # for the cells, best first
        self.flow: "Flow | None" = None
        self.temperature = -0x8000  # what the cells are compensated for, in 0.01 °C

    def update(self, elapsed_ms: int) -> None:
        for channel in self.plain:
            channel.update(elapsed_ms)

        blocked = self._compensate()
        for cell in self.cells:
            cell.update(elapsed_ms, blocked)

        baro = self.channels[slots.BARO]
        pressure_pa = 100_000 if baro.status else baro.value
        ndir = self.channels.get(slots.CO2_NDIR)
        if ndir:
            correction = (_NDIR_SPAN_PA << 14) // (pressure_pa - _NDIR_BLIND_PA) << 2
            ndir.update(elapsed_ms, baro.status, correction)
        dp = self.channels.get(slots.DP)
        if dp:
            dp.update(elapsed_ms, baro.status, (_SDP810_REFERENCE_PA << 13) // pressure_pa << 3)

    def publish(self, readings: "Readings", withheld: int, co_purged: bool) -> None:
        """`withheld`, if not 0, is why the gas at the cells is not the gas at the probe."""
        values, statuses = readings.values, readings.status
        for channel in self.others:
            values[channel.slot] = channel.value
            statuses[channel.slot] = channel.status
        for channel in self.gases:
            slot = channel.slot
            reason = withheld or (0 if channel.zeroed else channel.why_unzeroed)
            values[slot] = max(channel.value, 0)  # noise about zero is no concentration
            statuses[slot] = channel.status or (reason and reason | slot << 8)
        if co_purged and self.channels[slots.CO].status & 0xFF < status.FIRST_FAULT:
            readings.fail(slots.CO, status.OVER_RANGE)
        for cell in self.toxic:
            slot = cell.slot
            for other, share_q16 in cell.cross:
                values[slot] = max(values[slot] - scaled(other.value, share_q16), 0)
                statuses[slot] = statuses[slot] or statuses[other.slot]

    def stable(self, readings: "Readings") -> bool:
        """O2 and CO are live, and no gas nor the flue temperature has moved for ten seconds."""
        statuses = readings.status
        if statuses[slots.O2] or statuses[slots.CO]:
            return False
        for channel in self.gases:
            if channel.steady_ms < _STABLE_MS and not statuses[channel.slot]:
                return False
        flue = self.channels.get(slots.FLUE)
        return not flue or bool(flue.status) or flue.steady_ms >= _STABLE_MS

    def no_flow(self) -> bool:
        return bool(self.flow and self.flow.lost)

    def burnt(self) -> int:
        """The O2 that a flame has taken from the gas at the cells, in 0.001 %. -1 if unknown."""
        o2, ndir = self.channels[slots.O2], self.channels.get(slots.CO2_NDIR)
        if ndir and not ndir.status and (o2.status or not o2.zeroed):
            return max(2 * ndir.value, 0)
        return -1 if o2.status else max(_AIR_O2 - o2.value, 0)

    def _compensate(self) -> int:
        """Set the cells for their temperature, or return why it is unknown."""
        for thermometer in self.thermometers:
            if not thermometer.status:
                if abs(thermometer.value - self.temperature) >= 10:
                    self._set_temperature(thermometer.value)
                return 0
        return self.thermometers[0].status

    def _set_temperature(self, temperature: int) -> None:
        self.temperature = temperature
        for cell in self.cells:
            cell.compensate(temperature)
