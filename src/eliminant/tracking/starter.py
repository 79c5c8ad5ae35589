"""Writes the files with which a user's own study starts."""

import json
from pathlib import Path

from eliminant.model.errors import InputError
from eliminant.tracking.git import git

_TEMPLATES = Path(__file__).parent / "templates"
FILES = {
    "study.yaml": "study.yaml.in",
    "methods.py": "methods.py.in",
    "asv.conf.json": "asv.conf.json.in",
    "benchmarks/__init__.py": None,
    "benchmarks/eliminant_specs.py": "benchmarks.py.in",
    ".gitignore": "gitignore.in",
}


def write_starter(folder: Path) -> tuple[list[Path], list[Path]]:
    """The files that were written, and those that were there already and are left as they are."""
    for needed in (folder, folder / "benchmarks"):
        if needed.exists() and not needed.is_dir():
            raise InputError(f"{needed} is not a folder")
    (folder / "benchmarks").mkdir(parents=True, exist_ok=True)
    below_root = Path(git(folder, "rev-parse", "--show-prefix"))
    values = {
        "$project": folder.resolve().name,
        "$repo_subdir": below_root.as_posix(),
        "$repo": "/".join([".."] * len(below_root.parts)) or ".",
        "$branch": git(folder, "branch", "--show-current") or "HEAD",
    }
    written, kept = [], []
    for name, template in FILES.items():
        text = (_TEMPLATES / template).read_text(encoding="utf-8") if template else ""
        for key, value in values.items():
            text = text.replace(f'"{key}"', json.dumps(value))
        try:
            with open(folder / name, "x", encoding="utf-8") as file:
                file.write(text)
            written.append(folder / name)
        except FileExistsError:
            kept.append(folder / name)
    return written, kept
