"""The head of the firmware file. Importing it mounts the modules that lie behind it.

MicroPython stops reading a .mpy where its code ends, so the file can go on, little-endian:

    modules   each one's .mpy, the names that its top level imports, and their length (u16)
    keys      u32 for each module or package: a hash of its path, in rising order
    starts    u32 for each, and one more for the end of the last; a package is empty
    footer    the board's name (16 bytes), how many keys (u32), the CRC-32 of all before (u32)

This spares littlefs most of its work: one file stays open, and no folder is ever searched.
"""

import sys
from array import array
from binascii import crc32
from errno import ENOENT
from io import IOBase
from struct import calcsize, unpack

import vfs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from io import BufferedReader

_PATH = "/fluegas_firmware.mpy"
_MOUNT = "/fw"
_FOOTER = "<16sII"
_KEY_MASK = 0x3FFFFFFF  # a small integer, which takes no heap
_FOLDER = 0x4000
_FILE = 0x8000
_ASK_BUFFER_SIZE = 11
_BUFFER_BYTES = 255


class _Module(IOBase):
    """The file from where it stands, in pieces so small that a fragmented heap has room for them.

    `import` reads a module to its end before it runs it, so two are never open at once.
    """

    def __init__(self, file: "BufferedReader") -> None:
        self.readinto = file.readinto

    def ioctl(self, request: int, argument: int) -> int:
        return _BUFFER_BYTES if request == _ASK_BUFFER_SIZE else 0  # and closing does nothing


class Modules:
    """A read-only filesystem with just what `import` asks of one."""

    def __init__(self, path: str) -> None:
        self._file = file = open(path, "rb")  # noqa: SIM115 - in use until the next reset
        self._module = _Module(file)
        footer_at = file.seek(-calcsize(_FOOTER), 2)
        board, count, _ = unpack(_FOOTER, file.read())
        self.board: str = board.rstrip(b"\0").decode()
        file.seek(footer_at - 4 * (2 * count + 1))
        self._keys = array("I", file.read(4 * count))
        self._starts = array("I", file.read(4 * (count + 1)))

    def mount(self, read_only: bool, make: bool) -> None:
        pass

    def stat(self, path: str) -> "tuple[int, ...]":
        start, size = self.find(path.encode())
        if not start:
            raise OSError(ENOENT)
        return _FILE if size else _FOLDER, 0, 0, 0, 0, 0, size, 0, 0, 0

    def open(self, path: str, mode: str) -> _Module:
        self.stat(path)
        start, _ = self.find(path.encode())
        return self.read_from(start)

    def find(self, path: bytes) -> "tuple[int, int]":
        """Where it starts, which is 0 if there is no such path, and its size."""
        key = crc32(path) & _KEY_MASK
        low, high = 0, len(self._keys)
        while high - low > 1:
            middle = (low + high) >> 1
            if self._keys[middle] <= key:
                low = middle
            else:
                high = middle
        if self._keys[low] != key:
            return 0, 0
        return self._starts[low], self._starts[high] - self._starts[low]

    def imports_of(self, end: int) -> "list[str]":
        """Of the module whose entry ends there."""
        self._file.seek(end - 2)
        size = int.from_bytes(self._file.read(2), "little")
        self._file.seek(end - 2 - size)
        names: bytes = self._file.read(size)
        return names.decode().split()

    def read_from(self, start: int) -> _Module:
        self._file.seek(start)
        return self._module


def main() -> None:
    """Run the instrument. Meanwhile nothing is imported that the checksum does not cover."""
    search_path = sys.path[:]
    sys.path[:] = [_MOUNT, ".frozen"]
    try:
        from fluegas import importer

        importer.install(modules)
        try:
            from start import board_named

            if board := board_named(modules.board):
                from fluegas.app import run

                run(board)
        finally:
            importer.remove()
    finally:
        sys.path[:] = search_path


modules = Modules(_PATH)
vfs.mount(modules, _MOUNT)
sys.path.insert(0, _MOUNT)
