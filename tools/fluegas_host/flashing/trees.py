"""Walks syntax trees, and turns them back into source."""

import ast
from typing import Any


def walk(tree: ast.AST) -> list[ast.AST]:
    """Faster than `ast.walk`, which would be most of a build."""
    nodes = [tree]
    for node in nodes:
        for field in node._fields:
            child = getattr(node, field, None)
            if type(child) is list:
                nodes += [item for item in child if isinstance(item, ast.AST)]
            elif field != "ctx" and isinstance(child, ast.AST):
                nodes.append(child)
    return nodes


def is_literal(node: ast.expr) -> bool:
    """The compiler stores it as one constant."""
    match node:
        case ast.Tuple(items):
            return all(map(is_literal, items))
        case ast.UnaryOp(ast.USub(), operand):
            return isinstance(operand, ast.Constant) and type(operand.value) is int
    return isinstance(node, ast.Constant)


def on_the_same_lines(module: ast.Module) -> str:
    """Source in which each statement starts on its old line, so that tracebacks stay true."""
    for node in _statements(module):
        if getattr(node, "body", None) == []:
            node.body = [ast.copy_location(ast.Pass(), node)]  # type: ignore[attr-defined]
    text = ast.unparse(module)
    unparsed = text.split("\n")
    wanted = {}
    for old, new in zip(_statements(module), _statements(ast.parse(text)), strict=True):
        wanted[_first_line(new)] = _first_line(old)
        match new:
            case ast.Assign([ast.Tuple()], ast.Tuple([_, _, *_]) as values):
                # MicroPython builds no tuple for `a, b = c, d`, unless it is in brackets.
                line, at = unparsed[new.lineno - 1].encode(), values.col_offset
                unparsed[new.lineno - 1] = (line[:at] + line[at + 1 : -1]).decode()
    lines: list[str] = []
    for number, content in enumerate(unparsed, 1):
        if content:
            lines += [""] * (wanted.get(number, 0) - 1 - len(lines))
            lines.append(content)
    return "\n".join(lines) + "\n"


def _statements(module: ast.Module) -> list[ast.stmt]:
    found: list[Any] = list(module.body)
    for node in found:
        for block in ("body", "handlers", "orelse", "finalbody"):
            found += getattr(node, block, ())
    return found


def _first_line(statement: ast.stmt) -> int:
    decorators: list[ast.expr] = getattr(statement, "decorator_list", [])
    return decorators[0].lineno if decorators else statement.lineno
