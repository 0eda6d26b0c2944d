"""Reads compiled modules."""

import io


def names_in(mpy):
    """The strings that loading it interns, but for those that the .mpy format numbers."""
    stream = io.BytesIO(mpy[4:])

    def number():
        value = 0
        while (byte := stream.read(1)[0]) & 0x80:
            value = (value | byte & 0x7F) << 7
        return value | byte

    count, _ = number(), number()
    for _ in range(count):
        size, numbered = divmod(number(), 2)
        if not numbered:
            yield stream.read(size + 1)[:-1].decode()
