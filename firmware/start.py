"""Builds the board, for the app to run on; unless the chip is the wrong one or BACK is held."""

import sys

from fluegas.drivers.keys import BACK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.drivers.ports import Board

# MicroPython looks for a file of such a name at every import, unless it has been told.
_BUILT_IN = ("array", "binascii", "errno", "json", "machine", "os", "time")


def board_named(board_name: str) -> "Board | None":
    for name in _BUILT_IN:
        sys.modules[name] = __import__(name)
    __import__("boards." + board_name)
    wiring = sys.modules["boards." + board_name]
    # An RP2350 would run a Pico's code, and has a PLL where that has its watchdog.
    machine = sys.implementation._machine
    if not machine.lower().endswith(wiring.CHIP):
        print("fluegas: this firmware is for an %s, not a %s." % (wiring.CHIP.upper(), machine))
        return None

    board: Board = wiring.build()
    if board.keys.is_down(BACK):
        print("fluegas: maintenance boot; not measuring, no watchdog.")
        return None
    return board
