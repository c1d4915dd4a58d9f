"""Problem files as people type them, and those that must be refused."""

import json

import jsonschema
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import solwriter
from solwriter.problem.schema import problem_schema
from tests.support.helpers import EXAMPLES, ROOT
from tests.support.noise import MATHS, mutated

CLEAN = """\
title: Poutre à côté
points:
  A: 0
  N: 2.5 m
  Y: 6 m
supports:
  A: pin
  Y: fixed
loads:
  - {moment: 12 kN*m, at: N, direction: cw}
  - {distributed: -2*3 kN/m, from: A, to: Y}
E: 1900000 psi
I: 80e6 mm^4
find: [A_y, theta_N, y_N]
"""
BASE = "points: {A: 0, B: L}\nsupports: {A: fixed}\nloads:\n  - {force: P, at: B}\n"


def answers(path, data):
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    problem = solwriter.load(path)
    return problem.title, {name: result.value for name, result in solwriter.solve(problem).results.items()}


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("  ", "\t"),
        CLEAN.replace(" ", "\u00a0"),
        CLEAN.replace("Poutre à côté", "“Poutre à côté”").replace("pin", "‘pin’"),
        CLEAN.replace("-2*3", "−2×3"),
        CLEAN.replace("points", "POINTS").replace("moment", "Moment").replace("pin", "PIN"),
        CLEAN.replace("pin", "pinned")
        .replace("fixed", "clamped")
        .replace("cw", "clockwise")
        .replace("distributed", "udl"),
        CLEAN.replace("2.5 m", "2,5 m").replace("1900000", "1,900,000"),
        CLEAN.replace("kN*m", "kNm"),
        CLEAN.replace("kN*m", "kN-m").replace("6 m", "6m").replace("theta_N", "θ_N"),
        json.dumps(yaml.load(CLEAN, yaml.BaseLoader), indent="\t"),
    ],
    ids=lambda data: "",
)
def test_an_ordinary_file_gives_the_clean_files_result(tmp_path, data):
    assert answers(tmp_path / "typed.yaml", data) == answers(tmp_path / "clean.yaml", CLEAN)


def test_tabs_under_a_dash(tmp_path):
    tabbed = BASE.replace("  - {force: P, at: B}", "\t- force: P\n\t\tat: B")
    assert answers(tmp_path / "tabs.yaml", tabbed) == answers(tmp_path / "clean.yaml", BASE)


@pytest.mark.parametrize("title", ["Балка".encode("cp1251"), "côté".encode() + b" \xe9"])
def test_another_code_page_is_refused_and_not_garbled(tmp_path, title):
    with pytest.raises(solwriter.SolwriterError, match=r"a\.yaml:5: .*code page"):
        answers(tmp_path / "a.yaml", BASE.encode() + b"title: " + title)


