"""The manual's commands run as printed. Its Python examples are doctests, and need nothing here."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import reconfig
from reconfig.cli.main import COMMANDS, main, parser

ROOT = Path(__file__).parents[1]
PAGES = {str(page.relative_to(ROOT)): page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(page):
    """Each fenced block's language, the file that it is to be saved as, and its text."""
    return re.findall(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```', PAGES[page].read_text(), re.M | re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if any(b[0] == "console" for b in blocks(page))])
def test_the_commands_print_what_the_page_shows(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    checker, flags = doctest.OutputChecker(), doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    for language, file, text in blocks(page):
        if file:
            Path(file).write_text(text)
        for example in re.split(r"^\$ ", text, flags=re.M)[1:] if language == "console" else ():
            command, _, shown = example.partition("\n")
            program, *words = shlex.split(command, comments=True)
            assert program == "reconfig"
            code, (printed, error) = main(words), capsys.readouterr()
            assert bool(code) == shown.startswith("reconfig: "), f"{command}\n{error}"
            found = error if code else printed
            assert not shown.strip() or checker.check_output(shown, found, flags), f"{command}\n{found}"


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files_and_headings(page):
    prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", PAGES[page].read_text(), flags=re.M | re.S)
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose)
    broken = []
    for name, anchor in links:
        target = PAGES[page].parent / name if name else PAGES[page]
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{name}#{anchor}")
    assert broken == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_option_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES.values())
    commands = parser()._subparsers._group_actions[0].choices
    options = {
        option for name in COMMANDS for option in re.findall(r"--[a-z-]+", commands[name].format_usage())
    }
    assert {option for option in options if option not in manual.replace("--no-", "--") + manual} == set()


@pytest.mark.parametrize(
    ("package", "page"), [(reconfig, "python"), (reconfig.complexes, "paper"), (reconfig.geodesics, "paper")]
)
def test_every_public_name_is_in_the_manual(package, page):
    named = set(re.findall(r"`(?:reconfig\.)?(\w+)", PAGES[f"docs/{page}.md"].read_text()))
    assert set(package.__all__) - named == set()
