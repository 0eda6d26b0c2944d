"""Compiles the firmware for a chip with mpy-cross."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import mpy_cross

from fluegas_host import paths
from fluegas_host.errors import UserError
from fluegas_host.flashing.imports import imports_by_module
from fluegas_host.flashing.mpy import names_in, with_names
from fluegas_host.flashing.pack import FIRMWARE, pack
from fluegas_host.flashing.slim import Slimmed, slim

MAIN = "/main.py"
NAMES = "/fluegas/names.mpy"
# The console, the calculators and calibration: most visits never meet their names.
_SELDOM_USED = re.compile("/(console|desk|forms|cal|rulebook)/")
STUBS = ("/fluegas.py", "/boards.py")
MANIFEST = "/firmware.json"  # of the layout with a file for each module, which an update removes


@dataclass(frozen=True)
class Chip:
    name: str  # the last word of `sys.implementation._machine`
    architecture: str  # mpy-cross's name for it
    architecture_code: int  # MicroPython's number for the same
    download: str  # MicroPython's name for the stock build
    has_psram: bool = False  # and so needs that build's SPIRAM variant


CHIPS = {
    "pico": Chip("RP2040", "armv6m", 4, "RPI_PICO"),
    "esp32": Chip("ESP32", "xtensawin", 10, "ESP32_GENERIC"),
    # The RP2040's native code, which an RP2350 runs too, is the one that has been emulated.
    "pico2": Chip("RP2350", "armv6m", 4, "RPI_PICO2"),
    "esp32-wrover": Chip("ESP32", "xtensawin", 10, "ESP32_GENERIC", has_psram=True),
}


def sources(board: str) -> dict[str, Path]:
    """Every module that the board needs, by its path there."""
    other_boards = {paths.board_file(other) for other in CHIPS if other != board}
    found = {"/start.py": paths.START_FILE}
    for package, folder in (("fluegas", paths.PACKAGE_DIR), ("boards", paths.BOARDS_DIR)):
        for file in sorted(folder.rglob("*.py")):
            if file not in other_boards:
                found[f"/{package}/{file.relative_to(folder).as_posix()}"] = file
    return found


def slim_firmware(board: str) -> Slimmed:
    """The source that goes to the compiler, by its path on the board."""
    files = sources(board)
    names = {path: path[1:-3].removesuffix("/__init__").replace("/", ".") for path in files}
    try:
        slimmed = slim({names[path]: file.read_bytes() for path, file in files.items()})
    except SyntaxError as error:
        raise UserError(f"{error.filename}, line {error.lineno}: {error.msg}") from None
    return Slimmed({path: slimmed.sources[names[path]] for path in files})


def compile_modules(board: str) -> dict[str, bytes]:
    """Each module's .mpy, by its path within the firmware file."""
    return _compiled(slim_firmware(board), board)


def _compiled(slimmed: Slimmed, board: str) -> dict[str, bytes]:
    modules = {
        path.removesuffix(".py") + ".mpy": compile_module(path, source, CHIPS[board])
        for path, source in slimmed.sources.items()
        # MicroPython imports a folder that has no __init__, and is spared loading one.
        if not path.endswith("/__init__.py") or source.split() != ["pass"]
    }
    usual = [module for path, module in modules.items() if not _SELDOM_USED.search(path)]
    names = {name for module in usual for name in names_in(module)}
    return modules | {NAMES: with_names(modules[NAMES], sorted(names))}


def build(board: str) -> dict[str, bytes]:
    """The contents of the files to put on the board, by their paths there."""
    source = slim({paths.HEAD_FILE.stem: paths.HEAD_FILE.read_bytes()}).sources[
        paths.HEAD_FILE.stem
    ]
    head = compile_module(f"/{paths.HEAD_FILE.name}", source, CHIPS[board])
    slimmed = slim_firmware(board)
    return {
        FIRMWARE: pack(head, _compiled(slimmed, board), board, imports_by_module(slimmed.sources)),
        **dict.fromkeys(STUBS, paths.STUB_FILE.read_bytes()),
        MAIN: paths.MAIN_FILE.read_bytes(),
    }


def compile_module(path: str, source: str, chip: Chip) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, Path(path).name)
        file.write_text(source, encoding="utf-8")
        # The name for tracebacks is kept for ever, so it is one that an import keeps anyway.
        name = path[1:].removesuffix(".py").replace("/", ".")
        _mpy_cross(path, f"-march={chip.architecture}", "-s", name, file)
        compiled = file.with_suffix(".mpy").read_bytes()
    # A module's constants follow its names in one block. With none, and names that fill the block,
    # their pointer is that of whatever lies next, which the collector then never frees.
    names, constants = compiled[4:6]
    if names < 128 and not constants and (names + 1) // 2 % 4 == 0:
        return compile_module(path, source + "\n[...]\n", chip)
    return compiled


def mpy_abi() -> tuple[int, int]:
    """The version and sub-version of the .mpy files that the compiler writes."""
    version, sub_version = re.findall(r"mpy v(\d+)\.(\d+)", _mpy_cross("--version", "--version"))[
        0
    ]
    return int(version), int(sub_version)


def _mpy_cross(subject: str, *arguments: str | Path) -> str:
    process = mpy_cross.run(*arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    output: str = process.communicate()[0].decode(errors="replace")
    if process.returncode:
        raise UserError(f"mpy-cross failed on {subject}: {' '.join(output.split())}")
    return output
