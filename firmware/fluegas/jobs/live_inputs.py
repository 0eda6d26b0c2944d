"""Values that a calculator can take from the instrument. A bad reading gives none.

A source is a quantity's name, "h2o" (the flue gas's water, from the fuel and λ), "molar_mass"
(likewise) or "traverse" (the last one's actual flow).
"""

from fluegas.calc import quantities, slots, status
from fluegas.calc.emitter import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from fluegas.calc.readings import Readings
    from fluegas.instrument import Instrument

_IN_FLUE_O2 = const(20_000)
_NO_CELL = ("ch4", "h2s", "h2", "nh3", "cl2", "hcl")


def slots_of(source: str) -> "list[int]":
    """The readings that it is made from."""
    from fluegas.jobs import gas_density

    if source == "h2o":
        return [slots.LAMBDA, slots.FLUE, slots.BARO]
    if source == "molar_mass":
        return list(gas_density.SLOTS)
    return [] if source == "traverse" else [quantities.find(source).slot]


def offered(instrument: "Instrument", source: str) -> bool:
    """Whether this instrument can ever give it, however the sensors are just now."""
    from fluegas.jobs import last_traverse

    if source == "traverse":
        return last_traverse.load() is not None
    if source in _NO_CELL or (source in ("h2o", "molar_mass") and not instrument.fuel.vw):
        return False
    return all(
        instrument.readings.status[slot] & 0xFF != status.ABSENT for slot in slots_of(source)
    )


def _water_percent(instrument: "Instrument", readings: "Readings") -> float:
    from fluegas.calc.vapour import saturation_pa

    fuel, values = instrument.fuel, readings.values
    made = fuel.vw / (fuel.vw + fuel.vdf * values[slots.LAMBDA] / 10_000)
    # Below the dew point the rest has condensed.
    held = saturation_pa(min(values[slots.FLUE] / 100, 100))
    return 100 * min(made, held / values[slots.BARO])


def read(instrument: "Instrument", source: str, readings: "Readings") -> "tuple[float, str]":
    """The value, and a word on where it is from. ValueError says why there is none."""
    from fluegas.calc import reasons
    from fluegas.jobs import gas_density, last_traverse

    if source == "traverse":
        kept = last_traverse.need()
        return kept["flow"], kept["date"]
    for slot in slots_of(source):
        code = readings.status[slot]
        if not code and source == "o2" and readings.values[slot] > _IN_FLUE_O2:
            code = status.NEAR_AIR
        if code:
            raise ValueError(reasons.describe(code))
    if source == "h2o":
        return _water_percent(instrument, readings), "from fuel"
    if source == "molar_mass":
        return gas_density.GasDensity(instrument).mg_per_mol(readings) / 1000, "live"
    quantity = quantities.find(source)
    value = readings.values[quantity.slot] / quantity.scale
    # A cell's noise may take a gas just below zero.
    return value if quantity.unit == "°C" else max(value, 0), "live"
