"""The docs' examples run, in order, and print what the docs say.

A `json` block titled with a file name is saved under it; so is a `text` block. A `console` block
holds commands after `$` and their output, in which `...` stands for anything. A `pycon` block is a doctest.
"""

import doctest
import re
import shlex
import sys
import types

import pytest

import engine
from scripts import parameter_reference
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
WITH_EXAMPLES = [
    page for page in PAGES if re.search("^```(console|pycon|json title)", page.read_text("utf-8"), re.MULTILINE)
]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples(page, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "standby_lab", types.SimpleNamespace(engine=engine))
    names = {}
    for language, title, body in BLOCK.findall(page.read_text("utf-8")):
        if title:
            (tmp_path / title).write_text(body, "utf-8")
        if language == "json" and title:
            engine.read_scenario(body)
        elif language == "pycon":
            test, failures = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0), []
            doctest.DocTestRunner(optionflags=LOOSELY).run(test, out=failures.append, clear_globs=False)
            assert not failures, "".join(failures)
            names = test.globs
        elif language == "console":
            for line, expected in re.findall(r"^\$ standby-lab (.*)\n((?:(?!\$ ).*\n)*)", body, re.MULTILINE):
                arguments, _, file = line.partition(" > ")
                _, output, errors = command(*shlex.split(arguments))
                if file:
                    (tmp_path / file).write_text(output, "utf-8")
                printed = errors if file else output + errors
                assert doctest.OutputChecker().check_output(expected, printed, LOOSELY), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)(?:#[\w-]+)?\)", page.read_text("utf-8"))
    assert not [target for target in targets if not (page.parent / target).exists()]


def test_the_parameter_reference_is_current():
    assert (ROOT / "docs" / "parameters.md").read_text("utf-8") == parameter_reference.text(), "run make docs"
