"""Directions, maxima, units and stress, against textbook values."""

import math

import pytest

import solwriter
from tests.support.helpers import as_json, beam, example, same

SIMPLE = {"A": "pin", "C": "roller"}
UNIFORM = {"distributed": "w", "from": "A", "to": "B"}


def results(problem, method=None):
    return solwriter.solve(problem, method).results


def test_a_direction_is_decided_from_the_order_of_the_points():
    found = results(example("general-2"))
    assert [found[name].direction for name in ("A_y", "M_A", "y_C")] == ["up", "hogging", "down"]


def test_a_sign_that_depends_on_the_symbols_gets_no_arrow():
    solution = solwriter.solve(example("general-4"))
    assert solution.results["y_C"].direction is None
    assert "(positive up)" in solution.to_text()


def test_a_zero_has_no_direction():
    problem = beam({"A": 0, "B": "L", "C": "2L"}, SIMPLE, {"force": "P", "at": "B"}, find=["theta_B"])
    assert as_json(problem)["results"]["theta_B"] == {"value": "0", "direction": None, "number": 0}


def test_the_propped_cantilever_peaks_at_a_closed_form():
    peak = results(beam({"A": 0, "B": "L"}, {"A": "roller", "B": "fixed"}, UNIFORM, find=["y_max"]))["y_max"]
    assert same(peak.at, "(1+sqrt(33))*L/16")
    assert same(peak.value, "-(39+55*sqrt(33))*w*L**4/(65536*EI)")


def test_a_maximum_that_depends_on_the_symbols_names_what_would_settle_it():
    problem = beam({"A": 0, "B": "a", "C": "L"}, SIMPLE, {"force": "P", "at": "B"}, find=["V_max"])
    found = as_json(problem)["results"]["V_max"]
    assert found["value"] is None
    assert set(found["needs"]) == {"a", "L"}


def test_a_sine_load_gives_the_textbook_deflection():
    load = {"distributed": "w_0 sin(pi x/L)", "from": "A", "to": "C"}
    found = results(beam({"A": 0, "B": "L/2", "C": "L"}, SIMPLE, load))
    assert same(found["y_B"].value, "-w_0*L**4/(pi**4*EI)")


def test_given_values_go_in_last_and_come_out_in_millimetres():
    given = {"L": "4 m", "w": "10 kN/m", "E": "200 GPa", "I": "80e6 mm^4"}
    solution = solwriter.solve(beam({"A": 0, "B": "L"}, {"A": "fixed"}, UNIFORM, given=given, find=["y_B"]))
    found = solution.results["y_B"]
    assert (found.unit, found.number) == ("mm", pytest.approx(-10e3 * 4**4 / (8 * 200e9 * 80e-6) * 1e3))
    assert "y_B = −wL⁴/8EI = −(10 kN/m)(4 m)⁴/" in solution.to_text()


def test_metric_and_customary_units_mix():
    load = {"force": "2 kip", "at": "B"}
    problem = beam({"A": 0, "B": "3 m"}, {"A": "fixed"}, load, E="29000 ksi", I="4000 cm^4", units={"deflection": "in"})
    expected = -2 * (3 / 0.0254) ** 3 / (3 * 29000 * 4000 / 2.54**4)
    assert results(problem)["y_B"].number == pytest.approx(expected)
    assert "E = 29000 ksi" in solwriter.solve(problem).to_text()


def test_numbers_with_a_symbolic_rigidity_keep_their_units():
    assert "640 kN·m³/3EI" in solwriter.solve(example("notes-1")).to_text()


@pytest.mark.parametrize(
    ("section", "modulus"),
    [
        ({"shape": "rectangle", "width": "100 mm", "depth": "200 mm"}, 100 * 200**2 / 6),
        ({"shape": "circle", "diameter": "150 mm"}, math.pi * 150**3 / 32),
        (
            {"shape": "tube", "diameter": "150 mm", "thickness": "10 mm"},
            math.pi * (150**4 - 130**4) / 32 / 150,
        ),
        (
            {"shape": "I-shape", "width": "100 mm", "depth": "200 mm", "flange": "10 mm", "web": "6 mm"},
            (100 * 200**3 - 94 * 180**3) / 1200,
        ),
        ({"I": "5e7 mm^4", "c": "100 mm"}, 5e5),
    ],
)
def test_stress_and_failure(section, modulus):
    load = {"force": "10 kN", "at": "B"}
    problem = beam(
        {"A": 0, "B": "2 m"},
        {"A": "fixed"},
        load,
        E="200 GPa",
        section=section | {"strength": "50 MPa"},
        find=["sigma_max"],
    )
    found = as_json(problem)["results"]["sigma_max"]
    assert (found["unit"], found["number"]) == ("MPa", pytest.approx(20e6 / modulus))
    assert found["fails"] == (20e6 / modulus > 50)


def test_the_assessment_comes_from_the_traces():
    cantilever = solwriter.solve(example("jong-2"), "all").to_text()
    assert "All five methods give the same signed results" in cantilever
    assert (
        cantilever.partition("For this beam")[2]
        != solwriter.solve(example("jong-4"), "all").to_text().partition("For this beam")[2]
    )


def test_a_method_that_cannot_is_skipped_unless_it_was_named():
    problem = beam({"A": 0, "B": "L"}, {"A": "fixed", "B": {"type": "spring", "k": "k"}}, UNIFORM)
    assert list(solwriter.solve(problem, "all").skipped) == ["superposition"]
    with pytest.raises(solwriter.SolwriterError, match="no case for a spring"):
        solwriter.solve(problem, "superposition")


def test_a_solution_that_fails_its_own_check_is_not_returned(monkeypatch):
    from solwriter.methods import slots

    monkeypatch.setattr(slots.Slot, "divisor", lambda self, quantity: 2)
    with pytest.raises(solwriter.SolwriterError, match="failed its own check"):
        solwriter.solve(example("jong-3"), "model-formulas")
