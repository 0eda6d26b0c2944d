"""A 128×64 OLED on four-wire SPI: SSD1309, SSD1306 or SH1106.

The link is one-way, so a display upset by a spark or a brown-out cannot say so. Each frame is
therefore sent whole, and the set-up is repeated every few seconds. Sending only the pages that
changed would save under 2 ms a frame, at the price of a second kilobyte of heap.
"""

from fluegas.calc.emitter import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from fluegas.drivers.ports import Buffer, Output, Spi, Waits

# 64 rows, no offset, start at line 0, turned by 180°, alternate rows, show RAM, not inverted.
_GEOMETRY = const(b"\xa8\x3f\xd3\x00\x40\xa1\xc8\xda\x12\xa4\xa6")
# No scrolling, page addressing and the panel's supply where offered; clock, precharge and VCOM.
_SSD1309 = const(b"\x2e\x20\x02\xd5\xa0\xd9\xd3\xdb\x20")
_SSD1306 = const(b"\x2e\x20\x02\x8d\x14\xd5\x80\xd9\xf1\xdb\x40")
_SH1106 = const(b"\xad\x8b\xd5\x50\xd9\x22\xdb\x35")
_CONTRAST = const(0x81)
_OFF = const(0xAE)
_ON = const(0xAF)
_PAGE = const(0xB0)

_FRAMES_PER_SETUP = const(16)


class Oled:
    """`select` is None where CS is tied low."""

    def __init__(
        self, spi: "Spi", data_pin: "Output", reset: "Output", select: "Output | None"
    ) -> None:
        self.spi = spi
        self.data_pin = data_pin
        self.reset = reset
        self.select = select
        self.frame = bytearray(1024)
        self.pages = [memoryview(self.frame)[i * 128 : i * 128 + 128] for i in range(8)]
        self.address = bytearray((_PAGE, 0x00, 0x10))  # page, then the column's two nibbles
        self.state = bytearray((_CONTRAST, 0x7F, _OFF))
        self.setup = _GEOMETRY
        self.count = 0

    def start(self, name: str) -> "Waits":
        """Reset the controller of this name, and light it with what `frame` holds."""
        name = name.lower()
        setup = {"ssd1309": _SSD1309, "ssd1306": _SSD1306, "sh1106": _SH1106}.get(name)
        if not setup:
            raise ValueError("display must be ssd1309, ssd1306 or sh1106")
        self.setup = _GEOMETRY + setup
        self.address[1] = 2 if setup is _SH1106 else 0  # its RAM is 132 columns wide
        self.reset.value(0)
        yield 10
        self.reset.value(1)
        yield 100
        self.power(False)
        self.count = 0
        self.show()
        self.power(True)

    def show(self) -> None:
        if not self.count:
            self._send(self.setup)
            self._send(self.state)
        self.count = (self.count + 1) % _FRAMES_PER_SETUP
        for index in range(8):
            self.address[0] = _PAGE | index
            self._send(self.address, self.pages[index])

    def set_contrast(self, value: int) -> None:
        self.state[1] = value
        self._send(self.state)

    def power(self, on: bool) -> None:
        self.state[2] = _ON if on else _OFF
        self._send(self.state)

    def _send(self, command: "Buffer", pixels: "Buffer | None" = None) -> None:
        self.data_pin.value(0)
        if self.select:
            self.select.value(0)
        self.spi.write(command)
        if pixels:
            self.data_pin.value(1)
            self.spi.write(pixels)
        if self.select:
            self.select.value(1)
