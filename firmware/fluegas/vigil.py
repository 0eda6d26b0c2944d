"""Keeps the CO alarm going through work that holds up the loop, such as loading code."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

# Call it at least every 200 ms. It changes no reading, only the cells and the alarm.
keep: "Callable[[], object]" = int  # set by the app while it runs


def has_stack_for(calls: int) -> bool:
    """A driver that ran out of stack would be lost."""
    try:
        return not calls or has_stack_for(calls - 1)
    except RuntimeError:
        return False
