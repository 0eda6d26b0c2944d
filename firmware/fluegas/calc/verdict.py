"""Holds the results of a flue-gas measurement against a profile's limits and the maker's.

A reason to distrust the readings withholds a pass. It never withholds a fail.
"""

from fluegas.calc import limits, quantities, slots, uncertainty
from fluegas.calc.check import EXEMPT, OVER, WITHIN, Check, digits
from fluegas.calc.dilution import Dilution
from fluegas.calc.emitter import const
from fluegas.calc.explain import describe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.calc.appliance import Appliance, NumberName
    from fluegas.calc.fuels import Fuel
    from fluegas.calc.readings import Readings
    from fluegas.calc.settings import Settings

    Bands = tuple[tuple[str, NumberName, NumberName], ...]  # quantity, lowest, highest

# Each quantity that may be limited, and the appliance's name for its maker's limit.
_CO_LIMITS: "tuple[tuple[str, NumberName | None], ...]" = (
    ("co", "max_co"),
    ("co_u", "max_co_u"),
    ("co_co2", "max_ratio"),
    ("co_mg_kwh", None),
    ("co_mg_ref", "max_co_ref"),
)
_HIGH_FIRE: "Bands" = (("co2", "min_co2", "max_co2"), ("o2", "min_o2", "max_o2"))
_LOW_FIRE: "Bands" = (("co2", "min_co2_low", "max_co2_low"), ("o2", "min_o2_low", "max_o2_low"))

_MAKER = "appliance maker"
_DANGEROUS_PPM = const(1000)  # air-free
_ANY_LARGE_KW = const(10_000)  # the largest appliances have the strictest limits
_NO_LIMIT = (
    "no CO limit for this fuel and appliance: enter the maker's under Appliance and limits, "
    "then test again"
)
_LEAK = "O2 is too high for this appliance: look for a leak in the probe, hose or trap"
_POSSIBLE_LEAK = "with this much air CO may be diluted: without it, CO would be over the limit"


