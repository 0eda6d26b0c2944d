"""The flue loss by 1. BImSchV Annex 2: the method that the rules call `qa_bimschv`."""

from fluegas.calc import uncertainty
from fluegas.calc.holding import Figure

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.fuels import Fuel

# class|A and B|the fuels that the ordinance has them for
_COEFFICIENTS = """\
gas|.66 .009|natural-gas natural-gas-fan g25 hydrogen-20
gas|.6 .011|coke-oven-gas
gas|.63 .008|liquid-gas propane propane-fan butane butane-fan
oil|.68 .007|light-oil extra-light-oil bio-diesel kerosene fuel-oil-2 hvo"""
# The other built-in oils and gases. To look them up in `fuels` would take an import.
_WITHOUT = "town-gas town-gas-fan biogas biogas-fan biogas-65 heavy-oil coal-tar"


def coefficients(fuel: "Fuel", name: str = "") -> "list[float]":
    """A and B of the fuel, or of another of its class; nothing if there are none."""
    for row in _COEFFICIENTS.split("\n"):
        kind, numbers, names = row.split("|")
        if fuel.kind == kind and (name or fuel.name) in names.split():
            return [float(number) for number in numbers.split()]
    return []


def stand_in(fuel: "Fuel") -> str:
    """For a custom oil or gas, the fuel whose coefficients it takes."""
    if coefficients(fuel) or fuel.kind == "solid" or fuel.name in _WITHOUT.split():
        return ""
    return "light-oil" if fuel.kind == "oil" else "liquid-gas" if fuel.hv >= 80 else "natural-gas"


def figure(fuel: "Fuel", o2: float, flue_c: float, air_c: float, why_not: str) -> Figure:
    """Air is 21 % O2 here, and the uncertainty is taken off before the limit is applied."""
    loss = Figure("qA (BImSchV)", None, "%", 1)
    numbers = coefficients(fuel, stand_in(fuel))
    if why_not or not numbers:
        loss.why_not = why_not or "1. BImSchV has no coefficients for this fuel"
        return loss
    a, b = numbers
    loss.value = (flue_c - air_c) * (a / (21 - o2) + b)
    loss.allowance = loss.uncertainty = uncertainty.flue_loss(o2, flue_c, air_c, a, b, 21)
    return loss
