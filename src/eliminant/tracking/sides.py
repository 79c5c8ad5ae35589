"""One of the two things that `regress` compares: a git revision, another Python environment, or this one."""

import os
import subprocess
import sys
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from eliminant.model.errors import EliminantError, InputError
from eliminant.specs.cells import Experiment
from eliminant.tracking.git import git

HERE = "."
"""Stands for this environment, with the spec's files as they are now."""


@dataclass(frozen=True)
class Side:
    """An interpreter, the variables to start it with, and its own versions of the files that a spec names."""

    name: str
    files: dict[str, Path]
    python: str = sys.executable
    environment: dict[str, str] = field(default_factory=dict)


def find_side(word: str, experiment: Experiment, spec_folder: Path, scratch: Path) -> Side:
    """What `word` names. A revision is unpacked into `scratch`, so that the user's checkout is never touched."""
    if word == HERE:
        return Side("the working tree", experiment.files)
    for python in (Path(word, "bin", "python"), Path(word)):
        if python.is_file() and os.access(python, os.X_OK):
            # Not resolved: a virtual environment's python is a link to one that lacks its packages.
            _run([str(python), "-P", "-c", "import eliminant.runner.server"], f"{word} cannot run Eliminant")
            return Side(word, experiment.files, str(python.absolute()))
    return _revision(word, experiment, spec_folder, scratch)


def _revision(word: str, experiment: Experiment, spec_folder: Path, scratch: Path) -> Side:
    roots = (git(folder, "rev-parse", "--show-toplevel") for folder in (spec_folder, Path()))
    root = next((Path(found).resolve() for found in roots if found), None)
    if root is None:
        raise InputError(f"{word!r} is no Python environment, and there is no git repository in which to look for it")
    commit = git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{word}^{{commit}}")
    if not commit:
        raise InputError(f"{word!r} is neither a Python environment nor a revision of the repository in {root}")
    tree, name = scratch / "tree", f"{word} ({commit[:7]})"
    _run(["git", "clone", "--quiet", "--shared", "--no-checkout", str(root), str(tree)], f"cannot unpack {name}")
    _run(["git", "-C", str(tree), "checkout", "--quiet", "--detach", commit], f"cannot unpack {name}")
    versions = {}
    for key, path in experiment.files.items():
        inside = path.resolve().is_relative_to(root)
        version = tree / path.resolve().relative_to(root) if inside else path
        if version.exists():
            versions[key] = version
        elif key not in experiment.modules:  # the revision's plug-ins may well import other modules
            raise InputError(f"{name} has no file {key!r}, which the spec needs")
    if not _is_package(tree):
        return Side(name, versions)
    packages = scratch / "packages"
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", str(packages), str(tree)]
    _run(install, f"cannot install {name}; install it into an environment of its own and name that")
    search_path = os.pathsep.join(filter(None, [str(packages), os.environ.get("PYTHONPATH")]))
    return Side(name, versions, environment={"PYTHONPATH": search_path})


def _is_package(tree: Path) -> bool:
    try:
        settings = tomllib.loads((tree / "pyproject.toml").read_text(encoding="utf-8"))
    except (OSError, ValueError):
        settings = {}
    return "build-system" in settings or (tree / "setup.py").is_file()


def _run(command: Sequence[str], failure: str) -> None:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    if done.returncode:
        said = done.stderr.strip()
        raise EliminantError(f"{failure}: {said.splitlines()[-1] if said.startswith('Traceback') else said[-1000:]}")
