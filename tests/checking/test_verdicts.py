"""Verdicts are given by their first letters. The values were worked by hand."""

import csv
import io
import json

import pytest
from hypothesis import given, settings

import solwriter
from tests.support.beams import EVERYTHING, PLAIN, SEGMENTED, random_beam
from tests.support.helpers import EXAMPLES, NINETEEN, as_json, beam, example, same
from tests.support.noise import WORK, mutated
from tests.support.slips import derivations, outcome

PROPPED = example("jong-3")
TIP = beam({"A": 0, "B": "4 m"}, {"A": "fixed"}, {"force": "10 kN", "at": "B"}, E="200 GPa", I="80e6 mm^4")
SLOPE = "0 = θ_A + A_y (2L)^2/(2EI) - M_0/EI (2L - L)"
DEFLECTION = "0 = θ_A (2L) + A_y (2L)^3/(6EI) - M_0/(2EI) (2L - L)^2"
RIGHT_FILE, WRONG_FILE = (EXAMPLES / f"work/jong-3-{kind}.txt" for kind in ("right", "wrong"))


def verdicts(problem, text):
    return "".join(line.verdict[0] for line in solwriter.check(problem, text).lines)


@pytest.mark.parametrize(
    "line",
    [
        "R_A = 9M0/(16L)",
        "Ay = 0.563 M₀/L up",
        "δ_B = M_0L²/32EI",
        "EI y_B = −M₀·L²/32",
        "1. theta_A = -M_0*L/(8*E*I)",
        "Therefore, y_B = M_0L^2/(32EI) downward.",
        "y|_{x=L} = -M_0L^2/32EI",
        "y'(0) = -M_0L/8EI",
        "At x = L: y = -M_0L^2/32EI",
        "+↑ΣFy = A_y + C_y = 0",
        "sum M_B = 0: -A_y L + M_0 + L C_y + M_C = 0",
        "M_C = M_0/8 ccw",
        "6M_0 L - 12A_y L² = 6EIθ_A   (1)",
        r"\[ A_y = \dfrac{9M_0}{16L} \]",
        "A_y = 9M_0/16L and θ_A = M_0L/8EI ↻",
        "M(x) = A_y x - M_0<x-L>^0",
        "M = A_y x   for 0 < x < L",
        "**Slope at A = -M_0L/8EI**",
        "M_B' = -M_0L^2/32EI",
    ],
)
def test_right_work_in_any_form(line):
    assert verdicts(PROPPED, line) == "c"


@pytest.mark.parametrize(
    ("problem", "text", "expected"),
    [
        (PROPPED, "We know that the slope at C is zero, since x = 2L is fixed.\n# a = b", ""),
        (PROPPED, "A_y = 9M_0/(16L\nA_y = 9Q/16L\nL = 2L\nθ_A = -M_0L/8EI", "uuuc"),
        (PROPPED, "θ_B = θ_A\n+ A_y L^2/(2EI) = 5M_0L/32EI", "cc"),
        (PROPPED, "- θ_A = -M_0L/8EI\nM_B^c = M_0L^2/32EI\nθ_B = V_B^c = -5M_0L/32EI", "uuw"),
        (TIP, "M_A = -10 x 4 = -40 kN.m", "c"),
        (PROPPED, "A_y = 0.564M₀/L", "w"),
        (PROPPED, f"{SLOPE}\nA_y = 0.563M₀/L\nθ_A = -0.126 M_0L/EI", "ccc"),
        (PROPPED, "-A_y^c + L·2A_yL/EI − L·M_0/EI = 0\nA_y^c = M_0L/8EI\nθ_A = -A_y^c", "ccc"),
        (PROPPED, "A_y^c + L·2A_yL/EI − L·M_0/EI = 0\nθ_A = A_y^c\nθ_B = -A_y^c + L/2·A_yL/EI", "ccw"),
        (PROPPED, f"{SLOPE}\n{DEFLECTION.replace('6EI', '3EI')}\nA_y = 9M_0/8L\nθ_A = -5M_0L/4EI", "cwff"),
        (PROPPED, f"{SLOPE}\n{DEFLECTION.replace('6EI', '3EI')}\nA_y = 9M_0/8L\nθ_A = -3M_0L/4EI", "cwfw"),
        (
            PROPPED,
            "M(x) = A_y x + M_0<x-L>^0\nEI y' = A_y x^2/2 + M_0<x-L> + C_1\n0 = 2A_y L^2 + M_0 L + C_1",
            "wff",
        ),
        (example("jong-1"), "A_y = -P/3\n0 = θ_A L + (-P/3)L^3/6EI - P/6EI (2L/3)^3 - PL/2EI (L/3)^2", "wf"),
        (TIP, "y_B = 13.3 mm ↓\ny_B = -1.33 cm\ny_B = 0.525 in down\nθ_B = -0.286°\ny_B = -213/EI", "ccccc"),
        (TIP, "δ_B = 10000*4000^3/(3*200000*80e6) = 13.33 mm", "c"),
        (TIP, "ΣM_A = 0: M_A - 10(4) = 0\nM_A = 40 kN·m ccw", "cc"),
        (TIP, "F_1 = (1/3)(40/EI)(4) = 160/3EI\nθ_B = -F_1 = -160/3EI\nδ_B = F_1 (8/3) = 8.89 mm", "wff"),
        (TIP, "F_1 = (1/2)(40/EI)(4)\nx_1 = (1/3)(4) = 4/3\ny_B = -F_1 x_1 = -320/3EI", "cwf"),
        (TIP, "y_max = 13.3 mm at x = 4 m\ny_max = 13.3 mm at x = 2 m", "cw"),
    ],
)
def test_sequences(problem, text, expected):
    assert verdicts(problem, text) == expected


