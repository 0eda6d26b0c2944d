"""The one table of live quantities, behind screen, console, records and export."""

from fluegas.calc.slots import COUNT, EMISSIONS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from fluegas.calc.fuels import Fuel
    from fluegas.calc.settings import Settings

# slot|name|label|short label|unit|counts per unit|decimals
# As tuples this would take a board three times the heap, and nearly every screen needs it.
_TABLE = """
0|o2|O₂|O₂|%|1000|1
1|co2_ndir|CO₂ measured|CO₂|%|1000|1
2|co|CO|CO|ppm|10|0
3|no|NO|NO|ppm|10|0
4|no2|NO₂|NO₂|ppm|10|0
5|so2|SO₂|SO₂|ppm|10|0
6|flue|Flue temp|Flue|°C|100|1
7|air|Air temp|Air|°C|100|1
8|baro|Barometer|Baro|hPa|100|0
9|dp|Draught|Draught|Pa|100|1
10|gas_pressure|Gas pressure|Gas|mbar|1000|2
11|cell_temperature|Cell temp|Cell|°C|100|1
12|battery|Battery|Batt|V|1000|2
13|co2|CO₂|CO₂|%|1000|1
14|lambda|Air ratio λ|λ||10000|2
15|excess_air|Excess air|EA|%|100|1
16|qa|Flue loss qA|qA|%|1000|1
17|eta|Efficiency net|100-qA|%|1000|1
18|il|CO loss|IL|%|1000|2
19|eta_star|η less CO loss|η*|%|1000|1
20|dew_point|Dew point|Dew|°C|100|1
21|bonus|Condens. bonus|Bonus|%|1000|1
22|eta_total|η total net|η net|%|1000|1
23|co_u|CO air-free|CO a-f|ppm|10|0
24|nox|NOx|NOx|ppm|10|0
25|co_co2|CO/CO₂ ratio|CO/CO₂||100000|4
26|delta_t|Flue less air|ΔT|K|100|1
27|eta_gross|η total gross|η gross|%|1000|1
28|condensate|Condensate|Water|kg/unit|1000|2
29|co2_max|CO₂max found|CO₂max|%|1000|1
30|fuel_mismatch|Wrong fuel|Fuel?||1|0
"""

# The slots from EMISSIONS on: each gas in each unit.
_GASES = (("co", "CO"), ("no", "NO"), ("no2", "NO₂"), ("so2", "SO₂"), ("nox", "NOx"))
# What follows the gas in the name, the label and the short label; and the unit.
_EMISSION_UNITS = (
    ("_mg", "", "", "mg/m³"),
    ("_mg_ref", " at ref O₂", " ref", "mg/m³"),
    ("_g_gj", "", "", "g/GJ"),
    ("_mg_kwh", "", "", "mg/kWh"),
)


class Quantity:
    """`count / scale` is the value in `unit`; `decimals` is how many a screen shows.

    `row` is one of the table's, or its cells.
    """

    def __init__(self, row: "tuple[int, str, str, str, str, int, int] | str") -> None:
        if isinstance(row, str):
            slot, name, label, short, unit, scale, decimals = row.split("|")
            row = int(slot), name, label, short, unit, int(scale), int(decimals)
        self.slot, self.name, self.label, self.short, self.unit, self.scale, self.decimals = row


def _row_around(at: int) -> Quantity:
    return Quantity(_TABLE[_TABLE.rfind("\n", 0, at) + 1 : _TABLE.find("\n", at)])


def at_slot(slot: int) -> Quantity:
    if slot < EMISSIONS:
        return _row_around(_TABLE.index("\n%d|" % slot) + 1)
    name, label = _GASES[(slot - EMISSIONS) // 4]
    ending, long, short, unit = _EMISSION_UNITS[(slot - EMISSIONS) % 4]
    return Quantity((slot, name + ending, label + long, label + short, unit, 10, 0))


def walk(first: int = 0) -> "Iterator[Quantity]":
    """From slot `first` on, one at a time."""
    for row in _TABLE.split("\n")[first + 1 : -1]:
        yield Quantity(row)
    for slot in range(max(first, EMISSIONS), COUNT):
        yield at_slot(slot)


def all_quantities() -> "list[Quantity]":
    """In slot order. About 8 KB on a board, where `walk` is better."""
    return list(walk())


def find(name: str) -> Quantity:
    wanted = name.lower()
    at = _TABLE.find("|%s|" % wanted)
    if at > 0 and (quantity := _row_around(at)).name == wanted:
        return quantity
    for index, (gas, _) in enumerate(_GASES):
        for unit in range(4 if wanted.startswith(gas + "_") else 0):
            if wanted[len(gas) :] == _EMISSION_UNITS[unit][0]:
                return at_slot(EMISSIONS + 4 * index + unit)
    raise ValueError(f"no quantity is called '{name}'")


def reference_o2(fuel: "Fuel", settings: "Settings") -> float:
    chosen = settings.get("o2ref")
    return fuel.o2ref if chosen is None else chosen


def referred(label: str, o2ref: float) -> str:
    """A quantity's label, with its reference O2 stated if it has one."""
    return label.replace(" at ref O₂", at_reference(o2ref))


def at_reference(o2ref: float) -> str:
    """What follows the unit of a figure that is referred to this O2."""
    return " at %g %% O₂" % o2ref
