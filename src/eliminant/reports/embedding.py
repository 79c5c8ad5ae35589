"""Keeps the tables, figures and plots in a Markdown file equal to the runs that they quote.

<!-- eliminant: EXPERIMENT 2 -->      on lines of their own, around the second table of the latest run
<!-- /eliminant -->
It is <!-- eliminant: EXPERIMENT {of: a, to: b} -->2.31<!-- /eliminant --> times faster.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from eliminant.model.errors import InputError
from eliminant.reading.text import read_bytes
from eliminant.reports.marks import Source, is_inline, split
from eliminant.stored.results import open_run

_START, _END = r"<!--\s*eliminant:((?:(?!-->).)*)-->", r"<!--\s*/eliminant\s*-->"
_OPENING, _CLOSING = re.compile(_START), re.compile(_END)
_CODE_OR_MARK = re.compile(rf"(`+).*?\1|({_START})(?:(?:(?!<!--).)*({_END}))?")
_ORIGIN = re.compile(rb"<dc:description>.*?</dc:description>")


@dataclass
class Refreshment:
    """A file as it is and as it should be, and the plots that it shows."""

    found: bytes
    wanted: bytes = b""
    plots: dict[Path, bytes] = field(default_factory=dict)

    def stale_plots(self, exactly: bool) -> dict[Path, bytes]:
        """Unless `exactly`, only the run that a plot shows counts, as each version of matplotlib draws its own way."""
        key: Callable[[bytes], object] = bytes if exactly else _ORIGIN.findall
        return {p: svg for p, svg in self.plots.items() if not p.is_file() or key(read_bytes(p)) != key(svg)}


def refreshed(path: Path, results: Path) -> tuple[bytes, bytes]:
    """The file as it is, and as it should be. Every byte outside the marks is kept."""
    result = refreshment(path, results)
    return result.found, result.wanted


def refreshment(path: Path, results: Path) -> Refreshment:
    result = Refreshment(read_bytes(path))
    if b"\0" in result.found:
        raise InputError(f"{path}: the file looks like UTF-16; save it as UTF-8")
    text = result.found.decode(errors="surrogateescape")
    ending = next(iter(re.findall(r"\r\n|\r|\n", text)), "\n")
    source = cache(lambda run: Source(open_run(run, results)))

    def block(mark: str) -> str:
        run, part = split(mark)
        if not re.match(r"plot\s", part):
            return source(run).text(part)
        shown, file, result.plots[file] = source(run).plot(part.split()[1], path.parent)
        return shown

    def inline(found: re.Match[str]) -> str:
        if not found[2]:
            return found[0]
        run, part = split(found[3])
        if not is_inline(part):
            if found[4]:
                raise InputError("within a line, a mark takes claim N, quote NAME or {of: ...}")
            return found[0]
        if not found[4]:
            raise InputError("this mark is not closed by <!-- /eliminant --> on its line")
        return f"{found[2]}{source(run).text(part)}{found[4]}"

    kept: list[str] = []
    opened, fence = 0, ""
    for number, line in enumerate(re.findall(r"[^\r\n]*(?:\r\n|\r|\n|$)", text), 1):
        bare = line.lstrip("\ufeff").strip()
        if not opened and (mark := re.match(r"```+|~~~+", bare)) and mark[0].startswith(fence):
            fence = "" if fence else mark[0]
        try:
            if not fence and (opening := _OPENING.fullmatch(bare)):
                if opened:
                    break
                kept += [line, f"\n{block(opening[1])}\n\n".replace("\n", ending)]
                opened = number
            elif not opened:
                kept.append(line if fence else _CODE_OR_MARK.sub(inline, line))
            elif _CLOSING.fullmatch(bare):
                kept.append(line)
                opened = 0
        except InputError as error:
            raise InputError(f"{path}:{number}: {error}") from None
    if opened:
        raise InputError(f"{path}:{opened}: this mark is not closed by <!-- /eliminant -->")
    result.wanted = "".join(kept).encode(errors="surrogateescape")
    return result
