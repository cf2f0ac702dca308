"""The examples of the manual print what it shows."""

import doctest
import re
from pathlib import Path

import realdim

PAGE = Path(__file__).parents[2] / "docs/python.md"


def test_the_page():
    text = re.sub(r"(?m)^```.*", "", PAGE.read_text("utf-8"))
    examples = doctest.DocTestParser().get_doctest(text, {}, PAGE.name, str(PAGE), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted
    assert not failed


def test_the_docstring():
    assert doctest.testmod(realdim) == (0, 2)
