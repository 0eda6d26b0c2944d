"""The stack of open screens: who gets the keys, and who takes over when."""

from fluegas import loader
from fluegas.calc.emitter import const, heap_lock, heap_unlock
from fluegas.drivers.keys import LONG, OK, REPEAT
from fluegas.sensing import gas_path
from fluegas.ui import bars
from fluegas.ui.canvas import Canvas
from fluegas.ui.screen import Screen
from fluegas.ui.widgets import message

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, TypeVar

    from fluegas.drivers.oled import Oled
    from fluegas.instrument import Instrument

    AnyScreen = TypeVar("AnyScreen", bound=Screen)

_KEY_MASK = const(7)


class Ui:
    """`screens[0]` is start-up or the live pages; the last one is on show."""

    def __init__(self, instrument: "Instrument", display: "Oled") -> None:
        self.instrument = instrument
        self.canvas = Canvas(display.frame)
        self.screens = [Screen(self)]
        self.now_ms: "Any" = 0  # ticks_ms at the key or cycle being handled, set by the app
        self.repeats = 0  # how often the key being handled has repeated
        self.work: "Iterator[None] | None" = None  # stepped between keys, in short steps
        self._display = display
        self._phase = -1
        self._live: "bool | None" = None  # which of the two is at the bottom
        self._cover: "Screen | None" = None  # opened by the gas path's phase
        self._notice: "Screen | None" = None
        self._pressed: "Screen | None" = None

    def push(self, screen: "AnyScreen") -> "AnyScreen":
        """Show it on top of the others."""
        self.screens.append(screen)
        return screen

    def tell(self, title: str, text: str) -> Screen:
        return self.push(message.build(self, title, text))

    def tell_short_of_memory(self) -> None:
        self.release()
        loader.recover()
        self.tell("Not done", loader.SHORT)

    def give_up_screens(self) -> None:
        """After a MemoryError: measuring and the alarm matter more than any screen."""
        self.work = None
        self.home()
        self.tell_short_of_memory()
        self._refresh()

    def open(self, name: str, *args: object) -> "Any":
        """For scripts: show what `fluegas.ui.<name>.build(ui, *args)` returns, if anything."""
        screen = loader.load("ui." + name).build(self, *args)
        return self.push(screen) if screen else None

    def close(self, screen: Screen) -> None:
        """Take one screen off the stack, wherever it lies. The bottom one stays."""
        if screen in self.screens[1:]:
            self.screens.remove(screen)
            # A reference left here would keep the screen's code on the heap.
            if screen is self._pressed:
                self._pressed = None
            if screen is self._notice:
                self._notice = None
            if screen is self._cover:
                self._cover = None
            screen.closed()

    def home(self) -> None:
        for screen in self.screens[1:]:
            self.close(screen)

    def release(self) -> None:
        for screen in self.screens:
            screen.release()

    def close_covered_menus(self) -> None:
        """And the live pages: their code takes 10 KB. BACK opens each again as it was."""
        self.screens[:-1] = [screen.parked() for screen in self.screens[:-1]]
        if self._pressed not in self.screens:
            self._pressed = None

    def is_home(self) -> bool:
        """The zero, the live pages or a menu is on show."""
        return self.screens[-1].is_home and self._phase > gas_path.SELF_TEST

    def key(self, event: int) -> None:
        key, screen = event & _KEY_MASK, self.screens[-1]
        self.repeats = self.repeats + 1 if event & REPEAT else 0
        if not event & (LONG | REPEAT):
            self._pressed = screen
            if self.instrument.alarm.sounding:
                # A hasty press must not also freeze the readings or cancel a test.
                self.instrument.alarm.silence()
                self._pressed = None
        if screen is not self._pressed:
            return
        if key >= OK or screen.slow:
            # These may load code or write to flash, which takes longer than a finger waits.
            self.canvas.fill(0, 7, 128, 3)
            self._display.show()
        loader.begin_work()
        try:
            if event & LONG:
                screen.long_key(key)
            else:
                screen.key(key)
        except ValueError as error:
            self.tell("Not done", str(error))
        except MemoryError:
            self.tell_short_of_memory()
        self._refresh()

    def tick(self) -> None:
        # From the top down, and by index: a screen may close itself or open another.
        index = len(self.screens)
        while index:
            index -= 1
            if index < len(self.screens):
                self.screens[index].tick()
        self._refresh()

    def do_work(self) -> None:
        try:
            if self.work:
                next(self.work, None)
        except MemoryError:
            self.close(self.screens[-1])  # the work is its own
            self.work = None
            self.tell_short_of_memory()
        if not self.work:
            self._refresh()

    def _refresh(self) -> None:
        instrument = self.instrument
        if instrument.gas_path.phase != self._phase:
            self._follow(instrument.gas_path.phase)
        if instrument.notices and not self._notice:
            self._notice = self.tell(*instrument.notices.pop(0))
        screen = self.screens[-1] = self.screens[-1].uncovered()
        screen.prepare()
        self._show(screen)

    def _show(self, screen: Screen) -> None:
        """A screen that needs memory, for a new reason say, is simply drawn again."""
        try:
            self._draw_locked(screen)
        except Exception:  # noqa: BLE001 - a real error comes again, and then with its traceback
            self._draw(screen)
        self._display.show()

    def _draw_locked(self, screen: Screen) -> None:
        """Or MicroPython would put each large call's frame on the heap, after a slow search."""
        heap_lock()
        try:
            self._draw(screen)
        finally:
            heap_unlock()

    def _draw(self, screen: Screen) -> None:
        self.canvas.clear()
        bars.draw(self.canvas, self.instrument, screen)
        screen.draw(self.canvas)

    def _follow(self, phase: int) -> None:
        self._phase = phase
        loader.make_room()
        if self._cover:
            self.close(self._cover)
        if phase == gas_path.OFF:
            self.home()
        if phase < gas_path.FLUSHING and self._live != (phase > gas_path.ZEROING):
            self._replace_bottom(phase > gas_path.ZEROING)
        if phase == gas_path.ZERO_REFUSED:
            from fluegas.ui.screens.zero_refused import ZeroRefused

            self._cover = self.push(ZeroRefused(self))
        elif phase >= gas_path.FLUSHING:
            from fluegas.ui.screens.switching_off import SwitchingOff

            self._cover = self.push(SwitchingOff(self))

    def _replace_bottom(self, live: bool) -> None:
        self._live = live
        self._pressed = None
        if live:
            from fluegas.ui.screens.live import Live

            self.screens[0] = Live(self)
        else:
            from fluegas.ui.screens.start_up import StartUp

            self.screens[0] = StartUp(self)
