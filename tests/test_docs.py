"""Runs the commands and snippets of the README and the manual, each page from top to bottom in a scratch folder.

After a fence's language, `check` only parses a block that is long or needs outside tools, `exit=1` expects that code,
`set="n=[2]"` shrinks each `eliminant run`, `file=NAME` writes the block to a file, and `output` marks lines that the
block before must have printed, where "..." stands for anything. TOML is parsed; any other block is refused.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from doctest import ELLIPSIS, NORMALIZE_WHITESPACE, DocTestParser, DocTestRunner
from pathlib import Path
from textwrap import dedent

import pytest
from helpers import ROOT
from typer.main import get_command

import eliminant
from eliminant.cli import problems
from eliminant.cli.application import app
from eliminant.specs.loading import load

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COPIED = ("examples", "experiments", "results", "scripts")
FENCE = re.compile(r"^( *)```(.*)\n((?s:.*?))^\1```$", re.MULTILINE)
LINK = re.compile(r"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)")
WORDS = {"check", "output", "exit", "file", "set"}
OPERATORS = {"|", "||", "&&", ";", ">", ">>", "<", "<<"}


@dataclass
class Block:
    place: str
    language: str
    words: dict
    text: str


def blocks(page):
    source = page.read_text(encoding="utf-8")
    for found in FENCE.finditer(source):
        place = f"{page.name}:{len(source[: found.start()].splitlines()) + 1}"
        language, *words = shlex.split(found[2]) or [""]
        block = Block(place, language, dict(word.partition("=")[::2] for word in words), dedent(found[3]))
        assert language, f"{place}: the fence needs a language"
        assert language not in ("bash", "shell", "console", "py", "pycon"), f"{place}: write sh or python"
        assert block.words.keys() <= WORDS, f"{place}: unknown words {block.words.keys() - WORDS}"
        yield block


def run_shell(block):
    more = f'[ "$1" != run ] || set -- "$@" --set {shlex.quote(block.words["set"])}; ' if "set" in block.words else ""
    script = f'eliminant() {{ {more}python -P -m eliminant "$@"; }}\n{block.text}'
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", script],
        env=os.environ | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == int(block.words.get("exit", 0)), f"{block.place}: {done.stderr or done.stdout}"
    assert "Traceback" not in done.stderr, f"{block.place}: {done.stderr}"
    return done.stdout + done.stderr


def check_shell(block):
    """Without running it: the shell can parse it, and each `eliminant` line has real flags and specs."""
    assert subprocess.run(["bash", "-n", "-c", block.text]).returncode == 0, f"{block.place}: bash cannot parse it"
    for line in block.text.replace("\\\n", " ").splitlines():
        words = shlex.split(line, comments=True) if "eliminant " in line else []
        for start in (
            k for k, word in enumerate(words) if word == "eliminant" and (not k or words[k - 1] in OPERATORS)
        ):
            end = next((k for k in range(start, len(words)) if words[k] in OPERATORS), len(words))
            check_arguments(words[start + 1 : end], block.place)


def check_arguments(arguments, place):
    group = get_command(app)
    command = group.get_command(None, arguments[0])
    assert command or arguments[0] in ("--version", "--help"), f"{place}: there is no command {arguments[0]}"
    if "--help" in arguments:
        return
    if arguments[0] in problems.COMMANDS:
        problems.parser(arguments[0]).parse_args(arguments[1:])
    elif command:
        given = command.make_context(f"{place}: {arguments[0]}", arguments[1:]).params
        specs = [given["spec"]] if arguments[0] == "regress" else given.get("specs")
        for spec in specs or ():
            load(spec, given.get("overrides") or ())


def run_python(block, names, capsys):
    if ">>>" not in block.text:
        capsys.readouterr()
        exec(compile(block.text, block.place, "exec"), names)
        return capsys.readouterr().out
    test, report = DocTestParser().get_doctest(block.text, names, block.place, None, 0), []
    outcome = DocTestRunner(optionflags=ELLIPSIS | NORMALIZE_WHITESPACE).run(test, out=report.append, clear_globs=False)
    assert not outcome.failed, "".join(report)
    names.update(test.globs)
    return ""


def check_output(block, printed):
    for line in block.text.splitlines():
        pattern = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
        assert re.search(pattern, " ".join(printed.split())), f"{block.place}: {line!r} is not in:\n{printed[:3000]}"


def run_page(page, capsys):
    names, printed = {"__name__": "page"}, ""
    for block in blocks(page):
        if "file" in block.words:
            Path(block.words["file"]).parent.mkdir(parents=True, exist_ok=True)
            Path(block.words["file"]).write_text(block.text, encoding="utf-8")
        elif "output" in block.words:
            check_output(block, printed)
        elif block.language == "sh":
            printed = (check_shell if "check" in block.words else run_shell)(block) or ""
        elif block.language == "python" and "check" in block.words:
            compile(block.text, block.place, "exec")
        elif block.language == "python":
            printed = run_python(block, names, capsys)
        else:
            assert block.language == "toml", f"{block.place}: nothing runs this block"
            tomllib.loads(block.text)


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    found = LINK.findall(re.sub(r"`[^`\n]*`", "", prose(page)))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_page(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for variable in ("GIT_AUTHOR", "GIT_COMMITTER"):
        monkeypatch.setenv(f"{variable}_NAME", "reader")
        monkeypatch.setenv(f"{variable}_EMAIL", "reader@example.invalid")
    if page.stem != "tutorial" and "```" in page.read_text(encoding="utf-8"):  # the tutorial starts from nothing
        for name in COPIED:
            shutil.copytree(ROOT / name, name)
    run_page(page, capsys)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    assert [
        (to, anchor) for to, anchor in links(page) if not to.exists() or (anchor and anchor not in anchors(to))
    ] == []


def test_the_readme_leads_to_every_page():
    assert {page.resolve() for page in PAGES[1:]} <= {to for to, _ in links(PAGES[0])}


def test_the_readme_shows_the_experiment_whose_results_it_prints(tmp_path):
    (block,) = (block for block in blocks(PAGES[0]) if block.language == "yaml")
    (tmp_path / "shown.yaml").write_text(block.text, encoding="utf-8")
    shown, demo = load(tmp_path / "shown.yaml").spec, load("demo").spec
    assert (shown.task, shown.generators, shown.algorithms) == (demo.task, demo.generators, demo.algorithms)
    assert shown.tables[0].ratios == demo.tables[0].ratios


def test_the_reference_has_every_command_and_flag():
    group = get_command(app)
    names = {*group.commands, *re.findall(r"--[\w-]+", problems.parser("solve").format_help())}
    names |= {flag for each in group.commands.values() for one in each.params for flag in one.opts if flag[0] == "-"}
    assert names - set(re.findall(r"(?:`|COMMAND )([\w-]+)", prose(ROOT / "docs/commands.md"))) == set()


def test_the_reference_has_every_public_name():
    assert set(eliminant.__all__) - set(re.findall(r"`@?(\w+)", prose(ROOT / "docs/python.md"))) == set()


@pytest.mark.parametrize(
    "fault",
    [
        "```\nls\n```",
        "```yaml\nname: never run\n```",
        "```sh\nfalse | true\n```",
        "```sh\necho 1\n```\n```text output\n2\n```",
        "```sh check\neliminant run demo --no-such-flag\n```",
        "```sh check\neliminant run no-such-experiment\n```",
        "```python\n>>> 1 + 1\n3\n```",
    ],
)
def test_a_faulty_page_is_noticed(fault, tmp_path, capsys):
    (tmp_path / "page.md").write_text(fault + "\n")
    with pytest.raises(Exception, match=r"page\.md|no-such"):
        run_page(tmp_path / "page.md", capsys)
