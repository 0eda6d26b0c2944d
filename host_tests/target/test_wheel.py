"""The wheel holds all that the commands need, with no checkout beside it."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pypdf
import pytest

from fluegas_host.sim.realtime import Live
from support.fake_board import FakeBoard
from support.measuring import in_flue

pytestmark = pytest.mark.soak
ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


@pytest.fixture
def python(installed, tmp_path):
    def run(*arguments):
        done = subprocess.run(
            [sys.executable, *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(installed)},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def fluegas(python):
    return lambda *arguments: python("-m", "fluegas_host", *arguments)


def test_nothing_comes_from_the_checkout(python, installed):
    shown = "from fluegas_host.paths import *; print(PACKAGE_DIR, HEAD_FILE, BOARDS_DIR, sep='|')"
    for path in python("-c", shown).strip().split("|"):
        assert Path(path).is_relative_to(installed)
    assert (installed / "fluegas_host/sim/panel/index.html").is_file()


def test_sim_and_version(fluegas, tmp_path):
    (tmp_path / "script").write_text("wait 40\ngas o2=3\nwait 40\nsend read\nsend info\n")
    reading, info = map(json.loads, fluegas("sim", "--script", "script").splitlines())
    assert reading["values"]["o2"] == pytest.approx(3, abs=0.1)
    assert fluegas("--version").split() == ["fluegas", info["version"]]


def test_calc(fluegas):
    assert json.loads(fluegas("calc", "vapour", "t=54", "--json")) == {
        "e": pytest.approx(150.27, abs=0.08)
    }


def test_flash(fluegas, tmp_path):
    (tmp_path / "board").mkdir()
    board = FakeBoard(tmp_path / "board")
    with board.port() as port:
        fluegas("flash", "--board", "pico", "--port", port)
    assert set(board.files()) == {"/main.py", "/fluegas_firmware.mpy", "/fluegas.py", "/boards.py"}
    assert b"fluegas.ui.fonts" in board.files()["/fluegas_firmware.mpy"]


def test_report(fluegas, sim, tmp_path):
    in_flue(sim).send("save")
    with Live(sim, speed=20) as live:
        live.run(lambda: fluegas("report", "--port", live.port, "-o", "visit.pdf"))
    (page,) = pypdf.PdfReader(tmp_path / "visit.pdf").pages
    assert re.search(r"119\.[89]|120\.[0-2]", page.extract_text())  # 120 °C, and its noise
