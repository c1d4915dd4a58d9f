"""Takes any method from its solved unknowns to the results asked for, and reports them."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from solwriter.maths import terms as t
from solwriter.maths.value import Value, X
from solwriter.methods import statics
from solwriter.methods.working import Evaluator, Station, Variants, Working
from solwriter.problem.model import Find, Problem
from solwriter.results import result_of
from solwriter.trace import Addend, Equation, Report, Step, Table


@dataclass(frozen=True)
class Trace:
    """One method's own steps, the values that they yield, and its curves interval by interval."""

    method: str
    steps: tuple[Step, ...]
    known: dict[str, Value]
    curves: dict[str, list[Value]]
    pieces: int
    variants: tuple[Variants, ...] = ()


def proper_name(problem: Problem, find: Find) -> str:
    """theta_BL is plain theta_B where the slope does not jump."""
    return problem.name_of(find.quantity, find.point, find.side)


def station_of(work: Working, find: Find) -> Station:
    return work.station(find.point, "R" if find.point == 0 or find.side == "R" else "L")


def is_statical(problem: Problem, find: Find) -> bool:
    """Whether a result follows from the reactions alone, and so is the same working for every method."""
    is_reaction = find.where == "point" and proper_name(problem, find) in problem.analysis.reaction_names
    return find.quantity in ("V", "M", "sigma") and not is_reaction


def wanted_curves(problem: Problem) -> set[str]:
    """A maximum needs its curve and the curve's derivative."""
    needs = {"y": {"theta", "y"}, "M": {"V", "M"}, "sigma": {"V", "M"}, "V": {"V"}}
    wanted = {find.quantity for find in problem.finds if find.where == "curve"}
    return wanted.union(*(needs[find.quantity] for find in problem.finds if find.where == "max"))


def method_module(method: str) -> ModuleType:
    return import_module(f"solwriter.methods.{method.replace('-', '_')}")


def trace_method(opening: Working, method: str) -> Trace:
    work, problem = opening.continued(), opening.problem
    prose = method.replace("-", "_")
    evaluate: Evaluator = method_module(method).derive(work)
    own = [find for find in problem.finds if find.where == "point" and not is_statical(problem, find)]
    movements = [find for find in own if find.quantity in ("theta", "y")]
    wanted = {proper_name(problem, find) for find in own if find not in movements}
    if any(is_statical(problem, find) for find in problem.finds):
        wanted |= set(problem.analysis.reaction_names)
    statics.find_reactions(work, wanted, "statics.remaining")
    _find_movements(work, evaluate, movements, prose)
    curves = {key: [one.subs(work.known) for one in pieces] for key, pieces in work.curves.items()}
    for quantity in sorted(wanted_curves(problem) & {"theta", "y"}):
        work.note(f"{prose}.curves", quantity=quantity, left=work.point(0))
        subject = statics.curve_name(quantity)
        curves[quantity] = [
            statics.record_curve(work, quantity, index, evaluate(quantity, Station(index, X, "R"), subject))
            for index in range(problem.last)
        ]
    if own:
        results = tuple(result_of(problem, find, work.known[proper_name(problem, find)]) for find in own)
        work.steps.append(Report(results, any(isinstance(step, Table) for step in work.steps)))
    return Trace(method, tuple(work.steps), work.known, curves, work.pieces, tuple(work.variants))


def _find_movements(work: Working, evaluate: Evaluator, finds: list[Find], prose: str) -> None:
    problem = work.problem
    missing = {name: find for find in finds if (name := proper_name(problem, find)) not in work.known}
    held = {name: term for name, find in missing.items() if (term := work.restraint(find.quantity, find.point))}
    equations = {
        name: evaluate(find.quantity, station_of(work, find), t.Symbol(name))
        for name, find in missing.items()
        if name not in held
    }
    if equations:
        formulas = sorted({one.formula for one in equations.values() if one.formula}, key=lambda one: one.label)
        quantities = {missing[name].quantity for name in equations}
        work.note(
            f"{prose}.sections",
            formulas=formulas,
            slopes="theta" in quantities,
            deflections="y" in quantities,
        )
    for name, equation in equations.items():
        if isinstance(equation.lhs, t.Symbol):
            work.steps.append(work.evaluate(name, equation))
        else:
            work.solve_for(name, equation)
    if held:
        work.note("statics.held", count=len(held))
    for name, term in held.items():
        parts = term.parts if isinstance(term, t.Sum) else ((1, term),)
        work.steps.append(
            work.evaluate(name, Equation("support", t.Symbol(name), tuple(Addend(*part) for part in parts)))
        )
