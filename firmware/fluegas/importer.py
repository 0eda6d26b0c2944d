"""Takes the place of MicroPython's `__import__` while the instrument runs.

The stock one searches every interned name twice for each part of a dotted name, even if the module
is loaded. It also interns each file's path, for good: 10 KB in all. So every module is read
through one path, and is given its own name before its first line runs.

Nested imports would leave none of a Pico's 8 KB of stack for the watch on the alarm. So where the
stack is short, what a module imports is loaded before it, and not within it.
"""

import builtins
import sys
from errno import ENOENT

import vfs

from fluegas import holders, loader, vigil
from fluegas.calc.emitter import const, stack_use

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from io import IOBase
    from types import ModuleType

    from fluegas_firmware import Modules

_MOUNT = "/next"
_ALIAS = "_"
_A_FILE = (0x8000, 0, 0, 0, 0, 0, 0, 0, 0, 0)

_NESTING_CALLS = const(14)  # for an import within this one, and for the watch within that

_stock_import, _stock_open = builtins.__import__, builtins.open
_under_way: list[str] = []  # each is imported by the one before it


class _NextModule:
    """A filesystem whose only file, `_.mpy`, is the module that is about to be loaded."""

    modules: "Modules"
    start = 0

    def mount(self, read_only: bool, make: bool) -> None:
        pass

    def umount(self) -> None:
        pass

    def stat(self, path: str) -> "tuple[int, ...]":
        if path not in ("/_", "/_.mpy"):  # to refuse the first, as a folder, would take longer
            raise OSError(ENOENT)
        return _A_FILE

    def open(self, path: str, mode: str) -> "IOBase":
        module = sys.modules[_under_way[-1]] = sys.modules.pop(_ALIAS)
        module.__name__ = _under_way[-1]
        return self.modules.read_from(self.start)


_next = _NextModule()


def install(modules: "Modules") -> None:
    vigil.weigh_stack()
    loader.weigh_heap()
    _next.modules = modules
    vfs.mount(_next, _MOUNT)
    sys.path.insert(0, _MOUNT)
    builtins.__import__ = _import  # type: ignore[assignment]
    builtins.open = loader.open_file  # type: ignore[assignment]


def remove() -> None:
    builtins.__import__, builtins.open = _stock_import, _stock_open
    vfs.umount(_MOUNT)


def _import(
    name: str, scope: None = None, _: None = None, members: "Sequence[str]" = (), level: int = 0
) -> "ModuleType":
    """A module only defines things, so one that fails for want of room can be loaded again."""
    holders.note_import(stack_use(), name, members)
    vigil.keep()  # long work imports as it goes, and so need not know of the alarm
    is_nested, has_recovered = bool(_under_way), False
    while name not in sys.modules and not level:
        try:
            _load(name)
            break
        except BaseException as error:
            if is_nested:
                raise
            _abandon()
            if has_recovered or not isinstance(error, MemoryError):
                raise
            has_recovered = True
            loader.recover()
    if members and name in sys.modules:
        return sys.modules[name]
    return _stock_import(name, scope, None, members, level)


def _load(name: str) -> None:
    """Nothing, if it is no module of the firmware file: a package, say, or a built-in one."""
    may_nest = vigil.has_stack_for(_NESTING_CALLS)
    waiting, looked_into = [name], []
    while waiting:
        name = waiting.pop()
        if name in sys.modules:
            continue
        start, size = _next.modules.find(b"/" + name.encode().replace(b".", b"/") + b".mpy")
        if size and not (may_nest or name in looked_into):
            looked_into.append(name)
            imports = _next.modules.imports_of(start + size)
            holders.wanted += imports
            if not all(map(sys.modules.get, imports)):
                waiting += [name] + imports
                continue
        if size:
            _under_way.append(name)
            _prepare(name, start, size)
            _register(_stock_import(_ALIAS))
    if not _under_way:
        holders.wanted.clear()


def _prepare(name: str, start: int, size: int) -> None:
    loader.before_loading(size)
    vigil.keep()
    package = name.rpartition(".")[0]
    if package and package not in sys.modules:
        _stock_import(package)
    _next.start = start


def _register(module: "ModuleType") -> None:
    name = _under_way[-1]
    package, _, leaf = name.rpartition(".")
    sys.modules[name] = module
    if package:
        setattr(sys.modules[package], leaf, module)
    vigil.keep()
    _under_way.pop()


def _abandon() -> None:
    """Drop the modules that are half loaded."""
    holders.wanted.clear()
    while _under_way:
        sys.modules.pop(_under_way.pop(), None)
    sys.modules.pop(_ALIAS, None)
