"""One self-contained HTML page for some runs."""

import base64
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

from eliminant.model.errors import InputError
from eliminant.reports.layout import body, spans
from eliminant.reports.plots import plots
from eliminant.reports.summary import in_spec_order, spec_of, summarise
from eliminant.reports.tables import Table
from eliminant.stored.results import MANIFEST, Run

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 76rem; margin: 2rem auto;
       padding: 0 1rem; }
h1 { font-size: 1.6rem; line-height: 1.25; margin-top: 2.5rem; } h2 { font-size: 1.2rem; margin-top: 2rem; }
h3 { font-size: 1rem; margin: 1.5rem 0 .5rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .85rem; font-variant-numeric: tabular-nums; border-block: 2px solid; }
th, td { padding: .2rem .6rem; text-align: right; } td { white-space: nowrap; }
thead th { border-bottom: 1px solid; vertical-align: bottom; } th[colspan] { text-align: center; }
th.key, .facts td { text-align: left; } tbody th { font-weight: normal; white-space: nowrap; }
tbody tr:nth-child(even) { background: #f4f5f7; }
.note, figcaption { color: #555; font-size: .85rem; }
figure { margin: 1.5rem 0; } img { max-width: 100%; }
.holds { color: #00704f; } .fails { color: #b3400a; } .undecided { color: #555; }
"""


def write_report(runs: Sequence[Run], folder: Path) -> Path:
    """Write index.html and the plots into `folder`, and return the page's path."""
    if (folder / MANIFEST).exists():
        raise InputError(f"{folder} holds a run, which is never changed; choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    titles = [spec_of(run).title or spec_of(run).name for run in runs]
    names = Counter(spec_of(run).name for run in runs)
    links = "".join(f'<li><a href="#run-{index}">{escape(title)}</a></li>' for index, title in enumerate(titles))
    parts = [f"<nav><ul>{links}</ul></nav>"] if len(runs) > 1 else []
    for index, run in enumerate(runs):
        name = spec_of(run).name
        parts += _section(run, index, folder / (name if names[name] == 1 else re.sub(r"\W", "-", run.name)))
    head = (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape('; '.join(titles))}</title>\n<style>{_STYLE}</style>"
    )
    (folder / "index.html").write_text("\n".join([head, *parts, "</html>\n"]), encoding="utf-8")
    return folder / "index.html"


def _section(run: Run, index: int, stem: Path) -> Iterator[str]:
    summary = summarise(run)
    yield f'<h1 id="run-{index}">{escape(summary.title)}</h1>'
    yield f'<p>{escape(summary.description or "")}</p><p class="note">{escape(summary.origin)}</p>'
    if summary.verdicts:
        yield "<h2>Claims</h2><ul>"
        for verdict in summary.verdicts:
            outcome = f'<strong class="{verdict.outcome}">{verdict.outcome.capitalize()}:</strong>'
            yield f'<li>{outcome} {escape(verdict.claim)}. <span class="note">{escape(verdict.evidence)}</span></li>'
        yield "</ul>"
    yield "<h2>Tables</h2>"
    yield from map(_table, summary.tables)
    yield "<h2>Plots</h2>"
    for plot in plots(in_spec_order(run), spec_of(run)):
        for suffix, content in (("svg", plot.svg), ("pdf", plot.pdf)):
            stem.with_name(f"{stem.name}-{plot.name}.{suffix}").write_bytes(content)
        image = (
            f'<img alt="{escape(plot.caption)}" src="data:image/svg+xml;base64,{base64.b64encode(plot.svg).decode()}">'
        )
        yield f"<figure>{image}<figcaption>{escape(plot.caption)}</figcaption></figure>"
    yield '<h2>Provenance</h2><div class="scroll"><table class="facts">'
    facts = {key: run.manifest.get(key) for key in ("run_id", "started", "finished", "jobs", "hosts")}
    facts |= run.manifest["environment"] | {
        "seed": spec_of(run).seed,
        "cells": Counter(r["status"] for r in run.records),
    }
    for key, value in facts.items():
        if value is not None and value != {}:
            yield f'<tr><th class="key">{escape(key.replace("_", " "))}</th><td>{escape(_fact(value))}</td></tr>'
    yield "</table></div>"


def _fact(value: Any) -> str:
    return (
        ", ".join(f"{key} {_fact(each)}" for key, each in value.items()) if isinstance(value, Mapping) else str(value)
    )


def _table(table: Table) -> str:
    levels, left = list(spans(table)), len(table.row_headings)
    corner = "".join(f'<th class="key" rowspan="{len(levels)}">{escape(text)}</th>' for text in table.row_headings)
    head = [
        "".join(f"<th{f' colspan={count}' * (count > 1)}>{escape(text)}</th>" for text, count in level)
        for level in levels
    ]
    rows = [
        "".join(f'<th class="key">{cell}</th>' for cell in row[:left])
        + "".join(f"<td>{cell}</td>" for cell in row[left:])
        for row in body(table, escape, "<strong>{}</strong>")
    ]
    grid = f"<thead><tr>{corner}{'</tr><tr>'.join(head)}</tr></thead><tbody><tr>{'</tr><tr>'.join(rows)}</tr></tbody>"
    note = f'<p class="note">{escape(table.note)}</p>'
    return f'<h3>{escape(table.title)}</h3><div class="scroll"><table>{grid}</table></div>{note}'
