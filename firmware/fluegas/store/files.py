"""Versioned, checksummed documents, replaced atomically.

A file is one header line, `fluegas <name> <format> <CRC-32 of the rest>`, and then JSON.
"""

import errno
import json
import os
from binascii import crc32

from fluegas import vigil
from fluegas.calc.emitter import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping
    from typing import Any, BinaryIO

    Document = dict[str, Any]  # JSON, whose shape its reader checks

DIRECTORY = "/data"
_MAX_BYTES = const(24_000)  # a larger one might not fit in the heap
_HEADER_BYTES = const(64)
_PIECE_BYTES = const(384)
_ENOSPC = const(28)


def path_of(name: str) -> str:
    return DIRECTORY + "/" + name


def make_directory() -> None:
    try:
        os.stat(DIRECTORY)
    except OSError:
        os.mkdir(DIRECTORY)


def read(name: str, version: int = 1) -> "Document | None":
    """The document, or None if there never was one. ValueError if it cannot be trusted."""
    vigil.keep()
    try:
        with open(path_of(name), "rb") as file:
            words = file.readline(_HEADER_BYTES).split()
            start, size = file.tell(), os.stat(path_of(name))[6]
            is_small = size <= _HEADER_BYTES + _MAX_BYTES
            is_whole = is_small and words == _header(name, version, _pieces(file)).split()
            document = _parsed(file, start, size) if is_whole else None
    except OSError as error:
        if error.errno == errno.ENOENT:
            return None
        raise ValueError("the %s file cannot be read" % name)
    if len(words) == 4 and words[2].isdigit() and int(words[2]) > version:
        raise ValueError("the %s file is from newer firmware" % name)
    vigil.keep()
    if not isinstance(document, dict):
        raise ValueError("the %s file is damaged" % name)
    return document


def _parsed(file: "BinaryIO", start: int, size: int) -> object:
    try:
        try:
            file.seek(start)
            # Without a size the buffer would grow in steps, and need twice the room.
            return json.loads(file.read(size))
        except MemoryError:  # no block is that large; this needs none, but is slower
            file.seek(start)
            return json.load(file)
    except (ValueError, RuntimeError):  # the second is JSON nested too deeply
        return None


def write(name: str, document: "Mapping[str, object]", version: int = 1) -> None:
    """Replace the document. After a power cut, or a ValueError, the old one is still whole."""
    from fluegas.store import pieces

    is_damaged = _is_damaged(name, version)
    path = path_of(name)
    body = list(pieces.evened(pieces.as_json(document), _PIECE_BYTES))
    if sum(map(len, body)) > _MAX_BYTES:
        raise ValueError("%s not saved: it is larger than %d bytes" % (name, _MAX_BYTES))
    try:
        make_directory()
        if is_damaged:
            set_aside(name)
        _replace(path, [_header(name, version, body)] + body)
    except OSError as error:
        cause = "the storage is full" if error.errno == _ENOSPC else "the storage failed"
        raise ValueError("%s not saved: %s" % (name, cause))


def _is_damaged(name: str, version: int) -> bool:
    """By its checksum alone: to parse it would put two documents on the heap at once."""
    vigil.keep()
    try:
        with open(path_of(name), "rb") as file:
            words: list[bytes] = file.readline(_HEADER_BYTES).split()
            return words != _header(name, version, _pieces(file)).split()
    except OSError as error:
        return error.errno != errno.ENOENT


def set_aside(name: str) -> None:
    """Keep a damaged file as `<name>.bad`, before a save replaces it. Raises OSError."""
    # Copied, not renamed: if the save then fails, the damage must still be reported.
    with open(path_of(name), "rb") as file:
        _replace(path_of(name) + ".bad", _pieces(file))


def _header(name: str, version: int, body: "Iterable[bytes]") -> bytes:
    crc = 0
    for piece in body:
        crc = crc32(piece, crc)
    return ("fluegas %s %d %08x\n" % (name, version, crc)).encode()


def _pieces(file: "BinaryIO") -> "Iterable[bytes]":
    while piece := file.read(_PIECE_BYTES):
        yield piece


def _replace(path: str, pieces: "Iterable[bytes]") -> None:
    try:
        with open(path + ".new", "wb") as file:
            for piece in pieces:
                file.write(piece)
        os.rename(path + ".new", path)
        vigil.keep()
    except OSError:
        try:
            os.remove(path + ".new")  # a full filesystem needs every block back
        except OSError:
            pass
        raise
