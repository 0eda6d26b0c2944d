"""Finds what each module imports as it loads, so that a board can load that first."""

import ast
from collections.abc import Iterator


def imports_by_module(sources: dict[str, str]) -> dict[str, list[str]]:
    """For each source's path, the dotted names of those others that its top level imports."""
    known = {path[1:].removesuffix(".py").replace("/", ".") for path in sources}
    return {
        path: [name for name in dict.fromkeys(_imported(source)) if name in known]
        for path, source in sources.items()
    }


def _imported(source: str) -> Iterator[str]:
    """Each name that may be a module's."""
    for node in ast.parse(source).body:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
