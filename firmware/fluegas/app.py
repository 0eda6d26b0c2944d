"""Wires the instrument to the screen and the console, and owns the loop."""

import gc
from time import sleep_ms, ticks_add, ticks_diff, ticks_ms

from fluegas import holders, loader, vigil
from fluegas.calc.emitter import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from fluegas.drivers.ports import Board
    from fluegas.instrument import Instrument

_CYCLE_MS = const(200)
_SCAN_MS = const(20)
_CRAMPED_BYTES = const(52 * 1024)  # free, below which covered screens give up what they can
_OVERDUE_MS = const(230)
_WATCH_MS = const(150)  # sooner than a cycle, as the next chance may be long in coming
_WATCH_CALLS = const(7)  # how deep sampling and the alarm go; a test holds them to it
_START_UP_ONLY = "fluegas.boot fluegas.store.files fluegas.ui.splash"

# For whoever looks from the REPL.
running: "App"
instrument: "Instrument"


class App:
    def __init__(self, board: "Board") -> None:
        global running, instrument
        from fluegas import boot

        boot.first_frame(board)

        # Only now, with something on the screen, is the rest worth its loading time.
        board.fit_sensors()
        from fluegas.console.console import Console
        from fluegas.instrument import Instrument
        from fluegas.ui.ui import Ui

        if board.chip == "esp32":
            # Native code is never freed there, and the heap soon takes all the room for it.
            import fluegas.ui.plot

        loader.keep_loaded(but=_START_UP_ONLY)
        if loader.heap_is_small:
            loader.forget_unused()
            import fluegas.names  # noqa: F401
        self.board = board
        self.instrument = instrument = Instrument(board)
        self.ui = Ui(instrument, board.display)
        self.console = Console(instrument, board.serial)
        running = self
        holders.users = self._users_of_code
        self._feed_watchdog = board.start_watchdog()
        self._awake = True
        self._has_preloaded = False
        self._preloading: "Iterator[bool] | None" = None
        self._scan_due_ms = self._cycle_due_ms = ticks_ms()
        self._last_cycle_ms = self._last_watch_ms = self._cycle_due_ms
        vigil.keep = self._keep_watch

    def step(self) -> int:
        """Do one piece of work, so that a key never waits for more. Returns the ms to sleep."""
        now_ms = ticks_ms()
        until_scan_ms = ticks_diff(self._scan_due_ms, now_ms)
        if until_scan_ms <= 0:
            since_ms = self._scan_due_ms if until_scan_ms > -_SCAN_MS else now_ms
            self._scan_due_ms = ticks_add(since_ms, _SCAN_MS)
            self._listen()
            now_ms = ticks_ms()
            until_scan_ms = ticks_diff(self._scan_due_ms, now_ms)

        wait_ms = self.instrument.sampler.poll(now_ms)
        late_ms = ticks_diff(now_ms, self._cycle_due_ms)
        # Sensors that are due go first, unless they keep the cycle waiting.
        if late_ms >= (0 if wait_ms > 0 else _CYCLE_MS):
            since_ms = self._cycle_due_ms if late_ms < _CYCLE_MS else now_ms
            self._cycle_due_ms = ticks_add(since_ms, _CYCLE_MS)
            # Keeping in step puts each cycle just after a scan, where it delays no key.
            self._scan_due_ms = ticks_add(since_ms, _SCAN_MS)
            elapsed_ms = ticks_diff(now_ms, self._last_cycle_ms)
            self._last_cycle_ms = self._last_watch_ms = now_ms
            self._cycle(elapsed_ms)
            return 0
        wait_ms = min(wait_ms, until_scan_ms, -late_ms)
        if wait_ms > 0 and (loader.untidy or self._preloading or self.ui.work):
            return 0 if self._use_spare_time() else wait_ms
        return wait_ms

    def _users_of_code(self) -> list[object]:
        users: list[object] = [self.instrument.background, self.instrument.printing]
        users += self.ui.screens
        if self.console.session:
            users += self.console.session.code
            users.append(self.console.session)
        return users

    def _keep_watch(self) -> None:
        """What must go on even while the loop is held up: sampling, and the CO alarm."""
        if ticks_diff(ticks_ms(), self._last_cycle_ms) < _OVERDUE_MS:
            return
        if not vigil.has_stack_for(_WATCH_CALLS):
            return
        sampler = self.instrument.sampler
        # The steps of a cell test nest deeper still, and CO is not measured meanwhile.
        for _ in () if self.instrument.cell_test.is_pulsing() else sampler.tasks:
            if sampler.poll(ticks_ms()) > 0:
                break
        elapsed_ms = ticks_diff(ticks_ms(), self._last_watch_ms)
        if elapsed_ms >= _WATCH_MS:
            self._last_watch_ms = ticks_add(self._last_watch_ms, elapsed_ms)
            self.instrument.watch(elapsed_ms)

    def _use_spare_time(self) -> bool:
        """True if there was anything to do."""
        session = self.console.session
        try:
            if self.ui.work:
                self.ui.do_work()
            elif self.board.keys.down or (session and session.streaming):
                return False
            elif self._preloading and self.ui.is_home() and not session:
                if not next(self._preloading, False):
                    self._preloading = None
            elif loader.untidy:
                self._tidy()
            else:
                return False
        except MemoryError:
            self._preloading = None
            self.ui.give_up_screens()
        return True

    def _tidy(self) -> None:
        loader.tidy()
        wants_code = not (loader.favoured or self._preloading or loader.heap_is_small)
        if wants_code and self.ui.is_home():
            from fluegas.ui import everyday

            profile = self.instrument.settings["limits"]
            self._preloading = everyday.load(not self._has_preloaded, profile)
            self._has_preloaded = True
        elif self._is_cramped():
            self.ui.release()
            self.ui.close_covered_menus()

    def _is_cramped(self) -> bool:
        if loader.favoured or len(self.ui.screens) == 1:
            return False
        return loader.heap_is_small or not (self.ui.is_home() or loader.had_room(_CRAMPED_BYTES))

    def _listen(self) -> None:
        event = self.board.keys.scan()
        if event:
            self.instrument.stay_awake()
            if self._awake:
                self.ui.now_ms = ticks_ms()
                try:
                    self.ui.key(event)
                except MemoryError:
                    self.ui.give_up_screens()
            else:
                self.instrument.gas_path.cancel_off()
        try:
            self.console.poll()
        except MemoryError:
            self.console.give_up()

    def _cycle(self, elapsed_ms: int) -> None:
        holders.note_loop()
        self.instrument.step(elapsed_ms)
        self._mind_board()
        if self._awake:
            self.ui.now_ms = ticks_ms()
            try:
                self.ui.tick()
            except MemoryError:
                self.ui.give_up_screens()
        if self.console.session and loader.heap_is_small:
            self.ui.release()
        try:
            self.console.tick(elapsed_ms)
        except MemoryError:
            self.console.give_up()

    def _mind_board(self) -> None:
        instrument = self.instrument
        if instrument.sampler.advanced:
            instrument.sampler.advanced = False
            self._feed_watchdog()
        if self._awake == instrument.off:
            self._awake = not instrument.off
            self.board.display.power(self._awake)
            if instrument.off:
                self.board.power_off()  # on USB the board stays up, and a key wakes it
            else:
                self.board.off_pin.value(0)  # or pulling the cable would cut it dead


def run(board: "Board") -> None:
    """Measure until Ctrl-C. However it ends, the pumps are left off."""
    try:
        App(board)  # kept as `running` alone, so that an error can let go of it
        while True:
            if (wait_ms := running.step()) > 0:
                sleep_ms(wait_ms)
    except Exception as error:  # noqa: BLE001 - whatever it was, the readings are no longer true
        board.all_off()
        # The report needs room, and the error may be that there is none.
        globals().pop("running", None)
        globals().pop("instrument", None)
        vigil.keep = int
        holders.users = list
        loader.recover()
        gc.collect()
        from fluegas import crash

        crash.report(board, error)
    finally:
        vigil.keep = int
        board.all_off()
        board.stop_watchdog()
        board.display.power(False)  # the last frame would go on looking live
