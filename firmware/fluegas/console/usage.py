"""The refusal of a command that was given the wrong words."""


def misuse(name: str) -> ValueError:
    """The table is imported late, so that it need not stay on the heap while a command runs."""
    from fluegas.console import table

    return table.misuse(name)
