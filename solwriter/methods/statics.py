"""Equilibrium of the real beam: the reactions it gives, and the shear and moment at a section."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

from solwriter.figures.beams import free_body_diagram
from solwriter.maths import terms as t
from solwriter.maths.value import Value, X
from solwriter.methods.actions import at_section, force_balance, free_body, moment_balance
from solwriter.methods.working import Station, Working
from solwriter.trace import Curve, Equation, Figure, Note

CURVE_NAMES = {"q": "q(x)", "V": "V(x)", "M": "M(x)", "theta": r"\theta(x)", "y": "y(x)"}


def curve_name(quantity: str) -> t.Term:
    return t.Caption(CURVE_NAMES[quantity], name=f"{quantity}(x)")


def open_solution(work: Working) -> None:
    """The degree of indeterminacy, the free-body diagram, and the reactions that statics gives."""
    problem = work.problem
    reactions = problem.analysis.reaction_names
    # With three supports and no hinge, no equation of statics can have a single unknown.
    is_plainly_redundant = not problem.hinges and sum(one.holds_deflection for one in problem.supports.values()) > 2
    degree = (
        len(reactions) - 2 if is_plainly_redundant else len(work.independent(_balances(work, [problem.last]))[1].free())
    )
    figure = Figure(Note("statics.free_body", {"beam": problem.name}), partial(free_body_diagram, problem))
    work.note(
        "statics.degree",
        degree=degree,
        reactions=len(reactions),
        hinges=len(problem.hinges),
        neutral=problem.analysis.neutral,
        figure=figure,
    )
    work.steps.append(figure)
    if not is_plainly_redundant:
        find_reactions(work, reactions, "statics.first" if not degree else "statics.some")
    work.stated = set(work.known)


def _balances(work: Working, centres: Collection[int]) -> Iterator[Equation]:
    """The equations of equilibrium, the simplest to use first."""
    problem = work.problem
    for hinge in sorted(problem.hinges):
        cut = work.station(hinge, "cut")
        for body, ends in (
            (free_body(work, None, cut), (0, hinge)),
            (free_body(work, cut), (hinge, problem.last)),
        ):
            remark = Note("statics.part", {"part": problem.stretch(*ends)})
            yield replace(moment_balance(work, body, hinge), remark=remark)
    whole = free_body(work)
    yield force_balance(whole)
    for centre in centres:
        yield moment_balance(work, whole, centre)


def find_reactions(work: Working, wanted: Collection[str], introduction: str) -> None:
    """Find as many of `wanted` as statics can, one equation at a time where that is possible."""
    supports = list(work.problem.supports)
    if not set(wanted) - work.known.keys():
        return
    # A reaction that is still unknown is what a moment centre can take out of an equation.
    open_supports = [i for i in supports if work.problem.name_of("reaction", i) not in work.known] or supports
    balances = list(_balances(work, dict.fromkeys([open_supports[-1], open_supports[0]])))
    start = len(work.steps)
    while set(wanted) - work.known.keys():
        single = next((balance for balance in balances if len(work.unknowns(balance)) == 1), None)
        if single:
            work.solve_for(work.unknowns(single).pop(), single)
            continue
        equations, system = work.independent(balances)
        if not system.free():
            work.steps += equations
            work.solved(equations, system)
        break
    if len(work.steps) > start:
        work.steps.insert(start, Note(introduction, {"hinged": bool(work.problem.hinges)}))


def closing_balances(work: Working, equations: list[Equation], centre: int) -> list[Equation]:
    """The statics that ties the reactions in `equations` together without bringing in another."""
    used = work.unknowns(*equations)
    return [balance for balance in _balances(work, [centre]) if set() < work.unknowns(balance) <= used]


def _from_each_side(work: Working, quantity: str, station: Station, subject: t.Term) -> list[Equation]:
    """V or M at a section, from the left and then from the right; as a function of x, from the left alone."""
    bending = quantity == "M"
    sides = [at_section(free_body(work, None, station), bending, station.x, work.notation)]
    if not station.is_general:
        sides.append(at_section(free_body(work, station), bending, station.x, work.notation, from_left=False))
    return [Equation("bending" if bending else "shear", subject, addends) for addends in sides]


def internal_force(work: Working, quantity: str, station: Station, subject: t.Term) -> Equation:
    """V or M at a section, from whichever side has fewer terms."""
    return min(_from_each_side(work, quantity, station, subject), key=lambda equation: len(equation.addends))


def point_variants(work: Working) -> Iterator[Equation]:
    """For the checker: moments about every point, and V and M at every section from either side."""
    problem = work.problem
    yield from _balances(work, range(len(problem.points)))
    for index, quantity in product(range(len(problem.points)), "VM"):
        for station in work.stations(quantity, index):
            name = t.Symbol(problem.name_of(quantity, index, station.side))
            yield from _from_each_side(work, quantity, station, name)


def curve_variants(work: Working) -> Iterator[Equation]:
    """For the checker: V(x) and M(x) on every interval."""
    for index, quantity in product(range(work.problem.last), "VM"):
        equation = internal_force(work, quantity, Station(index, X, "R"), curve_name(quantity))
        yield replace(equation, curve=Curve(quantity, index, index + 1))


def _reads_alike(first: Equation, second: Equation) -> bool:
    return first.lhs == second.lhs and t.signed_latex(first.parts) == t.signed_latex(second.parts)


def record_curve(work: Working, quantity: str, interval: int, equation: Equation) -> Value:
    """Print an equation in x with its simplified form, and return the curve."""
    value = equation.value.subs(work.known)
    result = work.notation.in_x(value)
    repeats = t.Sum(tuple(equation.parts)).latex() == result.latex()
    curve = equation.curve or Curve(quantity, interval, interval + 1)
    last = work.steps[-1] if work.steps else None
    if isinstance(last, Equation) and last.curve and last.curve.end == curve.start and _reads_alike(last, equation):
        # Nothing changes at the point between, so one equation serves both intervals.
        work.steps[-1] = replace(last, curve=replace(last.curve, end=curve.end))
    else:
        work.steps.append(replace(equation, kind="curve", curve=curve, result=None if repeats else result))
    return value / curve.scale


def internal_curves(work: Working, quantity: str) -> list[Value]:
    """V(x) or M(x), interval by interval."""
    return [
        record_curve(work, quantity, i, internal_force(work, quantity, Station(i, X, "R"), curve_name(quantity)))
        for i in range(work.problem.last)
    ]
