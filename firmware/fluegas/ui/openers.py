"""Opens what each row of the menu stands for. The code behind a row loads when it is chosen.

Rows that need much heap make room first, here, where the stack lets the alarm be minded meanwhile.
"""

from fluegas import loader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fluegas.jobs.form_table import FormName
    from fluegas.jobs.job import Test
    from fluegas.ui.ui import Ui


def _guide(ui: "Ui", title: str, test: "Test", of_appliance: bool = True) -> None:
    from fluegas.ui.screens import guided

    guided.start(ui, title, test, of_appliance)


def flue_gas(ui: "Ui") -> None:
    from fluegas.jobs import flue

    _guide(ui, "Flue-gas test", flue.run)


def commissioning(ui: "Ui") -> None:
    from fluegas.jobs import flue

    _guide(ui, "Commissioning", flue.commission)


def flue_integrity(ui: "Ui") -> None:
    from fluegas.jobs import ring_gap

    _guide(ui, "Flue integrity", ring_gap.run)


def room_co(ui: "Ui") -> None:
    from fluegas.jobs import room

    _guide(ui, "Room CO", room.run)


def gas_pressure(ui: "Ui") -> None:
    from fluegas.jobs import pressure

    _guide(ui, "Gas pressure", pressure.run)


def let_by_and_tightness(ui: "Ui") -> None:
    from fluegas.jobs import tightness

    _guide(ui, "Tightness", tightness.run)


def temperature_difference(ui: "Ui") -> None:
    from fluegas.jobs import temperatures

    _guide(ui, "Temp. difference", temperatures.run)


def smoke_number(ui: "Ui") -> None:
    from fluegas.jobs import smoke

    _guide(ui, "Smoke number", smoke.run)


def solid_fuel(ui: "Ui") -> None:
    from fluegas.jobs import flue

    _guide(ui, "Solid fuel", flue.solid)


def spillage(ui: "Ui") -> None:
    from fluegas.jobs import spillage

    _guide(ui, "Spillage", spillage.run)


def exchanger(ui: "Ui") -> None:
    from fluegas.jobs import exchanger

    _guide(ui, "Heat exchanger", exchanger.run)


def burner(ui: "Ui") -> None:
    from fluegas.ui.screens.burner import Burner

    ui.push(Burner(ui))


def choose_fuel(ui: "Ui") -> None:
    from fluegas.ui.screens import fuel

    ui.push(fuel.build(ui, "home"))


def fuels_that_fit(ui: "Ui") -> None:
    from fluegas.ui.screens import fuel_check

    ui.push(fuel_check.build(ui))


def site(ui: "Ui") -> None:
    from fluegas.ui.screens import sites

    ui.push(sites.build(ui))


def appliance(ui: "Ui") -> None:
    from fluegas.ui.screens.appliance import Appliance

    ui.push(Appliance(ui))


def save_reading(ui: "Ui") -> None:
    loader.make_room()
    from fluegas.ui.screens import saved

    ui.push(saved.build(ui))


def records(ui: "Ui") -> None:
    loader.make_room()
    from fluegas.ui.screens.records import Browser

    ui.push(Browser(ui))


def draught(ui: "Ui") -> None:
    from fluegas.ui.screens.draught import Draught

    ui.push(Draught(ui))


def trend(ui: "Ui") -> None:
    from fluegas.ui.screens.trend import Trend

    ui.push(Trend(ui))


def timed_log(ui: "Ui") -> None:
    from fluegas.ui.screens import data_log

    ui.push(data_log.build(ui))


def last_traverse(ui: "Ui") -> None:
    from fluegas.ui.screens import answer

    ui.push(answer.build(ui))


def custom_fuels(ui: "Ui") -> None:
    from fluegas.ui.screens.own_fuels import OwnFuels

    ui.push(OwnFuels(ui))


def settings(ui: "Ui") -> None:
    from fluegas.ui.screens.settings import Settings

    ui.push(Settings(ui))


def diagnostics(ui: "Ui") -> None:
    from fluegas.ui.screens.diagnostics import Diagnostics

    ui.push(Diagnostics(ui))


def about_this(ui: "Ui") -> None:
    from fluegas.ui.screens import about

    ui.push(about.build(ui))


def gas_check(ui: "Ui") -> None:
    from fluegas.jobs import gas_check

    _guide(ui, "Gas check", gas_check.run, of_appliance=False)


def leak_test(ui: "Ui") -> None:
    from fluegas.jobs import leak_test

    _guide(ui, "Leak test", leak_test.run, of_appliance=False)


def calculator(ui: "Ui", name: "FormName") -> None:
    loader.make_room()
    from fluegas.ui.screens import form

    ui.push(form.build(ui, name))


def switch_pump(ui: "Ui") -> None:
    from fluegas.ui import actions

    actions.switch_pump(ui)


def set_clock(ui: "Ui") -> None:
    from fluegas.ui import actions

    actions.set_clock(ui)


def zero_again(ui: "Ui") -> None:
    from fluegas.ui import actions

    actions.zero_again(ui)


def switch_off(ui: "Ui") -> None:
    from fluegas.ui import actions

    actions.switch_off(ui)
