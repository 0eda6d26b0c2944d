"""Weighs modules on the heap."""

# mypy: ignore-errors

import builtins
import gc
import json
import sys


def modules(names: list) -> None:
    """Import these into an empty interpreter: each one's bytes, less those of its imports."""
    own = dict.fromkeys(names, 0)
    real_import = builtins.__import__
    nested = [0]

    def measure(name: str) -> None:
        if name in own and name not in sys.modules:
            gc.collect()
            before, nested_before = gc.mem_alloc(), nested[0]
            real_import(name)
            gc.collect()
            own[name] = gc.mem_alloc() - before - (nested[0] - nested_before)
            nested[0] += own[name]

    def measured_import(name: str, scope: object, _: object, members: tuple, level: int) -> object:
        measure(name)
        for member in members if isinstance(members, tuple) else ():
            measure(name + "." + member)
        return real_import(name, scope, None, members, level)

    builtins.__import__ = measured_import
    for name in names:
        measure(name)
    builtins.__import__ = real_import
    print(json.dumps(own))
