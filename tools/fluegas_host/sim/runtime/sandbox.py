"""Imports the firmware apart from the host's modules, so that each boot starts from nothing."""

import __future__

import builtins
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from fluegas_host import paths

_BESIDE_MAIN = {file.stem: file for file in (paths.HEAD_FILE, paths.START_FILE)}

# CPython has these and MicroPython has not.
_MISSING_BUILTINS = (
    "FileExistsError FileNotFoundError ModuleNotFoundError PermissionError RecursionError "
    "TimeoutError UnicodeDecodeError UnicodeEncodeError ascii breakpoint format vars"
)


@cache
def _compiled(path: Path) -> CodeType:
    ignoring_annotations = __future__.annotations.compiler_flag  # as MicroPython does
    code: CodeType = compile(path.read_bytes(), path, "exec", ignoring_annotations, True)
    return code


class Sandbox:
    """It keeps boots and instruments apart; it is no defence against hostile code."""

    def __init__(
        self,
        packages: Mapping[str, Path],
        built_in: Mapping[str, Mapping[str, Any]],
        open_file: Callable[..., Any],
        on_import: Callable[[ModuleType], None],
    ) -> None:
        self.modules: dict[str, ModuleType] = {}
        self._packages = packages
        self._on_import = on_import
        self._built_in = {name: ModuleType(name) for name in built_in}
        for name, names in built_in.items():
            vars(self._built_in[name]).update(names)
        self.sys = self._built_in["sys"]
        vars(self.sys)["modules"] = self.modules

        self._builtins = dict(vars(builtins), __micropython__=True)
        for name in _MISSING_BUILTINS.split():
            del self._builtins[name]
        self._builtins.update(__import__=self._import, open=open_file, print=self._print)

    def run(self, main_file: Path) -> None:
        self._execute(ModuleType("__main__"), main_file, "main.py")

    def load(self, name: str) -> ModuleType:
        if module := self.modules.get(name) or self._built_in.get(name):
            return module
        package, _, leaf = name.rpartition(".")
        parent = self.load(package) if package else None
        if name in self.modules:  # the package imported it
            return self.modules[name]
        source = self._find(name)
        if source is None:
            raise ImportError(f"no module named '{name}'")
        module = self.modules[name] = ModuleType(name)
        if source.name == "__init__.py":
            vars(module)["__path__"] = name.replace(".", "/")
        try:
            self._execute(module, source, name.replace(".", "/") + ".py")
        except BaseException:
            self.modules.pop(name, None)
            raise
        if parent:
            setattr(parent, leaf, module)
        self._on_import(module)
        return module

    def _find(self, name: str) -> Path | None:
        top, *rest = name.split(".")
        if top not in self._packages:
            return _BESIDE_MAIN.get(name)
        path = self._packages[top].joinpath(*rest)
        candidates = (path / "__init__.py", path.with_suffix(".py"))
        return next((file for file in candidates if file.is_file()), None)

    def _execute(self, module: ModuleType, source: Path, name_on_chip: str) -> None:
        vars(module).update(__builtins__=self._builtins, __file__=name_on_chip)
        exec(_compiled(source), vars(module))

    def _import(
        self,
        name: str,
        _globals: object = None,
        _locals: object = None,
        names: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        if level:
            raise ImportError("the simulator takes absolute imports only")
        module = self.load(name)
        if not names:
            return self.load(name.partition(".")[0])
        for wanted in names:
            if wanted != "*" and not hasattr(module, wanted):
                # Left to CPython, this would be looked up among the host's modules.
                setattr(module, wanted, self.load(f"{name}.{wanted}"))
        return module

    def _print(self, *values: object, sep: str = " ", end: str = "\n", file: Any = None) -> None:
        print(*values, sep=sep, end=end, file=file or self.sys.stdout)
