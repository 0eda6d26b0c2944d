"""Puts a stopwatch on each stage of the running firmware."""

# mypy: ignore-errors

import json
import sys
from time import ticks_diff, ticks_ms, ticks_us

from fluegas import loader
from fluegas.calc import live
from fluegas.ui import bars

_ABSENT = object()
_spent_us = {}
_started_ms = []


def _timed(name: str, function: "object") -> "object":
    _spent_us[name] = 0

    # Not *arguments: that allocates, so a screen would be drawn twice, and the slow way.
    def wrapper(
        first: object = _ABSENT, second: object = _ABSENT, third: object = _ABSENT
    ) -> object:
        start_us = ticks_us()
        try:
            if first is _ABSENT:
                return function()
            return function(first) if second is _ABSENT else function(first, second, third)
        finally:
            _spent_us[name] += ticks_diff(ticks_us(), start_us)

    return wrapper


def _timed_steps(name: str, steps: object) -> object:
    step = _timed(name, next)
    while True:
        yield step(steps)


def run(ui: object, finish: int) -> int:
    """Start the stopwatches; or, to finish, print their shares of the time in per cent."""
    if finish:
        elapsed_ms = ticks_diff(ticks_ms(), _started_ms[0])
        shares = {name: us / elapsed_ms / 10 for name, us in _spent_us.items()}
        loader.forget()  # so that only the resident modules are listed
        print(json.dumps({"cpu": shares, "modules": list(sys.modules)}))
        return 0
    instrument = ui.instrument
    for task in instrument.sampler.tasks:
        task.steps = _timed_steps("driver " + task.name, task.steps)
    board, sensors, screen = instrument.board, instrument.sensors, ui.screens[0]
    board.keys.scan = _timed("keys.scan", board.keys.scan)
    board.serial.read = _timed("serial.read", board.serial.read)
    board.display.show = _timed("display.show", board.display.show)
    sensors.update = _timed("sensors.update", sensors.update)
    sensors.publish = _timed("sensors.publish", sensors.publish)
    sensors.stable = _timed("sensors.stable", sensors.stable)
    instrument.gas_path.step = _timed("gas_path.step", instrument.gas_path.step)
    instrument.alarm.step = _timed("alarm.step", instrument.alarm.step)
    live.compute = _timed("live.compute", live.compute)
    screen.draw = _timed("screen.draw", screen.draw)
    bars.draw = _timed("bars.draw", bars.draw)
    _started_ms.append(ticks_ms())
    return 0
