"""Finds every screen by trying every menu row, so that no list of screens can fall behind.

The search is done on the simulator, where it is cheap. What it finds is a few routes, for a
slower runtime to follow. A route is the rows to pick with OK, starting from the live pages.
"""

import json
import zlib
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from fluegas.store import sites
from fluegas_host import paths
from fluegas_host.bench.on_board import guide
from fluegas_host.errors import UserError
from fluegas_host.records import site_list
from fluegas_host.sim.simulator import Simulator

Route = tuple[int, ...]

FLUE_GAS = {"o2": 4.5, "co": 48, "no": 31, "flue": 44.5, "air": 18.5, "dp": -12}
CYCLES_TO_BUILD = 25  # after which a screen must have stopped allocating
_LONGEST_ROUTE = 8
_QUICK_ROUTE = 2
_SITES = 100
_TEST_PATIENCE_S = 300
_FLUE_TEST: Route = (0, 0)

# What the forms remember, so that each has an answer.
ENTRIES = {
    "combustion": "o2=live co=live flue=live air=20",
    "mass": "ppm=100",
    "stackflow": "fuel_class=natural-gas power=24 efficiency=90",
    "fuelfactor": "method=solid nse.kg=8.354 ash=2 moisture=48 u_moisture=5",
    "noxref": "no=40 o2=3",
    "so2": "air_by=excess excess=20",
    "pitot": "dp=49.97 flue=50 ps=3050",
    "points": "diameter=40",
    "gasfuel": "ch4=100",
    "massfuel": "c=87 h=13",
    "tablefuel": "a1=0.37",
    "traverse": "diameter=40 ports=gas",
}
# The search takes one form, or one list of choices, for all. These lie behind the others.
# Each step is how a row's label starts.
_DETOURS = """\
Site|Add
Site|Find
Records|||Delete
Records|||Print
Tools|Pitot flow|Traverse|Start|
Tools|Pitot flow|Duct points|Calculate
Tools|Pitot flow|Typed pressure|Calculate
Tools|Calculators|Gas rate||Stopwatch
Tools|Calculators|Gas rate|Calculate
Tools|Calculators|Combustion|Calculate|
Tools|Calculators|ppm and|Calculate
Tools|Calculators|Flow from heat|Calculate|
Tools|Calculators|Fuel factor|Calculate
Tools|Calculators|SO₂|Calculate
Tools|Calculators|NOx|Calculate
Tools|Calculators|Custom fuels|New from gas|Calculate
Tools|Calculators|Custom fuels|New from analysis|Calculate
Tools|Calculators|Custom fuels|New from constants|Calculate|"""


class Tourist(Protocol):
    where: str  # the name of the screen that the keys are leading to, or are pressed on

    def press(self, key: str) -> None: ...

    def wait(self, seconds: float) -> None: ...

    def guide(self, function: str, number: int = 0) -> int:
        """Call a function of `on_board/guide.py`."""


@dataclass
class Plan:
    """Routes, each with the name of its screen, in the order to follow them."""

    every: dict[Route, str] = field(default_factory=dict)
    brief: dict[Route, str] = field(default_factory=dict)  # only those that bring new code
    everyday: dict[Route, str] = field(default_factory=dict)  # menus, fuels, tests' starts
    newest_record: Route = ()
    missed: list[str] = field(default_factory=list)  # screens' modules, and detours


class _Stop(NamedTuple):
    """What is at the end of a route."""

    name: str
    kind: object  # equal for two screens if exploring one is as good as exploring the other
    code: set[str]  # its class, and the modules that the last key loaded
    everyday: bool
    rows: int  # how many are worth trying


def data_file(name: str, document: object) -> tuple[str, bytes]:
    """Its path and content, as `store.files` would write it."""
    body = json.dumps(document).encode()
    return f"/data/{name}", b"fluegas %s 1 %08x\n" % (name.encode(), zlib.crc32(body)) + body


