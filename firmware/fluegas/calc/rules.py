"""The rules that fit an appliance. docs/limits.md has the tables and their meaning."""

from fluegas.calc.check import ADVISE, DANGER, DEFAULT_SOURCE, FAIL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from fluegas.calc.appliance import Appliance, NumberName

    Key = tuple[str, bool, str]  # quantity, side and level: what one rule takes over from another

MAKER = "appliance maker"
BORROWED = "borrowed"  # a level: such a rule can give a pass, but never a fail
CO_MEASURES = ("co", "co_u", "co_co2", "co_mg_kwh", "co_mg_ref")  # all but the first ignore air
UNFLUED_TYPES = ("cooker", "flueless-heater")
NO_CO_LIMIT = "no CO limit for this appliance: enter the maker's under Appliance and limits"

# quantity|its key in `Appliance`|the key that takes over at low fire, if it is given
_MAKERS_LIMITS = """\
co|max_co|max_co_low
co_u|max_co_u|max_co_u_low
co_co2|max_ratio|
co_mg_ref|max_co_ref|"""
_MAKERS_BANDS = "min_co2 max_co2 min_o2 max_o2"  # low fire has its own, or none


class Rule:
    """A most value, or with `lowest` a least one. A `limit` of None exempts."""

    def __init__(
        self,
        quantity: str,
        limit: "float | None",
        source: str,
        lowest: bool = False,
        level: str = FAIL,
    ) -> None:
        self.quantity, self.limit, self.source = quantity, limit, source
        self.lowest, self.level = lowest, level
        self.excludes_limit = False  # the limit itself is already too much, or too little
        self.eases: "Rule | None" = None  # the stricter rule whose place it took
        # Where the choice hangs on an `unknown` fact, this is the strictest of the candidates.
        # Only the laxest can fail an appliance, and there may be none.
        self.unknown = ""
        self.laxest: "Rule | None" = None

    def key(self) -> "Key":
        return self.quantity, self.lowest, self.level

    def strictness(self) -> float:
        return -1e9 if self.limit is None else self.limit if self.lowest else -self.limit

    def deciding_a_fail(self) -> "Rule | None":
        rule = self.laxest if self.unknown else self
        return rule if rule and rule.limit is not None and self.level in (FAIL, DANGER) else None

    def only_fails(self) -> bool:
        """Staying under the general danger level says nothing for an appliance."""
        return self.level == DANGER and (self.eases or self).source == DEFAULT_SOURCE

    def take_over_from(self, other: "Rule | None") -> "Rule":
        if other and other.strictness() > self.strictness():
            self.eases = other
        return self


class Rulebook:
    """`firms` is the firm's own table for the profile; `fault` says why it is missing, if so."""

    def __init__(
        self,
        profile: str,
        fuel_class: str,
        appliance: "Appliance",
        firms: str = "",
        fault: str = "",
    ) -> None:
        self.fault = fault
        self._profile, self._fuel_class, self._appliance = profile, fuel_class, appliance
        self._firms = firms
        self._of_flue: "dict[tuple[bool, str], list[Rule]]" = {}
        self._air_free: "list[Rule] | None" = None

    def of_flue(self, full_load: bool = True, kind: str = "") -> "list[Rule]":
        """With the maker's, and a default if nothing limits CO. `kind` overrides the type."""
        if (full_load, kind) not in self._of_flue:
            fire = "high" if full_load else "low"
            rules = self.of_test("flue", list(self._makers(full_load)), fire, kind)
            if not (limits_co(rules) or self._profile == "none"):
                rules += self._borrowed(kind)
            self._of_flue[full_load, kind] = rules
            # A judge may ask for these where a Pico has no stack left to load their tables.
            if not limits_co([rule for rule in rules if rule.quantity != "co"]):
                self.air_free()
            if any(rule.limit is None for rule in rules):
                self.of_flue(full_load, "boiler")
        return self._of_flue[full_load, kind]

    def of_test(
        self, test: str, own: "Sequence[Rule]" = (), fire: str = "high", kind: str = ""
    ) -> "list[Rule]":
        """`own` rules override the tables, unless they are defaults: those only fill a gap."""
        chosen = self._choose(("all", self._profile), self._firms, test, fire, kind)
        for rule in own:
            key = rule.key()
            if rule.source != DEFAULT_SOURCE:
                chosen[key] = rule.take_over_from(chosen.get(key))
            elif key not in chosen and (rule.quantity, rule.lowest, DANGER) not in chosen:
                chosen[key] = rule
        return list(chosen.values())

    def air_free(self) -> "Rule | None":
        """fluegas's own limit on a figure that air in the sample cannot lower."""
        if self._air_free is None:
            self._air_free = self._defaults("air-free", "")
        return self._air_free[0] if self._air_free else None

    def _defaults(self, test: str, kind: str) -> "list[Rule]":
        return list(self._choose(("", "default"), "", test, "high", kind).values())

    def _borrowed(self, kind: str) -> "list[Rule]":
        """Another country's limit may pass a clean appliance, but it condemns none."""
        rules = self._defaults("flue", kind)
        for rule in rules:
            rule.level = BORROWED
        failing = self.air_free()
        return rules + [failing] if failing else rules

    def _makers(self, full_load: bool) -> "Iterator[Rule]":
        for row in _MAKERS_LIMITS.split("\n"):
            quantity, key, at_low_fire = row.split("|")
            limit = (not full_load and self._known(at_low_fire)) or self._known(key)
            if limit:
                yield Rule(quantity, limit, MAKER)
        for key in _MAKERS_BANDS.split():
            limit = self._known(key if full_load else key + "_low")
            if limit:
                yield Rule(key[4:], limit, MAKER, key.startswith("min"))

    def _known(self, key: str) -> "float | None":
        name: "NumberName" = key  # type: ignore[assignment]  # a test holds the tables to it
        return self._appliance.get(name)

    def _choose(
        self, names: "Sequence[str]", firms: str, test: str, fire: str, kind: str
    ) -> "dict[Key, Rule]":
        """From the built-in tables with these names, and then the firm's."""
        from fluegas.calc import profiles
        from fluegas.calc.rule_choice import choose

        tables = list(map(profiles.table, names)) + [firms]
        kind = kind or self._appliance.get("type") or "boiler"
        flue = self._appliance.get("flue") or ("a" if kind in UNFLUED_TYPES else "")
        facts = self._fuel_class, kind, fire
        return choose(tables, test, facts, flue, self._appliance.get("kw"))


def limits_co(rules: "Sequence[Rule]") -> bool:
    """Whether keeping to them says that an appliance burns cleanly enough."""
    return any(
        rule.quantity in CO_MEASURES
        and rule.limit is not None
        and rule.level != ADVISE
        and not (rule.lowest or rule.only_fails())
        for rule in rules
    )
