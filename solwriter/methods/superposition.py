"""The method of superposition, from a table of standard cases (as in Jong and Springer, 2011)."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from solwriter.errors import MethodError
from solwriter.figures.cases import case_label, sum_of_cases
from solwriter.maths import terms as t
from solwriter.maths.terms import Term
from solwriter.methods.components import Component, Motion, cantilever_components, simple_components
from solwriter.methods.segments import KINDS, refuse_neutral
from solwriter.methods.statics import closing_balances
from solwriter.methods.working import Evaluator, Station, Working
from solwriter.problem.model import Distributed
from solwriter.trace import Addend, Equation, Figure, Note, Origin


def _refuse_lacking(work: Working) -> None:
    problem = work.problem
    lacking = [
        ("loads", f"a polynomial or sinusoidal load, as on {problem.stretch(load.start, load.end)}")
        for load in problem.loads
        if isinstance(load, Distributed) and not load.is_linear
    ]
    for index, support in problem.supports.items():
        if not support.is_rigid:
            kind = "a spring" if support.k else "a rotational spring" if support.k_theta else "a settlement"
            lacking.append(("supports", f"{kind}, as at {work.point(index)}"))
    if lacking:
        raise MethodError(
            f"The superposition method cannot solve this beam: its table has no case for {lacking[0][1]}.",
            "Use model-formulas, conjugate-beam or integration.",
            problem.place(lacking[0][0]),
        )


def _take_apart(work: Working) -> tuple[list[int], list[Component], list[Motion]]:
    """The supports of the base beam, its table cases, and the rigid motions that the base leaves out."""
    problem = work.problem
    supports = problem.supports
    if len(problem.segments) == 1 and not any(support.holds_slope for support in supports.values()):
        base = [min(supports), max(supports)]
        return base, simple_components(work, *base), []

    def fitness(index: int) -> tuple[bool, ...]:
        fixed = supports[index].kind == "fixed"
        return fixed, index not in problem.hinges, index in (0, problem.last), fixed and index == problem.last

    wall = max(supports, key=fitness)
    motions = [Motion(q, work.displacement(q, wall), wall) for q in ("y", "theta") if not work.restraint(q, wall)]
    for hinge in sorted(problem.hinges):
        motions.append(Motion("theta", t.Symbol(f"Dtheta_{work.point(hinge)}"), hinge, 1 if hinge > wall else -1))
    return [wall], cantilever_components(work, wall, -1) + cantilever_components(work, wall, 1), motions


def derive(work: Working) -> Evaluator:
    refuse_neutral(work, "superposition")
    _refuse_lacking(work)
    problem = work.problem
    base, components, motions = _take_apart(work)
    work.pieces = len(components)
    names = set().union(*(one.size.value.symbols() for one in components))
    figure = Figure(Note("superposition.sum"), partial(sum_of_cases, problem, components, motions))
    work.note(
        "superposition.base",
        supports=[work.point(index) for index in base],
        redundants=[t.Symbol(name) for name in problem.analysis.reaction_names if name in names],
        released=[one.size for one in motions if not one.outward],
        kinks=[one.size for one in motions if one.outward],
        stepped=len(problem.rigidities) > 1,
        overhang=len(base) == 2 and base != [0, problem.last],
        figure=figure,
    )
    work.steps.append(figure)

    parts: list[Component | Motion] = [*components, *motions]

    def add_up(quantity: str, station: Station, subject: Term) -> Equation:
        addends, cited = [], []
        for order, part in enumerate(parts):
            sign, term = part.share(work, quantity, station)
            if term.value:
                number = part.case.number if isinstance(part, Component) else None
                what = f"the term of case {number}" if number else "the rigid motion's term"
                addends.append(Addend(sign, term, Origin(what)))
                cited.append((case_label(order), number))
        return Equation(
            KINDS[quantity], subject, tuple(addends), citation=Note("superposition.cited", {"cases": cited})
        )

    conditions = []
    for index in sorted(problem.supports.keys() - base):
        for quantity in ("y", "theta"):
            if work.restraint(quantity, index):
                lead = t.Caption("%s = 0", (t.Symbol(problem.name_of(quantity, index)),))
                conditions.append(replace(add_up(quantity, work.station(index), t.NOUGHT), lead=lead))
    closing = closing_balances(work, conditions, base[0]) if conditions else []
    equations, system = work.independent([*conditions, *closing])
    for key, group in (("superposition.compatibility", conditions), ("formulas.statics", closing)):
        if printed := [one for one in equations if one in group]:
            work.note(key, count=len(printed))
            work.steps += printed
    work.solved(equations, system)
    return add_up
