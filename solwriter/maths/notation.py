"""Turns values into terms as engineers write them: number, load, length, then EI."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cached_property

from flint import fmpq

from solwriter.maths import terms as t
from solwriter.maths.functions import numerically
from solwriter.maths.polynomials import Monomial
from solwriter.maths.signs import Signs
from solwriter.maths.terms import Term
from solwriter.maths.value import ONE, Atom, Value

# Digits above and below the line, past which a measured number is shown rounded.
_LONGEST_IN_STEPS, _LONGEST_IN_RESULTS = 9, 14
STEP_DIGITS = 6


def rounded(number: fmpq, digits: int, padded: bool = False) -> Term:
    """A magnitude to `digits` significant figures; `padded` keeps its trailing zeros."""
    context = Context(prec=digits, rounding=ROUND_HALF_UP)
    decimal = context.divide(Decimal(abs(int(number.p))), Decimal(int(number.q))).normalize(context)
    if padded and decimal:
        decimal = decimal.quantize(Decimal(1).scaleb(decimal.adjusted() - digits + 1))
    plain = -5 < decimal.adjusted() < 7
    return t.Number(abs(number), f"{decimal:f}" if plain else f"{decimal:e}".replace("+", ""))


def is_short_decimal(number: fmpq, digits: int = STEP_DIGITS) -> bool:
    """Whether `digits` significant figures show the number exactly."""
    context = Context(prec=digits)
    above, below = Decimal(int(number.p)), Decimal(int(number.q))
    return context.divide(above, below).as_integer_ratio() == (int(number.p), int(number.q))


class Notation:
    """The habits of one problem.

    `decimals`: its data has decimals, so numbers that end soon are written so too.
    `measured`: it has units, whose conversion can make fractions too long to read.
    """

    def __init__(
        self,
        signs: Signs,
        lengths: Collection[str] = (),
        decimals: bool = False,
        measured: bool = False,
        replace: Mapping[str, Term] | None = None,
    ) -> None:
        self.signs = signs
        self.lengths = lengths
        self.decimals = decimals
        self.measured = measured
        self.has_rounded = False
        self._x_order, self._longest_exact = 1, _LONGEST_IN_STEPS
        self._replace = replace or {}
        self._written: dict[tuple[Value, bool], Term] = {}

    def replacing(self, replace: Mapping[str, Term]) -> Notation:
        """The same habits, with these terms printed in place of the named symbols."""
        return Notation(self.signs, self.lengths, self.decimals, self.measured, replace)

    @cached_property
    def from_x(self) -> Notation:
        """The same habits with x first, as a run x − a is written."""
        other = self.replacing(self._replace)
        other._x_order = -1
        return other

    @cached_property
    def for_results(self) -> Notation:
        """The same habits, with longer fractions kept exact."""
        other = self.replacing(self._replace)
        other._longest_exact = _LONGEST_IN_RESULTS
        return other

    def run(self, value: Value) -> Term:
        """A distance: between two positions, or up to a general x."""
        return self.from_x.factored(value) if "x" in value.symbols() else self.expanded(value)

    def factored(self, value: Value) -> Term:
        """One fraction of factors, with any minus in front."""
        if (value, True) not in self._written:
            self._written[value, True] = self.over(value, None)
        return self._written[value, True]

    def expanded(self, value: Value) -> Term:
        """A sum of simple terms, as positions and polynomials in x are written."""
        if (value, False) not in self._written:
            self._written[value, False] = self.factored(value) if value.divisor else self._sum(value)
        return self._written[value, False]

    def in_x(self, value: Value) -> Term:
        """A function of x: factored while that stays short, else power by power."""
        powers = value.coefficients("x")
        if len(powers) < 2 or (self._is_tidy(value) and value.symbols() - {"x"}):
            return self.factored(value)
        parts = []
        for exponent, coefficient in powers.items():
            raised = Value.symbol("x") ** exponent
            if coefficient.is_monomial:
                parts.append(t.split_sign(self.factored(coefficient * raised)))
            else:
                sign, size = t.split_sign(self.factored(coefficient))
                parts.append((sign, t.times(size, self.factored(raised))))
        return t.Sum(tuple(parts))

    def _is_tidy(self, value: Value) -> bool:
        _, _, sums = value.factors()
        numbers = [number for part, _ in sums for number in part.terms.values()]
        return len(numbers) <= 8 and all(abs(number) < 10**5 for number in numbers)

    def approximate(self, value: Value, digits: int, unit: str = "", padded: bool = True) -> Term:
        """`value` with its numerical factor to `digits` significant figures."""
        value = numerically(value)
        number = value.factors()[0] if value else fmpq(0)
        size = rounded(number, digits, padded)
        size = t.Quantity(size, unit) if unit else size
        rest = self.factored(value / Value.of(number)) if value.symbols() else None
        sign, rest = t.split_sign(rest) if rest else (1, None)
        if isinstance(rest, t.Quotient):
            size = t.over(t.times(size, rest.numerator), rest.denominator)
        elif rest:
            size = t.Product((size, rest))
        return t.negative(size) if number * sign < 0 else size

    def signed(self, value: Value) -> tuple[int, Term]:
        """The sign that `value` is written with, and the rest of it."""
        return t.split_sign(self.factored(value))

    def over(self, value: Value, divisor: Term | None, unit: str = "") -> Term:
        """`value` factored, with `divisor` last below the line and `unit` beside its number."""
        if not value:
            return t.NOUGHT
        if isinstance(divisor, t.Symbol) and all(divisor.value.symbols() <= dict(one).keys() for one in value.terms):
            return self.over(value / divisor.value, None, unit)  # EI above and below would not cancel
        number, monomial, sums = value.factors()
        above, below = self._powers(monomial)
        groups: tuple[list[Term], list[Term]] = ([], [])
        for part, exponent in sorted(sums, key=lambda item: (item[0].size, repr(item[0]))):
            scale = self._leading_scale(part)
            number *= scale**exponent
            groups[exponent < 0].append(t.power(self._sum(part / Value.of(scale)), abs(exponent)))
        top, bottom = self._number(abs(number))
        top = t.Quantity(top, unit) if unit else top
        roots = [factor for factor in above if isinstance(factor, t.Call) and factor.argument.value.symbols()]
        above = [factor for factor in above if factor not in roots]
        size = t.over(t.times(top, *above, *groups[0], *roots), t.times(bottom, *below, *groups[1], divisor))
        return size if number > 0 else t.negative(size)

    def _leading_scale(self, part: Value) -> fmpq:
        """What to take out of a sum so that it is positive if it can be, and its numbers readable."""
        lead = part.terms[min(part.terms, key=self._term_order)]
        sign = self.signs.of(part) or (1 if lead > 0 else -1)
        largest = max(abs(number) for number in part.terms.values())
        if self.measured and largest > 10**7:
            return abs(lead) * sign
        return fmpq(sign)

    def _sum(self, value: Value) -> Term:
        ordered = sorted(value.terms, key=self._term_order)
        parts = [t.split_sign(self.factored(Value({term: value.terms[term]}))) for term in ordered]
        first = next((index for index, (sign, _) in enumerate(parts) if sign > 0), 0)
        if parts:
            parts.insert(0, parts.pop(first))
        return t.add_up(parts)

    def _term_order(self, monomial: Monomial) -> tuple[object, ...]:
        """Load by load, then falling powers of the first length, with rising powers of x."""
        named = [item for item in monomial if self._rank(item[0])[0] > 0 and item[0] != "x"]
        powers = [(self._rank(name), -power) for name, power in sorted(named, key=lambda i: self._rank(i[0]))]
        return dict(monomial).get("x", 0) * self._x_order, [*powers, ((99, ""), 0)], len(monomial), monomial

    def _rank(self, name: str) -> tuple[int, str]:
        if isinstance(name, Atom):
            return (0 if name.function == "sqrt" and not name.argument.symbols() else 9), name
        if name in ("pi", "x"):
            return (0, "~") if name == "pi" else (5, name)
        if name[0] in "EI" and name[1:2] in ("", "_") and name != "E_y":
            return 7, name
        if name in self.lengths:
            return 3 if name[0] in "Ll" else 4, name
        return 1, name

    def _powers(self, monomial: Monomial) -> tuple[list[Term], list[Term]]:
        powers = dict(monomial)
        for inertia in sorted(name for name in powers if name == "I" or name.startswith("I_")):
            apart = {"E", inertia} & self._replace.keys()
            if powers.get("E") == powers[inertia] and not apart:
                powers["E" + inertia] = powers.pop(inertia)
                del powers["E"]
        roots = [name for name in powers if isinstance(name, Atom) and name.function == "sqrt"]
        if len(roots) > 1:
            for root in roots:
                del powers[root]
            powers[Atom("sqrt", math.prod((root.argument for root in roots), start=ONE))] = 1
        sides: tuple[list[Term], list[Term]] = ([], [])
        for name in sorted(powers, key=lambda name: (8, name) if name[:2] == "EI" else self._rank(name)):
            sides[powers[name] < 0].append(t.power(self._symbol(name), abs(powers[name])))
        return sides

    def _symbol(self, name: str) -> Term:
        if isinstance(name, Atom):
            return t.Call(name.function, self.factored(name.argument))
        return self._replace.get(name) or t.Symbol(name)

    def _number(self, number: fmpq) -> tuple[Term, Term | None]:
        length = len(str(number))
        if (self.decimals and number.q != 1 or self.measured and length > 7) and is_short_decimal(number):
            return rounded(number, STEP_DIGITS), None
        if self.measured and length > self._longest_exact:
            self.has_rounded = True
            return rounded(number, STEP_DIGITS), None
        return t.integer(int(number.p)), t.integer(int(number.q))