@pytest.mark.parametrize(
    ("problem", "line", "slip", "term", "expected", "words"),
    [
        (
            PROPPED,
            DEFLECTION.replace("6EI", "3EI"),
            "denominator",
            "A_y (2L)^3/(3EI)",
            "A_y*8*L**3/(6*EI)",
            "has 6EI below, not 3EI",
        ),
        (PROPPED, SLOPE.replace("- M", "+ M"), "sign", "+ M_0/EI (2L - L)", "-M_0*L/EI", "couple's sense"),
        (
            PROPPED,
            SLOPE.replace("(2L)^2", "L^2"),
            "distance",
            "A_y L^2/(2EI)",
            "2*A_y*L**2/EI",
            "whole length 2L, not L",
        ),
        (
            PROPPED,
            DEFLECTION.replace("^3/(6", "^2/(2"),
            "power",
            "A_y (2L)^2/(2EI)",
            "4*A_y*L**3/(3*EI)",
            "slope formula's term",
        ),
        (PROPPED, "0 = 6EIθ_A + 3A_y (2L)^2 - 3M_0 L", "factor", "3M_0 L", "6*M_0*L", "K term"),
        (
            PROPPED,
            "2L/3·L·2A_yL/EI − 3L/2·L·M_0/EI = 0",
            "centroid",
            "2L/3·L·2A_yL/EI",
            "8*A_y*L**3/(3*EI)",
            "4L/3",
        ),
        (
            PROPPED,
            "4L/3·2L·2A_yL/EI − 3L/2·L·M_0/EI = 0",
            "area",
            "4L/3·2L·2A_yL/EI",
            "8*A_y*L**3/(3*EI)",
            "area factor",
        ),
        (PROPPED, "y_B = M_0L^2/32EI ↑", "arrow", "M_0L^2/32EI", "-M_0*L**2/(32*EI)", "down"),
        (PROPPED, "y_B = -M_0L/32EI", "dimensions", "-M_0L/32EI", "-M_0*L**2/(32*EI)", "dimensions"),
        (
            example("jong-2"),
            "0 = θ_A - w/(6EI) L^3",
            "missing",
            None,
            "w*L**3/(48*EI)",
            "the term that ends it",
        ),
        (
            example("jong-1"),
            "y_B = θ_A L/3 + 5P/18EI (L/3)^3 - PL/2EI (L/3 - 2L/3)^2",
            "extra",
            "PL/2EI (L/3 - 2L/3)^2",
            "0",
            "not begun",
        ),
        (TIP, "y_B = 13.3 m down", "ten", "13.3 m", "-0.01333", "power of ten"),
        (TIP, "δ_B = 10(4)^3/(3EI) = 620/3EI", "arithmetic", "620/3EI", "640/(3*EI)", "arithmetic"),
    ],
)
def test_the_slip_is_named(problem, line, slip, term, expected, words):
    wrong = solwriter.check(problem, line).first_wrong
    assert (wrong.slip, wrong.term) == (slip, term)
    assert same(wrong.expected, expected)
    assert words in wrong.message


