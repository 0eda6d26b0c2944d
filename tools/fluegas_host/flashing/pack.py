"""Packs compiled modules into one file, as firmware/fluegas_firmware.py describes and reads it."""

import struct
import zlib
from itertools import accumulate
from pathlib import PurePosixPath

from fluegas_host.errors import UserError

FIRMWARE = "/fluegas_firmware.mpy"
_KEY_MASK = 0x3FFFFFFF
_BOARD_NAME_BYTES = 16


def pack(
    head: bytes,
    modules: dict[str, bytes],
    board: str,
    imports: dict[str, list[str]] | None = None,
) -> bytes:
    """`head` is the compiled reader, and `modules` are .mpy files by their paths.

    `imports` is what `imports_by_module` gives for their sources.
    """
    if len(board.encode()) > _BOARD_NAME_BYTES:
        raise UserError(f"the board's name {board} is longer than {_BOARD_NAME_BYTES} letters")
    folders = {str(folder) for path in modules for folder in PurePosixPath(path).parents}
    unsorted = dict.fromkeys(sorted(folders), b"")
    for path, compiled in modules.items():
        names = " ".join((imports or {}).get(path.removesuffix("mpy") + "py", [])).encode()
        unsorted[path] = compiled + names + struct.pack("<H", len(names))
    entries = {path: unsorted[path] for path in sorted(unsorted, key=_key)}
    _check_keys(list(unsorted))
    starts = accumulate(map(len, entries.values()), initial=len(head))
    index = [*map(_key, entries), *starts]
    content = b"".join([head, *entries.values(), struct.pack(f"<{len(index)}I", *index)])
    content += struct.pack(f"<{_BOARD_NAME_BYTES}sI", board.encode(), len(entries))
    return content + struct.pack("<I", zlib.crc32(content))


def _key(path: str) -> int:
    return zlib.crc32(path.encode()) & _KEY_MASK


def _check_keys(paths: list[str]) -> None:
    """The board knows only keys, and `import` tries each name as a folder, a .py and a .mpy."""
    owners: dict[int, str] = {}
    for path in paths:
        stem = path.removesuffix(".mpy") if path.endswith(".mpy") else f"{path}/__init__"
        for tried in (path, stem, f"{stem}.py", f"{stem}.mpy"):
            if (owner := owners.setdefault(_key(tried), tried)) != tried:
                raise UserError(f"{owner} and {tried} have the same hash; rename one of them")
