"""Gives the heap back that imported code takes, when the heap runs short.

An object keeps its own module's code alive, so forgetting a module is safe: the next `import`
loads it again. What follows for modules that are not resident: no module-level state, and no
class that another module catches or asks `isinstance` about.
"""

import gc
import sys

from fluegas import holders, vigil
from fluegas.calc.emitter import const, stack_use

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container
    from types import ModuleType
    from typing import TypeVar

    T = TypeVar("T")

_SMALL_HEAP_BYTES = const(200 * 1024)  # free at the start: an ESP32 without PSRAM, or a Pico W
_LARGE_HEAP_BYTES = const(400 * 1024)  # a Pico 2, or an ESP32 with PSRAM
_ROOM_BYTES = const(42 * 1024)  # free before heavy work; generous, as most is in small pieces
_LEAST_BYTES = const(38 * 1024)  # free in the middle of it
_FAVOURED_ROOM_BYTES = const(14 * 1024)  # free beside the everyday code, whose keys need little
_BLOCK_BYTES = const(6 * 1024)  # free in one piece, for a file or an answer
_UNTOUCHED_BYTES = const(15 * 1024)  # that garbage must not reach
_MOST_GARBAGE_BYTES = const(72 * 1024)
_STEP_BYTES = const(8 * 1024)  # the least between two collections
_FORGETTING_CALLS = const(6)
_RESERVE_BYTES = const(2048)

SHORT = "Memory is short: go back to the live pages and try again."

heap_is_small = False  # so that time gives way to room
heap_is_large = False  # so that nothing need be forgotten in good time
untidy = False  # work has begun since `tidy`
favoured: list[str] = []  # the everyday code, which goes last; empty once it has gone

_stock_open = open
_resident: set[str] = set()
_reserve = [bytearray(_RESERVE_BYTES)]  # for forgetting itself, a file, or a module's longest text
_counts_at_tidy = 0, 0  # of modules, and of their users
_free_bytes = 0  # at the last count, less the code that has loaded since
_count_again_bytes = 0


def weigh_heap() -> None:
    global heap_is_small, heap_is_large
    gc.collect()
    heap_is_small = _count() < _SMALL_HEAP_BYTES
    heap_is_large = _free_bytes > _LARGE_HEAP_BYTES


def has_room(size_bytes: int = _ROOM_BYTES) -> bool:
    if _count() >= size_bytes:
        return True
    gc.collect()
    return _count() >= size_bytes


def had_room(size_bytes: int = _ROOM_BYTES) -> bool:
    """From the last count, which takes no time."""
    return _free_bytes >= size_bytes


