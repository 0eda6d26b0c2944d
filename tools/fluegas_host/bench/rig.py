"""The emulated instrument with measuring equipment attached."""

import json
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from rp2040py.peripherals.watchdog import LOAD

from fluegas_host.bench import tour
from fluegas_host.emulator.instrument import EmulatedInstrument
from fluegas_host.flashing.build import CHIPS, build, compile_module
from fluegas_host.flashing.slim import slim
from fluegas_host.sim import factory
from fluegas_host.sim.hardware import Hardware

# As in on_board/probe.py.
_PROBE_PIN = 28
_MARK_OFFSET = 0x14
_REQUESTS = """allocated collect is_working mark_alarm is_measuring is_short test_state depth pages
select go_home forget list_names compare stopwatch"""

_INTERNED = re.compile(rb"qstr pool:.*n_qstr=(\d+).*n_total_bytes=(\d+)\r\n")
_SETTINGS = {"zero_seconds": 10}  # the shortest allowed
_PATIENCE_S = 7  # less than the watchdog's
_COMMAND_PATIENCE_S = 400
_LAST_SCAN_S = 0.185  # after a cycle's feed: only the scan just before the next cycle is to come


class KeyTime(NamedTuple):
    """From the scan that saw the key."""

    first_ms: float
    done_ms: float
    where: str = ""


class _Files(dict[str, bytes]):
    write_bytes = dict.__setitem__


def factory_files(hardware: Hardware) -> dict[str, bytes]:
    """A calibration for this hardware, and a short zero."""
    files: Any = _Files()
    factory.install(hardware, files)
    files.write_bytes(*tour.data_file("settings", _SETTINGS))
    return dict(files)


def _probe_files(heap_kb: int | None) -> dict[str, bytes]:
    cut = f"probe.cut_heap({heap_kb * 1024})" if heap_kb else ""
    files = tour.data_files()
    files["/boot.py"] = f"import probe\n{cut}".encode()
    for source in Path(__file__).with_name("on_board").glob("[a-z]*.py"):
        slimmed = slim({source.stem: source.read_bytes()}).sources[source.stem]
        files[f"/{source.stem}.mpy"] = compile_module(f"/{source.name}", slimmed, CHIPS["pico"])
    return files


def _ends_in_an_answer(received: bytearray) -> bool:
    return received.endswith(b"}\r\n") and b'"ok"' in received[received.rfind(b"\n", 0, -1) + 1 :]


