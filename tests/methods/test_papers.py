"""The source texts' answers and printed lines. Where a text is wrong, the corrected value stands here."""

import pytest

import solwriter
from tests.support.helpers import NINETEEN, as_json, beam, example, maths, same

ANSWERS = {
    "jong-1": "theta_A=-14*P*L**2/(81*EI) theta_D=17*P*L**2/(162*EI) y_B=-23*P*L**3/(486*EI)",
    "jong-2": "theta_A=7*w*L**3/(48*EI) y_A=-41*w*L**4/(384*EI) theta_B=w*L**3/(8*EI) y_B=-7*w*L**4/(192*EI)",
    "jong-3": "A_y=9*M_0/(16*L) theta_A=-M_0*L/(8*EI) theta_B=5*M_0*L/(32*EI) y_B=-M_0*L**2/(32*EI)",
    "jong-4": "A_y=39*w*L/140 theta_A=-3*w*L**3/(140*EI) B_y=31*w*L/56 theta_B=23*w*L**3/(1680*EI)",
    "general-1": "A_y=w_1*b**3*(5*L-b)/(40*L**3) theta_A=-w_1*b**3*(5*L-3*b)/(240*L*EI)",
    "general-2": "A_y=w_1*b**3*(5*L-2*b)/(20*L**3) M_A=-w_1*b**3*(5*L-3*b)/(60*L**2) "
    "theta_C=w_1*b**3*(L-b)*(5*L**2+6*b**2-15*b*L)/(120*L**3*EI) y_C=-w_1*b**4*(2*L-b)*(L-b)**2/(60*L**3*EI)",
    "general-3": "A_y=w_0*b**3*(2*L-b)/(2*L**3) M_A=-w_0*b**3*(4*L-3*b)/(12*L**2) "
    "theta_C=w_0*b**3*(L-b)*(2*L**2+3*b**2-6*b*L)/(12*L**3*EI) y_C=-w_0*b**4*(3*L-2*b)*(L-b)**2/(24*L**3*EI)",
    "general-4": "A_y=-6*K*c*d/L**3 M_A=K*d*(2*c-d)/L**2 theta_C=-K*c*d*((c-d)**2+c*d)/(L**3*EI) "
    "y_C=K*c**2*d**2*(c-d)/(2*L**3*EI)".replace("d", "(L-c)"),
    "general-5": "theta_A=179*w*L**3/(48*EI) y_A=-107*w*L**4/(48*EI) C_y=39*w*L/8 theta_C=35*w*L**3/(48*EI)",
    "general-6": "A_y=5*P/18 M_A=-5*P*L/18 y_B=-5*P*L**3/(54*EI) theta_BL=-5*P*L**2/(36*EI) "
    "theta_BR=-P*L**2/(18*EI) theta_C=P*L**2/(12*EI) y_C=-11*P*L**3/(108*EI)",
    "notes-1": "theta_B=-80/EI y_B=-640/(3*EI)",
    "notes-2": "theta_B=-20/EI y_B=-200/(3*EI)",
    "notes-3": "theta_B=-100/EI y_B=-280/EI theta_C=-80/EI y_C=-280/(3*EI)",
    "notes-4": "theta_B=-640/(3*EI) y_B=-640/EI",
    "notes-5": "theta_A=-135/EI theta_C=135/EI y_B=-270/EI",
    "notes-6": "theta_A=-90/EI theta_C=90/EI y_B=-675/(4*EI)",
    "chapter-1": "M_max=125 theta_A=-1250/(3*EI) y_max=-15625/(12*EI)",
    "chapter-2": "M_max=250 y_max=-6250/(3*EI)",
    "chapter-3": "M_max=W*(L-a)/4 sigma_max=3*W*(L-a)/(2*b*d**2) y_max=-W*(L**3-2*a**2*L+a**3)/(48*EI)",
}
# Each line is its left side and then its terms, each with its printed sign.
MODEL_LINES = {
    "jong-1": [
        "theta_D +theta_A +5*P/3*L**2/(2*EI) +0 -P/(2*EI)*(L-L/3)**2 +(-P*L)/EI*(L-2*L/3) -0 -0 +0 +0 +0 -0",
        "0 +0 +theta_A*L +5*P/3*L**3/(6*EI) +0 -P/(6*EI)*(L-L/3)**3 +(-P*L)/(2*EI)*(L-2*L/3)**2 -0 -0 +0 +0 +0 -0",
        "y_B +0 +theta_A*L/3 +5*P/3/(6*EI)*(L/3)**3 +0 -0 +0 -0 -0 +0 +0 +0 -0",
    ],
    "jong-2": [
        "0 +theta_A +0 +0 -0 +0 -w/(6*EI)*L**3 -0 +w/(6*EI)*(L-L/2)**3 +0 +0 -0",
        "0 +y_A +theta_A*L +0 +0 -0 +0 -w/(24*EI)*L**4 -0 +w/(24*EI)*(L-L/2)**4 +0 +0 -0",
        "theta_B +theta_A +0 +0 -0 +0 -w/(6*EI)*(L/2)**3 -0 +0 +0 +0 -0",
        "y_B +y_A +theta_A*L/2 +0 +0 -0 +0 -w/(24*EI)*(L/2)**4 -0 +0 +0 +0 -0",
    ],
    "jong-3": [
        "0 +theta_A +A_y*(2*L)**2/(2*EI) +0 -0 +(-M_0)/EI*(2*L-L) -0 -0 +0 +0 +0 -0",
        "0 +0 +theta_A*2*L +A_y*(2*L)**3/(6*EI) +0 -0 +(-M_0)/(2*EI)*(2*L-L)**2 -0 -0 +0 +0 +0 -0",
        "theta_B +theta_A +A_y/(2*EI)*L**2 +0 -0 +0 -0 -0 +0 +0 +0 -0",
        "y_B +0 +theta_A*L +A_y/(6*EI)*L**3 +0 -0 +0 -0 -0 +0 +0 +0 -0",
    ],
    "jong-4": [
        "0 +theta_A +A_y*(2*L)**2/(2*EI) +0 -(-B_y)/(2*EI)*L**2 +0 -w/2/(6*EI)*(2*L)**3 "
        "-w/2/(24*EI*L)*(2*L)**4 +w/(6*EI)*L**3 +w/2/(24*EI*L)*L**4 +0 -0",
        "0 +0 +theta_A*2*L +A_y*(2*L)**3/(6*EI) +0 -(-B_y)/(6*EI)*L**3 +0 -w/2/(24*EI)*(2*L)**4 "
        "-w/2/(120*EI*L)*(2*L)**5 +w/(24*EI)*L**4 +w/2/(120*EI*L)*L**5 +0 -0",
        "0 +0 +theta_A*L +A_y/(6*EI)*L**3 +0 -0 +0 -w/2/(24*EI)*L**4 -w/2/(120*EI*L)*L**5 +0 +0 +0 -0",
        "theta_B +theta_A +A_y/(2*EI)*L**2 +0 -0 +0 -w/2/(6*EI)*L**3 -w/2/(24*EI*L)*L**4 +0 +0 +0 -0",
    ],
}
GENERAL_LINES = {
    "general-1": [
        "0 +theta_A +A_y*L**2/(2*EI) +0 -0 +0 -w_1/(24*EI)*b**3",
        "0 +0 +theta_A*L +A_y*L**3/(6*EI) +0 -0 +0 -w_1/(120*EI)*b**4",
    ],
    "general-5": [
        "0 +theta_A +0 +(-3*w*L**2)*2*L/EI -(-C_y)/(2*EI)*L**2 +0 -4*w/(24*EI)*L**3",
        "0 +y_A +theta_A*2*L +0 +(-3*w*L**2)*(2*L)**2/(2*EI) -(-C_y)/(6*EI)*L**3 +0 -5*w/(120*EI)*L**4",
        "0 +y_A +theta_A*L +0 +(-3*w*L**2)/(2*EI)*L**2 -0 +0 -0 -0",
        "theta_C +theta_A +0 +(-3*w*L**2)/EI*L -0 +0 -0 -0",
    ],
    "general-6": [
        "theta_BL +0 +A_y*L**2/(2*EI) +M_A*L/EI -0 +0 -0",
        "y_B +0 +0 +A_y*L**3/(6*EI) +M_A*L**2/(2*EI) -0 +0 -0",
        "0 +theta_BR +B_y*(2*L)**2/(2*EI) +0 -P/(2*EI)*L**2 +0 -0",
        "0 +y_B +theta_BR*2*L +B_y*(2*L)**3/(6*EI) +0 -P/(6*EI)*L**3 +0 -0",
        "theta_C +theta_BR +B_y/(2*EI)*L**2 +0 -0 +0 -0 -0",
        "y_C +y_B +theta_BR*L +B_y/(6*EI)*L**3 +0 -0 +0 -0 -0",
    ],
}


