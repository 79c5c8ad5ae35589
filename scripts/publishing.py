"""Prints a script's table, and puts it between that script's marks in a page of the manual."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from tabulate import tabulate

from eliminant.model.registry import Registry
from eliminant.runner.provenance import environment


def publish(script: str, headings: Sequence[str], rows: Sequence[Sequence[str]], note: str, page: Path | None) -> None:
    about = environment(Registry(), [])
    machine = f"{about['cpu']}, {about['cores']} cores, commit {(about['commit'] or 'unknown')[:7]}."
    text = f"{tabulate(rows, headings, 'pipe', disable_numparse=True)}\n\n{note} {machine}"
    print(text)
    if page:
        marked = re.compile(f"(<!-- {script} -->\n).*?(<!-- /{script} -->)", re.DOTALL)
        content, count = marked.subn(lambda found: f"{found[1]}\n{text}\n\n{found[2]}", page.read_text("utf-8"))
        if not count:
            sys.exit(f"{page} has no marks <!-- {script} --> and <!-- /{script} -->")
        page.write_text(content, "utf-8")
