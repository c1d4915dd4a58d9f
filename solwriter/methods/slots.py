"""The formulas as data: one table of slots gives the formula sheets, their derivation and each substitution.

A slot is `sign · load · ⟨x − start⟩ⁿ / (n! · span)`, with n = order + level. The level is 0 for the
bending moment, one less for each derivative and one more for each integral.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from solwriter.maths import terms as t
from solwriter.maths.formulas import fill
from solwriter.maths.terms import Term
from solwriter.trace import Formula

LEVELS = {"q": -2, "V": -1, "M": 0, "theta": 1, "y": 2}


@dataclass(frozen=True)
class Slot:
    """`start` is empty for what acts at the left end. A `rigid` slot moves the beam without bending it."""

    group: str
    sign: int
    load: str
    order: int
    start: str = ""
    span: str = ""
    rigid: bool = False
    extra: int = 1

    def divisor(self, quantity: str) -> int:
        return math.factorial(max(self.order + LEVELS[quantity], 0)) * self.extra

    def appears_in(self, quantity: str) -> bool:
        if self.group == "m":
            return LEVELS[quantity] >= 0  # a distributed couple bends the beam but adds no shear force
        return not self.rigid or self.order + LEVELS[quantity] >= 0

    def coefficient(self, quantity: str, letters: Mapping[str, Term], rigidity: Term | None) -> tuple[Term, Term]:
        """What stands above and below the line."""
        factorial = t.integer(self.divisor(quantity))
        span = letters.get("span") or fill(self.span, letters) if self.span else None
        below = [term for term in (factorial if factorial.value != 1 else None, rigidity, span) if term]
        above = fill(self.load, letters)
        if isinstance(above, t.Sum) and not letters.get("w_0", above).value and self.extra > 1:
            above = t.Sum(((1, t.NOUGHT), above.parts[1]))
        return above, t.Product(tuple(below)) if len(below) > 1 else t.times(*below)

    def term(
        self,
        quantity: str,
        letters: Mapping[str, Term],
        raised: Term | None,
        rigidity: Term | None,
        joined: bool,
    ) -> Term:
        """The slot with `raised` as its power of the distance; `joined` puts that above the line."""
        above, below = self.coefficient(quantity, letters, None if self.rigid else rigidity)
        if raised is None:
            return t.over(above, below)
        if joined:
            return t.over(t.Product((above, raised)), below)
        return t.Product((t.over(above, below), raised))


_END = (
    Slot("end", 1, "y_a", -2, rigid=True),
    Slot("end", 1, "theta_a", -1, rigid=True),
    Slot("end", 1, "V_a", 1),
    Slot("end", 1, "M_a", 0),
)
FORCE = Slot("P", -1, "P", 1, "x_P")
COUPLE = Slot("K", 1, "K", 0, "x_K")
_UNIFORM = Slot("w", -1, "w_0", 2, "x_w")
_GENERAL = (*_END, FORCE, COUPLE)


@dataclass(frozen=True)
class Formulary:
    """The slots for any section and for the right end, and the four formulas that they make."""

    method: str
    letter: str
    anywhere: tuple[Slot, ...]
    right_end: Mapping[str, tuple[Slot, ...]]

    def slots(self, quantity: str, at_end: bool) -> list[Slot]:
        slots = self.right_end.get(quantity, self.anywhere) if at_end else self.anywhere
        return [slot for slot in slots if slot.appears_in(quantity)]

    def parts(self, quantity: str, at_end: bool, rigidity: Term | None) -> tuple[tuple[int, Term], ...]:
        """The formula's own terms, in its own letters."""
        parts = []
        variable = t.Symbol("L" if at_end else "x")
        for slot in self.slots(quantity, at_end):
            exponent = slot.order + LEVELS[quantity]
            start = t.Symbol(slot.start) if slot.start else t.NOUGHT
            raised: Term | None
            if at_end or (not slot.start and LEVELS[quantity] > 0):
                run = t.difference(variable, start) if slot.start else variable
                raised = t.power(run, exponent) if exponent else None
            else:
                raised = t.Bracket(start, exponent)
            parts.append((slot.sign, slot.term(quantity, {}, raised, rigidity, at_end and not slot.start)))
        return tuple(parts)

    def formulas(self) -> dict[tuple[str, bool], Formula]:
        subjects = {
            ("theta", False): t.Caption("y'"),
            ("y", False): t.Caption("y"),
            ("theta", True): t.Symbol("theta_b"),
            ("y", True): t.Symbol("y_b"),
        }
        return {
            key: Formula(self.method, f"{self.letter}{number}", subject, self.parts(*key, t.Symbol("EI")))
            for number, (key, subject) in enumerate(subjects.items(), 1)
        }


MODEL = Formulary(
    "model-formulas",
    "M",
    (
        *_GENERAL,
        _UNIFORM,
        Slot("w", -1, "w_1 - w_0", 3, "x_w", "u_w - x_w"),
        Slot("w", 1, "w_1", 2, "u_w"),
        Slot("w", 1, "w_1 - w_0", 3, "u_w", "u_w - x_w"),
        Slot("m", 1, "m_0", 1, "x_m"),
        Slot("m", -1, "m_0", 1, "u_m"),
    ),
    {},
)
GENERAL = Formulary(
    "general-formulas",
    "G",
    (*_GENERAL, _UNIFORM, Slot("w", -1, "w_1", 3, "x_w", "L - x_w")),
    # At the right end the two distributed slots share a bracket. An extra 4 and 5 below make 24EI and 120EI.
    {
        "theta": (*_GENERAL, Slot("w", -1, "4w_0 + w_1", 2, "x_w", extra=4)),
        "y": (*_GENERAL, Slot("w", -1, "5w_0 + w_1", 2, "x_w", extra=5)),
    },
)
FORMULAS = {formulary.method: formulary.formulas() for formulary in (MODEL, GENERAL)}