def printed(solution, *kinds):
    return [one for one in solution["equations"] if one["kind"] in kinds]


def test_all_nineteen_examples_ship():
    assert sorted(ANSWERS) == NINETEEN


@pytest.mark.parametrize("name", ANSWERS)
def test_every_method_and_layout_gives_the_verified_answers(name):
    problem = example(name)
    solutions = [solwriter.solve(problem, "all")]
    solutions += [solwriter.solve(problem, "conjugate-beam", layout=one) for one in ("equations", "table", "integrals")]
    assert len(solutions[0].methods) == 5
    for key, value in (pair.split("=") for pair in ANSWERS[name].split()):
        assert same(solutions[0].results[key].value, value), key
        assert len({solution.results[key].value for solution in solutions}) == 1


@pytest.mark.parametrize(
    ("method", "name", "lines"),
    [("model-formulas", *pair) for pair in MODEL_LINES.items()]
    + [("general-formulas", *pair) for pair in GENERAL_LINES.items()],
)
def test_substitutions_match_term_for_term(method, name, lines):
    equations = printed(as_json(example(name), method), "slope", "deflection")
    assert len(equations) == len(lines)
    for equation, line in zip(equations, lines):
        left, *terms = line.split()
        assert equation["lhs"] == left
        assert [term[0] for term in equation["terms"]] == [term[0] for term in terms]
        assert [maths(term).expand() for term in equation["terms"]] == [maths(term).expand() for term in terms]


