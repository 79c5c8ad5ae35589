import csv
import io
import json
import random
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser

import pytest
from helpers import ROOT, cli, need_program, write_spec
from markdown_it import MarkdownIt

import eliminant
from eliminant import InputError
from eliminant.reports import comparison
from eliminant.reports.latex import latex
from eliminant.reports.markdown import markdown
from eliminant.reports.spreadsheet import spreadsheet
from eliminant.reports.summary import summarise
from eliminant.specs.loading import shipped
from eliminant.stored.results import open_run

LABELS = ["=1+1", "a|b_c_ 5% <b>x</b>", r"[$\input{x}$] & *é* λ 漢 #{~^}"]
COMMITTED = sorted(path.parent for path in (ROOT / "results").glob("*/*/manifest.json"))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    (folder / "paper.csv").write_text("n,algorithm,time\n2,=1+1,7.5\n3,=1+1,mem-ov\n2,Old system,9\n")
    (folder / "m.csv").write_text("x,1/3\n0.1,y\n")
    spec = write_spec(
        folder,
        title=LABELS[1],
        generators=[{"name": "band", "label": LABELS[2], "n": [2, 3]}, {"name": "file", "path": "m.csv"}],
        algorithms=[{"name": name, "label": label} for name, label in zip(["minor", "bareiss", "laplace"], LABELS)],
        arithmetic=["exact", "double"],
        published="paper.csv",
        tables=[
            {
                "rows": ["problem", "n"],
                "columns": ["arithmetic", "algorithm"],
                "ratios": [{"of": LABELS[0], "to": LABELS[1]}],
            }
        ],
        plots=[{"where": {"generator": "band", "arithmetic": "exact"}}, {"kind": "bars", "value": "peak_terms"}],
        claims=[{"of": LABELS[0], "to": LABELS[1], "metric": "result_terms"}],
    )
    eliminant.run(spec, folder / "results")
    return next((folder / "results" / "trial").iterdir())


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts, self.sources = set(), [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.sources += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_labels_stay_text_in_markdown(folder):
    printed = cli("table", folder).stdout
    assert printed == (folder / "tables.md").read_text()
    page = Page(MarkdownIt("commonmark").enable("table").render(printed))
    assert {f"exact: {label}" for label in LABELS} <= set(page.texts)
    assert not page.tags & {"b", "em", "a"}
    assert all(text in printed for text in ("[7.5 s]", "[mem-ov]", "Old system", "**Holds:**"))


def test_csv_is_numbers_and_inert_text(folder):
    run = open_run(folder)
    header, first, *_ = csv.reader(io.StringIO(cli("table", folder, "--format", "csv").stdout))
    assert float(first[header.index("exact: =1+1 (s)")]) == run.records[0]["time"]
    assert first[header.index("exact: =1+1 (s), published")] == "7.5"
    by_label = replace(
        run, manifest=run.manifest | {"spec": run.manifest["spec"] | {"tables": [{"rows": "algorithm", "columns": []}]}}
    )
    assert [row[0] for row in csv.reader(io.StringIO(spreadsheet(summarise(by_label))))][1] == "'=1+1"


def test_latex_compiles(folder, tmp_path):
    need_program("pdflatex")
    text = cli("table", folder, "--format", "latex", "--standalone").stdout
    text = text.replace(r"\end{document}", r"\typeout{verdict \eliminant{trial}{claim-1}}\end{document}")
    assert all(
        part in text for part in (r"\toprule", r"\multicolumn{5}{c}{exact}", r"\cmidrule", r"\textbf", r"b\_c\_ 5\%")
    )
    (tmp_path / "t.tex").write_text(text)
    assert b"verdict holds" in subprocess.check_output(["pdflatex", "-halt-on-error", "t.tex"], cwd=tmp_path)
    assert "tab:trial:1" in (tmp_path / "t.aux").read_text()


def test_the_report_is_self_contained(folder, tmp_path):
    cli("report", folder, "--output", tmp_path)
    page = Page((tmp_path / "index.html").read_text())
    assert set(LABELS) <= set(page.texts)
    assert not page.tags & {"b", "script", "link"}
    assert page.sources
    assert all(source.startswith("data:image/svg+xml") for source in page.sources)
    for name in ("time", "peak-terms-bars"):
        assert (tmp_path / f"trial-{name}.pdf").read_bytes().startswith(b"%PDF")
        assert "<svg" in (tmp_path / f"trial-{name}.svg").read_text()


def test_refresh_and_check(folder, tmp_path):
    page, results = tmp_path / "page.md", ["--results", folder.parent.parent]
    example = "```\r\n<!-- eliminant: nothing 1 -->\r\n```\r\n"
    page.write_bytes(f"{example}<!-- eliminant: trial 1 -->\r\nold\r\n<!-- /eliminant -->\r\nafter".encode())
    cli("refresh", "--check", page, *results, code=1)
    assert b"old" in page.read_bytes()
    cli("refresh", page, *results)
    cli("refresh", "--check", page, *results)
    text = page.read_bytes().decode()
    assert text.startswith(example)
    assert text.endswith("<!-- /eliminant -->\r\nafter")
    assert "[7.5 s]" in text
    page.write_text("<!-- eliminant: trial 1 -->\nprecious\n")
    assert "page.md:1: this mark is not closed" in cli("refresh", page, *results, code=2).stderr
    assert "precious" in page.read_text()


def test_rerun_from_the_folder_alone(folder, tmp_path):
    shutil.copytree(folder, tmp_path / "copy")
    manifest = json.loads((folder / "manifest.json").read_text())
    manifest["environment"]["packages"]["numpy"] = "1.0"
    (tmp_path / "copy" / "manifest.json").write_text(json.dumps(manifest))
    printed = cli("rerun", "copy", cwd=tmp_path).stdout
    assert "packages.numpy: 1.0 →" in printed
    assert all(
        f"{kind}: identical in" in printed for kind in ("Problems", "Exact answers", "Term counts", "Float errors")
    )


def edited(folder, target, **changes):
    shutil.copytree(folder, target)
    records = [json.loads(line) for line in (folder / "records.jsonl").read_text().splitlines()]
    records[3] |= changes
    (target / "records.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    return target


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({}, 0),
        ({"time": 9.0, "samples": [9.0]}, 1),
        ({"time": 1e-9, "samples": [1e-9]}, 0),
        ({"status": "timeout"}, 1),
        ({"rel_error": 0.5}, 1),
        ({"problem_hash": "0"}, 1),
        ({"peak_terms": 99}, 1),
        ({"term_products": 10**6}, 1),
        ({"term_products": 0, "peak_terms": 0}, 0),
    ],
)
def test_compare(folder, tmp_path, changes, code):
    assert "95% interval" in cli("compare", folder, edited(folder, tmp_path / "b", **changes), code=code).stdout