class Judge:
    """`readings` have been through `live.compute`, with `fuel` and `settings`."""

    def __init__(
        self, readings: "Readings", fuel: "Fuel", settings: "Settings", appliance: "Appliance"
    ) -> None:
        self.readings = readings
        self.fuel = fuel
        self.settings = settings
        self.appliance = appliance
        self._fuel_class, self._german_coefficients = limits.fuel_class(fuel)
        self._type = appliance.get("type") or "boiler"
        kw = appliance.get("kw") or _ANY_LARGE_KW
        self.limits = limits.find(settings["limits"], fuel, self._type, kw)

    def checks(
        self, reason: str = "", full_load: bool = True, off_core: str = ""
    ) -> "list[Check]":
        """`reason` is one to distrust all the readings, `off_core` the flue temperature alone."""
        checks = self.carbon_monoxide() + self.bands(full_load)
        if full_load and "qa" in self.limits:
            checks.append(self._german_loss(*self.limits["qa"], off_core))
        dilution = self._dilution()
        too_thin = _LEAK if dilution and dilution.too_thin else ""
        reason = self._unusable() or reason or self._mismatch() or too_thin
        return [check if check.outcome == EXEMPT else check.doubt(reason) for check in checks]

    def checks_over_range(self, ppm: int) -> "list[Check]":
        """For readings that hold, as their CO, the level at which the cell had to be purged.

        That is less than the truth: it can prove a limit exceeded, and never that one is kept.
        """
        checks = self.carbon_monoxide()
        for check in checks:
            check.doubt(self._unusable() or "the CO cell is over range")
            if check.outcome == OVER:
                check.note = "CO is over range, above %d ppm" % ppm
            check.value = check.uncertainty = None
        return checks

    def carbon_monoxide(self) -> "list[Check]":
        checks, danger_is_said = [], False
        for name, key in _CO_LIMITS:
            limit, source = self.limits.get(name, (None, ""))
            own = self.appliance.get(key) if key else None
            if own or limit:
                check = self._co_check(name, own or limit or 0, _MAKER if own else source)
                if own and limit and own > limit:
                    check.note = check.note or "laxer than %g of %s" % (limit, source)
                else:
                    self._note_if_close(check)
                checks.append(check)
                if name == "co_u" and check.limit == _DANGEROUS_PPM:  # as it is in Germany
                    danger_is_said = check.failed()
        dangerous = [] if danger_is_said else self._dangerous()
        return checks + dangerous or [self.measured("co").withhold(_NO_LIMIT)]

    def bands(self, full_load: bool) -> "list[Check]":
        """CO2 and O2 against the maker's bands, where there are any."""
        checks = []
        for name, lowest, highest in _HIGH_FIRE if full_load else _LOW_FIRE:
            for key in (lowest, highest):
                limit = self.appliance.get(key)
                if limit:
                    check = self.measured(name)
                    if check.value is not None:
                        check.uncertainty = check.rounded(
                            self._band_uncertainty(name, check.value)
                        )
                    self._note_if_close(check.against(limit, _MAKER, key == lowest))
                    checks.append(check)
        return checks

    def remarks(self) -> "list[str]":
        """What a reader must know, whatever the checks say."""
        dilution = self._dilution()
        return [_LEAK + "."] if dilution and dilution.likely else []

    def measured(self, name: str) -> Check:
        """The quantity with its uncertainty, not yet held against a limit."""
        quantity = quantities.find(name)
        code = self.readings.status[quantity.slot]
        value = None if code else self.readings.values[quantity.slot] / quantity.scale
        o2ref = quantities.reference_o2(self.fuel, self.settings)
        label = quantities.referred(quantity.label, o2ref)
        check = Check(label, value, quantity.unit, quantity.decimals)
        if code:
            return check.withhold(describe(code))
        if name in ("qa", "co_u") and not self.readings.status[slots.O2]:
            o2, co, flue, air = self._inputs()
            fuel, o2air = self.fuel, self.settings["o2air"]
            a = fuel.a1 * o2air / (self.settings["co2max"] or fuel.co2max)
            check.uncertainty = check.rounded(
                uncertainty.flue_loss(o2, flue, air, a, fuel.b, o2air)
                if name == "qa"
                else uncertainty.air_free_co(o2, co, o2air)
            )
        return check

    def _band_uncertainty(self, name: str, percent: float) -> float:
        if name == "o2":
            return uncertainty.O2_PERCENT
        if not self.readings.status[slots.CO2_NDIR]:
            return uncertainty.measured_co2(percent)
        co2max = self.settings["co2max"] or self.fuel.co2max
        return uncertainty.O2_PERCENT * co2max / self.settings["o2air"]

    def _co_check(self, name: str, limit: float, source: str) -> Check:
        check = self._air_free() if name == "co_u" else self.measured(name)
        dilution = self._dilution()
        # Only CO as measured is lowered by air: every other measure has it taken out already.
        if name != "co" or check.value is None or not dilution:
            return check.against(limit, source)
        without_air = check.rounded(self.readings.values[slots.CO] / 10 * dilution.factor) or 0
        if dilution.likely:
            check.label, check.value = "CO at %d %% O₂" % dilution.sound_o2, without_air
            return check.against(limit, source)
        if check.against(limit, source).outcome == WITHIN and without_air > limit:
            check.withhold(_POSSIBLE_LEAK)
        return check

    def _air_free(self) -> Check:
        """Without λ, CO as measured is the least that it can be: enough for a fail."""
        check = self.measured("co_u")
        if check.value is None and not self.readings.status[slots.CO]:
            check.value = self.measured("co").value
            check.note = "at least as measured, for " + check.note
        return check

    def _dangerous(self) -> "list[Check]":
        """A check that can only fail: staying under it says nothing for an appliance."""
        check = self._air_free()
        if self._fuel_class == "solid" or digits(check.value or 0, 0) < _DANGEROUS_PPM:
            return []
        check.label += " (danger)"
        check.against(_DANGEROUS_PPM, "fluegas default").outcome = OVER
        return [check]

    def _dilution(self) -> "Dilution | None":
        """From λ, so that it is known as long as either O2 or CO2 is."""
        if self.readings.status[slots.LAMBDA]:
            return None
        o2air = self.settings["o2air"]
        o2 = round(o2air * (1 - 10_000 / self.readings.values[slots.LAMBDA]), 2)
        return Dilution(o2, o2air, self._fuel_class, self._type)

    def _inputs(self) -> "tuple[float, float, float, float]":
        values = self.readings.values
        flue, air = values[slots.FLUE] / 100, values[slots.AIR] / 100
        return values[slots.O2] / 1000, values[slots.CO] / 10, flue, air

    def _unusable(self) -> str:
        """λ from CO2 will do for the live pages, but not for a verdict."""
        code = self.readings.status[slots.O2] or self.readings.status[slots.LAMBDA]
        return describe(code) if code else ""

    def _mismatch(self) -> str:
        readings, slot = self.readings, slots.FUEL_MISMATCH
        mismatch = readings.values[slot] and not readings.status[slot]
        return "O2 and CO2 disagree: wrong fuel or sensor" if mismatch else ""

    def _note_if_close(self, check: Check) -> None:
        margin = digits(abs((check.limit or 0) - (check.value or 0)), check.decimals)
        if check.outcome == WITHIN and margin < digits(check.uncertainty or 0, check.decimals):
            check.note = "closer to the limit than its uncertainty"

    def _german_loss(self, limit: "float | None", source: str, off_core: str) -> Check:
        """1. BImSchV Annex 2: its own coefficients, air at 21 %, the uncertainty taken off."""
        coefficients = self._german_coefficients
        code = self.readings.status[slots.O2] or self.readings.status[slots.QA]
        check = Check("qA (BImSchV)", None, "%", 1)
        o2, _, flue, air = self._inputs()
        if code:
            reason = describe(code)
        elif not coefficients:
            reason = "1. BImSchV has no coefficients for this fuel"
        else:
            a, b = coefficients
            check.value = check.rounded((flue - air) * (a / (21 - o2) + b))
            check.uncertainty = check.rounded(uncertainty.flue_loss(o2, flue, air, a, b, 21))
            reason = "" if flue - air > 5 else "the flue probe is hardly warmer than the air probe"
        if limit is None:
            check.source, check.outcome = source, EXEMPT
            return check

        check.against(limit, source, allowance=check.uncertainty or 0)
        if not self.appliance.get("kw"):
            check.note = "within the limit for any kW"
            if check.outcome == OVER:
                check.limit = None
                reason = (
                    reason or "the limit depends on the kW: enter it under Appliance and limits"
                )
        elif check.outcome == WITHIN and (check.value or 0) > limit:
            check.note = "after taking off its uncertainty"
        # With another fuel's coefficients the figure is not doubtful but wrong.
        return check.withhold(reason or self._mismatch()).doubt(off_core)