def test_terms_are_substituted_and_not_simplified():
    assert as_json(example("jong-3"), "model-formulas")["equations"][0]["latex"] == (
        r"0 = \theta_A + \frac{A_y(2L)^2}{2EI} + 0 - 0 + \frac{-M_0}{EI}(2L - L) - 0 - 0 + 0 + 0 + 0 - 0"
    )
    general = " ".join(one["latex"] for one in as_json(example("general-3"))["equations"])
    assert r"\frac{4w_0 + 0}{24EI}[L - (L - b)]^3" in general
    assert r"\frac{w_0}{6EI}(0)^3" in general


def test_statics_comes_first_and_its_value_is_substituted():
    first, *_ = equations = as_json(example("jong-1"), "model-formulas")["equations"]
    assert first["kind"] == "moment"
    assert any("(5P/3)L^2" in one["latex"] for one in equations)


def test_conjugate_beam_toward_a_section_gives_the_papers_areas():
    (equation,) = printed(as_json(example("jong-1"), "conjugate-beam", toward="B"), "conjugate-moment")
    paper = ["L*A_y_c", "4*L/9*L/3*4*P*L/(9*EI)", "-7*L/9*L/6*5*P*L/(9*EI)", "-L/2*P*L**2/(3*EI)"]
    assert set(map(maths, equation["terms"])) == set(map(maths, paper))
    assert r"\Sigma M_D^c = 0" in equation["latex"]


def test_the_table_layout_has_the_notes_areas_and_words():
    solution = solwriter.solve(example("notes-3"))
    areas = {name: value for name, value in as_json(example("notes-3"))["unknowns"].items() if name[0] == "F"}
    assert sorted(maths(value) * maths("EI") for value in areas.values()) == [20, 40, 40]
    assert "hog" in solution.to_text()
    assert "δ_B" in solution.to_text()


def test_superposition_shows_the_rigid_extension():
    (condition, *_) = printed(as_json(example("jong-3"), "superposition"), "deflection")
    assert r"\frac{M_0 L^2}{2EI} + L \cdot \frac{M_0 L}{EI}" in condition["latex"]


def test_neutral_equilibrium_is_closed_by_the_conjugate_beam_alone():
    loads = {"force": "2P", "at": "A"}, {"force": "P", "at": "C"}
    problem = beam({"A": 0, "B": "L", "C": "3L"}, {"B": "pin"}, *loads)
    solution = solwriter.solve(problem)
    assert solution.methods == ("conjugate-beam",)
    for name, value in {
        "theta_B": "11*P*L**2/(12*EI)",
        "y_A": "-19*P*L**3/(12*EI)",
        "y_C": "-5*P*L**3/(6*EI)",
    }.items():
        assert same(solution.results[name].value, value)
    assert "Assumption" in solution.to_text()
    with pytest.raises(solwriter.SolwriterError, match="neutral equilibrium"):
        solwriter.solve(problem, "model-formulas")
