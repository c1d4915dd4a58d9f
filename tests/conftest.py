import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from solwriter.cli import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def _needs(program, what):
    path = shutil.which(program)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")
    return path


@pytest.fixture
def tex():
    return _needs("pdflatex", "TeX (pdflatex)")


@pytest.fixture(params=["latex", "typst"])
def engine(request):
    if request.param == "latex":
        request.getfixturevalue("tex")
    return request.param


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium-browser") or shutil.which("google-chrome") or _needs("chromium", "Chromium")
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--disable-sync",
    ]
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=quiet)
        yield launched
        launched.close()


@pytest.fixture
def run(capfdbinary, tmp_path, monkeypatch):
    """The command line, in an empty folder: (status, standard output, standard error)."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        status = main([str(one) for one in arguments])
        out, err = capfdbinary.readouterr()
        return status, out.decode(errors="replace"), err.decode()

    return command
