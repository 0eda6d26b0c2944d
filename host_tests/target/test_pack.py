"""The firmware file, read by its own head on real MicroPython."""

import subprocess
import sys
from pathlib import Path

import pytest

from fluegas_host import paths
from fluegas_host.errors import UserError
from fluegas_host.flashing.build import CHIPS, compile_module
from fluegas_host.flashing.imports import imports_by_module
from fluegas_host.flashing.pack import FIRMWARE, pack

MICROPYTHON = Path(sys.executable).with_name("micropython")
LOADER = """
sizes, recoveries = [], []
before_loading = sizes.append
def weigh_heap(): pass
def open_file(path, mode): return 'opened by the loader'
def recover(): recoveries.append(1)
"""
MODULES = {
    "/start.py": "def board_named(board):\n import script",
    "/fluegas/__init__.py": "VERSION = 'nine'",
    "/fluegas/loader.py": LOADER,
    "/fluegas/holders.py": "wanted = []\nnote_import = lambda *_: None",
    "/a/__init__.py": "X = 1",
    "/a/b/c.py": "class Y:\n pass",
} | {
    f"/fluegas/{name}.py": (paths.PACKAGE_DIR / f"{name}.py").read_text("utf-8")
    for name in ("importer", "vigil", "calc/emitter")
}


@pytest.fixture
def boot(tmp_path):
    """Runs main.py and then some more, with a folder as the board's filesystem.

    `script` runs in the app's place, beside any further `modules`.
    """
    if not MICROPYTHON.exists():
        pytest.skip("no unix MicroPython for this platform")

    def compiled(path, source):
        return compile_module(path, source, CHIPS["pico"])

    def boot(script="", then="", modules=None, main=True, **files):
        sources = MODULES | {"/script.py": script} | (modules or {})
        packed = {path[:-2] + "mpy": compiled(path, text) for path, text in sources.items()}
        head = compiled("/fluegas_firmware.py", paths.HEAD_FILE.read_text("utf-8"))
        firmware = pack(head, packed, "pico", imports_by_module(sources))
        (tmp_path / FIRMWARE[1:]).write_bytes(firmware)
        for name, source in files.items():
            (tmp_path / f"{name}.py").write_text(source)
        root = f"vfs.umount('/'); vfs.mount(vfs.VfsPosix({str(tmp_path)!r}), '/'); os.chdir('/')"
        program = f"import os, vfs; {root}\n{paths.MAIN_FILE.read_text('utf-8') * main}\n{then}"
        done = subprocess.run([MICROPYTHON, "-c", program], capture_output=True, cwd=tmp_path)
        return (done.stdout + done.stderr).decode()

    return boot


@pytest.mark.parametrize(
    "line",
    ["from a.b import c", "import a.b.c", "import a.b.c as c", "from a.b.c import *"],
)
def test_each_kind_of_import_gives_the_module_its_own_name(boot, line):
    script = f"{line}\nimport a, sys\nprint(a.X, 'a.b.c' in sys.modules, a.b.c.Y.__module__)"
    assert boot(script) == "1 True a.b.c\n"


def test_main_names_the_board_and_starts_it_again(boot):
    then = "print(board_name()); del sys.modules['script']; main()"
    assert boot("print('started')", then) == "started\npico\nstarted\n"


def test_files_are_opened_by_the_loader_only_while_the_instrument_runs(boot):
    line = "print(open('/mine.py', 'rb'))"
    running, afterwards = boot(line, line, mine="").splitlines()
    assert (running, "FileIO" in afterwards) == ("opened by the loader", True)


def test_no_path_is_interned(boot):
    listed = boot("from a.b import c\nimport micropython\nmicropython.qstr_info(1)")
    assert "Q(a.b.c)" in listed
    assert "c.mpy" not in listed


def test_the_loader_is_told_of_each_module_before_it_loads(boot):
    size = len(compile_module("/a/b/c.py", MODULES["/a/b/c.py"], CHIPS["pico"]))
    script = "from a.b import c\nfrom fluegas import loader\nprint(loader.sizes[-1])"
    assert boot(script) == f"{size + 2}\n"  # with its empty list of imports


@pytest.mark.parametrize("when", ["script", "then"])
def test_a_module_that_is_not_there_is_named(boot, when):
    assert "ImportError: no module named 'a.d'" in boot(**{when: "import a.d"})


def test_a_chain_of_imports_that_is_too_deep_for_the_stack_is_loaded_from_its_end(boot):
    chain = {f"/a/m{at}.py": f"from a.m{at + 1} import N\nN += 1" for at in range(6)}
    chain["/a/m6.py"] = "N = 0"
    script = """
def room(calls=0):
    try:
        return room(calls + 1)
    except RuntimeError:
        return calls

def load(calls):
    if calls:
        return load(calls - 1)
    from a.m0 import N
    print(N)
"""
    line = "import script; script.load(script.room() - 16)"
    assert "Error" in boot(script, line, chain)  # with the stock import
    assert boot(script, modules=chain | {"/start.py": f"def board_named(_):\n {line}"}) == "6\n"


def test_only_the_firmwares_modules_that_the_top_level_imports_are_listed():
    source = "import gc, a.b\nfrom a import c, X\nfrom a.b import Y\ndef f():\n import a.d"
    sources = dict.fromkeys(["/a/b.py", "/a/c.py", "/a/d.py"], "") | {"/e.py": source}
    assert imports_by_module(sources)["/e.py"] == ["a.b", "a.c"]


@pytest.mark.parametrize(("failures", "printed"), [(1, "loaded 1"), (2, "refused 1 False")])
def test_a_module_that_runs_out_of_memory_is_tried_once_more(boot, failures, printed):
    hungry = f"import a\na.X += 1\nif a.X <= {failures + 1}: raise MemoryError"
    script = """
import sys
from fluegas import loader
def load():
    try:
        import a.outer
        print("loaded", len(loader.recoveries))
    except MemoryError:
        print("refused", len(loader.recoveries), "a.outer" in sys.modules)
"""
    modules = {"/a/hungry.py": hungry, "/a/outer.py": "import a.hungry"}
    modules["/start.py"] = "def board_named(board):\n import script\n script.load()"
    assert boot(script, modules=modules) == printed + "\n"


def test_loose_files_do_not_stand_in_for_the_firmware_but_import_afterwards(boot):
    printed = boot("print('own')", "import mine", start="print('loose')", mine="print('mine')")
    assert printed == "own\nmine\n"


def test_a_script_imports_the_firmware_as_it_did_when_each_module_was_a_file(boot):
    line = "from fluegas.calc.emitter import const\nimport fluegas\nprint(const(fluegas.VERSION))"
    assert boot(then=line, main=False, fluegas=paths.STUB_FILE.read_text("utf-8")) == "nine\n"


def test_two_paths_with_one_hash_are_refused():
    # A well-known pair with the same CRC-32.
    with pytest.raises(UserError, match=r"/plumless\.mpy and /buckeroo\.mpy have the same hash"):
        pack(b"", {"/plumless.mpy": b"M", "/buckeroo.mpy": b"M"}, "pico")
