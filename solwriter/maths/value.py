"""`Value`: an exact ratio of polynomials in named symbols, always in lowest terms."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from flint import fmpq

from solwriter.maths import polynomials as poly
from solwriter.maths.polynomials import Monomial, Polynomial

ROOT_MARK = "√"  # sorts after every letter, so a monomial's last name tells whether it holds a root


class Atom(str):
    """The name of sin, cos or sqrt of a value. In arithmetic it behaves as one more symbol."""

    function: str
    argument: Value

    def __new__(cls, function: str, argument: Value) -> Atom:
        atom = super().__new__(cls, f"{ROOT_MARK if function == 'sqrt' else function}({argument!r})")
        atom.function, atom.argument = function, argument
        return atom

    def __reduce__(self) -> tuple[Any, ...]:
        return Atom, (self.function, self.argument)


class Value:
    """Immutable. `divisor` is None unless the denominator has more than one term."""

    __slots__ = ("_hash", "divisor", "terms")

    def __init__(self, terms: Polynomial, divisor: Polynomial | None = None) -> None:
        self.terms = terms
        self.divisor = divisor
        self._hash: int | None = None

    @staticmethod
    def of(number: Value | int | fmpq | Fraction) -> Value:
        if isinstance(number, Value):
            return number
        if isinstance(number, Fraction):
            number = fmpq(number.numerator, number.denominator)
        return Value({(): fmpq(number)} if number else {})

    @staticmethod
    def symbol(name: str) -> Value:
        return Value({((name, 1),): fmpq(1)})

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int):
            other = Value.of(other)
        return isinstance(other, Value) and self.terms == other.terms and self.divisor == other.divisor

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(frozenset((monomial, float(value)) for monomial, value in self.terms.items()))
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Value, (self.terms, self.divisor)

    def __repr__(self) -> str:
        def show(polynomial: Polynomial) -> str:
            return " + ".join(
                "*".join([str(polynomial[monomial]), *(f"{name}^{power}" for name, power in monomial)])
                for monomial in sorted(polynomial)
            )

        return f"({show(self.terms)})/({show(self.divisor)})" if self.divisor else show(self.terms) or "0"

    def __neg__(self) -> Value:
        return Value({monomial: -value for monomial, value in self.terms.items()}, self.divisor)

    def __add__(self, other: Value | int) -> Value:
        other = Value.of(other)
        if not other.terms or not self.terms:
            return self if self.terms else other
        if self.divisor == other.divisor:
            summed = poly.add(self.terms, other.terms)
            return Value(*poly.cancel(summed, self.divisor)) if self.divisor else Value(summed)
        mine, theirs = self.divisor or poly.UNIT, other.divisor or poly.UNIT
        only_mine, only_theirs = poly.cofactors(mine, theirs)
        summed = poly.add(poly.multiply(self.terms, only_theirs), poly.multiply(other.terms, only_mine))
        return Value(*poly.cancel(summed, poly.multiply(mine, only_theirs)))

    __radd__ = __add__

    def __sub__(self, other: Value | int) -> Value:
        return self + -other

    def __rsub__(self, other: int) -> Value:
        return -self + other

    def __mul__(self, other: Value | int) -> Value:
        if isinstance(other, int):
            scaled = {monomial: value * other for monomial, value in self.terms.items()}
            return Value(scaled, self.divisor) if other else ZERO
        if len(self.terms) == 1 == len(other.terms) and self.divisor is None and other.divisor is None:
            ((first, number),), ((second, scale),) = self.terms.items(), other.terms.items()
            single = Value({(monomial := poly.monomial_product(first, second)): number * scale})
            return single._with_simple_roots() if monomial and monomial[-1][0][0] == ROOT_MARK else single
        if not self.terms or not other.terms:
            return ZERO
        product = poly.multiply(self.terms, other.terms)
        if self.divisor is None and other.divisor is None:
            return Value(product)._with_simple_roots()
        divisor = poly.multiply(self.divisor or poly.UNIT, other.divisor or poly.UNIT)
        return Value(*poly.cancel(product, divisor))._with_simple_roots()

    __rmul__ = __mul__

    def __truediv__(self, other: Value | int) -> Value:
        if isinstance(other, int):
            return Value({monomial: value / other for monomial, value in self.terms.items()}, self.divisor)
        if not other.terms:
            raise ZeroDivisionError
        if other.is_monomial:
            ((monomial, number),) = other.terms.items()
            return self * Value({poly.monomial_power(monomial, -1): 1 / number})
        return self * Value(*poly.cancel(other.divisor or poly.UNIT, other.terms))

    def __pow__(self, exponent: int) -> Value:
        if exponent < 0:
            return ONE / self**-exponent
        if self.is_monomial and exponent > 1:
            ((monomial, number),) = self.terms.items()
            return Value({poly.monomial_power(monomial, exponent): number**exponent})._with_simple_roots()
        result = self if exponent else ONE
        for _ in range(exponent - 1):
            result = result * self
        return result

    def _with_simple_roots(self) -> Value:
        """Keep each square root to the first power and above the line."""
        for monomial in self.terms:
            if monomial and monomial[-1][0][0] == ROOT_MARK:
                break
        else:
            return self
        if all(power == 1 for term in self.terms for name, power in term if name[0] == ROOT_MARK):
            return self
        parts = []
        for monomial, number in self.terms.items():
            part = Value({tuple(item for item in monomial if item[0][0] != ROOT_MARK): number})
            for name, power in monomial:
                if isinstance(name, Atom) and name.function == "sqrt":
                    part = part * name.argument ** (power // 2) * Value.symbol(name) ** (power % 2)
            parts.append(part)
        return total(parts) / Value(self.divisor or poly.UNIT)

    @property
    def rational(self) -> fmpq | None:
        """The value as a fraction, if it holds no name."""
        if not self.terms:
            return fmpq(0)
        return self.terms.get(()) if len(self.terms) == 1 and self.divisor is None else None

    @property
    def is_monomial(self) -> bool:
        return len(self.terms) == 1 and self.divisor is None

    @property
    def size(self) -> int:
        return len(self.terms) + len(self.divisor or ())

    def generators(self) -> set[str]:
        """The symbols and atoms that stand in it."""
        return {name for part in (self.terms, self.divisor or ()) for term in part for name, _ in term}

    def symbols(self) -> set[str]:
        """The symbols that it depends on, also from inside atoms. π is not one."""
        found: set[str] = set()
        for name in self.generators():
            found |= name.argument.symbols() if isinstance(name, Atom) else {name}
        return found - {"pi"}

    def monomials(self) -> Iterator[Value]:
        """The terms of the numerator."""
        return (Value({monomial: number}) for monomial, number in self.terms.items())

    def coefficients(self, name: str) -> dict[int, Value]:
        """power → coefficient of `name`, which must not stand in the divisor."""
        groups: dict[int, Polynomial] = {}
        for monomial, number in self.terms.items():
            power = next((power for other, power in monomial if other == name), 0)
            groups.setdefault(power, {})[tuple(item for item in monomial if item[0] != name)] = number
        return {power: self.with_numerator(groups[power]) for power in sorted(groups)}

    def with_numerator(self, terms: Polynomial) -> Value:
        return Value(*poly.cancel(terms, self.divisor)) if self.divisor else Value(terms)

    def factors(self) -> tuple[fmpq, Monomial, list[tuple[Value, int]]]:
        """A number, a monomial, and irreducible sums with their powers (negative below the line)."""
        number, monomial, above = poly.factor(self.terms)
        sums = [(Value(part), power) for part, power in above]
        if self.divisor:
            scale, _, below = poly.factor(self.divisor)
            number /= scale
            sums += [(Value(part), -power) for part, power in below]
        return number, monomial, sums

    def subs(self, values: Mapping[str, Value]) -> Value:
        """The value with the named symbols replaced."""
        if not values:
            return self
        result = _substitute(self.terms, values)
        return result / _substitute(self.divisor, values) if self.divisor else result

    def evaluate(self, numbers: Mapping[str, float]) -> float:
        result = _evaluate(self.terms, numbers)
        return result / _evaluate(self.divisor, numbers) if self.divisor else result


ZERO = Value({})
ONE = Value.of(1)
PI = Value.symbol("pi")
X = Value.symbol("x")
FLOAT_FUNCTIONS: dict[str, Callable[[float], float]] = {"sin": math.sin, "cos": math.cos, "sqrt": math.sqrt}


def total(values: Iterable[Value]) -> Value:
    """The sum, cancelling once for each distinct divisor and not once for each addend."""
    groups: dict[Value | None, Polynomial] = {}
    for value in values:
        sums = groups.setdefault(Value(value.divisor) if value.divisor else None, {})
        for monomial, number in value.terms.items():
            sums[monomial] = sums[monomial] + number if monomial in sums else number
    result = ZERO
    for divisor, sums in groups.items():
        terms = {monomial: number for monomial, number in sums.items() if number}
        result = result + (Value(*poly.cancel(terms, divisor.terms)) if divisor else Value(terms))
    return result


def _substitute(polynomial: Polynomial, values: Mapping[str, Value]) -> Value:
    groups: dict[Monomial, Polynomial] = {}
    for monomial, number in polynomial.items():
        changed = tuple(item for item in monomial if item[0] in values or type(item[0]) is Atom)
        kept = tuple(item for item in monomial if item not in changed) if changed else monomial
        groups.setdefault(changed, {})[kept] = number
    parts = []
    for changed, rest in groups.items():
        part = Value(rest)
        for name, power in changed:
            part = part * (_replace_in_atom(name, values) if isinstance(name, Atom) else values[name]) ** power
        parts.append(part)
    return parts[0] if len(parts) == 1 else total(parts)


def _replace_in_atom(atom: Atom, values: Mapping[str, Value]) -> Value:
    from solwriter.maths.functions import EXACT_FUNCTIONS  # that module is built on this one

    if atom.argument.symbols().isdisjoint(values):
        return Value.symbol(atom)
    return EXACT_FUNCTIONS[atom.function](atom.argument.subs(values))


def _evaluate(polynomial: Polynomial, numbers: Mapping[str, float]) -> float:
    result = 0.0
    for monomial, number in polynomial.items():
        term = float(number)
        for name, power in monomial:
            if isinstance(name, Atom):
                term *= FLOAT_FUNCTIONS[name.function](name.argument.evaluate(numbers)) ** power
            else:
                term *= (math.pi if name == "pi" else numbers[name]) ** power
        result += term
    return result
