"""The sheet that a method writes on: its steps so far, and the values that they have yielded."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from solwriter.maths import terms as t
from solwriter.maths.linear import LinearSystem
from solwriter.maths.terms import Term
from solwriter.maths.value import Value, X
from solwriter.problem.model import Options, Problem
from solwriter.trace import Equation, Note, Solved, Step

Place = tuple[int, float]  # a point's index, then the order among the things at that point
_ORDER = {"L": -2.0, "cut": -0.5, "": -0.5, "R": 2.0}


@dataclass(frozen=True)
class Station:
    """A section of the beam: beside a point, or at a general x to the right of it.

    The side "cut" is where a hinge divides the beam: after the couples on its left, before all else.
    """

    index: int
    x: Value
    side: str = "L"

    @property
    def is_general(self) -> bool:
        return self.x is X

    @property
    def place(self) -> Place:
        return self.index, _ORDER[self.side]

    @property
    def reach(self) -> int:
        """The first point that is not to the left of it."""
        return self.index + self.is_general


Evaluator = Callable[[str, Station, Term], Equation]
# Equations that a method could have printed instead. Only the checker asks for them.
Variants = Callable[[], Iterable[Equation]]


class Working:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem = problem
        self.options = options
        self.notation = problem.notation
        self.steps: list[Step] = []
        self.known: dict[str, Value] = {}
        self.stated: set[str] = set()
        self.curves: dict[str, list[Value]] = {}
        self.variants: list[Variants] = []
        self.pieces = 0  # areas or table cases, for the comparison of methods

    def continued(self) -> Working:
        """A fresh sheet that starts from what this one knows."""
        work = Working(self.problem, self.options)
        work.known, work.stated = dict(self.known), set(self.stated)
        return work

    def note(self, key: str, **facts: Any) -> None:
        self.steps.append(Note(key, facts))

    def station(self, index: int, side: str = "L") -> Station:
        return Station(index, self.problem.x(index), side)

    def stations(self, quantity: str, index: int) -> list[Station]:
        """The section at a point: one on each side where the quantity jumps."""
        sides = "LR" if self.problem.jumps(quantity, index) else "L" if index else "R"
        return [self.station(index, side) for side in sides]

    def point(self, index: int) -> str:
        return self.problem.points[index].name

    def position(self, index: int) -> Term:
        return self.notation.expanded(self.problem.x(index))

    def term(self, name: str) -> Term:
        """A name, or its value where statics gave that at the outset."""
        return self.notation.factored(self.known[name]) if name in self.stated else t.Symbol(name)

    def fresh_letter(self, choices: str) -> str:
        """A letter for numbered names, such as F_1, that the problem does not use."""
        taken = {name.partition("_")[0] for name in self.problem.symbols if "_" in name}
        return next((letter for letter in choices + "ZYUJ" if letter not in taken), choices[0] * 2)

    def restraint(self, quantity: str, index: int) -> Term | None:
        """What a support makes of theta or y there; None where it leaves it free."""
        problem, written = self.problem, self.notation.factored
        support = problem.supports.get(index)
        if support and quantity == "y" and support.holds_deflection:
            sign, size = self.notation.signed(support.settlement)
            force = self.term(problem.name_of("reaction", index))
            return t.add_up([(-sign, size), (-1, t.Quotient(force, written(support.k)) if support.k else t.NOUGHT)])
        if support and quantity == "theta" and support.holds_slope:
            couple = self.term(problem.name_of("couple", index))
            turn = t.Quotient(couple, written(support.k_theta)) if support.k_theta else t.NOUGHT
            return t.add_up([(problem.couple_sense(index), turn)])
        return None

    def displacement(self, quantity: str, index: int, side: str = "") -> Term:
        """theta or y at a point: what its support prescribes, else its name."""
        return self.restraint(quantity, index) or t.Symbol(self.problem.name_of(quantity, index, side))

    def unknowns(self, *equations: Equation) -> set[str]:
        names = set().union(*(equation.residual.subs(self.known).symbols() for equation in equations))
        return names - self.problem.symbols.keys() - {"x"}

    def independent(self, equations: Iterable[Equation]) -> tuple[list[Equation], LinearSystem]:
        """Those equations that say something new, and the system they make."""
        residuals = {equation: equation.residual.subs(self.known) for equation in equations}
        names = set().union(*(residual.symbols() for residual in residuals.values()))
        system = LinearSystem(names - self.problem.symbols.keys())
        kept = [equation for equation, residual in residuals.items() if system.add(residual)]
        return kept, system

    def solved(self, equations: list[Equation], system: LinearSystem) -> None:
        """Record what printed equations yield, in the order in which the unknowns first appear."""
        values = system.solution()
        order = [
            name
            for one in equations
            for term in (one.lhs, *(a.term for a in one.addends))
            for name in sorted(term.value.symbols())
        ]
        names = sorted(values, key=lambda name: order.index(name) if name in order else len(order))
        self.known = {name: value.subs(values) for name, value in self.known.items()} | values
        if values:
            shown = tuple((t.Symbol(name), self.notation.factored(values[name])) for name in names)
            self.steps.append(Solved(tuple(equations), shown))

    def solve_for(self, name: str, equation: Equation) -> None:
        """Print an equation that has one unknown, with the value that it gives."""
        self.known[name] = self.independent([equation])[1].solution()[name]
        self.steps.append(replace(equation, yields=(t.Symbol(name), self.notation.factored(self.known[name]))))

    def evaluate(self, name: str, equation: Equation) -> Equation:
        """`name = terms`, completed with its value."""
        self.known[name] = equation.value.subs(self.known)
        result = self.notation.factored(self.known[name])
        repeats = t.Sum(tuple(equation.parts)).latex() == result.latex() if len(equation.addends) < 2 else False
        return equation if repeats else replace(equation, result=result)
