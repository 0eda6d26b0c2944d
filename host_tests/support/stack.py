"""How much of a Pico's 8 KB of C stack the firmware's calls take. No runtime here is so short."""

import sys
from functools import wraps

# Read from `micropython.stack_use()` on the emulated RP2040.
LIMIT_BYTES = 7936
MAIN_BYTES = 340
IMPORT_BYTES = 856  # from an import to the first line of its module
CALL_BYTES = 256
INIT_BYTES = 368
# Beyond that, while the file is opened; and the importer's own calls.
LOADING_BYTES = IMPORT_BYTES + 560 + 3 * CALL_BYTES

# They go deeper only where `vigil.has_stack_for` lets them, or are a part of LOADING_BYTES.
_MEASURED_APART = ("_keep_watch", "<module>")


def _is_firmware(frame):
    """On a board, `const` and the pointer casts are no calls."""
    return "__micropython__" in frame.f_builtins and frame.f_code.co_name != "const"


def firmware_calls(frame):
    """The calls that led here, the innermost first, without main.py."""
    calls = []
    while frame:
        if _is_firmware(frame):
            calls.append(f"{frame.f_globals['__name__'].split('.')[-1]}.{frame.f_code.co_name}")
        frame = frame.f_back
    return calls[:-1]


def stack_bytes(calls):
    sizes = {"<module>": IMPORT_BYTES, "__init__": INIT_BYTES}
    return MAIN_BYTES + sum(sizes.get(call.split(".")[1], CALL_BYTES) for call in calls)


class StackGauge:
    """Keeps the deepest chain of calls. Any import is taken to find its module forgotten."""

    def __init__(self):
        self.most_bytes, self.chain = 0, ""
        self._depth = 0

    def watch(self, owner, *methods):
        """From now on, whatever these methods of a firmware class call."""
        for name in methods:
            setattr(owner, name, self._watched(getattr(owner, name)))

    def _watched(self, method):
        @wraps(method)
        def watched(*arguments):
            if sys.getprofile():
                return method(*arguments)
            self._depth = len(firmware_calls(sys._getframe()))
            sys.setprofile(self._on_event)
            try:
                return method(*arguments)
            finally:
                sys.setprofile(None)

        return watched

    def _on_event(self, frame, event, _):
        if not _is_firmware(frame):
            if event == "call" and frame.f_code.co_name == "_import":
                self._note(frame, LOADING_BYTES)
        elif event == "call":
            self._depth += 1
            self._note(frame, 0)
        elif event == "return":
            self._depth -= 1

    def _note(self, frame, more_bytes):
        # To walk the frames is slow, so most calls are let off by their number alone.
        if MAIN_BYTES + 3 * INIT_BYTES + self._depth * CALL_BYTES + more_bytes <= self.most_bytes:
            return
        calls = firmware_calls(frame)
        outer = calls[1:] if not more_bytes else calls
        used = stack_bytes(calls) + more_bytes
        if used > self.most_bytes and not any(call.endswith(_MEASURED_APART) for call in outer):
            self.most_bytes = used
            self.chain = " < ".join(["import"] * bool(more_bytes) + calls)
