"""Loads the code of the everyday screens in spare time, so that their keys answer at once."""

# ruff: noqa: F401 - the imports are the work

from fluegas import loader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


_ROOM_BYTES = 26 * 1024  # for one more step, and then for a test to start with nothing forgotten


def load(first_time: bool, profile: str = "none") -> "Iterator[bool]":
    """True after each step. It stops early where the heap is short.

    `profile` names the limits that a test would start with.
    """
    if first_time and not loader.heap_is_large:
        yield from rehearse()
    for name in _everyday(profile):
        loader.favoured.append(name)
        yield True
        if not loader.favoured:  # a screen has needed their room meanwhile
            loader.begin_work()
            return
        if not (loader.had_room(_ROOM_BYTES) or loader.has_room(_ROOM_BYTES)):
            loader.forget_all_but_favoured()
            if not loader.has_room(_ROOM_BYTES):
                break
    loader.tidy()  # or that would follow, and might start this again


def rehearse() -> "Iterator[bool]":
    """Loads and forgets all that a test needs, while the heap is at its emptiest.

    MicroPython keeps names for good, wherever there was room for them, and needs 8 KB in one
    piece at the 1261st. Now they land low in the heap, and no result has to find that room.
    """
    for steps in (_everyday("none"), _imports_for_a_result()):
        for _ in steps:
            loader.begin_work()
            loader.forget_unused()
            yield True


def _imports_for_a_result() -> "Iterator[None]":
    yield
    import fluegas.calc.verdict

    yield
    import fluegas.jobs.flue_result

    yield
    import fluegas.jobs.recording
    import fluegas.store.records

    yield
    import fluegas.ui.result_pages
    import fluegas.ui.screens.saved

    yield


def _everyday(profile: str) -> "Iterator[str]":
    """The most wanted first, one at a time so that keys and sampling go on between them.

    Of the tests' own modules only the flue-gas test's is here: the others would not fit.
    It gives their names, since a generator that waits holds on to what it has last given.
    """
    import fluegas.ui.screens.main_menu

    yield fluegas.ui.screens.main_menu.__name__
    import fluegas.calc.quantities

    yield fluegas.calc.quantities.__name__
    import fluegas.calc.units

    yield fluegas.calc.units.__name__
    import fluegas.calc.reasons

    yield fluegas.calc.reasons.__name__
    import fluegas.jobs.appliance

    yield fluegas.jobs.appliance.__name__
    import fluegas.jobs.snapshot

    yield fluegas.jobs.snapshot.__name__
    import fluegas.jobs.job

    yield fluegas.jobs.job.__name__
    import fluegas.ui.screens.guided

    yield fluegas.ui.screens.guided.__name__
    import fluegas.calc.rule_choice

    yield fluegas.calc.rule_choice.__name__
    import fluegas.calc.rulebook.all

    yield fluegas.calc.rulebook.all.__name__
    import fluegas.store.rule_files

    yield fluegas.store.rule_files.__name__
    import fluegas.calc.profiles

    fluegas.calc.profiles.table(profile)
    yield "fluegas.calc.rulebook." + profile.replace("-", "_")
    import fluegas.jobs.account

    yield fluegas.jobs.account.__name__
    import fluegas.jobs.mean

    yield fluegas.jobs.mean.__name__
    import fluegas.jobs.flue

    yield fluegas.jobs.flue.__name__
    import fluegas.ui.screens.fuel

    yield fluegas.ui.screens.fuel.__name__
    import fluegas.ui.widgets.number

    yield fluegas.ui.widgets.number.__name__
    import fluegas.jobs.result

    yield fluegas.jobs.result.__name__
    import fluegas.jobs.gauge

    yield fluegas.jobs.gauge.__name__
