"""The examples in the README and the docs run as they are printed."""

import glob
import re
import shlex
import shutil
from pathlib import Path

import pytest

from solwriter import limits
from tests.support.helpers import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?ms)^```(\w+)\n(.*?)^```")


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page",
    [
        page
        for page in PAGES
        if re.search(r"(?m)^solwriter |^import solwriter", "".join(body for _, body in BLOCK.findall(text_of(page))))
    ],
    ids=lambda page: page.name,
)
def test_examples_run(page, run, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.setenv("PATH", "")  # as for a newcomer without TeX
    for language, body in BLOCK.findall(text_of(page)):
        if language == "python":
            exec(body, {})
        elif named := re.match(r"# (\S+)\n", body):
            Path(named[1]).write_text(body[named.end() :], encoding="utf-8")
        for command in re.findall(r"(?m)(?:^|\.venv/bin/)solwriter (.*)", body if language == "sh" else ""):
            words = [one for word in shlex.split(command, comments=True) for one in sorted(glob.glob(word)) or [word]]
            status, _, err = run(*words)
            assert status == ("exits with 1" in command), err


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r'(?:\]\(|src=")([^)#"]+)#?([^)"]*)', text_of(page)):
        path = page.parent / target
        assert path.exists(), target
        assert not anchor or f"# {anchor.replace('-', ' ')}" in text_of(path).lower()


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"(?m)^.*pytest.*$", text_of(ROOT / "README.md"))
    assert command in text_of(ROOT / ".ci/run")


def test_the_limits_page_has_the_limits_in_force():
    stated = set(re.findall(r"\d[\d,]*\d|\d", text_of(ROOT / "docs/limits.md")))
    inner = {"FILE_BYTES", "NUMBER_BITS", "ALGEBRA_STEPS"}
    assert {f"{value:,}" for name, value in vars(limits).items() if name.isupper() and name not in inner} <= stated
