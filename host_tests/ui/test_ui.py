"""Using the instrument by its keys."""

import gc
import weakref
from types import SimpleNamespace

import pytest

from fluegas import VERSION
from fluegas.calc import slots, status
from support.screens import Panel, layout_faults


@pytest.fixture
def panel():
    with Panel() as panel:
        yield panel


def shows(sim, words):
    return lambda: words in "\n".join(sim.screen())


def all_pages(panel):
    pages = []
    for _ in panel.ui.screens[0].pages:
        pages.append(panel.text)
        panel.press("down")
    return "\n".join(pages)


def test_the_first_frame(panel):
    splash = panel.module("fluegas.ui.splash")
    splash.show(SimpleNamespace(frame=bytearray(1024), show=lambda: None))
    assert panel.screen()[1:] == [f"Flue-gas analyser {VERSION}", "Keep the probe in fresh air"]
    assert layout_faults(panel) == []


def test_from_power_on_to_off(sim):
    sim.world.set_battery(usb=False)
    for words in ("Self-test", "Zeroing", "no flue gas"):
        sim.wait_until(shows(sim, words))
        assert layout_faults(sim) == []
    sim.hold("back")
    assert shows(sim, "Switching off")()
    sim.press("back")
    assert shows(sim, "BACK Hold")(), "the press that began the long one must not leave it held"
    sim.hold("back")
    sim.wait_until(lambda: sim.state == "off")


def test_a_refused_zero_takes_over_and_lets_go(sim):
    sim.gas(o2=3, flue=120)
    sim.wait(1)
    sim.press("ok")
    sim.wait_until(shows(sim, "Zero refused"))
    assert shows(sim, "probe")()
    assert layout_faults(sim) == []
    sim.fresh()
    sim.wait_until(shows(sim, "Menu"), 200)


def test_the_alarm_shows_in_a_menu_and_a_key_only_silences_it(panel):
    panel.menu("Instrument", "Settings")
    panel.gas(o2=3, co=1500)
    panel.wait_until(lambda: panel.hardware.buzzer_hz)
    panel.press("back")
    panel.wait(0.5)
    assert not panel.hardware.buzzer_hz
    assert "CO ALARM" in panel.text
    assert "Emission unit" in panel.text
    panel.press("back")
    assert "CO ALARM" in panel.text
    assert "Emission unit" not in panel.text


def test_hold_freezes_every_page_until_released(panel):
    panel.press("back")
    panel.pin(o2=5, co2_ndir=8.9)
    panel.press("down")
    assert "3.0 %" in panel.text
    panel.press("back")
    assert "5.0 %" in panel.text
    assert "HOLD" not in panel.text


def test_choosing_a_fuel_ends_hold_and_returns_to_the_readings(panel):
    panel.press("back")
    panel.pin(co2_ndir=12)
    panel.menu("Fuel", "Liquid gas (fits)")
    assert panel.instrument.fuel.name == "liquid-gas"
    assert panel.screen()[0].startswith("Liquid gas stable")


def test_the_fuels_that_fit_are_marked(panel):
    panel.pin(co2_ndir=13.2)  # 15.4 % air-free
    panel.menu("Fuel")
    assert panel.screen()[1:3] == ["Light oil (fits)", "Natural gas ✓"]


def test_pages_follow_the_cells_that_are_fitted(panel):
    assert "SO₂" not in all_pages(panel)
    with Panel(no2_so2=True) as full:
        assert "SO₂" in all_pages(full)


def test_a_failed_reading_is_a_number_on_no_page(panel):
    panel.fail(status.FROZEN)
    panel.press("down")
    for _ in panel.ui.screens[0].pages[1:]:
        assert {text.text for text in panel.transcript.texts() if text.height > 8} == {"---"}
        assert "frozen" in panel.text
        panel.press("down")


def test_pump_and_zero_from_the_menu(panel):
    panel.menu("Pump on/off")
    assert not panel.hardware.pump_on
    assert "⊘" in panel.screen()[0]
    panel.menu("Zero again")
    assert "fresh air" in panel.text
    panel.press("ok")
    assert panel.screen()[0].startswith("Zeroing")
    panel.menu("Pump on/off")
    assert "Not done" in panel.text
    assert panel.hardware.pump_on


def test_the_draught_zero_is_refused_in_a_flue(panel):
    panel.pinned = None
    panel.gas(dp=-20)
    panel.menu("Tools", "Draught")
    panel.wait(5)
    panel.press("ok", "ok")
    assert "There is pressure" in panel.text
    panel.gas(dp=-2)
    panel.wait(5)
    panel.press("back", "ok", "ok")
    panel.wait(1)
    assert "Zeroed" in panel.text
    assert abs(panel.instrument.readings.values[slots.DP]) < 30


