"""One self-contained HTML page for some runs."""

import base64
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

from eliminant.model.errors import InputError
from eliminant.reports.claims import sections
from eliminant.reports.grouping import labels_in_order
from eliminant.reports.layout import body, parts, spans
from eliminant.reports.plots import sketches
from eliminant.reports.plots.looks import Look, assign
from eliminant.reports.summary import in_spec_order, spec_of, summarise
from eliminant.reports.tables import Table
from eliminant.stored.results import MANIFEST, Run

MOST_LETTERS = 160
"""A wider table is set in parts, which fit a laptop's screen. On a narrower one they scroll."""
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 80rem; margin: 2rem auto;
       padding: 0 1rem; overflow-wrap: break-word; }
p, li, figcaption { max-width: 52rem; } li { margin-bottom: .4rem; } ul { padding-left: 1.2rem; }
h1 { font-size: 1.6rem; line-height: 1.25; margin-top: 2.5rem; } h2 { font-size: 1.2rem; margin-top: 2rem; }
h3 { font-size: 1rem; margin: 1.5rem 0 .5rem; }
/* Shadows at the edges show that there is more to scroll to; covers that move with the table hide them at its ends. */
.scroll { overflow-x: auto; margin-bottom: .8rem;
  background: no-repeat local right / 3rem 100% linear-gradient(to left, #fff 40%, #fff0),
              no-repeat scroll right / 1rem 100% linear-gradient(to left, #0005, #0000); }
table { border-collapse: collapse; font-size: .82rem; font-variant-numeric: tabular-nums; border-block: 2px solid; }
th, td { padding: .2rem .5rem; text-align: right; } td { white-space: nowrap; }
thead th { border-bottom: 1px solid; vertical-align: bottom; } th[colspan] { text-align: center; }
th.key, .facts td { text-align: left; } tbody th { font-weight: normal; white-space: nowrap; }
tbody tr:nth-child(even) { background: #2040600d; }
th.key:first-child { position: sticky; left: 0; background: #fff; }
tbody tr:nth-child(even) th.key:first-child { background: #f4f5f7; }
.facts td { white-space: normal; overflow-wrap: anywhere; } .facts th { vertical-align: top; }
.note, figcaption { color: #555; font-size: .85rem; }
figure { margin: 1.5rem 0; } img { max-width: 100%; zoom: 1.45; }
.holds { color: #00704f; } .fails { color: #b3400a; } .undecided { color: #555; }
@media print { .scroll { overflow: visible; background: none; } table { font-size: 6.5pt; } img { zoom: 1; } }
"""


def write_report(runs: Sequence[Run], folder: Path) -> Path:
    """Write index.html and the plots into `folder`, and return the page's path."""
    if (folder / MANIFEST).exists():
        raise InputError(f"{folder} holds a run, which is never changed; choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    titles = [spec_of(run).title or spec_of(run).name for run in runs]
    names = Counter(spec_of(run).name for run in runs)
    links = "".join(f'<li><a href="#run-{index}">{escape(title)}</a></li>' for index, title in enumerate(titles))
    looks = assign([labels_in_order(spec_of(run), run.records) for run in runs])
    pieces = [f"<nav><ul>{links}</ul></nav>"] if len(runs) > 1 else []
    for index, run in enumerate(runs):
        name = spec_of(run).name
        pieces += _section(run, index, folder / (name if names[name] == 1 else re.sub(r"\W", "-", run.name)), looks)
    head = (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape('; '.join(titles))}</title>\n<style>{_STYLE}</style>"
    )
    (folder / "index.html").write_text("\n".join([head, *pieces, "</html>\n"]), encoding="utf-8")
    return folder / "index.html"


def _section(run: Run, index: int, stem: Path, looks: Mapping[str, Look]) -> Iterator[str]:
    summary = summarise(run)
    yield f'<h1 id="run-{index}">{escape(summary.title)}</h1>'
    yield f'<p>{escape(summary.description or "")}</p><p class="note">{escape(summary.origin)}</p>'
    for heading, verdicts in sections(summary.verdicts).items():
        yield f"<h2>{heading}</h2><ul>"
        for verdict in verdicts:
            outcome = f'<strong class="{verdict.outcome}">{verdict.outcome.capitalize()}:</strong>'
            evidence = f'<span class="note">{escape(verdict.evidence)}.</span>'
            yield f"<li>{outcome} {escape(verdict.headline)}: {evidence}</li>"
        yield "</ul>"
    yield "<h2>Tables</h2>"
    for table in summary.tables:
        yield f"<h3>{escape(table.title)}</h3>"
        yield from map(_grid, parts(table, MOST_LETTERS))
        yield f'<p class="note">{escape(table.note)}</p>'
    drawn = [sketch.drawn(run.name) for sketch in sketches(in_spec_order(run), spec_of(run), looks)]
    yield "<h2>Plots</h2>" + "<p>No cell has a value to plot.</p>" * (not drawn)
    if drawn and (empty := {wanted.name or "" for wanted in spec_of(run).plots} - {"", *(p.name for p in drawn)}):
        yield f"<p>No cell has a value for {escape(', '.join(sorted(empty)))}.</p>"
    for plot in drawn:
        for suffix, content in (("svg", plot.svg), ("pdf", plot.pdf)):
            stem.with_name(f"{stem.name}-{plot.name}.{suffix}").write_bytes(content)
        image = (
            f'<img alt="{escape(plot.caption)}" src="data:image/svg+xml;base64,{base64.b64encode(plot.svg).decode()}">'
        )
        caption = escape(f"{plot.caption} ({stem.name}-{plot.name}.pdf)")
        yield f"<figure>{image}<figcaption>{caption}</figcaption></figure>"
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


def _grid(table: Table) -> str:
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
    return f'<div class="scroll" tabindex="0"><table>{grid}</table></div>'