class Rig(EmulatedInstrument):
    """Sees from outside each scan of the keys, each cycle, and each change of the pixels."""

    def __init__(
        self, image: bytes, files: dict[str, bytes] | None = None, heap_kb: int | None = None
    ) -> None:
        """`files` are the firmware and any records. `heap_kb` cuts the heap to that size."""
        files = (files or build("pico")) | _probe_files(heap_kb)
        super().__init__(image, lambda hardware: factory_files(hardware) | files)
        self.where = ""
        self.refused: list[str] = []  # where the firmware has said that memory is short
        self.scans_ns: list[float] = []
        self.cycles_ns: list[float] = []  # the firmware feeds the watchdog once in each
        self.alarm_gaps: list[tuple[float, str]] = []  # ms before each of its steps, and where
        self._alarm_ns = 0.0
        self.key_times: list[KeyTime] = []
        self.answer_ms = 0.0  # how long the probe took last time
        self._changes_ns: list[float] = []
        self._pixels = b""
        self._json = False
        self.on_display_data = self._on_display_data
        mcu = self.pico.mcu
        self.pico.sio.on_pins_read = self._on_pins_read
        self._write_watchdog = mcu.watchdog.write_uint32
        mcu.watchdog.write_uint32 = self._on_watchdog

    def wait_for(self, what: str, condition: Any, patience_s: float = _PATIENCE_S) -> None:
        if not self.run(patience_s, condition) or self.pico.resets:
            raise self.failure(f"did not {what}")

    def wait(self, seconds: float) -> None:
        self.run(seconds)

    def run_cycles(self, count: int) -> None:
        """Stops in mid-cycle, with the maths done and the drawing to come."""
        count += len(self.cycles_ns)
        self.wait_for("go on measuring", lambda: len(self.cycles_ns) >= count)

    def run_scans(self, count: int) -> None:
        count += len(self.scans_ns)
        self.wait_for("scan its keys", lambda: len(self.scans_ns) >= count)

    def guide(self, function: str, number: int = 0) -> int:
        """Ask the probe on the board."""
        scratch, pin = self.pico.mcu.watchdog.scratch_data, self.pico.mcu.gpio[_PROBE_PIN]
        if function != "is_working":
            self._run_until_asleep()  # so that its heap is not locked
        scratch[:2] = 1 + _REQUESTS.split().index(function), number
        asked_ns = self.pico.now_ns
        pin.set_input_value(True)
        self.wait_for(f"answer `{function}`", lambda: not scratch[0])
        pin.set_input_value(False)
        self.answer_ms = (self.pico.now_ns - asked_ns) / 1e6
        return int(scratch[1])

    def needed_bytes(self) -> int:
        """The heap that is live once every module has been forgotten that can be.

        That is done in a copy of this process, where there can be one, so that the firmware goes
        on with what it had.
        """
        if not hasattr(os, "fork"):
            return self._forget_and_collect()
        reading, writing = os.pipe()
        if not (child := os.fork()):
            try:
                os.write(writing, b"%d" % self._forget_and_collect())
            finally:
                os._exit(0)
        os.close(writing)
        with open(reading, "rb") as pipe:
            answer = pipe.read()
        os.waitpid(child, 0)
        if not answer:
            raise self.failure("stopped when its modules were forgotten")
        return int(answer)

    def _forget_and_collect(self) -> int:
        self.guide("forget")
        return self.guide("collect")

    def interned(self) -> tuple[int, int]:
        """How many strings are interned, and the bytes that they and their pools take."""
        received = self.pico.usb.received
        self.guide("list_names")
        self.wait_for("count its names", lambda: _INTERNED.search(received))
        ((count, size),) = _INTERNED.findall(received)
        received[:] = _INTERNED.sub(b"", received)  # it may lie within a line of the console's
        return int(count), int(size)

    def converse(
        self, line: str, meanwhile: Callable[[], None] = lambda: None
    ) -> list[dict[str, Any]]:
        """Type a line, and return all that answers it. `meanwhile` is called every second."""
        if not self._json:
            self._json = self.ask("format json")["ok"]
        usb = self.pico.usb
        usb.read()
        usb.write(line.encode() + b"\n")
        for _ in range(_COMMAND_PATIENCE_S):
            if self.run(1, until=lambda: _ends_in_an_answer(usb.received)):
                return [json.loads(line) for line in usb.read().splitlines() if line.strip()]
            if self.pico.resets:
                break
            meanwhile()
        raise self.failure(f"did not answer `{line}`")

    def printed(self) -> dict[str, Any]:
        """The next line of JSON on the console."""
        usb = self.pico.usb
        self.wait_for("print its result", lambda: b"}\r\n" in usb.received, 30)
        text = usb.read().decode()
        result: dict[str, Any] = json.loads(text[text.index("{") : text.rindex("}") + 1])
        return result

    def press(self, key: str) -> None:
        """OK comes just before a cycle is due, where it holds up the CO alarm for longest."""
        if key == "ok":
            self.run_cycles(1)
            self.run(_LAST_SCAN_S)
        else:
            self._run_until_asleep()
        self.set_key(key, True)
        self.run_scans(1)
        seen_ns = self.scans_ns[-1]
        self.run(0.001)
        self.set_key(key, False)
        self.run_scans(1)
        # Pixels that the next cycle draws are not the key's doing, unless it has left work.
        end_ns = min([self.scans_ns[-1]] + [ns for ns in self.cycles_ns if ns > seen_ns])
        if self.guide("is_working"):
            end_ns = self._run_until_built()
        changes_ms = [(ns - seen_ns) / 1e6 for ns in self._changes_ns if seen_ns < ns < end_ns]
        if changes_ms:
            self.key_times.append(KeyTime(changes_ms[0], changes_ms[-1], self.where))
        self.run_scans(2)  # for the release to count
        self.note_any_refusal()

    def note_any_refusal(self) -> None:
        if self.guide("is_short") and self.where not in self.refused:
            self.refused.append(self.where)

    def _run_until_built(self) -> float:
        """Returns when the screen had finished its work and been drawn."""
        for _ in range(tour.CYCLES_TO_BUILD):
            self.run_cycles(1)
            if not self.guide("is_working"):
                self.run_cycles(1)
                self.run_scans(1)
                return self.pico.now_ns
        raise self.failure(f"never finished {self.where}")

    def _run_until_asleep(self) -> None:
        for _ in range(_PATIENCE_S * 2000):
            if self.pico.mcu.core.waiting:
                return
            self.run(0.0005)
        raise self.failure("never sleeps")

    def _on_pins_read(self) -> None:
        # The four keys are read in one go, and no other pin is read while all is well.
        if self.pico.now_ns - max(self.scans_ns[-1:], default=0) > 1e6:
            self.scans_ns.append(self.pico.now_ns)
            self.pico.pause()

    def _on_watchdog(self, offset: int, value: int) -> None:
        self._write_watchdog(offset, value)
        if offset == LOAD:
            self.cycles_ns.append(self.pico.now_ns)
        elif offset == _MARK_OFFSET:
            if self._alarm_ns:
                self.alarm_gaps.append(((self.pico.now_ns - self._alarm_ns) / 1e6, self.where))
            self._alarm_ns = self.pico.now_ns
        self.pico.pause()

    def _on_display_data(self, _: bytes) -> None:
        if self.hardware.display.ram != self._pixels:
            self._pixels = bytes(self.hardware.display.ram)
            self._changes_ns.append(self.pico.now_ns)
        self.pico.pause()
