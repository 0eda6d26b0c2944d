"""Adds and reads records. Either touches one file of about 16 KB, however many there are."""

import os

from fluegas.calc.emitter import const
from fluegas.store import frames, record_codec, segments

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import TypeVar

    from fluegas.store.record import Outline, Record
    from fluegas.store.segments import Segment

    T = TypeVar("T")
    Decoder = Callable[[int, list[bytes], bytes], T]  # takes number, phrases and payload
    # A record's number, with its outline and its site's line, or the word for what is wrong.
    Listing = tuple[int, tuple[Outline, str] | str]

_BLOCK_BYTES = const(4096)
_SEGMENT_BYTES = const(4 * 4096 - 32)  # littlefs keeps some pointers in the blocks
_SEGMENT_RECORDS = const(128)  # bounds the mask in a file's name
_SEGMENT_PHRASES = const(60)  # they are all on the heap while the file is read
_RECORD_BYTES = const(3000)
_RECORD_TEXT_BYTES = const(6000)  # a commissioning's 20 checks may each have a long note
_RECORD_PHRASES = const(40)
_MOST_PHRASES = const(255 - _RECORD_PHRASES)  # an id is one byte
_SERIES = segments.FOLDER + "/series"
_SERIES_BITS = const(29)
_SERIES_BYTES = const(4)
_LOWEST_SERIES = const(100_000_000)  # nine digits: a small int, and records of one size
_ENOSPC = const(28)
_FULL = "the record store is full: export the records, then delete some"


def add(record: "Record") -> int:
    """Returns its number. After a ValueError or a power cut, all others are as they were."""
    try:
        if "series" in record:
            record["series"] = _series()
        return _append(*_encoded(record))
    except OSError as error:
        raise _refusal(error)


def replace(record: "Record") -> None:
    """Of two frames with one number the later counts, so this too is one append: all or none."""
    number, phrases = record["number"], frames.Phrases()
    try:
        for segment in segments.listed():
            if segment.holds(number):
                break
        else:
            raise ValueError("there is no record %d" % number)
        for _ in phrases.records(segment.chunks()):  # for their phrases
            pass
        if len(phrases.texts) > _MOST_PHRASES or segment.size() > 2 * _SEGMENT_BYTES:
            raise ValueError("the records around this one have been changed too often")
        if segments.spare_bytes() < _BLOCK_BYTES:
            raise ValueError(_FULL)
        data = phrases.pieces(number, *_encoded(record))
        _write(segment, "ab", data)
    except OSError as error:
        raise _refusal(error)


def _series() -> int:
    """Drawn by lot for the first record. An erase, which restarts the numbers, takes it too."""
    try:
        with open(_SERIES, "rb") as file:
            drawn = file.read(_SERIES_BYTES)
    except OSError:
        drawn = b""
    if len(drawn) < _SERIES_BYTES:
        from random import getrandbits

        drawn = getrandbits(_SERIES_BITS).to_bytes(_SERIES_BYTES, "little")
        _make_folders()
        with open(_SERIES, "wb") as file:
            file.write(drawn)
    return _LOWEST_SERIES + int.from_bytes(drawn, "little")


def _make_folders() -> None:
    for folder in ("/data", segments.FOLDER, segments.FULL_FOLDER):
        try:
            os.mkdir(folder)
        except OSError:
            pass  # it is there, or `open` fails next


def _encoded(record: "Record") -> "tuple[list[bytes], bytes]":
    texts, payload = record_codec.encode(record)
    is_wordy = len(texts) > _RECORD_PHRASES or sum(map(len, texts)) > _RECORD_TEXT_BYTES
    if is_wordy or len(payload) > _RECORD_BYTES:
        sizes = _RECORD_BYTES, _RECORD_TEXT_BYTES
        raise ValueError("a record holds at most %d bytes, and %d of text" % sizes)
    return texts, payload


def _refusal(error: OSError) -> ValueError:
    return ValueError(_FULL if error.errno == _ENOSPC else "the storage failed")


