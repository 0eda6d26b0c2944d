"""The boiler room: a simulated instrument, with a plan's appliance and mishaps played out on it.

Twice a second it notes what is true, and what the instrument shows.
"""

from functools import partial
from typing import NamedTuple

from evidence.gas import AIR_CO2, AIR_O2, Gas
from evidence.plans import FAIL_SHOWN, FLAMES, FURNACE, POWER_ON, ROOM
from fluegas_host.sim import scenario
from fluegas_host.sim.simulator import Simulator
from support.stack import StackGauge

TICK_S = 0.5
RESULT = "QR code"  # the hint of OK on every result
_SAYS_BLIND = ("Blind to CO", "CO blind", "flushing the cells")


class Moment(NamedTuple):
    at_s: float  # into the stage
    stage: str
    truth: Gas  # at the appliance, whatever the probe and the hose make of it
    flame_age_s: float | None  # None while the burner is out
    is_judged: bool = True  # the test has been given its OK for this stage
    leak: float = 0  # the share of room air in the sample
    alarm: str = ""  # "shown" or "blind"


class Glanced(Simulator):
    """A frame is drawn, and sent to the display, only if someone looks at it.

    That saves a fifth of the time, and changes nothing that the instrument decides.
    """

    _draw = _show = None  # what is put off

    def screen(self):
        draw, self._draw = self._draw, None
        if draw and self.state == "running":
            draw()
        return super().screen()

    def pixels(self):
        self.screen()
        show, self._show = self._show, None
        if show and self.state == "running":
            show()
        return super().pixels()

    def _boot(self, cause):
        self._draw = self._show = None
        super()._boot(cause)

    def _on_import(self, module):
        super()._on_import(module)
        if module.__name__ == "fluegas.ui.ui":
            self._put_off(module.Ui, "_draw", "_draw")
        elif module.__name__ == "fluegas.drivers.oled":
            self._put_off(module.Oled, "show", "_show")

    def _put_off(self, owner, method, slot):
        action = getattr(owner, method)
        setattr(owner, method, lambda *args: setattr(self, slot, partial(action, *args)))


