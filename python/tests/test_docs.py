"""The examples in the docstrings and the pages run, and the stubs fit the compiled module."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import treematch

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "module",
    [
        treematch,
        treematch._compare,
        treematch._generate,
        treematch._matcher,
        treematch._matching,
        treematch._worst,
    ],
)
def test_docstrings(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted > 0 and outcome.failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/studying.md"])
def test_pages(page):
    text = "\n".join(
        re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    )
    test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert outcome.attempted > 0 and outcome.failed == 0


def test_the_plot_of_a_rule(tmp_path):
    (code,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/studying.md").read_text(encoding="utf-8"), re.DOTALL
    )
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    picture = (tmp_path / "shares.svg").read_text(encoding="utf-8")
    assert len(code.splitlines()) <= 10 and "greedy" in picture and "cautious" in picture


def test_stubs(tmp_path):
    check = [sys.executable, "-m", "mypy.stubtest", "treematch"]
    done = subprocess.run(check, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
