"""Heat input from the time that a gas meter takes to pass a volume."""

from fluegas.calc.measures import BTU_PER_KWH, MJ_PER_KWH
from fluegas.calc.terms import Amount, Output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.given import Given

VOLUME = Amount("volume", "Meter volume", "m³", 0.001, 1000, 3, start=0.1)
SECONDS = Amount("seconds", "Time", "s", 1, 86_400, 1, start=120)
CV = Amount(
    "cv",
    "Gross CV",
    "MJ/m³",
    3,
    140,
    1,
    start=39,
    hint="another unit may follow, as in 1000Btu/ft3",
)
GROSS_NET = Amount("gross_net", "Gross/net", "", 1, 1.2, 3, default=1.11)

INPUTS = (VOLUME, SECONDS, CV, GROSS_NET)
OUTPUTS = (
    Output("m3h", "Gas rate", "m³/h", 3),
    Output("kw_gross", "Input gross", "kW", 1),
    Output("kw_net", "Input net", "kW", 1),
    Output("btu_h", "Input gross", "Btu/h", 0),
)

_LEANEST_SUPPLY_MJ_M3 = 14  # town gas has more; natural gas has 9 to 13 kWh/m³


def solve(given: "Given") -> "dict[str, float]":
    rate = given[VOLUME] * 3600 / given[SECONDS]
    gross = rate * given[CV] / MJ_PER_KWH
    if given[CV] < _LEANEST_SUPPLY_MJ_M3:
        given.notes.append(
            f"{given[CV]:g} MJ/m3 is a very lean gas. Does the bill say kWh/m3? "
            f"Then give {given[CV]:g}kWh/m3, which is {given[CV] * MJ_PER_KWH:.2f} MJ/m3"
        )
    if given[CV] > 50 and given[GROSS_NET] > 1.1:
        given.notes.append("gross_net 1.11 is for natural gas; propane and butane have 1.08")
    return {
        "m3h": rate,
        "kw_gross": gross,
        "kw_net": gross / given[GROSS_NET],
        "btu_h": gross * BTU_PER_KWH,
    }