def _count() -> int:
    """The free bytes, which take a Pico 8 ms to count. They set the pace until the next count."""
    global _free_bytes, _count_again_bytes
    vigil.keep()  # making room counts and collects several times over
    _free_bytes = gc.mem_free()
    # Loading takes more heap than the code's size, so the next count comes before the limit.
    _count_again_bytes = _free_bytes - max(_STEP_BYTES // 2, (_free_bytes - _least()) * 2 // 3)
    # Whatever survives among garbage stays where it is, for good if it is a name. Collecting
    # before the top of the heap is reached keeps that in one piece. Everyday keys leave no names.
    garbage_bytes = max(_STEP_BYTES, _free_bytes - _UNTOUCHED_BYTES)
    if favoured:
        garbage_bytes = _MOST_GARBAGE_BYTES
    gc.threshold(_STEP_BYTES if heap_is_small else min(garbage_bytes, _MOST_GARBAGE_BYTES))
    return _free_bytes


def _least() -> int:
    return _FAVOURED_ROOM_BYTES if favoured else _LEAST_BYTES


def begin_work() -> None:
    """A key or a command, which `tidy` is to follow."""
    global untidy
    untidy = True
    holders.note_loop()


def tidy() -> None:
    """For spare time, so that the next key need not wait for it."""
    global untidy, _counts_at_tidy
    begin_work()
    # To find what is unused takes 0.1 s, in which a quick tap on the next key would be missed.
    modules, users = _counts_at_tidy
    may_have_unused = len(sys.modules) > modules or len(holders.users()) < users
    if favoured and may_have_unused and not has_room():
        forget_all_but_favoured()
    if not (favoured and has_room(_FAVOURED_ROOM_BYTES)):
        make_room()
    _counts_at_tidy = len(sys.modules), len(holders.users())
    _restock()
    gc.collect()
    _count()
    untidy = False


def make_room() -> None:
    """Call it before work that needs much. While there is room, all that was loaded stays."""
    global untidy
    untidy = True
    if not (has_room() and _has_block()):
        forget_unused()


def _has_block() -> bool:
    try:
        bytearray(_BLOCK_BYTES)
    except MemoryError:
        return False
    return True


def _restock() -> None:
    if not _reserve and had_room(_FAVOURED_ROOM_BYTES):
        try:
            _reserve.append(bytearray(_RESERVE_BYTES))
        except MemoryError:
            pass


def end_stage() -> None:
    """Call it between the stages of heavy work, so that one's code can give way to the next's."""
    holders.note_return(stack_use())
    vigil.keep()  # within a stage the stack may be too short for it
    if heap_is_small:
        forget_unused()


def before_loading(size_bytes: int) -> None:
    """Told of each module by `importer`, since one key may import more than would fit."""
    global _free_bytes, untidy
    untidy = True
    _free_bytes -= size_bytes
    if _free_bytes < _count_again_bytes and vigil.has_stack_for(_FORGETTING_CALLS):
        _give_way(size_bytes)


def _give_way(size_bytes: int) -> None:
    """Spare time has already forgotten all else, so the everyday code must go too."""
    if not has_room(_least() + size_bytes):
        forget_unused()


def favour_loaded(but: "Container[str]") -> None:
    favoured[:] = [name for name in sys.modules if name not in _resident and name not in but]


def keep_loaded(but: str) -> None:
    """Make what is imported so far resident, except the boards' modules and those named."""
    left_out = but.split()
    for name in sys.modules:
        if name not in left_out and not name.startswith("boards"):
            _resident.add(name)


def keep(name: str) -> None:
    """For a script's native code: an ESP32 never frees that, so it must be loaded only once."""
    if sys.platform != "rp2":
        _resident.add(name)


def recover() -> None:
    """After a MemoryError: free all that can be."""
    _reserve.clear()
    forget_unused()


def open_file(path: str, mode: str = "r") -> object:
    """It takes the place of `open`: a file needs 1.2 KB in one piece, which a heap may lack."""
    try:
        return _stock_open(path, mode)
    except MemoryError:
        _reserve.clear()
        if vigil.has_stack_for(_FORGETTING_CALLS):
            forget_unused()
    return _stock_open(path, mode)


def or_refuse(work: "Callable[[], T]") -> "T":
    """For work whose caller has an answer to ValueError: running out of heap becomes one too."""
    try:
        return work()
    except MemoryError:
        recover()
    raise ValueError("memory ran short")


def forget_all_but_favoured() -> bool:
    """True if there was anything to forget."""
    return _forget_all_but(holders.in_use(_resident, favoured))


def forget_unused() -> None:
    favoured.clear()
    try:
        if _forget_all_but(holders.in_use(_resident)):
            vigil.keep()
            gc.collect()
            _count()
    except MemoryError:  # no piece is large enough even to list the modules
        if _reserve:
            recover()


def forget() -> None:
    """Drop every module of ours that is not resident."""
    favoured.clear()
    _forget_all_but(())


def _forget_all_but(spared: "Container[str]") -> bool:
    """True if there was anything to forget."""
    names = [name for name in sys.modules if name not in spared and _can_forget(name)]
    for name in names:
        del sys.modules[name]
        package, leaf = name.rsplit(".", 1)
        if hasattr(sys.modules.get(package), leaf):
            delattr(sys.modules[package], leaf)
    return bool(names)


def _can_forget(name: str) -> bool:
    if not _resident or name in _resident or not name.startswith(("fluegas.", "boards.")):
        return False
    return not hasattr(sys.modules[name], "__path__")  # to find a package again costs time


def load(name: str) -> "ModuleType":
    """The module `fluegas.<name>`, for scripts. The firmware imports, which mypy can follow."""
    name = "fluegas." + name
    __import__(name)
    return sys.modules[name]