class Scene(Glanced):
    """The technician sets `stage`, which is where the probe should be; None is in the room."""

    def __init__(self, plan):
        self.stack = StackGauge()
        super().__init__(
            plan.board, seed=plan.seed, parts_seed=plan.parts_seed, fitted=plan.fitted
        )
        self.plan = plan
        self.stage = None
        self.is_testing = self.is_judged = self.core_found = False
        self.text = ""  # on the display, at the last look
        self.history = []  # of the present attempt
        self.fails_shown = 0  # in how many attempts
        self.has_sounded = False  # the alarm
        self.ending = ""  # one of the plan's, once it is due
        self._marks = {}  # when each moment that mishaps count from first came
        self._mishaps = list(plan.mishaps)
        self._lines = []  # for the console, once a test is under way
        self._next_tick_s = 0
        self._off_core = self._stale_co = 0
        self._probe_out = self._burner_off = self._fail_is_shown = self._is_indoors = False

        world, air_c = self.world, plan.outdoor_c
        world.set_room(temperature=air_c, baro=plan.baro_hpa)
        world.cell_c = air_c  # it has lain there long enough
        world.junction_c.update(flue=air_c, air=air_c)
        world.age_cell("co", sensitivity=plan.co_sensitivity)

    def _on_import(self, module):
        super()._on_import(module)
        if module.__name__ == "fluegas.ui.ui":
            self.stack.watch(module.Ui, "key", "tick", "do_work")

    @property
    def shows_a_list(self):
        return bool(self._selected_row())

    def mark(self, moment):
        self._marks.setdefault(moment, self.now_s)

    def begin_attempt(self):
        self._marks.pop(FURNACE, None)  # it is switched off, to be lit again
        self.history, self.is_testing, self._fail_is_shown = [], True, False

    def end_attempt(self):
        self.is_testing = self.is_judged = False
        self.stage = None

    def go_indoors(self):
        if not self._is_indoors:
            self._is_indoors = True
            self.world.set_room(temperature=self.plan.indoor_c)

    def move_probe(self, stage):
        self.go_indoors()
        self.mark(stage)
        self.stage = stage
        self._probe_out = self.is_judged = False
        self._tick()

    def wait(self, seconds):
        until_s = self.now_s + seconds
        while POWER_ON in self._marks and self._next_tick_s <= until_s:
            super().wait(self._next_tick_s - self.now_s)
            self._tick()
        super().wait(until_s - self.now_s)

    def look(self):
        lines = self.screen()
        self.text = " ".join(lines)
        self.has_sounded |= "CO ALARM" in self.text and bool(self.hardware.buzzer_hz)
        is_fail = any(line.startswith("✗") for line in lines)
        if self.is_testing and is_fail and not self._fail_is_shown:
            self._fail_is_shown = True
            self.fails_shown += 1
            self.mark(FAIL_SHOWN)
        if RESULT in self.text:
            self.is_testing = self.is_judged = False
        return self.text

    def _is_due(self, mishap):
        return (
            mishap.after in self._marks and self.now_s >= self._marks[mishap.after] + mishap.at_s
        )

    def _tick(self):
        self._next_tick_s = self.now_s + TICK_S
        if self.is_testing:
            self.look()
            due = filter(self._is_due, self.plan.endings)
            self.ending = self.ending or next((each.step for each in due), "")
        for mishap in list(filter(self._is_due, self._mishaps)):
            self._mishaps.remove(mishap)
            self._happen(mishap.step)
        if self._lines and self.is_testing:
            self.write(self._lines.pop(0).encode() + b"\n")
        if self.stage in self.plan.gases:
            self._give_gas()
        elif self.plan.gases:
            self.world.fresh()

    def _give_gas(self):
        stage, at_s = self.stage, self.now_s - self._marks[self.stage]
        truth = self.plan.truth(stage, at_s)._replace(air=self.world.probe["air"])
        if stage == ROOM:
            truth = truth._replace(co=max(truth.co, self._stale_co))
            self.world.set_room(o2=truth.o2, co2=truth.co2, co=min(truth.co, 1e5))
        elif self._probe_out:
            self.world.fresh()
        else:
            self.gas(**self._at_the_probe(truth))
        # Only where the right gas is air does a probe that has slipped out meet its like.
        leak = 1 if self._probe_out and stage not in FLAMES else self.world.hose_leak
        is_out = self._burner_off and stage in FLAMES
        age_s = None if is_out else self.plan.flame_age_s(stage, at_s)
        if self.is_testing:
            moment = Moment(at_s, stage, truth, age_s, self.is_judged, leak, self._alarm())
            self.history.append(moment)

    def _alarm(self):
        if "CO ALARM" in self.text:
            return "shown"
        is_blind = not self.text or any(words in self.text for words in _SAYS_BLIND)
        return "blind" if is_blind else ""

    def _at_the_probe(self, gas):
        if self.stage in FLAMES and self._burner_off:  # air, through a flue that is still hot
            gas = gas._replace(o2=AIR_O2, co2=AIR_CO2, co=0)
        lost_k = self._off_core * self.core_found * (gas.flue - gas.air)
        values = gas._replace(co=min(gas.co, 1e5), flue=min(gas.flue - lost_k, 1300))._asdict()
        del values["air"]
        return values

    def _happen(self, step):
        match step.split():
            case ["any-fault", number]:
                kinds = self.hardware.fault_kinds()
                faults = [(part, kind) for part in kinds for kind in kinds[part]]
                self.fault(*faults[int(number) % len(faults)])
            case ["all-clear"]:
                for part in list(self.hardware.faults):
                    self.fault(part, "clear")
            case ["off-core", percent]:
                self._off_core = float(percent) / 100
            case ["probe", place]:
                self._probe_out = place == "out"
            case ["burner", state]:
                self._burner_off = state == "off"
            case ["stale-air", ppm]:
                self._stale_co = float(ppm)
                self.world.set_room(co=self._stale_co)
            case ["powercut"]:
                self.power_off()
                self.power_on()
            case ["send", *words]:
                self._lines.append(" ".join(words))
            case _:
                scenario.apply(self.hardware, step)

    def _boot(self, cause):
        self.is_testing = self.is_judged = False  # a restart ends the attempt
        super()._boot(cause)
