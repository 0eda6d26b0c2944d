"""The built-in modules that the firmware may import, and no others."""

import importlib
import secrets
import sys
import traceback
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from fluegas_host.sim.runtime import errors, serial
from fluegas_host.sim.runtime.files import Files
from fluegas_host.sim.runtime.machine import machine_names
from fluegas_host.sim.runtime.pio import rp2_names
from fluegas_host.sim.runtime.processor import Processor
from fluegas_host.sim.runtime.rmt import esp32_names

TICKS_PERIOD = 1 << 30
_CALL_S = 10e-6  # reading the time takes some, so that a loop which waits for it ends

# CPython's own, cut down to the names that MicroPython has too.
_BORROWED = {
    "array": "array",
    "binascii": "a2b_base64 b2a_base64 crc32 hexlify unhexlify",
    "collections": "OrderedDict deque namedtuple",
    "hashlib": "sha1 sha256",
    "heapq": "heapify heappop heappush",
    "io": "BytesIO IOBase StringIO",
    "json": "dump dumps load loads",
    "math": "acos asin atan atan2 ceil copysign cos degrees e erf exp expm1 fabs floor fmod frexp "
    "inf isclose isfinite isinf isnan ldexp log log10 log2 modf nan pi pow radians sin sqrt tan "
    "tanh trunc",
    "re": "compile match search sub",
    "struct": "calcsize pack pack_into unpack unpack_from",
}


def _unchanged(value: Any) -> Any:
    return value


def _time_names(cpu: Processor, ticks_start_ms: int) -> dict[str, Any]:
    clock, mask, half = cpu.clock, TICKS_PERIOD - 1, TICKS_PERIOD // 2
    zero_s = cpu.started_s - ticks_start_ms / 1000

    def ticks(per_second: int) -> int:
        cpu.spend(_CALL_S)
        return int((clock.now_s - zero_s) * per_second) & mask

    def ticks_add(start: int, delta: int) -> int:
        if not -half < delta < half:
            raise OverflowError("ticks interval overflow")
        return (start + delta) & mask

    return {
        "ticks_ms": lambda: ticks(1000),
        "ticks_us": lambda: ticks(1_000_000),
        "ticks_add": ticks_add,
        "ticks_diff": lambda end, start: ((end - start + half) & mask) - half,
        "sleep": cpu.sleep,
        "sleep_ms": lambda ms: cpu.sleep(ms / 1000),
        "sleep_us": lambda us: cpu.spend(max(0, us) / 1e6),
    }


def _sys_names(
    cpu: Processor, link: serial.SerialLink, on_error: Callable[[Exception], None]
) -> dict[str, Any]:
    port = serial.TextPort(serial.BinaryPort(cpu, link))

    def print_exception(error: BaseException, file: Any = port) -> None:
        if isinstance(error, Exception):
            on_error(error)
        file.write("Traceback (most recent call last):\n")
        for frame, line in traceback.walk_tb(error.__traceback__):
            if "__micropython__" in frame.f_builtins:
                name = frame.f_globals["__file__"]
                file.write(f'  File "{name}", line {line}, in {frame.f_code.co_name}\n')
        file.write(f"{type(error).__name__}: {error}\n")

    def exit_program(code: int = 0) -> None:
        raise SystemExit(code)

    return {
        "stdin": port,
        "stdout": port,
        "stderr": port,
        "platform": cpu.port.platform,
        "implementation": SimpleNamespace(
            name=sys.implementation.name,  # the firmware asks, to know whether viper is real
            _machine=cpu.port.machine,
        ),
        "maxsize": 2**31 - 1,
        "byteorder": "little",
        "path": ["", ".frozen", "/lib"],
        "print_exception": print_exception,
        "exit": exit_program,
    }


def builtin_modules(
    cpu: Processor,
    link: serial.SerialLink,
    files: Files,
    ticks_start_ms: int,
    on_error: Callable[[Exception], None],
) -> dict[str, dict[str, Any]]:
    """Each module's names. The heap is not modelled: locking it and collecting do nothing."""
    modules = {
        module: {name: getattr(importlib.import_module(module), name) for name in names.split()}
        for module, names in _BORROWED.items()
    }
    numbers = ("EPERM", "ENOENT", "EIO", "EBADF", "EEXIST", "ENODEV", "EISDIR", "EINVAL")
    timed_out = errors.ETIMEDOUT if cpu.port.is_rp2 else errors.ESP32_ETIMEDOUT
    if cpu.port.is_rp2:
        modules["rp2"] = rp2_names(cpu)
    else:
        modules["esp32"] = esp32_names(cpu)
    return modules | {
        "builtins": {"__import__": None, "open": None},  # the sandbox's own stay in force
        "errno": {name: getattr(errors, name) for name in numbers} | {"ETIMEDOUT": timed_out},
        "gc": {
            **dict.fromkeys(("collect", "enable", "disable", "threshold"), lambda *_: None),
            "mem_alloc": lambda: 0,
            "mem_free": lambda: cpu.port.free_bytes,
        },
        "machine": machine_names(cpu),
        "micropython": {
            **dict.fromkeys(("const", "native", "viper"), _unchanged),
            **dict.fromkeys(("heap_lock", "heap_unlock"), lambda: 0),
            "alloc_emergency_exception_buf": lambda size: None,
            "kbd_intr": lambda byte: setattr(link, "interrupt_byte", byte),
        },
        "os": files.os_names(),
        "random": {"getrandbits": secrets.randbits},  # a board seeds it from noise at each start
        "select": {
            **{
                name: getattr(serial, name) for name in ("POLLIN", "POLLOUT", "POLLERR", "POLLHUP")
            },
            "poll": lambda: serial.Poll(cpu),
        },
        "sys": _sys_names(cpu, link, on_error),
        "time": _time_names(cpu, ticks_start_ms),
        "vfs": {
            "mount": lambda filesystem, path: filesystem.mount(False, False),
            "umount": lambda path: None,
        },
    }
