"""Starts the firmware file if it is whole.

This is compiled at every boot, and knows so little that an update need not replace it.
"""

import sys
from binascii import crc32

# The CRC-32 of any data that ends in its own CRC-32.
_WHOLE = 0x2144DF1C


def check(path: str) -> None:
    crc = 0
    block = bytearray(1024)  # small, since a stale pointer on the stack may keep it for good
    with open(path, "rb") as file:
        while count := file.readinto(block):
            crc = crc32(block if count == len(block) else block[:count], crc)
    if crc != _WHOLE:
        raise ValueError(path + " is damaged")


# A Pico starts with its PIO assembler loaded, which takes 1.4 KB of heap.
sys.modules.pop("rp2", None)
globals().pop("rp2", None)

try:
    check("/fluegas_firmware.mpy")
    import fluegas_firmware
except (OSError, ValueError) as error:
    print("fluegas: this board needs flashing; run `fluegas flash`.", repr(error))
else:
    fluegas_firmware.main()
