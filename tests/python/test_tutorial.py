"""The examples in the docs."""

import doctest
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def test_the_tutorial_prints_what_it_shows(monkeypatch):
    monkeypatch.chdir(DOCS / "examples")
    page = str(DOCS / "python.md")
    result = doctest.testfile(page, module_relative=False, optionflags=doctest.ELLIPSIS)
    assert result.failed == 0 and result.attempted > 20
