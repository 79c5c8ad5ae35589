"""Runs a spec's plug-in files, lets them import the modules beside them, and finds which ones they do import."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Annotated, Any, TypeAlias

from eliminant.model.errors import InputError

CommandLine: TypeAlias = Annotated[list[str], "command line"]
"""The annotation of an option that starts a program. Words that name files beside the spec become absolute paths."""


def names_files(annotation: Any) -> bool:
    """Whether an option or parameter with this annotation may name files beside the spec."""
    return annotation in (Path, Path | None, list[Path], list[Path] | None, CommandLine)


class _UncachedLoader(SourceFileLoader):
    """A __pycache__ would change a run's folder, and miss an edit made within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


class _LocalFinder:
    """Imports from the folders of the latest plug-ins. Unlike an entry of sys.path, it hides nothing installed."""

    def __init__(self) -> None:
        self.folders: list[str] = []
        self.imported: set[str] = set()
        self.added_paths: list[str] = []

    def reset(self, folders: Iterable[Path]) -> None:
        """Forget the last plug-ins' modules, which may have been edited, or share names with the next ones'."""
        for name in self.imported:
            sys.modules.pop(name, None)
        sys.path[:] = [entry for entry in sys.path if entry not in self.added_paths]
        self.folders, self.imported = list(dict.fromkeys(map(os.path.abspath, folders))), set()
        PathFinder.invalidate_caches()
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)

    def locate(self, name: str) -> ModuleSpec | None:
        """The top-level module that an import of `name` gives."""
        ours = PathFinder.find_spec(name, self.folders)
        others = (finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec"))
        other = next(filter(None, (finder.find_spec(name, None, None) for finder in others)), None)
        return ours if ours and (other is None or (ours.origin and _is_local(other))) else other

    def find_spec(self, name: str, path: Sequence[str] | None = None, target: object = None) -> ModuleSpec | None:
        if path is None:
            found = self.locate(name) if PathFinder.find_spec(name, self.folders) else None
        else:
            found = PathFinder.find_spec(name, path) if name.partition(".")[0] in self.imported else None
        if found is None or not _is_local(found):
            return None
        if isinstance(found.loader, SourceFileLoader):
            found.loader = _UncachedLoader(name, found.loader.path)
        self.imported.add(name)
        return found


_finder = _LocalFinder()


@cache
def _installation() -> tuple[str, ...]:
    import site
    import sysconfig

    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    return tuple(os.path.realpath(folder) + os.sep for folder in folders)


def _is_local(spec: ModuleSpec) -> bool:
    """Whether a module is the user's own: no part of Python, of Eliminant or of an installed package."""
    place = spec.origin if spec.has_location else next(iter(spec.submodule_search_locations or ()), None)
    if place is None or spec.name.partition(".")[0] in ("eliminant", "__main__"):
        return False
    return not os.path.realpath(place).startswith(_installation()) and "site-packages" not in Path(place).parts


def run_files(paths: Iterable[Path], folders: Iterable[Path] = ()) -> list[ModuleType]:
    """Run plug-in files as code. They can import from their own folders, and from `folders`."""
    if not (paths := [Path(os.path.abspath(path)) for path in paths]):
        return []
    _finder.reset([*(path.parent for path in paths), *folders])
    search_path, known, caching = list(sys.path), set(sys.modules), sys.dont_write_bytecode
    sys.dont_write_bytecode = True
    try:
        return [_run_file(path) for path in paths]
    finally:
        sys.dont_write_bytecode = caching
        _finder.added_paths = [entry for entry in sys.path if entry not in search_path]
        specs = {name: getattr(sys.modules[name], "__spec__", None) for name in sys.modules.keys() - known}
        _finder.imported |= {name for name, spec in specs.items() if spec and _is_python(spec) and _is_local(spec)}


def _is_python(spec: ModuleSpec) -> bool:
    return (spec.origin or "").endswith(".py")


def _run_file(path: Path) -> ModuleType:
    try:
        # Under its own name if it can be, so that another plug-in that imports it does not run it a second time.
        found = _finder.locate(path.stem) if path.stem.isidentifier() and _is_ours_or_absent(path.stem) else None
        if found and found.origin == str(path) and _is_local(found):
            return import_module(path.stem)
        module = sys.modules[f"eliminant_plugin_{path.stem}"] = ModuleType(f"eliminant_plugin_{path.stem}")
        module.__file__ = str(path)
        exec(compile(path.read_bytes(), path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        from traceback import extract_tb

        folders = tuple(folder.rstrip(os.sep) + os.sep for folder in _finder.folders)
        places = [(str(path), 1), *((frame.filename, frame.lineno) for frame in extract_tb(error.__traceback__))]
        places += [(error.filename or "", error.lineno)] if isinstance(error, SyntaxError) else []
        file, line = [
            place for place in places
            if place[0] == str(path) or (place[0].startswith(folders) and not place[0].startswith(_installation()))
        ][-1]  # fmt: skip
        raise InputError(f"{file}:{line}: the plug-in failed to load: {type(error).__name__}: {error}") from error
    return module


def _is_ours_or_absent(name: str) -> bool:
    return name in _finder.imported or name not in sys.modules


def loaded_modules() -> dict[Path, str]:
    """The file and name of each local module that the latest plug-ins have imported so far, by whatever means."""
    files = {name: getattr(sys.modules.get(name), "__file__", None) for name in sorted(_finder.imported)}
    return {Path(os.path.abspath(file)): name for name, file in files.items() if file}


def local_imports(path: Path, script: bool = False) -> dict[Path, str]:
    """The file and name of each local module that a file's import statements reach, inside functions too.

    A plug-in is looked at after it has run, as it may extend sys.path. A `script` sees its own folder alone.
    """
    found: dict[Path, str] = {}
    pending = [(path, "")]
    while pending:
        for name in _imported_names(*pending.pop()):
            for spec in _along(name, [str(path.parent)] if script else None):
                if spec.origin and (file := Path(os.path.abspath(spec.origin))) not in found:
                    found[file] = spec.name
                    pending += [(file, spec.parent or "")] if _is_python(spec) else []
    return found


def _along(name: str, folders: list[str] | None) -> Iterator[ModuleSpec]:
    """The local packages that lead to a module, and the module, without running any."""
    top, *rest = name.split(".")
    spec = PathFinder.find_spec(top, folders) if folders else _finder.locate(top)
    if spec and _is_local(spec):
        yield spec
        for part in rest:
            parent, spec = spec.name, PathFinder.find_spec(part, list(spec.submodule_search_locations or ()))
            if spec is None:
                return
            spec.name = f"{parent}.{part}"
            yield spec


def _imported_names(path: Path, package: str) -> Iterator[str]:
    import ast
    from importlib.util import resolve_name

    with suppress(SyntaxError, ValueError, OSError):  # importing the file will say so, if it ever comes to that
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                with suppress(ImportError):
                    base = resolve_name("." * node.level + (node.module or ""), package)
                    yield from (f"{base}.{alias.name}" for alias in node.names)


def import_folders(modules: dict[Path, str]) -> list[Path]:
    """The folders from which these files are imported under these names."""
    return [path.parents[name.count(".") + (path.stem == "__init__")] for path, name in modules.items()]