def test_a_unit_of_the_wrong_kind_is_wrong():
    assert solwriter.check(TIP, "y_B = -13.3 kN").first_wrong.slip == "dimensions"


def test_a_doubtful_slash_is_read_the_way_that_holds_and_says_so():
    (line,) = solwriter.check(PROPPED, "EIθ_A/M_0 = -1/8L").lines
    assert (line.verdict, line.message) == ("correct", "Read with 8 as the whole denominator.")


@pytest.mark.parametrize("name", [*NINETEEN[::3], *range(6)])
def test_every_equation_that_we_print_is_correct(name):
    problem = example(name) if isinstance(name, str) else random_beam(name, EVERYTHING).problem()
    for method in solwriter.solve(problem, "all").methods:
        equations = as_json(problem, method)["equations"]
        for lines in (
            [one["latex"] for one in equations],
            [f"{one['lhs']} = {''.join(one['terms'])}" for one in equations],
        ):
            assert verdicts(problem, "\n".join(lines)) == "c" * len(lines)
    assert solwriter.check(problem, solwriter.solve(problem).to_latex()).ok


@pytest.mark.parametrize("seed", range(4))
def test_planted_slips(seed):
    """A quick subset of tests/benchmarks/slips.py."""
    named = []
    for problem, method, kind, derivation in derivations(seed, SEGMENTED if seed % 2 else PLAIN):
        alarms, is_found, is_named, report = outcome(problem, derivation)
        assert (alarms, is_found) == (0, kind is not None), f"{method}, {kind}\n{report}"
        named += [is_named] * bool(kind)
    assert sum(named) >= 0.9 * len(named) > 0


@settings(max_examples=500)
@given(WORK | mutated(RIGHT_FILE.read_text(encoding="utf-8"), WORK))
def test_any_text_gets_a_report(text):
    for problem in (PROPPED, TIP):
        report = solwriter.check(problem, text)
        assert all(line.term is None or line.term in line.text for line in report.lines)
        assert report.to_text()


def test_the_command_reports_each_file_and_its_results(run):
    assert run("check", EXAMPLES / "jong-3.yaml", RIGHT_FILE)[0] == 0
    status, out, _ = run("check", EXAMPLES / "jong-3.yaml", WRONG_FILE, "--format", "json")
    (file,) = json.loads(out)["files"]
    assert (status, file["first_wrong"], set(file["results"].values())) == (1, 3, {"wrong"})
    assert [line["verdict"][0] for line in file["lines"]] == list("cwffff")


def test_an_unreadable_file_does_not_stop_the_rest(run, tmp_path):
    (tmp_path / "=photo.txt").write_bytes(b"\x89PNG\x00\x01\x02\x03\x04\x05")
    (tmp_path / "wide.txt").write_bytes(RIGHT_FILE.read_text(encoding="utf-8").replace("\n", "\r\n").encode("utf-16"))
    status, out, err = run("check", EXAMPLES / "jong-3.yaml", "=photo.txt", "wide.txt", WRONG_FILE, "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(out.lstrip("\ufeff"))))
    assert (status, [row["status"] for row in rows]) == (2, ["unreadable", "ok", "wrong"])
    assert (rows[0]["file"], rows[1]["y_B"]) == ("'=photo.txt", "right")
    assert "not a text file" in err


def test_the_wrong_term_is_underlined(run, monkeypatch):
    assert " ^^^^^^^^^^^^^^^^\n" in run("check", EXAMPLES / "jong-3.yaml", WRONG_FILE)[1]
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[1;4;31mA_y (2L)^3/(3EI)\x1b[0m" in run("check", EXAMPLES / "jong-3.yaml", WRONG_FILE)[1]


def test_the_writers_text_stays_text_in_html():
    html = solwriter.check(PROPPED, "A_y = <script>alert(1)</script>").to_html()
    assert "<script>" not in html
    assert "&lt;script&gt;" in html


def test_work_past_the_limits_is_refused():
    with pytest.raises(solwriter.SolwriterError, match="limit"):
        solwriter.check(PROPPED, "A_y = 0\n" * 3000)
    assert verdicts(PROPPED, "A_y = 9^9^9^9\nA_y = " + "(" * 999 + "\n\nA_y = " + "L+" * 20_000 + "L") == "uuu"
