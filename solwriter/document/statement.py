"""The statement of a problem, written from its data unless the author wrote one."""

from __future__ import annotations

from functools import partial
from typing import Any

from solwriter.document.blocks import Block
from solwriter.document.composer import Composer, gathered
from solwriter.document.prose import user_paragraphs
from solwriter.figures.beams import given_beam
from solwriter.maths import terms as t
from solwriter.maths import units as u
from solwriter.maths.value import Value
from solwriter.methods.data import amount_term, given_terms, typed_term
from solwriter.methods.statics import curve_name
from solwriter.problem.model import Couple, Distributed, Force, Load, Problem
from solwriter.results import in_units
from solwriter.trace import Figure, Note


def beam_figure(problem: Problem) -> Figure:
    return Figure(Note("statement.figure", {"beam": problem.name}), partial(given_beam, problem))


def statement(composer: Composer, figure: Figure) -> list[Block]:
    problem = composer.problem
    data = _data(problem)
    if problem.statement:
        text = user_paragraphs(problem.statement) + composer.prose.blocks("statement.data", **data)
    else:
        finds = [
            {
                "name": curve_name(find.quantity) if find.where == "curve" else t.Symbol(find.name),
                "quantity": find.quantity,
                "where": find.where,
            }
            for find in problem.finds
        ]
        text = composer.prose.blocks(
            "statement.whole",
            beam=problem.name,
            figure=figure,
            length=problem.measured(problem.x(problem.last), u.LENGTH, expanded=True),
            supports=[_support(problem, index) for index in problem.supports],
            hinges=[problem.points[index].name for index in sorted(problem.hinges)],
            rigidities=[
                (one.term(problem.notation), problem.stretch(one.start, one.end)) for one in problem.rigidities
            ],
            loads=[_load(problem, load) for load in problem.loads],
            finds=finds,
            facts=data,
        )
    return gathered([*text, *composer.blocks(figure)])


def _data(problem: Problem) -> dict[str, Any]:
    """The numbers that a reader needs and the figure does not show."""
    known: dict[t.Term, t.Term] = {}
    quoted, modulus = partial(typed_term, problem), problem.modulus
    is_apart = modulus is not None and not modulus.symbols()
    if modulus and modulus != Value.symbol("E") and (is_apart or problem.section):
        is_typed = (modulus, u.STRESS) in problem.typed_units
        known[t.Symbol("E")] = (
            quoted(modulus, u.STRESS) if is_typed else amount_term(problem, *in_units(problem, "sigma", modulus))
        )
    for one in problem.rigidities:
        if isinstance(one.base, t.Alias) and not (modulus and problem.section):
            if modulus and is_apart:
                known[t.Symbol("I")] = quoted(one.base.value / modulus, u.INERTIA)
            else:
                known[t.Symbol(one.base.name)] = quoted(one.base.value, u.RIGIDITY)
    derived = {"I"} if problem.section else set()
    known |= {t.Symbol(name): term for name, term in given_terms(problem, True).items() if name not in derived}
    section = None
    if problem.section:
        sizes = {
            key: quoted(size, u.INERTIA if key == "I" else u.LENGTH) for key, size in problem.section.sizes.items()
        }
        strength = problem.section.strength and amount_term(
            problem, *in_units(problem, "sigma", problem.section.strength)
        )
        section = {"shape": problem.section.shape, "sizes": sizes, "strength": strength}
    return {"values": known, "section": section}


def _support(problem: Problem, index: int) -> dict[str, Any]:
    support = problem.supports[index]
    sign, _ = problem.notation.signed(support.settlement)
    return {
        "point": problem.points[index].name,
        "kind": support.kind,
        "k": support.k and problem.measured(support.k, u.INTENSITY),
        "k_theta": support.k_theta and problem.measured(support.k_theta, u.MOMENT),
        "settlement": support.settlement and problem.measured(support.settlement * sign, u.LENGTH),
        "sinks": sign > 0,
    }


def _load(problem: Problem, load: Load) -> dict[str, Any]:
    def size(value: Value, dimension: u.Dimension) -> dict[str, Any]:
        sign, _ = problem.notation.signed(value)
        return {"size": problem.measured(value * sign, dimension), "positive": sign > 0}

    if isinstance(load, Force):
        return {"kind": "force", "at": problem.points[load.at].name, **size(load.value, u.FORCE)}
    if isinstance(load, Couple):
        return {
            "kind": "couple",
            "at": problem.points[load.at].name,
            "side": load.side,
            **size(load.value, u.MOMENT),
        }
    where = {
        "on": problem.stretch(load.start, load.end),
        "from": problem.points[load.start].name,
        "to": problem.points[load.end].name,
    }
    if not isinstance(load, Distributed):
        return {"kind": "couples", **where, **size(load.value, u.FORCE)}
    if "x" not in load.intensity.symbols():
        return {"kind": "uniform", **where, **size(load.intensity, u.INTENSITY)}
    if not load.is_linear:
        return {
            "kind": "curved",
            **where,
            "size": problem.notation.in_x(load.intensity),
            "origin": problem.points[0].name,
        }
    ends = [load.at(problem.x(index)) for index in (load.start, load.end)]
    sign = -1 if all(problem.notation.signed(end)[0] < 0 for end in ends if end) else 1
    return {
        "kind": "linear",
        **where,
        "ends": [problem.measured(end * sign, u.INTENSITY) for end in ends],
        "positive": sign > 0,
    }