def _append(texts: "list[bytes]", payload: bytes) -> int:
    existing = segments.unfinished()
    segment = existing[-1] if existing else None
    before = existing or segments.listed()
    number = before[-1].last + 1 if before else 1
    if segment:
        phrases = frames.Phrases()
        # A power cut may have left a frame of this number that was never committed.
        orphan = False
        for frame in phrases.records(segment.chunks()):
            orphan = orphan or frames.number_of(frame) == number
        data = phrases.pieces(number, texts, payload)
        size = segment.size()
        if (
            orphan
            or size + sum(map(len, data)) > _SEGMENT_BYTES
            or number - segment.first >= _SEGMENT_RECORDS
            or len(phrases.texts) > _SEGMENT_PHRASES
        ):
            segment = None
    if not segment:
        segment = segments.Segment("%d-%d-0" % (number, number - 1))
        data, size = frames.Phrases().pieces(number, texts, payload), 0

    # Asking for the free space is slow, and only matters when another block is needed.
    grows = (size - 1) // _BLOCK_BYTES != (size + sum(map(len, data)) - 1) // _BLOCK_BYTES
    if grows and segments.spare_bytes() < _BLOCK_BYTES:
        raise ValueError(_FULL)
    if not size:
        _make_folders()
    _write(segment, "ab" if size else "wb", data)
    for older in existing:
        if older.first != segment.first:
            older.retire()
    segment.commit(number, segment.deleted)
    return number


def _write(segment: "Segment", mode: str, pieces: "list[bytes]") -> None:
    """littlefs commits them together, when the file is closed."""
    with open(segment.path(), mode) as file:
        for piece in pieces:
            file.write(piece)


def read(number: int) -> "Record":
    """ValueError if there is no such record, or it is damaged."""
    found = _collect(segments.listed(), [number], record_codec.decode).get(number)
    if found is None:
        raise ValueError("there is no record %d" % number)
    if isinstance(found, str):
        raise ValueError("record %d is %s" % (number, found))
    return found


def outlines(numbers: "list[int]") -> "dict[int, Outline | str]":
    """For each number: its outline, or the word for what is wrong with it."""
    return _collect(
        segments.listed(), numbers, lambda _, texts, payload: record_codec.outline(texts, payload)
    )


def page(skip: int, limit: int, total: "int | None" = None) -> "tuple[int, list[Listing]]":
    """How many records there are, and those that `newest` names. The files are listed only once.

    Given an earlier `total`, it passes over the records that were added since.
    """

    def decode(_: int, texts: "list[bytes]", payload: bytes) -> "tuple[Outline, str]":
        return record_codec.outline(texts, payload), record_codec.site_of(texts, payload)

    files = segments.listed()
    held = _count(files)
    numbers = _newest(files, skip if total is None else skip + max(0, held - total), limit)
    found = _collect(files, numbers, decode)
    return held, [(number, found[number]) for number in numbers]


def _collect(
    files: "list[Segment]", numbers: "list[int]", decode: "Decoder[T]"
) -> "dict[int, T | str]":
    found: "dict[int, T | str]" = {}
    for segment in files:
        wanted = [number for number in numbers if segment.holds(number)]
        if wanted:
            found.update(parse(segment.chunks(), wanted, decode))
    return found


def parse(
    chunks: "Iterable[bytes]", wanted: "list[int]", decode: "Decoder[T]"
) -> "dict[int, T | str]":
    """For each wanted record of one file: what `decode` makes of it, or why it cannot be read."""
    found: "dict[int, T | str]" = {}
    phrases = frames.Phrases()
    try:
        for frame in phrases.records(chunks):
            number = frames.number_of(frame)
            if number in wanted:
                try:
                    found[number] = decode(number, *phrases.unpack(frame))
                except ValueError as error:
                    # A damaged frame may claim the number of a good one.
                    found[number] = found.get(number, str(error))
    except OSError:
        pass  # what lies before the bad block is still good
    return {number: found.get(number, "damaged") for number in wanted}


def count() -> int:
    return _count(segments.listed())


def _count(files: "list[Segment]") -> int:
    return sum(segment.count() for segment in files)


def newest(skip: int, limit: int) -> "list[int]":
    """Up to `limit` numbers, newest first, after passing over `skip`."""
    return _newest(segments.listed(), skip, limit)


def _newest(files: "list[Segment]", skip: int, limit: int) -> "list[int]":
    numbers: "list[int]" = []
    for segment in reversed(files):
        if len(numbers) >= limit:
            break
        held = segment.count()
        if skip < held:
            numbers += segment.numbers()[::-1][skip:]
        skip = max(0, skip - held)
    return numbers[:limit]
