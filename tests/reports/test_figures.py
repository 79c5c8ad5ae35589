"""Plots, LaTeX, quoted figures and `--spec`, on made-up records whose values are known."""

import json
import re
from dataclasses import replace

import pytest
from matplotlib.figure import Figure

from eliminant import InputError
from eliminant.reports.embedding import refreshed, refreshment
from eliminant.reports.latex import latex, macros
from eliminant.reports.layout import parts
from eliminant.reports.plots import sketches
from eliminant.reports.plots.looks import assign
from eliminant.reports.revision import revised
from eliminant.reports.summary import spec_of, summarise
from eliminant.specs.loading import load
from eliminant.stored.records import new_record
from eliminant.stored.results import FORMAT_VERSION, open_run

SPEC = {
    "name": "made",
    "task": "det",
    "generators": [{"name": "band", "n": [2, 4, 8, 16]}, {"name": "generic", "label": "det generic 3", "n": 3}],
    "algorithms": ["minor", "bareiss"],
    "limits": {"time": "1s"},
    "repeats": 1,
}


@pytest.fixture
def run(tmp_path):
    """minor takes n² ms. bareiss takes n³ ms, and so meets the limit at n = 16."""
    experiment, records = load(SPEC), []
    for cell in (cell for batch in experiment.batches() for cell in batch):
        n = cell["params"]["n"]
        time = n ** (2 if cell["label"] == "minor" else 3) / 1000
        figures = {"time": time, "samples": [time], "rounds": 1, "rel_error": n * 1e-15, "metrics": {"pivots": n}}
        records.append(new_record(cell, "ok", **figures) if time < 1 else new_record(cell, "timeout"))
    environment = {"commit": None, "dirty": None, "cpu": "abacus"}
    manifest = {"format_version": FORMAT_VERSION, "run_id": "1", "spec": experiment.spec.model_dump(), "files": {}}
    manifest |= {"published": [], "environment": environment, "finished": "today", "jobs": 1, "cells": len(records)}
    (folder := tmp_path / "made" / "1").mkdir(parents=True)
    (folder / "manifest.json").write_text(json.dumps(manifest))
    (folder / "records.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    return open_run(folder)


def with_spec(run, text):
    path = run.folder.parent.parent / "other.yaml"
    path.write_text(text)
    return revised(run, path)[0]


def planned(run, plot=None):
    run = with_spec(run, f"plots: [{plot}]") if plot else run
    return list(sketches(run.records, spec_of(run)))


def drawn(run, plot):
    axes = Figure().add_subplot()
    planned(run, plot)[0].panels[0].draw(axes)
    return axes


def curves(axes):
    return [list(zip(*line.get_data())) for line in axes.lines]


def test_default_plots_leave_no_problem_out_and_title_it_once(run):
    found = {sketch.name: [panel.title for panel in sketch.panels] for sketch in planned(run)}
    assert (found["time"], found["time-bars"], found["pivots"]) == (["band"], ["det generic 3"], ["band"])


def test_a_scaling_plot_fits_exponents_and_marks_the_limit(run):
    axes = drawn(run, "{x: n}")
    assert [text.get_text() for text in axes.get_legend().texts] == ["n$^{2.0}$", "n$^{3.0}$"]
    (hollow,) = (line for line in axes.lines if line.get_markerfacecolor() == "white")
    assert (hollow.get_xydata().tolist(), hollow.get_marker()) == ([[16, 1]], axes.lines[1].get_marker())
    assert axes.get_ylim()[1] > 1
    axes = drawn(run, "{xscale: linear, yscale: linear}")
    assert (axes.get_xscale(), axes.get_yscale(), axes.get_legend()) == ("linear", "linear", None)


def test_each_kind_draws_the_right_numbers(run):
    assert [(2, 2), (4, 4), (8, 8)] in curves(drawn(run, "{kind: ratio, to: minor, x: n}"))
    assert [text.get_text() for text in drawn(run, "{kind: ratio, to: minor}").texts] == [
        *("2.00", "4.00", "8.00", "> 3.91", "3.00")
    ]
    assert curves(drawn(run, "{kind: profile}"))[1][:5] == [(1, 0), (2, 0.2), (3, 0.4), (4, 0.6), (8, 0.8)]
    assert curves(drawn(run, "{kind: cactus}"))[1] == [(1, 0.008), (2, 0.027), (3, 0.064), (4, 0.512)]
    assert curves(drawn(run, "{kind: error}"))[1] == [(n**3 / 1000, n * 1e-15) for n in (2, 4, 8)]
    assert "> 1 s" in [text.get_text() for text in drawn(run, "{kind: bars}").texts]


@pytest.mark.parametrize("name", ["step", "instance", "problem"])
def test_a_parameter_with_the_name_of_a_key_still_parts_grid_points(run, name):
    records = [each | {"params": {name: each["params"]["n"]}} for each in run.records if each["problem"] == "band"]
    run = replace(run, records=records)
    table = summarise(with_spec(run, f"tables: [{{where: {{params.{name}: [2, 4]}}}}]")).tables[0]
    assert [entry.value.text for entry in table.columns[0].entries.values()] == ["4.00 ms", "16.0 ms"]
    for plot in ("{}", f"{{x: params.{name}}}"):
        assert curves(drawn(run, plot))[0] == [(n, n**2 / 1000) for n in (2, 4, 8, 16)]


def test_an_axis_without_a_positive_size_is_linear(run):
    run = replace(run, records=[each | {"params": {"n": -each["params"]["n"]}} for each in run.records])
    axes = drawn(run, "{xscale: log}")
    assert (axes.get_xscale(), curves(axes)[0][0]) == ("linear", (-16, 0.256))


def test_a_pdf_is_a_column_wide_and_holds_its_fonts(run):
    pdf = planned(run, "{where: {problem: band}, title: '$5 {or} 10%'}")[0].drawn().pdf
    assert (
        b"/FontFile2" in pdf,
        b"/Type3" in pdf,
    ) == (True, False)
    assert float(re.search(rb"/MediaBox \[ 0 0 (\S+)", pdf)[1]) == pytest.approx(3.4 * 72)


def test_algorithms_that_meet_never_share_a_marker():
    experiments = [["auto", *"abcdefghijklmno"], [*"ABCDEFGHIJ", "o", "auto"], ["a", "J"]]
    looks = assign(experiments)
    assert all(len({looks[label].marker for label in labels}) == len(labels) for labels in experiments)


def test_latex_has_one_unit_and_decimals_in_line(run):
    text = latex(summarise(with_spec(run, "tables: [{name: t, rows: n, where: {problem: band}}]")))
    assert (r"\label{tab:made:t}" in text, text.count("(ms)")) == (True, 2)
    assert re.findall(r"^\d+ & .* & (.*) \\\\", text, re.M) == [
        *("8.00", r"64\rlap{.0}\phantom{.00}", r"512\phantom{.00}", r"$>$\,1,000\phantom{.00}")
    ]


def test_a_wide_table_is_split_without_loss(run):
    table = summarise(with_spec(run, "tables: [{rows: [], columns: [n, algorithm]}]")).tables[0]
    pieces = list(parts(table, 50))
    assert [len(piece.columns) for piece in pieces] == [4, 4, 2]
    assert [column for piece in pieces for column in piece.columns] == table.columns


@pytest.mark.parametrize(
    ("quote", "figure"),
    [
        ("of: bareiss, to: minor, where: {n: [2, 8]}", "4.00"),
        ("of: bareiss, to: minor, over: min", "2.00"),
        ("of: bareiss, to: minor, over: max", "> 8.00"),
        ("of: bareiss, to: minor, where: {n: 2}, interval: true", "2.00 (1.18 to 3.40)"),
        ("of: bareiss, where: {n: 16}", "> 1 s"),
        ("of: minor, where: {n: [2, 8]}", "16.0 ms"),
        ("of: minor, metric: pivots, over: max", "16"),
        ("of: bareiss, metric: pivots, over: max", "> 8"),
        ("of: bareiss, metric: pivots", "> 1 s (1 of 5)"),
        ("of: bareiss, to: minor, metric: pivots, over: max", "> 1.00"),
        ("of: bareiss, to: minor, metric: pivots, over: min", "< 1.00"),
        ("of: bareiss, to: minor, metric: pivots", "–"),
        ("of: bareiss, to: minor, metric: pivots, where: {n: 16}", "–"),
        ("of: bareiss, to: bareiss, where: {n: 16}, interval: true", "–"),
    ],
)
def test_a_figure_in_prose(run, tmp_path, quote, figure):
    line = f"`<!-- eliminant: x claim 1 -->` | is <!-- eliminant: made {{{quote}}} -->{{}}<!-- /eliminant -->.\n"
    (tmp_path / "a.md").write_text(2 * line.replace("{}", "?"))
    assert refreshed(tmp_path / "a.md", tmp_path)[1].decode() == 2 * line.replace("{}", figure)


@pytest.mark.parametrize(
    ("mark", "message"),
    [
        ("{of: minr} -->?<!-- /eliminant", "did you mean 'minor'"),
        ("{of: minor, where: {n: 5}} -->?<!-- /eliminant", "n is never 5"),
        ("{of: minor, metric: peak_terms} -->?<!-- /eliminant", "no figure at 5 of 5"),
        ("{of: minor, to: bareiss, metric: peak_terms, where: {n: 16}} -->?<!-- /eliminant", "no figure at 1 of 1"),
        ("{of: minor, metrc: time} -->?<!-- /eliminant", "did you mean 'metric'"),
        ("claim 1 -->?<!-- /eliminant", "expected a claim"),
        ("{of: minor}", "not closed"),
    ],
)
def test_a_bad_mark_names_its_line(run, tmp_path, mark, message):
    (tmp_path / "a.md").write_text(f"\nis <!-- eliminant: made {mark} -->\n")
    with pytest.raises(InputError, match=f"a.md:2: .*{message}"):
        refreshed(tmp_path / "a.md", tmp_path)


def test_a_plot_in_markdown_is_stale_only_for_another_run(run, tmp_path):
    (tmp_path / "a.md").write_text("<!-- eliminant: made plot time -->\n<!-- /eliminant -->\n")
    page, path = refreshment(tmp_path / "a.md", tmp_path), tmp_path / "made-time.svg"
    assert (b"](made-time.svg)" in page.wanted, list(page.stale_plots(False))) == (True, [path])
    path.write_bytes(page.plots[path] + b"\n")
    assert (list(page.stale_plots(False)), list(page.stale_plots(True))) == ([], [path])
    path.write_bytes(page.plots[path].replace(b"made/1", b"made/0"))
    assert list(page.stale_plots(False)) == [path]


def test_quotes_become_macros(run):
    text = "quotes: [{name: a, of: minor, where: {n: 2}}, {name: b, of: minor, metric: rel_error, over: min}]"
    found = macros(summarise(with_spec(run, text)))
    assert r"eliminant:made:a\endcsname{4.00~ms}" in found
    assert r"eliminant:made:b\endcsname{2.0\ensuremath{{\times}10^{-15}}}" in found


def test_another_spec_runs_no_plug_in_and_changes_no_file(run):
    before = {path: path.read_bytes() for path in run.folder.iterdir()}
    text = json.dumps(SPEC | {"plugins": ["absent.py"], "instances": 7, "tables": [{"value": "pivots"}]})
    (table,) = summarise(with_spec(run, text)).tables
    assert (table.title, table.note.startswith("One instance")) == ("Pivots", True)
    assert before == {path: path.read_bytes() for path in run.folder.iterdir()}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tabels: []", "did you mean 'tables'"),
        ("tables: [{value: pivot}]", "did you mean 'pivots'"),
        ("plots: [{kind: ratio}]", "needs the key 'to'"),
        ("plots: [{x: problem}]", "not a numeric parameter"),
        ("plots: [{name: ../a}]", "goes into file names"),
        ("plots: [{name: a}, {name: a}]", "two plots are named"),
        ("quotes: [{of: minor}]", "'name' is missing"),
        ("claims: [{of: minor, to: bareiss, share: 0.9, over: geometric-mean}]", "share counts grid points"),
    ],
)
def test_a_bad_presentation_names_its_line(run, text, message):
    with pytest.raises(InputError, match=f"other.yaml:2: .*{message}"):
        with_spec(run, f"title: T\n{text}")


@pytest.mark.parametrize(
    "part",
    [
        {"tables": [{"where": {"n": 5}}]},
        {"plots": [{"where": {"n": 3, "problem": "band"}}]},
        {"claims": [{"of": "minor", "to": "bareiss", "where": {"arithmetic": "double"}}]},
        {"algorithms": ["minor", {"name": "bareiss", "where": {"n": "4"}}]},
        {"track": {"task": "solve"}},
    ],
)
def test_a_filter_that_matches_nothing_is_found(part):
    assert load(SPEC).warnings == []
    (warning,) = load(SPEC | part).warnings
    assert "matches no cell" in warning


def test_a_misspelt_metric_is_refused():
    with pytest.raises(InputError, match="did you mean 'time'"):
        load(SPEC | {"tables": [{"value": "tmie"}]})