def test_compare_takes_many_runs_a_filter_and_a_format(folder, tmp_path):
    slow = edited(folder, tmp_path / "b", time=9.0, samples=[9.0])
    (slow / "inputs" / "m.csv").write_text("x,1\n1,y\n")
    done = cli("compare", folder, folder, slow, "--format", "csv", "--where", "n=2", code=1)
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    assert [(row["B / A"], row["C: change"]) for row in rows] == [("1.0", "slower" * (i == 3)) for i in range(6)]
    assert float(rows[3]["C / A, low"]) > 100
    second, third = done.stderr.split("C against A")
    assert ("The environment is the same" in second, "m.csv was edited" in third) == (True, True)
    cli("compare", folder, slow, "--where", f"algorithm={LABELS[2]}")
    assert "matches no cell" in cli("compare", folder, slow, "--where", "n=9", code=2).stderr


def test_an_edited_file_is_not_taken_for_another_of_its_name(folder, tmp_path):
    runs = []
    for side in "ab":
        (tmp_path / side / "inputs" / "lib").mkdir(parents=True)
        (tmp_path / side / "inputs" / "util.py").write_text("")
        (tmp_path / side / "inputs" / "lib" / "util.py").write_text(side)
        manifest = open_run(folder).manifest | {"files": {name: name for name in ("util.py", "lib/util.py")}}
        runs.append(replace(open_run(folder), folder=tmp_path / side, manifest=manifest))
    assert comparison.environment_text(*runs) == "The environment differs:\n\n- lib/util.py was edited"


def test_compare_tells_noise_from_a_slowdown(folder):
    run, rng = open_run(folder), random.Random(0)

    def noisy(factor):
        times = [factor * rng.lognormvariate(0, 0.1) for _ in run.records]
        records = [
            r | {"time": t, "samples": [t * rng.lognormvariate(0, 0.05) for _ in range(5)]}
            for r, t in zip(run.records, times)
        ]
        return replace(run, records=records)

    assert sum(bool(comparison.compare(noisy(1), noisy(1)).slowdowns()) for _ in range(100)) <= 2
    assert all(comparison.compare(noisy(1), noisy(2.5)).slowdowns() for _ in range(20))


def test_damaged_and_newer_runs_are_refused(folder, tmp_path):
    copy = edited(folder, tmp_path / "b")
    lines = (copy / "records.jsonl").read_text().splitlines(True)
    for kept, message in (
        (lines[:-1], "finished with 18 records and holds 17"),
        (["{]\n", *lines], r"records.jsonl:1"),
    ):
        (copy / "records.jsonl").write_text("".join(kept))
        with pytest.raises(InputError, match=message):
            eliminant.load_results(copy)
    (copy / "manifest.json").write_text('{"format_version": 99}')
    assert "format_version 99 is newer" in cli("table", copy, code=2).stderr


def test_every_shipped_experiment_has_a_committed_run():
    assert {folder.parent.name for folder in COMMITTED} == set(shipped())


@pytest.mark.parametrize("committed", COMMITTED, ids=lambda path: path.parent.name)
def test_committed_runs_open(committed):
    run = open_run(committed)
    assert len(eliminant.load_results(committed)) == run.manifest["cells"]
    if json.loads((committed / "manifest.json").read_text())["format_version"] > 1:
        assert markdown(summarise(run)) == (committed / "tables.md").read_text()
    assert r"\bottomrule" in latex(summarise(run))
    assert run.manifest["environment"]["dirty"] is False
