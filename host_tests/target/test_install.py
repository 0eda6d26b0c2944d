"""What flashing does to a board's files, whenever it is interrupted."""

import itertools

import pytest
from mpremote.transport import TransportExecError

from fluegas_host import paths
from fluegas_host.errors import UserError
from fluegas_host.flashing.install import install
from fluegas_host.flashing.pack import FIRMWARE
from support.fake_board import FakeBoard, PowerCut

MAIN = paths.MAIN_FILE.read_bytes()
# Version 0.1.0 had a file for each module, and its main.py starts only with the manifest.
LOOSE = {
    "/main.py": b"from fluegas.app import run",
    "/fluegas/app.mpy": bytes(9000),
    "/fluegas/jobs/log.mpy": bytes(5000),
    "/boards/pico.mpy": b"board",
    "/firmware.json": b'{"board": "pico"}',
}
OLD = {"/main.py": MAIN, FIRMWARE: bytes(20_000)}
NEW = {"/main.py": MAIN, FIRMWARE: bytes(range(256)) * 70}
USERS = {"/data/calibration": b"precious", "/boot.py": b"pass", "/boards/notes.txt": b"mine"}
TIGHT_BLOCKS = 10


class Link:
    """mpremote's `exec`, without the serial port under it."""

    def __init__(self, board):
        self.board = board

    def exec(self, source):
        printed, error = self.board.exec(source)
        if error:
            raise TransportExecError(printed, error.decode())
        return printed


def flash(board, files=NEW):
    return install(Link(board), files, lambda done, total: None)


def without_staging(files):
    return {path: files[path] for path in files if not path.startswith("/fluegas.new/")}


def what_starts(files):
    if files.get("/main.py") == MAIN and FIRMWARE in files:
        return {OLD[FIRMWARE]: "old", NEW[FIRMWARE]: "new"}.get(files[FIRMWARE], "a torn file")
    if files.get("/main.py") == LOOSE["/main.py"] and "/firmware.json" in files:
        return "old" if files.items() >= LOOSE.items() else "a mix"
    return "nothing"


def test_an_update_is_one_copy_and_one_rename(tmp_path):
    board = FakeBoard(tmp_path, files=OLD | USERS)
    outcome = flash(board)
    assert board.files() == NEW | USERS
    assert (outcome.copied, outcome.removed) == (1, 0)
    assert not (tmp_path / "fluegas.new").exists()


def test_a_file_for_each_module_gives_way_to_one_and_the_data_stays(tmp_path):
    board = FakeBoard(tmp_path, files=LOOSE | USERS | {"/fluegas.new/fluegas.app.mpy": b"half"})
    outcome = flash(board)
    assert board.files() == NEW | USERS
    assert (outcome.copied, outcome.removed, outcome.kept_main) == (2, 4, None)
    assert not (tmp_path / "fluegas").exists()


def test_flashing_the_same_again_writes_nothing(tmp_path):
    board = FakeBoard(tmp_path, files=NEW)
    assert flash(board).copied == board.changes == 0


@pytest.mark.parametrize(
    ("before", "free_blocks", "expected"),
    [
        (OLD, 300, ["old", "new"]),
        (LOOSE, 300, ["old", "new"]),
        (OLD, TIGHT_BLOCKS, ["old", "nothing", "new"]),
        (LOOSE, TIGHT_BLOCKS, ["old", "nothing", "new"]),
        ({}, 300, ["nothing", "new"]),
    ],
    ids=["update", "loose", "tight", "loose and tight", "blank"],
)
def test_after_a_power_cut_only_whole_firmware_starts(tmp_path, before, free_blocks, expected):
    states = []
    for cut_at in itertools.count(1):
        board = FakeBoard(tmp_path / str(cut_at), files=before | USERS)
        board.cut_at, board.free_blocks = cut_at, free_blocks
        try:
            flash(board)
            break
        except PowerCut:
            assert board.files().items() >= USERS.items()
            states.append(what_starts(board.files()))
        board.variables, board.free_blocks = {}, 300
        flash(board)
        assert board.files() == NEW | USERS
    assert [state for state, _ in itertools.groupby(states)] == expected


def test_a_damaged_copy_is_caught_with_the_old_firmware_whole(tmp_path):
    board = FakeBoard(tmp_path, files=OLD)
    board.garble = lambda data: data.replace(b"abc", b"abd", 1)
    with pytest.raises(UserError, match=r"firmware\.mpy did not arrive intact"):
        flash(board)
    assert without_staging(board.files()) == OLD


@pytest.mark.parametrize(("others", "mend"), [(USERS, "export its records"), ({}, "other files")])
def test_a_full_board_is_left_unchanged(tmp_path, others, mend):
    board = FakeBoard(tmp_path, files=OLD | others)
    board.free_blocks = 4  # and 5 of the old file's, where the new needs 5 and 8 to spare
    with pytest.raises(UserError, match=f"needs 16 KB more room.*{mend}"):
        flash(board)
    assert board.files() == OLD | others


def test_a_blank_pico_w_has_room(tmp_path):
    board = FakeBoard(tmp_path)
    board.free_blocks = 848 // 4 - 2
    files = NEW | {FIRMWARE: bytes(350_000)}  # the most that test_build.py allows
    flash(board, files)
    assert board.files() == files


def test_someone_elses_main_is_kept(tmp_path):
    board = FakeBoard(tmp_path, files={"/main.py": b"blink()"})
    kept = flash(board).kept_main
    assert board.files() == NEW | {kept: b"blink()"}


def test_someone_elses_file_with_a_stubs_name_is_kept(tmp_path):
    files = NEW | {"/boards.py": paths.STUB_FILE.read_bytes()}
    board = FakeBoard(tmp_path, files={"/boards.py": b"OAK = 3"})
    (kept,) = install(Link(board), files, lambda *_: None).kept_others
    assert board.files() == files | {kept: b"OAK = 3"}
