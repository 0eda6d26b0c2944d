"""Lets one source run under CPython and under MicroPython's native and viper emitters.

MicroPython's compiler recognises `const(...)`, `@micropython.viper` and the pointer casts by
name, wherever they were imported from. Everywhere else they must simply do nothing.
"""

try:
    import micropython as _runtime  # type: ignore[import-not-found,unused-ignore]

    heap_lock: "Any" = _runtime.heap_lock
    heap_unlock: "Any" = _runtime.heap_unlock
    stack_use: "Any" = getattr(_runtime, "stack_use", int)
except ImportError:
    heap_lock = heap_unlock = stack_use = int

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias, TypeVar

    T = TypeVar("T")
    ptr8: TypeAlias = Any
    ptr32: TypeAlias = Any


def const(value: "T") -> "T":
    return value


if not TYPE_CHECKING:
    ptr8 = ptr32 = const


class micropython:
    native = viper = staticmethod(const)
