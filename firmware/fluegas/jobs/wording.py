"""A calculator's values as the screen and the records show them."""

from fluegas.calc.factors import GASES
from fluegas.calc.measures import M3_PER_FT3, M_PER_FT, MJ_M3_PER_BTU_FT3, MJ_PER_KWH
from fluegas.calc.units import Scale, chosen_scale

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.settings import Settings
    from fluegas.calc.terms import Result, Term
    from fluegas.store.record import Row

_CHOICE_LABELS = {"nox": "NOx", "cl2": "Cl₂", "hcl": "HCl", "gas-volume": "gas, per m³"}


def choice_label(field: "Term", choice: str) -> str:
    if choice in _CHOICE_LABELS:
        return _CHOICE_LABELS[choice]
    if choice in GASES and "yes" not in (field.choices or ()):  # "no" may be an answer
        return choice.upper().replace("2", "₂")
    return (
        choice.upper()
        if field.name == "meter" and choice[-1].isdigit()
        else choice.replace("-", " ")
    )


def scale_of(field: "Term", settings: "Settings") -> Scale:
    """To the user's unit. A fuel's own volumes and heating values stay metric."""
    name, unit = field.name, field.unit
    if settings["volume_unit"] == "ft3":
        if name == "volume":
            return Scale("ft³", M3_PER_FT3, -1)
        if name == "m3h":
            return Scale("ft³/h", M3_PER_FT3, -2)
        if unit == "m³/h":
            return Scale("ft³/min", 60 * M3_PER_FT3)
    if name == "cv" and settings["cv_unit"] == "kwh":
        return Scale("kWh/m³", MJ_PER_KWH, 1)
    if name == "cv" and settings["cv_unit"] == "btu":
        return Scale("Btu/ft³", MJ_M3_PER_BTU_FT3, -1)
    if settings["length_unit"] == "in":
        if unit == "cm":
            return Scale("in", 2.54, 1)
        if unit == "mm":
            return Scale("in", 25.4, 1)
        if unit == "m":
            return Scale("ft", M_PER_FT)
        if unit == "m/s":
            return Scale("ft/s", M_PER_FT, -1)
        if unit == "m²":
            return Scale("ft²", M_PER_FT**2, -1)
    return chosen_scale(unit, settings["temperature_unit"], settings["pressure_unit"])


def scale(field: "Term", settings: "Settings") -> "tuple[float, float, str]":
    """`scale_of` as a slope, an offset and a unit."""
    to = scale_of(field, settings)
    return 1 / to.size, to.offset, to.unit


def _short(number: float, decimals: int) -> str:
    """Without idle zeros."""
    text = "%.*f" % (decimals, number)
    text = text.rstrip("0").rstrip(".") if decimals else text
    return "0" if text == "-0" else text


def entered(field: "Term", value: "str | float", settings: "Settings") -> "tuple[str, str]":
    """An input and its unit."""
    if field.choices:
        return choice_label(field, str(value)), ""
    to = scale_of(field, settings)
    return _short(to.shown(float(value)), field.decimals + to.more_decimals), to.unit


def allowed(field: "Term", settings: "Settings") -> str:
    if field.choices:
        return field.allowed()
    (low, unit), (high, _) = (
        entered(field, field.low, settings),
        entered(field, field.high, settings),
    )
    return ("%s to %s %s" % (low, high, unit)).rstrip()


def input_line(label: str, field: "Term", value: "str | float", settings: "Settings") -> "Row":
    text, unit = entered(field, value, settings)
    if field.choices:
        return label, text, "", 0
    return label, float(text), unit, len(text.partition(".")[2])


def output_line(output: "Term", result: "Result", settings: "Settings") -> "Row":
    if output.choices or result is None:
        return output.label, output.format(result), "", 0
    to = scale_of(output, settings)
    decimals = output.decimals + to.more_decimals
    if isinstance(result, list):
        return (
            output.label,
            " ".join("%.*f" % (decimals, to.shown(each)) for each in result),
            to.unit,
            0,
        )
    return output.label, to.shown(result), to.unit, decimals
