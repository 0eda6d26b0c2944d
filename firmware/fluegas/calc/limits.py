"""The limit profiles, as data. docs/tests.md gives the source of every figure."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.fuels import Fuel

# profile|quantity|fuel classes|appliance types (none: all)|above this many kW|limit|source
# Of the rows that fit, the last counts. A limit of "-" exempts.
_LIMITS = """\
de|co_u|gas oil||0|1000|KÜO §1(2)
de|co_mg_kwh|oil||0|1300|1. BImSchV §7, §8
de|qa|gas oil||0|-|1. BImSchV §10(1)
de|qa|gas oil||3.99|11|1. BImSchV §10(1)
de|qa|gas oil||25|10|1. BImSchV §10(1)
de|qa|gas oil||50|9|1. BImSchV §10(1)
de|qa|gas oil|standard|3.99|12|1. BImSchV §10(1)
de|qa|gas oil|standard|25|11|1. BImSchV §10(1)
de|qa|gas oil|standard|50|10|1. BImSchV §10(1)
de|qa|gas oil|room-heater|0|-|1. BImSchV §10(3)
de|qa|gas oil|room-heater|11|11|1. BImSchV §10(1)
de|qa|gas oil|room-heater|25|10|1. BImSchV §10(1)
de|qa|gas oil|room-heater|50|9|1. BImSchV §10(1)
de|qa|gas oil|water-heater|0|-|1. BImSchV §10(3)
de|qa|gas oil|water-heater|28|10|1. BImSchV §10(1)
de|qa|gas oil|water-heater|50|9|1. BImSchV §10(1)
de|qa|gas oil|condensing|0|-|1. BImSchV §14(3)
de|smoke|oil|atomising|0|1|1. BImSchV §8
de|smoke|oil|atomising-old|0|2|1. BImSchV §8
de|smoke|oil|vaporising|0|2|1. BImSchV §7
de|smoke|oil|vaporising-old|0|3|1. BImSchV §7
uk|co|gas|boiler condensing standard|0|350|UK default
uk|co_co2|gas|boiler condensing standard|0|0.004|UK practice (HHIC)
us|co_u|gas|boiler condensing standard furnace|0|400|US practice (ANSI Z21)
us|co_u|gas|room-heater|0|200|US practice (ANSI Z21)
us|co_u|gas oil|water-heater|0|200|US practice (BPI)
us|co|oil|boiler condensing standard furnace water-heater|0|100|US practice (NCI)"""

# class|A and B of 1. BImSchV Annex 2|the fuels that it has them for
_COEFFICIENTS = """\
gas|.66 .009|natural-gas natural-gas-fan g25 hydrogen-20
gas|.6 .011|coke-oven-gas
gas|.63 .008|liquid-gas propane propane-fan butane butane-fan
oil|.68 .007|light-oil extra-light-oil bio-diesel kerosene fuel-oil-2 hvo"""


def fuel_class(fuel: "Fuel") -> "tuple[str, list[float]]":
    """Gas, oil or solid; and the German A and B, or nothing."""
    for row in _COEFFICIENTS.split("\n"):
        kind, coefficients, names = row.split("|")
        if fuel.kind == kind and fuel.name in names.split():
            return kind, [float(number) for number in coefficients.split()]
    return fuel.kind, []


def rows(profile: str) -> "list[list[str]]":
    """The profile's rows, without their first column."""
    start = profile.encode() + b"|"  # bytes, which a board splits much faster
    lines = _LIMITS.encode().split(b"\n")
    return [line.decode().split("|")[1:] for line in lines if line.startswith(start)]


def find(
    profile: str, fuel: "Fuel", appliance: str, kw: float
) -> "dict[str, tuple[float | None, str]]":
    """For each quantity that is limited: the limit (None if exempt) and its source."""
    found = {}
    for name, kinds, appliances, above, limit, source in rows(profile):
        fits = fuel.kind in kinds.split() and (not appliances or appliance in appliances.split())
        if fits and kw > float(above):
            found[name] = (None if limit == "-" else float(limit), source)
    return found
