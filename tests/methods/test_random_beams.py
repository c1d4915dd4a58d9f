"""Seeded random beams against the stiffness solver."""

import pytest
import sympy

import solwriter
from solwriter.maths.formulas import fill
from solwriter.methods.cases import CASES
from tests.support import stiffness
from tests.support.beams import EVERYTHING, NUMBERS, PLAIN, SEGMENTED, number, random_beam
from tests.support.helpers import as_json, maths

FEATURES = [PLAIN, SEGMENTED, EVERYTHING]


def everything_at_points(sample):
    problem = sample.problem()
    names = [find.name for find in problem.finds if find.quantity == "reaction"]
    for index in range(len(problem.points)):
        names += [problem.name_of(quantity, index, side) for quantity in ("V", "M", "theta", "y") for side in "LR"]
    return sample.problem(find=list(dict.fromkeys(names)))


@pytest.mark.parametrize("seed", range(90))
def test_all_methods_and_layouts_agree_with_the_stiffness_method(seed):
    sample = random_beam(seed, FEATURES[seed % 3])
    problem = everything_at_points(sample)
    every = solwriter.solve(problem, "all")
    assert {"model-formulas", "conjugate-beam", "integration"} <= set(every.methods)
    assert "superposition" in every.methods or seed % 3 == 2
    for solution in (
        every,
        solwriter.solve(problem, "conjugate-beam", layout=["table", "integrals"][seed % 2]),
    ):
        for result in solution.results.values():
            expected = sample.expected(result.find)
            assert result.amount.evaluate(NUMBERS) == pytest.approx(expected, rel=1e-7, abs=1e-7), result.name
            if result.direction:
                assert (expected > 0) == (result.direction in ("up", "ccw", "sagging"))


@pytest.mark.parametrize("seed", range(100, 112))
@pytest.mark.parametrize(
    "method", ["model-formulas", "conjugate-beam", "general-formulas", "superposition", "integration"]
)
def test_the_printed_equations_alone_give_the_answers(seed, method):
    """SymPy solves the JSON's own strings, so nothing of ours stands between the page and the values."""
    sample = random_beam(seed, SEGMENTED)
    if method == "general-formulas" and sample.beam.spread_couples:
        with pytest.raises(solwriter.SolwriterError, match="model-formulas"):
            solwriter.solve(sample.problem(), method)
        return
    solution = as_json(sample.problem(), method)
    numbers = {maths(name): sympy.Rational(str(value)) for name, value in NUMBERS.items()}
    rows = [f"{''.join(one['terms'])}-({one['lhs']})" for one in solution["equations"] if one["kind"] != "curve"]
    unknowns = list(map(maths, solution["unknowns"]))
    (values,) = sympy.linsolve([maths(row).subs(numbers).expand() for row in rows], unknowns)
    solved = dict(zip(map(str, unknowns), values))
    for find in sample.problem().finds:
        assert float(solved[find.name]) == pytest.approx(sample.expected(find), abs=1e-7), find.name


def refined(beam, pieces):
    """The same beam with more nodes, to read it between its points."""
    places = [a + (b - a) * step / pieces for a, b in zip(beam.x, beam.x[1:]) for step in range(pieces)]
    return stiffness.Beam(
        [*places, beam.x[-1]],
        [one for one in beam.rigidity for _ in range(pieces)],
        {index * pieces: support for index, support in beam.supports.items()},
        {index * pieces for index in beam.hinges},
        *([(first * pieces, *rest) for first, *rest in loads] for loads in (beam.forces, beam.couples)),
        *([(a * pieces, b * pieces, size) for a, b, size in loads] for loads in (beam.spread, beam.spread_couples)),
    )


@pytest.mark.parametrize("seed", range(200, 224))
def test_curves_and_maxima_agree_with_a_fine_mesh(seed):
    sample = random_beam(seed, FEATURES[seed % 3], numeric=True)
    finds = ["y_max", "M_max", "V_max", "V(x)", "M(x)", "theta(x)", "y(x)"]
    results = solwriter.solve(sample.problem(find=finds, given={"E": NUMBERS["E"], "I": NUMBERS["I"]})).results
    fine = refined(sample.beam, 12)
    answers = stiffness.solve(fine)
    for quantity in ("y", "M", "V"):
        values = [value for key, value in answers.items() if key[0] == quantity]
        peak, largest = results[f"{quantity}_max"].number, max(map(abs, values))
        assert largest * 0.999 - 1e-6 <= abs(peak) <= largest * 1.02 + 1e-6
        assert any(value == pytest.approx(peak, rel=0.02, abs=1e-6) for value in values)
    for quantity in ("V", "M", "theta", "y"):
        curve = results[f"{quantity}(x)"].value
        for node in range(5, len(fine.x), 12):
            value = number(curve.subs({x: fine.x[node] for x in curve.free_symbols if x.name == "x"}))
            assert value == pytest.approx(answers[quantity, node, "L"], rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"case {case.number}")
def test_the_table_of_cases_agrees_with_the_stiffness_method(case):
    span, size = 5.0, 1.3
    start = {"inside": 2.0, "whole": 0.0, "left": 0.0, "right": span}[case.where]
    places = [0.0, 1.0, 2.0, 2.5, 4.0, span]
    at, last = places.index(start), len(places) - 1
    is_cantilever = case.beam == "cantilever"
    supports = {0: {"type": "fixed"}} if is_cantilever else {0: {"type": "pin"}, last: {"type": "pin"}}
    loaded = stiffness.Beam(places, [7.0] * last, supports)
    stretch = (0, at) if is_cantilever else (at, last)
    slope = (lambda x: size * (1 - x / start)) if is_cantilever else (lambda x: size * (x - start) / (span - start))
    loads = {
        "force": (loaded.forces, (at, size)),
        "couple": (loaded.couples, (at, size, "")),
        "uniform": (loaded.spread, (*stretch, lambda x: size)),
        "triangle": (loaded.spread, (*stretch, slope)),
        "couples": (loaded.spread_couples, (*stretch, size)),
    }
    loads[case.load][0].append(loads[case.load][1])
    answers = stiffness.solve(loaded)
    sections = {"near": 1.0, "far": 4.0, "start": 0.0, "end": span, "load": start, "middle": span / 2}
    for name, formulas in case.formulas.items():
        numbers = {case.letter: size, "R": 7.0, "l": span, "a": start, "b": span - start, "s": sections[name]}
        node = places.index(sections[name])
        for quantity, formula in zip(("theta", "y"), formulas):
            expected = -answers[quantity, node, "L" if node else "R"]
            assert fill(formula, {}).value.evaluate(numbers) == pytest.approx(expected, abs=1e-9), name
