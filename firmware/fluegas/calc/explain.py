"""`reasons.describe`, for code that seldom needs it and runs when the heap is at its fullest."""


def describe(code: int) -> str:
    from fluegas.calc import reasons

    return reasons.describe(code)
