"""The files and programs that a spec depends on, and which of its cells depends on which."""

import glob
import hashlib
import os
import re
import shutil
from collections.abc import Callable, Iterable, Mapping
from inspect import Parameter
from pathlib import Path
from typing import Any

from eliminant.model import plugins
from eliminant.model.registry import Algorithm, Generator, Registry
from eliminant.specs.document import Document, Place

HASH_DIGITS = 16


def hash_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:HASH_DIGITS]


class Inputs:
    """Collects files under their names relative to the spec. `locate` turns such a name into a path.

    For a stored run, `modules` are the local modules that it holds: for each file, the name that imports it.
    """

    def __init__(self, document: Document, locate: Callable[[str], Path], modules: Mapping[str, str]) -> None:
        self.document, self.locate = document, locate
        self.modules = dict(modules)
        self.files: dict[str, Path] = {}
        self.programs: dict[str, Path] = {}
        self._declared_in: dict[Algorithm | Generator, set[str]] = {}
        for name in modules:
            self.need(name, ("plugins",))

    def need(self, name: str, place: Place) -> Path:
        if not os.path.isfile(self.locate(name)):
            raise self.document.error(place, f"there is no file {name!r}; paths are relative to the spec")
        if not os.access(self.locate(name), os.R_OK):
            raise self.document.error(place, f"the file {name!r} cannot be read: permission denied")
        return self.files.setdefault(name, Path(os.path.abspath(self.locate(name))))

    def matching(self, pattern: str, place: Place) -> list[str]:
        """A file, the files in a folder, or those that a glob matches, with m2 before m10."""
        is_folder = os.path.isdir(self.locate(pattern))
        if os.path.isfile(self.locate(pattern)) or not (is_folder or re.search(r"[*?[]", pattern)):
            names = [pattern]
        else:
            wanted = os.path.join(glob.escape(pattern), "*") if is_folder else pattern
            found = glob.glob(wanted, root_dir=self.locate("."), recursive=True)
            if not (names := sorted((name for name in found if self.locate(name).is_file()), key=_natural)):
                what = f"the folder {pattern!r} holds no file" if is_folder else f"no file matches {pattern!r}"
                raise self.document.error(place, f"{what}; paths are relative to the spec")
        for name in names:
            self.need(name, place)
        return names

    def registry(self, names: list[str]) -> Registry:
        """Everything shipped and installed, and what these plug-ins declare, which runs them."""
        registry = Registry.complete()
        paths = [self.need(name, ("plugins", index)) for index, name in enumerate(names)]
        folders = plugins.import_folders({self.files[file]: name for file, name in self.modules.items()})
        loaded = plugins.run_files(paths, [*folders, self.locate(".")])
        reached = {path: {name, *self._add_modules(plugins.local_imports(path))} for name, path in zip(names, paths)}
        # No import statement says who uses a module that importlib loaded, so every plug-in may.
        unowned = self._add_modules(plugins.loaded_modules() if names else {}).difference(*reached.values())
        for path, module in zip(paths, loaded):
            known = _declarations(registry)
            registry.add(module)
            for new in _declarations(registry) - known:
                self._declared_in[new] = reached.get(Path(new.function.__code__.co_filename), reached[path]) | unowned
        return registry

    def behind(self, declaration: Algorithm | Generator) -> set[str]:
        """The plug-in that declares an algorithm or a generator, and the local modules that it imports."""
        return self._declared_in.get(declaration, set())

    def named_by(self, parameter: Parameter, value: Any, place: Place) -> set[str]:
        """The files and programs that the value of an option or a parameter names."""
        if value is None or not plugins.names_files(parameter.annotation):
            return set()
        if parameter.annotation == plugins.CommandLine:
            return self._of_command(value, place)
        names = value if isinstance(value, list) else [value] * os.path.isfile(self.locate(value))
        for name in names:
            self.need(name, place)
        return set(names)

    def _of_command(self, words: list[str], place: Place) -> set[str]:
        if not words:
            raise self.document.error(place, f"{place[-1]}: name the program to run")
        program, used = words[0], set()
        if os.sep not in program or os.path.isabs(program):
            # What is installed stays in its place. If it is missing here, the cell says so, or a worker has it.
            if found := shutil.which(program):
                self.programs[program] = Path(found)
                used.add(program)
        elif not os.access(self.need(program, place), os.X_OK):
            raise self.document.error(place, f"{program} is not executable; try chmod +x, or name its interpreter")
        elif self.files[program].is_symlink():
            raise self.document.error(place, f"{program} is a link, which a run cannot store; give an absolute path")
        for word in words[os.sep not in program or os.path.isabs(program) :]:
            if os.path.isabs(word) and os.path.isfile(word):
                self.programs[word] = Path(word)
                used.add(word)
            elif os.path.isfile(self.locate(word)):
                used.add(word)
                if self.need(word, place).suffix == ".py":
                    used |= self._add_modules(plugins.local_imports(self.files[word], script=True))
        return used

    def _add_modules(self, found: dict[Path, str]) -> set[str]:
        self.modules |= {self._named(path): name for path, name in found.items()}
        return set(map(self._named, found))

    def _named(self, path: Path) -> str:
        for name, known in self.files.items():
            if known == path:
                return name
        name = os.path.relpath(path, self.locate("."))
        stored = os.path.abspath(self.locate(name))
        self.files[name] = Path(stored) if os.path.isfile(stored) else path
        return name


def _declarations(registry: Registry) -> set[Algorithm | Generator]:
    return {*registry.algorithms.values(), *registry.generators.values()}


def combined(hashes: Iterable[str]) -> str | None:
    """One hash for several files, whatever their names and order; None for no file."""
    text = " ".join(sorted(hashes))
    return hashlib.sha256(text.encode()).hexdigest()[:HASH_DIGITS] if text else None


def _natural(name: str) -> list[Any]:
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", name))]
