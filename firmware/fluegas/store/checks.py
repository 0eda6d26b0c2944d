"""Remembers which checks of the instrument itself failed, and when a gas check last succeeded."""

GAS_CHECK = "gas check"
LEAK_TEST = "leak test"
SOURCE = "fluegas default"  # of their limits, which come from no standard


def load() -> "tuple[list[str], str]":
    """Those that failed, and that day as YYYY-MM-DD or "". ValueError if the file is damaged."""
    from fluegas.calc.numbers import is_date
    from fluegas.store import files

    document = files.read("checks") or {"failed": []}
    failed, date = document.get("failed"), document.get("gas_check", "")
    if (
        not isinstance(failed, list)
        or any(name not in (GAS_CHECK, LEAK_TEST) for name in failed)
        or not (date == "" or is_date(date))
    ):
        raise ValueError("the checks file is damaged")
    return failed, date


def save(failed: list[str], gas_check: str = "") -> None:
    from fluegas.store import files

    files.write("checks", {"failed": failed, "gas_check": gas_check})
