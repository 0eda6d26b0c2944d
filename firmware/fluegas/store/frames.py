"""Checksummed frames, in which text that many records share is kept as numbered phrases.

A frame stands between two newlines of its own and holds none, so reading resumes after damage.

    phrase:  0, its id, its text, CRC-32
    record:  format, number (4 bytes), count of ids, the ids, payload, CRC-32

A record's CRC runs on through its phrases. The second record to use a phrase writes it again,
so that one bad byte costs at most one record.
"""

from binascii import crc32

from fluegas.calc.emitter import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

_FORMAT = const(1)
_PHRASE = const(0)
_LONGEST_FRAME = const(8192)


def _checksum(body: bytes, texts: "Iterable[bytes]" = ()) -> bytes:
    crc: int = crc32(body)
    for text in texts:
        crc = crc32(text, crc)
    return crc.to_bytes(4, "little")


def wrap(frame: bytes) -> bytes:
    """A frame as it stands in a file."""
    return b"\n" + frame.replace(b"\x1b", b"\x1b0").replace(b"\n", b"\x1b1") + b"\n"


def split(chunks: "Iterable[bytes]") -> "Iterator[bytes]":
    """The frames in a file, whole or not."""
    rest = b""
    for chunk in chunks:
        lines = chunk.split(b"\n")
        lines[0] = rest + lines[0]
        rest = lines.pop()[:_LONGEST_FRAME]
        for line in lines:
            if len(line) > 5:
                yield line.replace(b"\x1b1", b"\n").replace(b"\x1b0", b"\x1b")


def number_of(frame: bytes) -> int:
    """The number that a record's frame claims; 0 for a phrase."""
    return 0 if frame[0] == _PHRASE else int.from_bytes(frame[1:5], "little")


class Phrases:
    """The phrases of one file, learnt while reading it."""

    def __init__(self) -> None:
        self.texts: "dict[int, bytes]" = {}
        self._copies = bytearray(256)

    def records(self, chunks: "Iterable[bytes]") -> "Iterator[bytes]":
        """The records' frames, unchecked."""
        for frame in split(chunks):
            if frame[0] != _PHRASE:
                yield frame
            elif len(frame) > 5 and frame[-4:] == _checksum(frame[:-4]):
                self._learn(frame[1], frame[2:-4])

    def _learn(self, key: int, text: bytes) -> None:
        self._copies[key] = 2 if self.texts.get(key) == text else 1
        self.texts[key] = text

    def pack(self, number: int, texts: "list[bytes]", payload: bytes) -> bytes:
        """What to append to the file for one record."""
        return b"".join(self.pieces(number, texts, payload))

    def pieces(self, number: int, texts: "list[bytes]", payload: bytes) -> "list[bytes]":
        """The same, frame by frame: a used heap may have no block for the whole."""
        data = []
        known = {text: key for key, text in self.texts.items()}
        for text in texts:
            key = known[text] = known.get(text, max(self.texts) + 1 if self.texts else 0)
            if self._copies[key] < 2:
                self._learn(key, text)
                body = bytes((_PHRASE, key)) + text
                data.append(wrap(body + _checksum(body)))
        keys = bytes([len(texts)] + [known[text] for text in texts])
        body = bytes((_FORMAT,)) + number.to_bytes(4, "little") + keys + payload
        return data + [wrap(body + _checksum(body, texts))]

    def unpack(self, frame: bytes) -> "tuple[list[bytes], bytes]":
        """A record's phrases and payload. ValueError if it cannot be trusted."""
        if len(frame) > 9:
            start = 6 + frame[5]
            texts = [self.texts.get(key, b"") for key in frame[6:start]]
            if frame[-4:] == _checksum(frame[:-4], texts):
                if frame[0] != _FORMAT:
                    raise ValueError("from newer firmware")
                return texts, frame[start:-4]
        raise ValueError("damaged")
