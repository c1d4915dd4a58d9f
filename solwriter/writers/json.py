"""A solution as JSON. docs/json.md describes every key."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from solwriter.document.composer import Composer, Setting
from solwriter.maths import names
from solwriter.maths import terms as t
from solwriter.maths.notation import Notation
from solwriter.maths.value import Value
from solwriter.methods.answers import Trace
from solwriter.problem.model import Problem
from solwriter.results import Result
from solwriter.solution import Solution
from solwriter.trace import Equation, equations_of

SCHEMA = 1


def dump(data: dict[str, Any]) -> str:
    return json.dumps({"schema": SCHEMA, **data}, indent=1, ensure_ascii=False) + "\n"


def write_json(solution: Solution, folder: Path | None = None) -> str:
    problem = solution.problem
    composer = Composer(problem, solution.steps, Setting(templates=folder))
    notation = _exact(problem)
    results = {name: result_data(result, problem) for name, result in solution.results.items()}
    data: dict[str, Any] = {
        "solutions": [{**_method(solution, trace, composer, notation), "results": results} for trace in solution.traces]
    }
    if problem.units:
        data["units"] = {"force": str(problem.units.force), "length": str(problem.units.length)}
    if solution.skipped:
        data["skipped"] = [{"method": method, "reason": error.cause} for method, error in solution.skipped.items()]
    return dump(data)


def _method(solution: Solution, trace: Trace, composer: Composer, notation: Notation) -> dict[str, Any]:
    equations = equations_of([*solution.opening, *trace.steps, *solution.closing])
    known = {**solution.closing_values, **trace.known}
    used = [
        name
        for one in equations
        for term in (one.lhs, *(a.term for a in one.addends))
        for name in sorted(term.value.symbols())
    ]
    unknowns = {names.python(name): notation.factored(known[name]).python() for name in used if name in known}
    return {
        "method": trace.method,
        "equations": [_equation(one, composer) for one in equations],
        "unknowns": unknowns,
    }


def _equation(equation: Equation, composer: Composer) -> dict[str, Any]:
    reference = composer.references.get(id(equation))
    data = {
        "label": reference.text if reference else equation.lhs.python(),
        "kind": equation.kind,
        "latex": " ".join(composer.pieces(equation)),
        "lhs": equation.lhs.python(),
        "terms": [t.signed_python(sign, term) for sign, term in equation.parts],
    }
    if equation.curve:
        problem = composer.problem
        data |= {
            key: problem.notation.expanded(problem.x(i)).python()
            for key, i in (("from", equation.curve.start), ("to", equation.curve.end))
        }
    return data


def _exact(problem: Problem) -> Notation:
    """Whole numbers and fractions only, whatever the page shows."""
    return Notation(problem.notation.signs, problem.notation.lengths)


def result_data(result: Result, problem: Problem) -> dict[str, Any]:
    notation = _exact(problem)

    def python(value: Value) -> str:
        if result.is_exact:
            return notation.factored(value).python()
        return _decimal(value, notation)

    data: dict[str, Any] = {
        "value": None if result.amount is None else python(result.amount),
        "direction": result.direction,
    }
    if result.pieces:
        pieces = [
            {
                "from": python(piece.start),
                "to": python(piece.end),
                "value": notation.in_x(piece.curve).python(),
            }
            for piece in result.pieces
        ]
        branches = [f"({piece['value']}, x <= {piece['to']})" for piece in pieces[:-1]] + [
            f"({pieces[-1]['value']}, True)"
        ]
        data |= {
            "value": f"Piecewise({', '.join(branches)})" if len(pieces) > 1 else pieces[0]["value"],
            "pieces": pieces,
        }
    optional = {
        "unit": result.unit,
        "number": result.number,
        "at": None if result.position is None else python(result.position),
        "at_unit": result.position_unit,
        "formula": result.formula and python(result.formula) or None,
        "exact": None if result.is_exact else False,
        "needs": list(result.needs) if result.amount is None and not result.pieces else None,
        "fails": result.fails,
    }
    return data | {key: value for key, value in optional.items() if value is not None}


def _decimal(value: Value, notation: Notation) -> str:
    """A value that rests on a numerical root, to twelve digits."""
    number = value.factors()[0] if value else 0
    rest = f"*({notation.factored(value / Value.of(number)).python()})" if value.symbols() else ""
    return f"{float(number):.12g}{rest}" if rest else f"{value.evaluate({}):.12g}"
