"""A beam's loads and reactions, sorted into the slots of a formula."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from solwriter.maths import terms as t
from solwriter.maths.functions import at, derivative, integral_from, polynomial_part
from solwriter.maths.notation import Notation
from solwriter.maths.terms import Term
from solwriter.maths.value import ZERO, Value
from solwriter.methods.actions import Push, Twist
from solwriter.methods.slots import LEVELS, Slot
from solwriter.methods.working import Place, Working
from solwriter.problem.model import Distributed, DistributedCouple

_AFTER_POINT = 0.0


@dataclass(frozen=True)
class Filling:
    """One load's entries in a group of slots: a term for each letter, a place for each start."""

    group: str
    letters: Mapping[str, Term]
    starts: Mapping[str, Place]
    what: str
    sense: str = ""
    cancels: bool = False


@dataclass(frozen=True)
class Wave:
    """A sinusoidal load from `start` onward, which no power of a bracket can stand for."""

    sign: int
    intensity: Value
    start: int
    origin: Value
    what: str

    def function(self, quantity: str) -> Value:
        return integral_from(self.intensity, self.origin, LEVELS[quantity] + 2)

    def term(self, quantity: str, notation: Notation, position: Term | None, rigidity: Term | None) -> Term:
        """Its integral, with `position` put in for x."""
        written = notation.replacing({"x": t.Group(position)} if position else {})
        body = t.Group(written.expanded(self.function(quantity)))
        return t.Product((t.Quotient(t.integer(1), rigidity), body)) if rigidity else body


def signed(sign: int, size: Term) -> Term:
    return size if sign > 0 else t.Sum(((-1, size),))


def point_filling(action: Push | Twist) -> Filling:
    """An upward force is a negative P."""
    if isinstance(action, Push):
        return Filling("P", {"P": signed(-action.sign, action.size)}, {"x_P": action.place}, action.what, action.sense)
    return Filling("K", {"K": signed(action.sign, action.size)}, {"x_K": action.place}, action.what, "couple")


def _within(work: Working, start: int, end: int) -> Iterator[tuple[Distributed | DistributedCouple, int, int, str]]:
    spread = [load for load in work.problem.loads if isinstance(load, Distributed | DistributedCouple)]
    for load in sorted(spread, key=lambda load: load.start):
        first, last = max(load.start, start), min(load.end, end)
        if first < last:
            yield load, first, last, f"the load on {work.problem.stretch(first, last)}"


def spread_fillings(work: Working, start: int, end: int, to_end: bool = False) -> Iterator[Filling]:
    """The linear loads and distributed couples between two points.

    With `to_end` each runs on to the right end, and one that stops short is cancelled by its opposite.
    """
    problem, written = work.problem, work.notation.factored
    for load, first, last, what in _within(work, start, end):
        begins, stops = (first, _AFTER_POINT), (last, _AFTER_POINT)
        if isinstance(load, DistributedCouple):
            yield Filling("m", {"m_0": written(load.value)}, {"x_m": begins, "u_m": stops}, what, "couple")
        elif load.is_linear and not to_end:
            letters = {
                "w_0": written(load.at(problem.x(first))),
                "w_1": written(load.at(problem.x(last))),
                "span": work.notation.expanded(problem.x(last) - problem.x(first)),
            }
            yield Filling("w", letters, {"x_w": begins, "u_w": stops}, what)
        elif load.is_linear:
            for sign, index in [(1, first), (-1, last)][: 1 + (last < end)]:
                base = load.at(problem.x(index))
                letters = {
                    "w_0": written(base * sign),
                    "w_1": written((load.at(problem.x(end)) - base) * sign),
                    "span": work.notation.expanded(problem.x(end) - problem.x(index)),
                }
                name = what if sign > 0 else f"the load that cancels {what}"
                yield Filling("w", letters, {"x_w": (index, _AFTER_POINT)}, name, "" if sign > 0 else "end", sign < 0)


def curved_loads(work: Working, start: int, end: int) -> tuple[list[tuple[Slot, Filling]], list[Wave]]:
    """The extra terms of polynomial and sinusoidal loads.

    A polynomial is its own Taylor series, so its kth derivative at the start fills a slot of order k + 2.
    """
    slots, sines = [], []
    for load, first, last, what in _within(work, start, end):
        if isinstance(load, DistributedCouple) or load.is_linear:
            continue
        polynomial = polynomial_part(load.intensity)
        for sign, index in [(-1, first), (1, last)][: 1 + (last < end)]:
            position, rate, order = work.problem.x(index), polynomial, 2
            while rate != ZERO:
                if coefficient := at(rate, position):
                    letters = {"w": work.notation.factored(coefficient)}
                    filling = Filling("curved", letters, {"s": (index, _AFTER_POINT)}, what, "end" * (sign > 0))
                    slots.append((Slot("curved", sign, "w", order, "s"), filling))
                rate, order = derivative(rate), order + 1
            if load.intensity != polynomial:
                sines.append(Wave(sign, load.intensity - polynomial, index, position, what))
    return slots, sines


def sign_in_front(slot: Slot, filling: Filling) -> tuple[int, Mapping[str, Term]]:
    """The slot's sign and letters, with the minus of a negative load moved out."""
    if slot.load not in filling.letters:
        return slot.sign, filling.letters
    sign, size = t.split_sign(filling.letters[slot.load])
    return slot.sign * sign, {**filling.letters, slot.load: size}


def bracket_terms(
    work: Working, slots: list[tuple[Slot, Filling]], sines: list[Wave], quantity: str, rigidity: Term | None
) -> list[tuple[int, Term, int]]:
    """Sign, term in singularity brackets, and starting point of each slot that is not zero."""
    found = []
    for slot, filling in slots:
        index = filling.starts[slot.start][0]
        bracket = t.Bracket(work.position(index), slot.order + LEVELS[quantity])
        if slot.appears_in(quantity) and slot.coefficient(quantity, filling.letters, None)[0].value:
            sign, letters = sign_in_front(slot, filling)
            found.append((sign, slot.term(quantity, letters, bracket, rigidity, False), index))
    for wave in sines:
        term = t.Product((wave.term(quantity, work.notation, None, rigidity), t.Bracket(work.position(wave.start), 0)))
        found.append((wave.sign, term, wave.start))
    return found
