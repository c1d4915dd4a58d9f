"""A solution checks itself before anything is written."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from solwriter.errors import SolwriterError
from solwriter.maths.value import Value
from solwriter.methods.answers import Trace, proper_name
from solwriter.problem.model import Problem
from solwriter.trace import Equation, Step, equations_of


def _refuse(problem: Problem, what: str) -> SolwriterError:
    return SolwriterError(
        f"The solution failed its own check: {what}. Nothing was written.",
        "This is a fault in solwriter; please report it with the problem file.",
        problem.place(),
    )


def _holds(problem: Problem, equation: Equation, known: Mapping[str, Value]) -> bool:
    value = equation.value.subs(known)
    if equation.result and value - equation.result.value.subs(known):
        return False
    if equation.curve:
        # On the last interval of its range every singularity bracket has begun.
        curve = equation.curve
        return not value - problem.analysis.curve(curve.quantity, curve.end - 1) * curve.scale
    return not value - equation.lhs.value.subs(known)


def verify_steps(problem: Problem, steps: Iterable[Step], known: Mapping[str, Value], method: str) -> None:
    """Each printed equation must hold with the solved values."""
    for equation in equations_of(list(steps)):
        if not _holds(problem, equation, known):
            raise _refuse(problem, f"a {equation.kind} equation of {method} does not hold")


def verify_answers(problem: Problem, trace: Trace) -> None:
    """Each method must agree with the reference analysis, and so with every other method."""
    analysis = problem.analysis
    expected = {name: analysis.reaction(name) for name in analysis.reaction_names if name in trace.known}
    for find in problem.finds:
        if find.where == "point" and proper_name(problem, find) in trace.known:
            expected[proper_name(problem, find)] = analysis.at_point(find)
    for name, value in expected.items():
        if trace.known[name] - value:
            raise _refuse(problem, f"{trace.method} disagrees on {name}")
