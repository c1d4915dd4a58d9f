"""The problem's numbers as the steps use them: in the working units, with the section and the rigidity."""

from __future__ import annotations

from solwriter.maths import terms as t
from solwriter.maths import units as u
from solwriter.maths.notation import STEP_DIGITS, is_short_decimal
from solwriter.maths.terms import Term
from solwriter.maths.value import Value
from solwriter.problem.givens import dimension_of
from solwriter.problem.model import Problem
from solwriter.trace import Chain, Note, Step


def amount_term(problem: Problem, value: Value, unit: str | None) -> Term:
    """A given or derived number as it is substituted: a decimal, with its unit."""
    number = value.rational
    if value.symbols() or (
        number is not None and number.q < 10 and abs(number) < 1000 and not is_short_decimal(number)
    ):
        return problem.notation.over(value, None, unit or "")
    size = problem.notation.approximate(value, STEP_DIGITS, padded=False)
    return t.Quantity(size, unit) if unit else size


def working_term(problem: Problem, value: Value, dimension: u.Dimension | None) -> Term:
    unit = str(problem.units.working(dimension)) if problem.units and dimension and not value.symbols() else None
    return amount_term(problem, value, unit)


def typed_term(problem: Problem, value: Value, dimension: u.Dimension | None) -> Term:
    """A datum in the unit that its author typed."""
    if problem.units and (unit := problem.typed_units.get((value, dimension))):
        return amount_term(problem, value / problem.units.size(unit), str(unit))
    return working_term(problem, value, dimension)


def given_terms(problem: Problem, as_typed: bool = False) -> dict[str, Term]:
    write = typed_term if as_typed else working_term
    return {name: write(problem, one, dimension_of(name, problem.symbols)) for name, one in problem.given.items()}


def section_chain(problem: Problem, letter: str) -> list[Step]:
    """I or c: the formula, its substitution and the value."""
    section = problem.section
    assert section is not None
    value, dimension = (section.inertia, u.INERTIA) if letter == "I" else (section.extreme_fibre, u.LENGTH)
    members = [t.Symbol(letter), *section.formulas[letter], working_term(problem, value, dimension)]
    distinct = {member.latex(): member for member in members}
    return [Chain((tuple(distinct.values()),))] if len(distinct) > 1 else []


def rigidity_steps(problem: Problem) -> list[Step]:
    """EI as a number, where E and I were given apart."""
    base, modulus = problem.rigidities[0].base, problem.modulus
    if not isinstance(base, t.Alias) or modulus is None or base.value.symbols():
        return []
    factors = (
        working_term(problem, modulus, u.STRESS),
        working_term(problem, base.value / modulus, u.INERTIA),
    )
    product = t.Product(tuple(map(t.Group, factors)))
    inertia = section_chain(problem, "I") if problem.section else []
    chain = Chain(((t.Symbol(base.name), product, working_term(problem, base.value, u.RIGIDITY)),))
    return [Note("statics.rigidity"), *inertia, chain]


def data_steps(problem: Problem) -> list[Step]:
    units, steps = problem.units, list[Step]()
    if units:
        converted = [
            (typed_term(problem, value, dimension), working_term(problem, value, dimension))
            for (value, dimension), unit in problem.typed_units.items()
            if units.size(unit) != 1 and value
        ]
        facts = {"force": str(units.force), "length": str(units.length), "converted": converted}
        steps.append(Note("statics.units", {**facts, "rounded": problem.notation.has_rounded}))
    return steps + rigidity_steps(problem)
