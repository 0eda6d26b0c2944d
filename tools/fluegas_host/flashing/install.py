"""Replaces the firmware on a board: a copy, a check and a rename.

Until the rename the old firmware is whole, and after it the new one is. Only a board with no room
for both loses the old one before the copy, and asks for flashing if that is interrupted.
"""

import base64
import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from mpremote.transport_serial import SerialTransport

from fluegas_host.errors import UserError
from fluegas_host.flashing.build import MAIN, MANIFEST, STUBS
from fluegas_host.flashing.session import ask

STAGING = "/fluegas.new"
CODE_FOLDERS = ("/fluegas", "/boards")  # of the layout with a file for each module
_CHUNK_BYTES = 3072
_SPARE_BLOCKS = 8  # for the staging folder, and for littlefs's own copy-on-write
_POINTER_BYTES = 8  # littlefs links a file's blocks with two pointers in each, on average

Progress = Callable[[int, int], None]  # bytes copied, bytes to copy


@dataclass
class Outcome:
    copied: int = 0
    removed: int = 0
    kept_main: str | None = None  # where someone else's main.py went
    kept_others: list[str] = field(default_factory=list)  # and such files as had a stub's name


def install(link: SerialTransport, files: dict[str, bytes], progress: Progress) -> Outcome:
    """`link` is at the raw REPL, with the watchdog out of the way."""
    link.exec(Path(__file__).with_name("on_board.py").read_bytes())
    _remove(link, _sizes(link, STAGING))  # what an interrupted attempt has left
    present = _sizes(link, *files)
    stale = {path: size for path, size in _loose_modules(link).items() if path not in files}
    # main.py comes last: the one on the board starts the firmware that is there until then.
    changed = {
        path: files[path]
        for path in sorted(files, key=lambda path: path == MAIN)
        if path not in present or not _holds(link, path, files[path])
    }
    outcome = Outcome(copied=len(changed), removed=len(stale))

    if changed:
        # Not the scripts, which may be someone else's.
        replaced = {path: present[path] for path in (changed.keys() & present) - {MAIN, *STUBS}}
        if not _has_room(link, changed, freed=stale | replaced):
            _remove(link, stale | replaced)
            stale = {}
        _stage(link, changed, progress)
    for path in changed:
        if path == MAIN and MAIN in present:
            outcome.kept_main = _keep_if_foreign(link, MAIN)
        elif path in STUBS and path in present and (kept := _keep_if_foreign(link, path)):
            outcome.kept_others.append(kept)
        link.exec(f"move({_staged(path)!r}, {path!r})")
    _remove(link, stale)
    return outcome


def _staged(path: str) -> str:
    return f"{STAGING}/{path[1:].replace('/', '.')}"


def _sizes(link: SerialTransport, *roots: str) -> dict[str, int]:
    """The size of each file at or under these paths."""
    return {path: size for root in roots for path, size in ask(link, f"sizes({root!r})").items()}


def _loose_modules(link: SerialTransport) -> dict[str, int]:
    """Their manifest first: without it the old main.py does not start what is left of them."""
    found = _sizes(link, MANIFEST, *CODE_FOLDERS)
    return {path: found[path] for path in found if path.endswith((".py", ".mpy", MANIFEST))}


def _holds(link: SerialTransport, path: str, content: bytes) -> bool:
    return bool(ask(link, f"digest({path!r})") == hashlib.sha256(content).hexdigest())


def _has_room(link: SerialTransport, files: dict[str, bytes], freed: dict[str, int]) -> bool:
    """Whether the new files fit beside the old. Refuses if they would not fit in their place."""
    block_bytes, _, _, free_blocks, *_ = ask(link, "tuple(os.statvfs('/'))")
    sizes = map(len, files.values())
    needed = _SPARE_BLOCKS + sum(
        math.ceil(size / (block_bytes - _POINTER_BYTES)) for size in sizes
    )
    # littlefs keeps a file of up to an eighth of a block within its folder.
    freed_blocks = sum(
        math.ceil(size / block_bytes) for size in freed.values() if size > block_bytes // 8
    )
    if (short := needed - free_blocks - freed_blocks) > 0:
        has_data = bool(_sizes(link, "/data"))
        mend = "export its records, delete some" if has_data else "remove other files from it"
        raise UserError(
            f"the board needs {short * block_bytes // 1024} KB more room for the update and is "
            f"unchanged; {mend}, and flash again"
        )
    return bool(needed <= free_blocks)


def _stage(link: SerialTransport, files: dict[str, bytes], progress: Progress) -> None:
    link.exec(f"make_folder({STAGING!r})")
    total, done = sum(map(len, files.values())), 0
    for path, content in files.items():
        link.exec(f"file = open({_staged(path)!r}, 'wb')")
        for start in range(0, len(content), _CHUNK_BYTES):
            chunk = content[start : start + _CHUNK_BYTES]
            # mpremote's own copy sends escaped bytes, which takes a UART twice as long.
            link.exec(f"file.write(binascii.a2b_base64({base64.b64encode(chunk)!r}))")
            done += len(chunk)
            progress(done, total)
        link.exec("file.close()")
        if not _holds(link, _staged(path), content):
            raise UserError(f"{path} did not arrive intact; check the cable and flash again")


def _keep_if_foreign(link: SerialTransport, path: str) -> str | None:
    if ask(link, f"mentions({path!r}, b'fluegas')"):
        return None
    kept = f"{path.removesuffix('.py')}-{ask(link, f'digest({path!r})')[:8]}.py"
    link.exec(f"move({path!r}, {kept!r})")
    return kept


def _remove(link: SerialTransport, files: dict[str, int]) -> None:
    """Remove these, and any of our folders that is then empty."""
    for path in files:
        link.exec(f"os.remove({path!r})")
    for folder in (STAGING, *CODE_FOLDERS):
        link.exec(f"prune({folder!r})")
