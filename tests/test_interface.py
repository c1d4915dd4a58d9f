"""Pins what programs are written against. A release may add to these lists, and never takes from them."""

import inspect
import json
import subprocess
import sys
import zipfile

import pytest

import solwriter
from solwriter.cli import build_parser
from tests.support.helpers import EXAMPLES, NINETEEN, ROOT, beam, example

OUTPUT = "-h --help -o --output --format --engine --paper --templates"
FLAGS = {
    "solve": f"{OUTPUT} --method --layout --toward --fragment --watch",
    "check": OUTPUT,
    "manual": f"{OUTPUT} --edition --method --keep-going --watch",
    "handout": f"{OUTPUT} --style --method --title",
    "homework": f"{OUTPUT} --count --roster --seed --method --title",
    "new": "-h --help --from",
    "templates": "-h --help",
    "schema": "-h --help",
}
SIGNATURES = {
    "load": "path",
    "solve": "problem method=None layout=None toward=None",
    "check": "problem text file='work'",
    "Problem.from_dict": "data",
    "Solution.to_latex": "self fragment=False templates=None",
    "Solution.to_html": "self fragment=False templates=None",
    "Solution.to_text": "self templates=None",
    "Solution.to_json": "self",
    "Solution.to_pylatex": "self templates=None",
    "Solution.save": "self path format=None engine='auto' fragment=False templates=None",
    "Report.to_text": "self",
    "Report.to_json": "self",
    "Report.to_html": "self fragment=False",
    "Report.save": "self path format=None engine='auto'",
}


def test_names():
    assert solwriter.__all__ == ["Problem", "Report", "Result", "Solution", "SolwriterError", "check", "load", "solve"]


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    owner, _, member = name.rpartition(".")
    parameters = inspect.signature(
        getattr(getattr(solwriter, owner) if owner else solwriter, member)
    ).parameters.values()
    shown = [one.name + (f"={one.default!r}" if one.default is not one.empty else "") for one in parameters]
    assert shown == SIGNATURES[name].split()


def test_attributes():
    problem = example("jong-3")
    solution, report = solwriter.solve(problem), solwriter.check(problem, "A_y = M_0/L")
    with pytest.raises(solwriter.SolwriterError) as caught:
        solwriter.load("missing.yaml")
    for owner, names in (
        (solution, "results methods skipped steps"),
        (solution.results["y_B"], "name value direction unit number at"),
        (report, "lines ok first_wrong results"),
        (report.lines[0], "line text verdict term expected message slip"),
        (caught.value, "cause fix place"),
        (caught.value.place, "file line"),
    ):
        assert [name for name in names.split() if not hasattr(owner, name)] == []


def test_flags():
    commands = build_parser()._subparsers._group_actions[0].choices
    found = {name: set(parser._option_string_actions) for name, parser in commands.items()}
    assert found == {name: set(flags.split()) for name, flags in FLAGS.items()}


def keys(items):
    return set().union(*items)


def test_json_keys_of_solve():
    given = {"L": "4 m", "w": "3 kN/m", "E": "200 GPa"}
    section = {"shape": "circle", "diameter": "0.1 m", "strength": "250 MPa"}
    loads = {"distributed": [0, "w"], "from": "A", "to": "B"}, {"force": "2 kN", "at": "L/3"}
    supports = {"A": "fixed", "B": {"type": "spring", "k": "9000 kN/m"}}
    problem = beam(
        {"A": 0, "B": "L"}, supports, *loads, given=given, section=section, find=["B_y", "y_max", "sigma_max", "M(x)"]
    )
    data = json.loads(solwriter.solve(problem, "all").to_json())
    solution = data["solutions"][0]
    assert (data["schema"], set(data)) == (1, {"schema", "solutions", "units", "skipped"})
    assert (set(data["units"]), keys(data["skipped"])) == ({"force", "length"}, {"method", "reason"})
    assert set(solution) == {"method", "equations", "unknowns", "results"}
    assert keys(solution["equations"]) == {"label", "kind", "latex", "lhs", "terms", "from", "to"}
    assert keys(solution["results"].values()) == set(
        "value direction unit number formula at at_unit exact pieces fails".split()
    )


def test_json_keys_of_check():
    data = json.loads(solwriter.check(example("jong-3"), "A_y = M_0/L").to_json())
    assert (data["schema"], set(data)) == (1, {"schema", "files"})
    assert keys(data["files"]) == {"file", "lines", "first_wrong", "results", "error"}
    assert keys(data["files"][0]["lines"]) == {"line", "verdict", "term", "expected", "message", "slip"}


def test_new_writes_a_starter_that_solves_and_never_overwrites(run, tmp_path):
    assert [run("new", "a.yaml")[0], run("solve", "a.yaml")[0], run("new", "a.yaml", "--from", "jong-1")[0]] == [
        0,
        0,
        2,
    ]
    assert run("new", "b.yaml", "--from", "jong-1")[0] == 0
    assert (tmp_path / "b.yaml").read_bytes() == (EXAMPLES / "jong-1.yaml").read_bytes()


def test_solving_to_latex_imports_nothing_slow():
    script = (
        "import solwriter, sys; solwriter.solve(solwriter.load('examples/jong-4.yaml')).to_latex(); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert not {"sympy", "pint", "typst", "rich"} & set(loaded.split())


def test_the_wheel_works_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    assert sorted(path.stem for path in (tmp_path / "site/solwriter/examples").glob("*.yaml")) == NINETEEN
    script = (
        "from solwriter import cli, resources; print(resources.TEMPLATES);"
        "cli.main(['new', 'a.yaml', '--from', 'jong-3']);"
        "[cli.main(['solve', 'a.yaml', '-o', name]) for name in ('a.pdf', 'a.html')]"
    )
    settings = {"PYTHONPATH": str(tmp_path / "site"), "PATH": ""}
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=settings, capture_output=True, text=True)
    assert done.stdout.startswith(str(tmp_path / "site")), done.stderr
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert "@font-face" in (tmp_path / "a.html").read_text(encoding="utf-8")