def test_settings_by_the_keys(panel):
    panel.menu("Instrument", "Settings", "Temp. unit", "°F")
    assert "Temp. unit °F" in panel.text
    panel.choose("Reference O₂", "Enter a value")
    assert "03.0 %" in panel.text
    panel.press("up", "ok", "ok", "ok")
    assert panel.instrument.settings["o2ref"] == 13
    panel.choose("Reference O₂", "Auto, from the fuel")
    assert panel.instrument.settings["o2ref"] is None
    panel.press("back", "back", "back")
    assert "248.0 °F" in panel.text


def confirm_each_row(panel, menu, count):
    for _ in range(count):
        for _ in range(8):
            assert layout_faults(panel) == []
            panel.press("ok")
            if panel.ui.screens[-1] is menu:
                break
        assert panel.ui.screens[-1] is menu
        panel.press("down")


def test_every_setting_fits_and_can_be_confirmed_unchanged(panel):
    before = dict(panel.instrument.settings)
    panel.menu("Instrument", "Settings")
    menu = panel.ui.screens[-1]
    confirm_each_row(panel, menu, len(menu.rows) - 1)
    panel.press("ok")  # the last row holds the factors
    confirm_each_row(panel, panel.ui.screens[-1], 13)
    assert panel.instrument.settings == before


def test_notices_show_one_by_one(panel):
    panel.instrument.notices += [("First", "One."), ("Second", "Two.")]
    panel.wait(1)
    assert panel.screen()[1] == "One."
    panel.press("ok")
    assert panel.screen()[1] == "Two."
    panel.press("ok")
    assert "O₂ 3.0 %" in panel.text


def test_holding_back_to_leave_a_menu_does_not_switch_off(panel):
    panel.press("ok")
    panel.hold("back")
    assert "O₂ 3.0 %" in panel.text


def test_a_covered_screen_keeps_ticking_and_hears_of_its_end(panel):
    events = []
    panel.open("widgets.progress", "Job", "")
    job = panel.ui.screens[-1]
    panel.open("widgets.message", "Over it", "")
    job.tick, job.closed = lambda: events.append("tick"), lambda: events.append("closed")
    panel.wait(1)
    panel.call(panel.ui.home)
    assert events[:5] == ["tick"] * 5
    assert events[-1] == "closed"


def test_a_press_shows_before_its_work_begins(panel):
    at_work = []
    panel.open("widgets.message", "Slow", "", lambda: at_work.append(panel.pixels()))
    before = panel.pixels()
    panel.press("ok")
    assert at_work[0] != before


def test_a_step_shows_before_a_long_list_is_read(panel):
    at_read = []

    class OnFlash:
        def __len__(self):
            return 100

        def __getitem__(self, index):
            at_read.append(panel.pixels())
            return str(index), ""

    panel.open("widgets.menu", "Records", OnFlash(), print)
    before = panel.pixels()
    at_read.clear()
    panel.press("down")
    assert at_read[0] != before


@pytest.mark.parametrize(("free_kb", "stays"), [(100, True), (10, False)])
def test_a_closed_screens_code_goes_only_when_the_heap_is_short(panel, free_kb, stays):
    panel.menu("Tools", "Trend graph")
    code = weakref.ref(type(panel.ui.screens[-1]))
    panel.module("gc").mem_free = lambda: free_kb * 1024
    panel.press("back")
    gc.collect()
    assert (code() is not None) == stays


def test_screens_that_are_open_outlive_their_modules(panel):
    panel.module("gc").mem_free = lambda: 35 * 1024
    panel.press("down", "down", "back")
    page = panel.screen()
    panel.pin(o2=9)
    panel.press("ok", "up", "up", "up")
    menu = panel.screen()
    panel.press("ok", "up")
    submenu = panel.screen()
    panel.press("ok")
    for expected in (submenu, menu, page):
        panel.press("back")
        assert panel.screen() == expected
    assert "HOLD" in page[0]


def test_the_everyday_keys_load_no_code_after_the_zero(sim):
    sim.wait_until(shows(sim, "no flue gas"))
    loaded, ui = sim.module("sys").modules, sim.module("fluegas.app").running.ui
    by_keys = set()

    def key(event, real=ui.key):
        before = set(loaded)
        real(event)
        by_keys.update(loaded.keys() - before)

    ui.key = key
    sim.press("down", "back", "back", "ok")
    sim.choose("Fuel")
    sim.press("back", "up", "up", "ok")
    assert shows(sim, "hottest")()
    assert not by_keys