def test_feet_and_pounds_as_they_are_typed(tmp_path):
    text = "points: {A: 0, B: 10'}\nsupports: {A: fixed}\nfind: [M_A]\nunits: {force: lb}\nloads:\n"
    text += "  - {force: 100 lbs, at: B}\n  - {moment: 2 kip-ft, at: B, direction: cw}\n"
    assert answers(tmp_path / "us.yaml", text)[1] == {"M_A": -(100 * 10 + 2000)}


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (BASE.replace("supports", "suports"), 2, "Did you mean 'supports'"),
        (BASE.replace("at: B", "at: Q"), 4, "no point 'Q'"),
        (BASE.replace("fixed", "pin"), 2, "mechanism"),
        (BASE.replace("force: P", "moment: M_0"), 4, "cw"),
        (BASE.replace("B: L", "B: 2/3L"), 1, "can be read as"),
        (BASE.replace("B: L", "B: 2,5 m"), 1, "comma"),
        (BASE + "E: 1,500\n", 5, "thousands or decimals"),
        (BASE.replace("B: L", "B: 4 m").replace("P", "10"), 4, "bare number"),
        (BASE.replace("B: L", "B: 4 kN"), 1, "must be a length"),
        (BASE + "supports: {B: fixed}\n", 5, "repeated"),
        (BASE.replace("force: P", "force: A_y"), 4, "name of a result"),
        (BASE + "find: [y_Z]\n", 5, "unknown point"),
        (BASE + "given: {Q: 3}\n", 5, "not a symbol"),
        (
            BASE.replace("B: L", "H: a, B: L") + "  - {moment: K, at: H, direction: cw}\nhinges: [H]\n",
            5,
            "side",
        ),
        (BASE + "  - {distributed: w tan(x), from: A, to: B}\n", 5, "tan"),
        (BASE.replace("force: P", "force: 9^9^9^9"), 4, "limit"),
        (BASE + "title: " + "[" * 500 + "]" * 500, 5, "limit"),
        (BASE + "  - {force: P, at: B}\n" * 300, 3, "limit"),
        (
            BASE
            + "a: &a [1,1,1,1,1,1,1,1,1]\n"
            + "".join(f"{k}: &{k} [{f'*{j},' * 9}]\n" for j, k in zip("abcdefgh", "bcdefghi")),
            None,
            "limit",
        ),
        (BASE + "#" * 600_000, None, "limit"),
        ("", None, "empty"),
    ],
    ids=lambda value: value if isinstance(value, str) and 0 < len(value) < 30 else "",
)
def test_bad_input_names_its_file_line_and_cause_and_spoils_nothing(run, tmp_path, text, line, words):
    (tmp_path / "bad.yaml").write_text(text)
    (tmp_path / "out.tex").write_text("earlier")
    status, out, err = run("solve", "bad.yaml", "-o", "out.tex")
    assert (status, out) == (2, "")
    assert err.startswith(f"bad.yaml:{line}: " if line else "bad.yaml:")
    assert words in err
    assert (tmp_path / "out.tex").read_text() == "earlier"


def many_spans(count):
    lengths = [f"L_{index}" for index in range(1, count + 1)]
    points = {f"S{index}": "+".join(lengths[:index]) or "0" for index in range(count + 1)}
    load = {"distributed": "w", "from": "S0", "to": f"S{count}"}
    return {"points": points, "supports": dict.fromkeys(points, "pin"), "loads": [load], "find": ["S0_y"]}


def test_algebra_that_blows_up_suggests_given_and_then_solves():
    with pytest.raises(solwriter.SolwriterError, match="'given'"):
        solwriter.solve(solwriter.Problem.from_dict(many_spans(14)))
    given = {f"L_{index}": 1 for index in range(1, 15)} | {"w": 1}
    solution = solwriter.solve(solwriter.Problem.from_dict(many_spans(14) | {"given": given}))
    # The end reaction of many equal spans tends to (3 + √3)/12 of wL.
    assert solution.results["S0_y"].number == pytest.approx((3 + 3**0.5) / 12, abs=1e-6)


@pytest.mark.parametrize(
    "source", [CLEAN, BASE, (EXAMPLES / "course/determinate/1-overhang.yaml").read_text()], ids=range(3)
)
@settings(max_examples=250)
@given(data=st.data())
def test_a_damaged_file_is_solved_or_gets_our_error(tmp_path_factory, source, data):
    path = tmp_path_factory.getbasetemp() / "damaged.yaml"
    path.write_text(data.draw(mutated(source, MATHS | st.text("-:{}[],&*!#\n\t 'A0", max_size=3))), encoding="utf-8")
    try:
        assert solwriter.solve(solwriter.load(path)).to_latex()
    except solwriter.SolwriterError as error:
        assert str(error).startswith(str(path))


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | MATHS | st.sampled_from(["A", "B", "fixed", "cw"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["A", "L", "type", "k", "from", "force", "at", 1]), inner, max_size=3)
    ),
    max_leaves=6,
)


@settings(max_examples=400)
@given(st.sampled_from(sorted(problem_schema()["properties"])), VALUES)
def test_any_value_under_any_key_is_solved_or_gets_our_error(key, value):
    try:
        assert solwriter.solve(solwriter.Problem.from_dict(yaml.safe_load(BASE) | {key: value})).results
    except solwriter.SolwriterError as error:
        assert error.cause


def test_the_published_schema_is_current_and_accepts_the_examples():
    schema = json.loads((ROOT / "docs/problem.schema.json").read_text())
    assert schema == problem_schema()
    for path in set(EXAMPLES.rglob("*.yaml")) - {EXAMPLES / "course/book.yaml"}:
        jsonschema.validate(yaml.safe_load(path.read_text(encoding="utf-8")), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(BASE.replace("loads", "lods")), schema)
