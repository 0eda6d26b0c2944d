"""A heap that runs short refuses work. It does not stop the measuring, or lose a test."""

import pytest

from fluegas_host.bench import export, tour


@pytest.fixture
def tourist(sim):
    return tour.SimulatedTourist(sim)


def leave_free(sim, kilobytes):
    sim.module("gc").mem_free = lambda: kilobytes * 1024


def out_of_memory(*_, **__):
    raise MemoryError


def refused_and_measuring(sim):
    said = " ".join(sim.screen())
    return "Memory is short" in said and sim.send("read")["values"]["co"] > 40


def test_a_key_that_runs_out_says_so(sim, tourist):
    sim.press("ok")
    tourist.ui.screens[-1].on_pick = out_of_memory
    sim.press("ok")
    assert refused_and_measuring(sim)


def test_a_test_that_runs_out_ends_with_no_result(sim, tourist):
    sim.press("ok", "ok")
    tourist.ui.screens[-1].job.step = out_of_memory
    sim.wait(1)
    assert refused_and_measuring(sim)
    assert sim.send("records")["count"] == 0


def test_a_test_that_runs_out_after_a_fail_saves_the_fail(sim, tourist):
    sim.gas(co=900)
    sim.wait(20)
    leave_free(sim, 20)  # too little to save it while the test runs
    sim.press("ok", "ok", "ok")  # the first silences the alarm
    sim.wait(15)
    job = tourist.ui.screens[-1].job
    assert (bool(job.failure), sim.send("records")["count"]) == (True, 0)
    job.step = out_of_memory
    sim.wait(1)
    assert "✗ OVER THE LIMIT" in sim.screen()
    assert sim.send("record 1")["outcome"] == "over"


def test_a_test_whose_result_would_not_fit_is_refused_at_its_start(sim, tourist):
    leave_free(sim, 6)
    sim.press("ok", "ok")
    assert refused_and_measuring(sim)


def test_in_a_tight_heap_the_menus_give_way_and_held_readings_stay(sim, tourist):
    sim.press("back")
    held = sim.screen()
    leave_free(sim, 28)
    tour.run_flue_test(tourist)
    assert sim.send("records")["count"] == 1
    sim.press("back", "back")
    assert "HOLD" in held[0]
    assert sim.screen()[1:] == held[1:]


@pytest.mark.parametrize("method", ["tick", "prepare", "draw"])
def test_a_screen_that_runs_out_by_itself_is_closed(sim, tourist, method):
    sim.press("ok")
    setattr(tourist.ui.screens[-1], method, out_of_memory)
    sim.wait(1)
    assert refused_and_measuring(sim)


def test_a_slip_that_runs_out_is_stopped(sim, tourist):
    sim.send("save")
    sim.send("print 1")
    sim.instrument.printing.printer.write = out_of_memory
    sim.wait(1)
    assert "not whole" in " ".join(sim.screen())
    assert sim.send("read")["values"]["co"] > 40


def run_out(function, times):
    """As `function`, but the first so many calls find no memory."""
    failures = iter(range(times))
    return lambda *words: out_of_memory() if next(failures, None) is not None else function(*words)


@pytest.mark.parametrize("times", [1, 2, 3])
@pytest.mark.parametrize(
    ("module", "function"),
    [("ui.screens.verdict", "compose"), ("store.records", "add"), ("ui.result_pages", "show")],
)
def test_a_result_is_neither_lost_nor_saved_twice(sim, tourist, module, function, times):
    sim.gas(co=390)
    sim.press("ok", "ok")
    loader = sim.module("fluegas.loader")
    home = loader.load(module)
    loader._resident.add(home.__name__)
    setattr(home, function, run_out(getattr(home, function), times))
    sim.press("ok")
    sim.wait_until(lambda: "aved" in sim.screen()[0], 90)
    for _ in range(2 * times):
        said = " ".join(sim.screen())
        if "Saved as #1" not in said:
            assert "OVER THE LIMIT" in said or "A limit was broken" in said or "Save again" in said
            sim.press("ok")
    assert sim.screen()[:2] == ["Saved as #1 ⊙ ▭", "✗ OVER THE LIMIT"]
    assert sim.send("records")["count"] == 1


def test_a_qr_code_that_runs_out_leaves_its_result_open(sim, tourist):
    tour.run_flue_test(tourist)
    sim.wait(15)  # for CO to be back from its test
    sim.module("fluegas.calc.qr").draw = out_of_memory
    sim.press("ok")
    assert refused_and_measuring(sim)
    sim.press("back")
    assert "Saved as #1" in sim.screen()[0]


def test_no_page_of_a_result_is_lost_when_one_runs_out(sim, tourist):
    def read_pages():
        tourist.guide("go_home")
        sim.press("ok")
        sim.choose("Records")
        sim.press("ok")
        return [sim.press("down") or sim.screen()[1:] for _ in range(14)]

    tour.run_flue_test(tourist)
    whole = read_pages()
    text = sim.module("fluegas.store.record_text")
    sim.module("fluegas.loader")._resident.add(text.__name__)
    text.origin = run_out(text.origin, 1)
    sim.press = lambda *keys, press=sim.press: (press(*keys), sim.wait(0.5))[0]
    assert read_pages() == whole


def test_a_command_that_runs_out_even_for_its_refusal_is_ended(sim, tourist):
    sim.send("format json")
    sim.module("fluegas.console.session")._send = out_of_memory
    sim.module("fluegas.loader")._resident.clear()
    assert "Memory is short" in sim.send("cal span co 48")["error"]
    sim.wait(1)
    assert (sim.state, sim.instrument.gas_path.calibrating) == ("running", False)


def test_covered_menus_give_way_to_a_heavy_screen_and_come_back_as_they_were(sim, tourist):
    sim.press("ok")
    leave_free(sim, 12)
    sim.choose("Site")
    sim.press("down", "down")
    assert "fluegas.ui.screens.main_menu" not in sim.module("sys").modules
    sim.press("back")
    menu = tourist.ui.screens[-1]
    assert menu.rows[menu.selected][0] == "Site"


def test_an_esp32_comes_back_to_the_live_page_that_it_left(make_sim):
    sim = make_sim("esp32")
    ui = tour.SimulatedTourist(sim).ui
    sim.press("down", "down", "ok")
    assert not ui.screens[0].live
    sim.press("back")
    assert sim.screen()[1].startswith("CO")
    assert ui.screens[0].page == 2


def test_a_small_heap_exports_in_short_lines(sim, tourist):
    for _ in range(12):
        sim.send("save")
    sim.module("fluegas.loader").heap_is_small = True
    lengths = []

    def converse(line):
        answer = sim.send(line)
        lengths.extend(len(message["data"]) for message in sim.progress if "data" in message)
        return [*sim.progress, answer]

    export.export(converse, 12)
    assert len(lengths) > 1
    assert max(lengths) < 512
