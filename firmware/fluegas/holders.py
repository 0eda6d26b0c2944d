"""Works out which modules are in use. To forget one of those would only load a second copy."""

import gc
import sys

from fluegas.calc.emitter import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container, Iterable

_HALF_A_CALL_BYTES = const(128)  # of stack

users: "Callable[[], list[object]]" = list  # the open screens and the running jobs
wanted: list[str] = []  # loaded ahead of the module that imports them

# The imports of the calls that may not have returned: depth of stack, module and members.
_imports: "list[tuple[int, str, object]]" = []
_being_built: list[object] = []


def note_import(depth: int, name: str, members: object) -> None:
    """A call holds what it imports. It has returned once an import comes from higher up.

    One from the same depth may be another call's, so only the latest at each depth is kept.
    """
    # MicroPython imports a package's members one by one, for the same statement, and gives True.
    note_return(depth if members is True else depth - 2 * _HALF_A_CALL_BYTES)
    _imports.append((depth, name, members))


def note_return(depth: int) -> None:
    """Every call that was deeper than this has returned."""
    while _imports and _imports[-1][0] > depth + _HALF_A_CALL_BYTES:
        _imports.pop()


def note_building(user: object) -> None:
    """For one that `users` does not know of yet."""
    _being_built.append(user)


def note_loop() -> None:
    """All calls have returned."""
    note_return(-2 * _HALF_A_CALL_BYTES)
    while _being_built:  # `clear` would allocate
        _being_built.pop()


def held_by_calls() -> list[object]:
    held: list[object] = []
    for _, name, members in _imports:
        module = sys.modules.get(name)
        if isinstance(members, tuple) and hasattr(module, "__path__"):
            held += [getattr(module, member, None) for member in members]
        else:
            held.append(module)
    return held


def in_use(resident: "Container[str]", also: "Iterable[str]" = ()) -> list[str]:
    """The modules that calls and `users` hold, and `also`, and those that these have imported."""
    names: list[str] = []

    def add(found: "Iterable[str]") -> None:
        for name in found:
            if name in sys.modules and name not in resident and name not in names:
                names.append(name)

    def add_homes(values: "Iterable[object]") -> None:
        add(set(map(_home_of, values)))

    add(also)
    add(wanted)
    add_homes(held_by_calls())
    for user in users() + _being_built:
        add_homes((user,))
        add_homes(_parts_of(user))
        for part in _parts_of(user):
            if _home_of(part) not in resident:  # a job, say, but not the instrument
                add_homes(_parts_of(part))
    for name in names:  # which grows meanwhile
        if not hasattr(sys.modules[name], "__path__"):
            add_homes(_parts_of(sys.modules[name]))
    return names


def _parts_of(holder: object) -> "Iterable[object]":
    return holder.__dict__.values() if hasattr(holder, "__dict__") else ()


def _home_of(value: object) -> str:
    """The name of the module that this keeps alive, or ""."""
    if isinstance(value, type(gc)):  # a module
        return value.__name__
    scope = getattr(value, "__globals__", None)
    name: str = scope["__name__"] if scope else getattr(value, "__module__", "")
    return name
