"""What is forgotten when the heap runs short, and what is not."""

import pytest

from fluegas_host.bench import tour
from support.measuring import until_measuring

ONE, OTHER = "fluegas.jobs.smoke", "fluegas.calc.qr"


@pytest.fixture
def loaded(sim):
    """The names of the modules of a measuring instrument, which has two that it does not use."""
    until_measuring(sim)
    sim.module(ONE)
    sim.module(OTHER)
    return sim.module("sys").modules


@pytest.fixture
def loader(sim):
    return sim.module("fluegas.loader")


@pytest.fixture
def holders(sim):
    return sim.module("fluegas.holders")


def leave_free(sim, kilobytes):
    sim.module("gc").mem_free = lambda: kilobytes * 1024


def test_with_room_everything_stays(sim, loaded, loader):
    leave_free(sim, 100)
    loader.make_room()
    assert {ONE, OTHER} <= loaded.keys()


def test_an_open_screens_code_is_never_loaded_a_second_time(sim, loaded, loader):
    sim.press("ok")
    menu = sim.module("fluegas.app").running.ui.screens[-1]
    leave_free(sim, 0)
    loader.make_room()
    assert not loaded.keys() & {ONE, OTHER}
    assert sim.module("fluegas.ui.screens.main_menu").MainMenu is type(menu)
    assert isinstance(menu, sim.module("fluegas.ui.widgets.menu").Menu)


def test_room_is_made_while_one_key_loads_much(sim, loaded, loader):
    leave_free(sim, 45)
    loader.make_room()
    leave_free(sim, 10)
    loader.before_loading(2000)
    assert OTHER in loaded
    for _ in range(12):
        loader.before_loading(2000)
    assert not loaded.keys() & {ONE, OTHER}


@pytest.mark.parametrize(("depth", "stays"), [(3000, {ONE, OTHER}), (2600, {ONE})])
def test_a_call_holds_its_imports_until_it_has_returned(loaded, loader, holders, depth, stays):
    holders.note_import(2000, ONE, None)
    holders.note_import(2600, "fluegas.calc", ("qr",))
    holders.note_import(depth, "gc", None)
    loader.forget_unused()
    assert loaded.keys() & {ONE, OTHER} == stays
    assert "fluegas.jobs.result" in loaded  # which ONE has imported


def test_a_module_that_was_loaded_ahead_of_its_importer_is_held(loaded, loader, holders):
    holders.wanted.append(OTHER)
    loader.forget_unused()
    assert loaded.keys() & {ONE, OTHER} == {OTHER}


def test_a_key_that_leaves_no_code_behind_starts_no_search_for_any(sim, loaded, holders):
    leave_free(sim, 30)
    sim.press("ok", "down")
    searches, in_use = [], holders.in_use
    holders.in_use = lambda *arguments: searches.append(1) or in_use(*arguments)
    sim.press("down", "down", "up")
    sim.wait(1)
    assert not searches
    sim.choose("Site")
    sim.press("back")
    sim.wait(1)
    assert "fluegas.ui.screens.sites" not in loaded
    assert "fluegas.jobs.flue" in loaded


def test_nothing_is_held_for_a_key_that_is_done(sim, loaded, loader, holders):
    holders.note_import(2000, ONE, None)
    holders.note_building(loaded[OTHER])
    loader.forget_unused()
    assert {ONE, OTHER} <= loaded.keys()
    sim.wait(0.3)
    loader.forget_unused()
    assert not loaded.keys() & {ONE, OTHER}


def test_the_everyday_code_comes_back_once_it_has_been_forgotten(sim, loaded):
    sim.press("ok")
    sim.choose("Site")
    leave_free(sim, 10)
    sim.press("down")
    leave_free(sim, 100)
    sim.press("up")
    assert "fluegas.jobs.flue" not in loaded
    sim.press("back")
    sim.wait(1)
    assert "fluegas.jobs.flue" in loaded


@pytest.mark.parametrize("free_kb", [30, 50, 70, 150])
def test_garbage_is_collected_before_it_reaches_the_last_large_block(sim, loaded, loader, free_kb):
    thresholds = []
    leave_free(sim, free_kb)
    sim.module("gc").threshold = thresholds.append
    loader.forget()  # beside the everyday code there is no such block
    loader.has_room()
    assert 0 < thresholds[-1] <= (free_kb - 15) * 1024


def test_a_heap_with_no_room_for_the_everyday_code_comes_to_rest(sim, loaded, loader):
    """As on a board, each module that loads leaves something to tidy."""
    sim._sandbox._on_import = lambda _: loader.before_loading(2000)
    leave_free(sim, 40)
    sim.press("down")
    sim.wait(2)
    collections = []
    sim.module("gc").collect = lambda: collections.append(sim.now_s)
    sim.wait(5)
    assert collections == []


@pytest.mark.parametrize("board", ["pico2", "esp32-wrover"])
def test_a_roomy_board_loads_nothing_twice(make_sim, board):
    sim, names = make_sim(board), []
    attach = sim._sandbox._on_import
    sim._sandbox._on_import = lambda module: (attach(module), names.append(module.__name__))
    tour.run_flue_test(tour.SimulatedTourist(sim))
    for line in ("calc vapour t=54", "backup", "records", "calc vapour t=20"):
        assert sim.send(line)["ok"]
    assert len(names) == len(set(names)) > 100


def test_the_everyday_code_goes_last(sim, loaded, loader):
    sim.module("gc").mem_free = lambda: (5 if ONE in loaded else 20) * 1024
    loader.tidy()
    assert "fluegas.jobs.flue" in loaded
    assert not loaded.keys() & {ONE, OTHER}


@pytest.mark.parametrize("row", ["Records", "Save reading"])
def test_a_row_that_needs_much_heap_gets_the_everyday_codes(sim, loaded, row):
    leave_free(sim, 24)
    sim.press("ok")
    assert "fluegas.jobs.flue" in loaded
    sim.choose(row)
    assert "fluegas.jobs.flue" not in loaded


def test_a_file_that_finds_no_block_is_opened_once_code_has_been_forgotten(sim, loaded, loader):
    real_open = loader._stock_open

    def short_open(path, mode):
        if OTHER in loaded:
            raise MemoryError
        return real_open(path, mode)

    loader._stock_open = short_open
    with loader.open_file("/data/calibration", "rb") as file:
        assert file.read(7) == b"fluegas"
    assert OTHER not in loaded
