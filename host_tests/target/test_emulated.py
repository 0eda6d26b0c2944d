"""The real mpremote flashes the real build into stock MicroPython on an emulated RP2040."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from fluegas_host.bench.rig import factory_files
from fluegas_host.cli import main
from fluegas_host.emulator.image import read_image
from fluegas_host.emulator.instrument import EmulatedInstrument
from fluegas_host.emulator.terminal import serve
from fluegas_host.flashing import session
from fluegas_host.flashing.build import build
from fluegas_host.flashing.pack import FIRMWARE

IMAGE = os.environ.get("FLUEGAS_IMAGE")
pytestmark = pytest.mark.skipif(
    not IMAGE, reason="no MicroPython image for the emulated RP2040: run `make emulate`"
)
WATCHDOG_ENABLE = 1 << 30
RELEASED_RECORDS = Path(__file__).parents[1] / "records" / "format1"
# Stands for version 0.1.0, with a file for each module. It leaves its watchdog running at Ctrl-C.
LOOSE = {f"/fluegas/p{at % 14}/m{at}.mpy": bytes(1200) for at in range(194)} | {
    "/firmware.json": b"{}",
    "/main.py": b"""# fluegas
import machine, time
watchdog = machine.WDT(timeout=8000)
while True:
    watchdog.feed()
    time.sleep_ms(200)
""",
}


@pytest.fixture(scope="module")
def firmware():
    return build("pico")


def power_on(files, held=None):
    instrument = EmulatedInstrument(read_image(IMAGE), lambda parts: factory_files(parts) | files)
    if held:
        instrument.set_key(held, True)
    assert instrument.run(2, until=lambda: instrument.pico.usb.connected)
    return instrument


def watchdog_armed(instrument):
    return bool(instrument.pico.mcu.watchdog.read_uint32(0) & WATCHDOG_ENABLE)


def flash(instrument, monkeypatch):
    monkeypatch.setattr(session, "PATIENCE_S", 600)  # the emulator is far slower than a chip
    with serve(instrument.pico) as port:
        assert main(["flash", "--board", "pico", "--port", port]) == 0
    assert instrument.run(2, until=lambda: instrument.pico.resets)
    assert instrument.pico.resets == 1
    assert instrument.run(5, until=lambda: watchdog_armed(instrument))


def test_a_blank_board_is_flashed_and_measures_a_boiler(firmware, monkeypatch):
    instrument = power_on({})
    data = instrument.files()
    flash(instrument, monkeypatch)
    assert instrument.files() == firmware | data

    instrument.ask("format json")
    instrument.run(16)
    assert instrument.ask("read")["phase"] == "measuring"
    instrument.hardware.world.set_gas(o2=3, co=50, no=40, flue=120, air=20)
    instrument.run(35)
    values = instrument.ask("read")["values"]
    assert values["o2"] == pytest.approx(3, abs=0.1)
    assert values["co"] == pytest.approx(50, abs=3)
    assert values["qa"] == pytest.approx(100 * (0.37 / (11.7 * 17.95 / 20.95) + 0.009), abs=0.2)
    assert any(instrument.hardware.display.frame())
    assert instrument.pico.resets == 1


def test_a_running_board_with_a_file_for_each_module_is_updated(firmware, monkeypatch):
    records = {
        f"/data/records/{file.name}": file.read_bytes() for file in RELEASED_RECORDS.glob("*-*-*")
    }
    instrument = power_on(LOOSE | records)
    assert instrument.run(8, until=lambda: watchdog_armed(instrument))
    data = {path: content for path, content in instrument.files().items() if "/data/" in path}

    flash(instrument, monkeypatch)
    assert instrument.files() == firmware | data
    instrument.ask("format json")
    exported = json.loads((RELEASED_RECORDS / "export.json").read_bytes())["records"]
    assert instrument.ask("records")["count"] == len(exported)


@pytest.mark.parametrize("damaged_at", [None, 10, 100_000], ids=["missing", "head", "module"])
def test_without_a_whole_file_it_asks_for_flashing(firmware, damaged_at):
    files = {"/main.py": firmware["/main.py"]}
    if damaged_at:
        files[FIRMWARE] = bytearray(firmware[FIRMWARE])
        files[FIRMWARE][damaged_at] ^= 1
    instrument = power_on(files)
    assert instrument.run(2, until=lambda: b"needs flashing" in instrument.pico.usb.received)
    assert not instrument.hardware.display.lit


def test_a_maintenance_boot_serves_plain_mpremote(firmware):
    instrument = power_on(firmware, held="back")
    assert instrument.run(3, until=lambda: b"maintenance" in instrument.pico.usb.received)
    assert not watchdog_armed(instrument)
    script = "from fluegas.calc import fuels; print(fuels.names())"
    with serve(instrument.pico) as port:
        command = [sys.executable, "-m", "mpremote", "connect", port]
        printed = subprocess.check_output([*command, "ls", "/data", "+", "exec", script])
    assert b"calibration" in printed
    assert b"natural-gas" in printed
