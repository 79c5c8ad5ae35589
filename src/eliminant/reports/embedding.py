"""Keeps the tables in a Markdown file equal to the runs that they quote.

<!-- eliminant: EXPERIMENT 2 -->      the second table of the latest run; or `claims`, `origin`, or `all`
<!-- /eliminant -->
"""

import re
from functools import cache
from pathlib import Path

from eliminant.model.errors import InputError
from eliminant.reading.text import read_bytes
from eliminant.reports.markdown import claims_markdown, escape, table_markdown
from eliminant.reports.summary import Summary, summarise
from eliminant.stored.results import open_run

_OPENING = re.compile(r"<!--\s*eliminant:(.*?)-->\s*")
_CLOSING = re.compile(r"<!--\s*/eliminant\s*-->\s*")


def refreshed(path: Path, results: Path) -> tuple[bytes, bytes]:
    """The file as it is, and as it should be. Every byte outside the marks is kept."""
    original = read_bytes(path)
    if b"\0" in original:
        raise InputError(f"{path}: the file looks like UTF-16; save it as UTF-8")
    text = original.decode(errors="surrogateescape")
    ending = next(iter(re.findall(r"\r\n|\r|\n", text)), "\n")
    summary = cache(lambda run: summarise(open_run(run, results)))
    kept: list[str] = []
    opened, fence = 0, ""
    for number, line in enumerate(re.findall(r"[^\r\n]*(?:\r\n|\r|\n|$)", text), 1):
        bare = line.lstrip("\ufeff").strip()
        if not opened and (mark := re.match(r"```+|~~~+", bare)) and mark[0].startswith(fence):
            fence = "" if fence else mark[0]
        if not fence and (opening := _OPENING.fullmatch(bare)):
            if opened:
                break
            try:
                run, _, part = opening[1].strip().rpartition(" ")
                content = _part(summary(run.strip() or part), part if run else "all")
            except InputError as error:
                raise InputError(f"{path}:{number}: {error}") from None
            kept += [line, f"\n{content}\n\n".replace("\n", ending)]
            opened = number
        elif not opened or _CLOSING.fullmatch(bare):
            kept.append(line)
            opened = 0
    if opened:
        raise InputError(f"{path}:{opened}: this mark is not closed by <!-- /eliminant -->")
    return original, "".join(kept).encode(errors="surrogateescape")


def _part(summary: Summary, part: str) -> str:
    if part == "claims":
        return claims_markdown(summary.verdicts)
    if part == "origin":
        return escape(summary.origin)
    if part == "all":
        return "\n\n".join(f"**{escape(table.title)}**\n\n{table_markdown(table)}" for table in summary.tables)
    if not part.isdecimal() or not 1 <= int(part) <= len(summary.tables):
        raise InputError(f"expected claims, origin, all or a table from 1 to {len(summary.tables)}, not {part!r}")
    return table_markdown(summary.tables[int(part) - 1])