def site_line(index: int) -> str:
    return f"Family Robertson {index}\t{index % 90} Station Road, Leeds LS1 4DY\tVitola 200\t\t24"


def data_files() -> dict[str, bytes]:
    """What the instrument needs on its flash for every screen to have something to show."""
    listed = [dict(sites.parse(site_line(index))) for index in range(_SITES)]
    return dict([data_file("calculators", ENTRIES), (sites.PATH, site_list.pack(listed))])


def plan(quick: bool = False) -> Plan:
    """`quick` keeps to the everyday screens that are two keys from the live pages."""
    found = Plan()
    with Simulator() as simulator:
        scout = _Scout(simulator)
        code_seen: set[str] = set()
        for route, stop in scout.search(_QUICK_ROUTE if quick else _LONGEST_ROUTE):
            found.every[route] = stop.name
            if stop.everyday:
                found.everyday[route] = stop.name
            if not stop.code <= code_seen and (stop.everyday or not quick):
                found.brief[route] = stop.name
            code_seen |= stop.code
        found.newest_record = scout.route_to("Records|") or ()
        if not quick:
            _add_detours(found, scout)
    # The fuel check needs good readings, which the last rows of the menu take away.
    for routes in (found.every, found.brief, found.everyday):
        for route in sorted(routes, key=lambda at: (0,) if guide.FUEL_CHECK in at else at):
            routes[route] = routes.pop(route)
    return found


def _add_detours(found: Plan, scout: "_Scout") -> None:
    routes = {line: scout.route_to(line) for line in _DETOURS.split("\n")}
    for line, route in (routes | {"the fuel check": (0, guide.FUEL_CHECK)}).items():
        if route and (stop := scout.go(route)):
            found.every[route] = found.brief[route] = stop.name
        else:
            found.missed.append(line)
    for file in sorted((paths.PACKAGE_DIR / "ui" / "screens").glob("[a-z]*.py")):
        if f"fluegas.ui.screens.{file.stem}" not in scout.loaded:
            found.missed.append(file.stem)


def find_routes(brief: bool = False) -> tuple[dict[Route, str], list[str]]:
    """A named route to each different screen, and what was not reached."""
    found = plan()
    return found.brief if brief else found.every, found.missed


def follow(tourist: Tourist, routes: dict[Route, str]) -> Iterator[str]:
    """Stop at each screen, and at each of its pages, with its name."""
    here: Route = ()
    depths = [tourist.guide("depth")]
    for route, name in routes.items():
        tourist.where = f"BACK, on the way to {name}"
        while here != route[: len(here)]:
            here = here[:-1]
            tourist.press("back")
            if depths.pop() != depths[-1] + 1 or tourist.guide("depth") != depths[-1]:
                # BACK does not simply lead back from there.
                tourist.guide("go_home")
                here, depths = (), depths[:1]
        tourist.where = name
        for row in route[len(here) :]:
            tourist.guide("select", row)
            tourist.press("ok")
            depths.append(tourist.guide("depth"))
        here = route
        pages = tourist.guide("pages")
        for page in range(pages):
            yield name if pages == 1 else f"{name}, page {page + 1}"
            tourist.where = f"DOWN on {name}"
            tourist.press("down")
    tourist.guide("go_home")


def run_flue_test(tourist: Tourist) -> None:
    tourist.where = "a flue-gas test"
    run_test(tourist, _FLUE_TEST)


def run_test(tourist: Tourist, route: Route) -> None:
    """From the live pages to the test's result, with OK to whatever it asks."""
    for row in route:
        tourist.guide("select", row)
        tourist.press("ok")
    for _ in range(_TEST_PATIENCE_S):
        state = tourist.guide("test_state")
        if state == guide.NO_TEST:
            return
        if state == guide.TEST_ASKING:
            tourist.press("ok")
        tourist.wait(1)
    raise UserError(
        f"{tourist.where} did not end in {_TEST_PATIENCE_S} s; try it in `fluegas sim`"
    )


class SimulatedTourist:
    """The simulated instrument, zeroed and steady in flue gas."""

    where = ""

    def __init__(self, simulator: Simulator) -> None:
        self.simulator = simulator
        simulator.wait(2)
        self.ui = simulator.module("fluegas.app").running.ui
        simulator.wait_until(lambda: self.guide("is_measuring"))
        simulator.gas(**FLUE_GAS)
        simulator.wait(30)

    def press(self, key: str) -> None:
        self.simulator.press(key)

    def wait(self, seconds: float) -> None:
        self.simulator.wait(seconds)

    def guide(self, function: str, number: int = 0) -> int:
        return int(getattr(guide, function)(self.ui, number))


class _Scout(SimulatedTourist):
    """Tries routes, and keeps a record of what the firmware loads."""

    def __init__(self, simulator: Simulator) -> None:
        for path, content in data_files().items():
            simulator.flash.write_bytes(path, content)
        super().__init__(simulator)
        self._modules: dict[str, object] = simulator.module("sys").modules
        self.loaded = set(self._modules)
        self._settings = dict(simulator.instrument.settings)

    def search(self, longest: int) -> Iterator[tuple[Route, _Stop]]:
        """Breadth first, so each kind of screen is found by its shortest route."""
        seen: set[object] = set()
        waiting: deque[Route] = deque([()])
        while waiting:
            route = waiting.popleft()
            if (stop := self.go(route)) and stop.kind not in seen:
                seen.add(stop.kind)
                yield route, stop
                if len(route) < longest:
                    waiting.extend((*route, row) for row in range(stop.rows))

    def route_to(self, labels: str) -> Route | None:
        """From the menu, by how each row's label starts; None if there is no such row."""
        route: Route = (0,)
        self.go(route)
        for label in labels.split("|"):
            rows = getattr(self.ui.screens[-1], "rows", ()) if label else [("",)]
            row = next((at for at in range(len(rows)) if rows[at][0].startswith(label)), None)
            if row is None:
                return None
            route += (row,)
            self._pick(row)
        return route

    def go(self, route: Route) -> _Stop | None:
        """None if the last key led back."""
        ui = self.ui
        self.guide("go_home")
        for name, value in self._settings.items():
            if ui.instrument.settings[name] != value:
                ui.instrument.configure(name, value)
        self.wait(0.2)
        before, loaded = ui.screens[:], set[str]()
        for row in route:
            before = ui.screens[:]
            loaded = self._pick(row)
        screen = ui.screens[-1]
        if screen in before[:-1] or (route and len(ui.screens) == 1):
            return None

        name = type(screen).__name__
        in_a_test = self.guide("test_state") != guide.NO_TEST
        from_menu = type(before[-1]).__name__ == "MainMenu"
        label = before[-1].rows[before[-1].selected][0] if from_menu else ""
        everyday = not route or name == "MainMenu" or label == "Fuel" or (from_menu and in_a_test)
        steps = "".join(f".{row + 1}" for row in route)
        return _Stop(
            name=f"{label if everyday and label else screen.title or name} [0{steps}]",
            kind=(name, screen.ok_hint, frozenset(loaded), route if everyday else None),
            code={name, *loaded},
            everyday=everyday,
            rows=_rows_to_try(screen),
        )

    def _pick(self, row: int) -> set[str]:
        """Returns the modules that it needs."""
        self.guide("select", row)
        self.simulator.module("fluegas.loader").forget()
        before = set(self._modules)
        self.press("ok")
        self.loaded |= self._modules.keys()
        # A package is never forgotten, so it would tell only which screen came first.
        return {name for name in self._modules.keys() - before if not _is_package(name)}


def _rows_to_try(screen: Any) -> int:
    """Rows that come from flash are all alike."""
    rows = getattr(screen, "rows", None) if hasattr(screen, "on_pick") else None
    return len(rows) if isinstance(rows, list) else 1


def _is_package(name: str) -> bool:
    return paths.PACKAGE_DIR.joinpath(*name.split(".")[1:]).is_dir()
