"""Terms: small immutable trees that keep the shape of a substitution and know its value.

`latex` and `python` print the same tree, so what is printed is what was computed.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq

from solwriter.maths import names
from solwriter.maths.functions import EXACT_FUNCTIONS
from solwriter.maths.value import ONE, Value, total

# How tightly a term holds together, to decide where it needs parentheses.
SUM, QUOTIENT, PRODUCT, POWER, ATOM = range(5)


class Term:
    """Base of the trees. `inline` prints fractions with a slash, as inside a sentence or a numerator."""

    binding = ATOM

    @property
    def value(self) -> Value:
        # cached_property takes a lock at each first use, which shows in a long solution.
        known = self.__dict__
        if "_value" not in known:
            known["_value"] = self.evaluate()
        return known["_value"]

    def evaluate(self) -> Value:
        raise NotImplementedError

    def latex(self, inline: bool = False) -> str:
        raise NotImplementedError

    def python(self) -> str:
        raise NotImplementedError


@dataclass(frozen=True)
class Number(Term):
    """A whole number or a decimal, never negative. `digits` may be rounded; `exact` never is."""

    exact: fmpq
    digits: str

    @property
    def binding(self) -> int:  # type: ignore[override]
        return QUOTIENT if "e" in self.digits else ATOM

    @property
    def is_rounded(self) -> bool:
        return Fraction(self.digits).as_integer_ratio() != (self.exact.p, self.exact.q)

    def evaluate(self) -> Value:
        return Value.of(self.exact)

    def latex(self, inline: bool = False) -> str:
        mantissa, _, exponent = self.digits.partition("e")
        return rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else mantissa

    def python(self) -> str:
        return str(self.exact) if self.exact.q == 1 else f"({self.exact})"


@dataclass(frozen=True)
class Symbol(Term):
    name: str

    @property
    def binding(self) -> int:  # type: ignore[override]
        return PRODUCT if names.is_rigidity(self.name) else ATOM

    def evaluate(self) -> Value:
        if names.is_rigidity(self.name):
            return Value.symbol("E") * Value.symbol(self.name[1:])
        return Value.symbol(self.name)

    def latex(self, inline: bool = False) -> str:
        return names.latex(self.name)

    def python(self) -> str:
        return names.python(self.name)


@dataclass(frozen=True)
class Alias(Term):
    """A short name, such as EI, printed in place of a long number."""

    name: str
    meaning: Term

    def evaluate(self) -> Value:
        return self.meaning.value

    def latex(self, inline: bool = False) -> str:
        return names.latex(self.name)

    def python(self) -> str:
        return _python_operand(self.meaning, ATOM)


@dataclass(frozen=True)
class Sum(Term):
    """Signed terms in the order printed. One term alone makes a negative."""

    parts: tuple[tuple[int, Term], ...]
    binding = SUM

    def evaluate(self) -> Value:
        return total(term.value if sign > 0 else -term.value for sign, term in self.parts)

    def latex(self, inline: bool = False) -> str:
        return " ".join(signed_latex(self.parts, inline))

    def python(self) -> str:
        return "".join(signed_python(sign, term) for sign, term in self.parts).removeprefix("+")


@dataclass(frozen=True)
class Product(Term):
    """Factors side by side, or with centred dots between them."""

    factors: tuple[Term, ...]
    dots: bool = False

    @property
    def binding(self) -> int:  # type: ignore[override]
        return QUOTIENT if self.dots or isinstance(self.factors[0], Quotient) else PRODUCT

    def evaluate(self) -> Value:
        result = self.factors[0].value
        for factor in self.factors[1:]:
            result = result * factor.value
        return result

    def latex(self, inline: bool = False) -> str:
        if self.dots:
            return r" \cdot ".join(_latex_operand(factor, QUOTIENT, inline) for factor in self.factors)
        text = _latex_operand(self.factors[0], PRODUCT if inline else QUOTIENT, inline)
        for factor in self.factors[1:]:
            printed = _latex_operand(factor, PRODUCT, inline)
            if printed[0].isdigit():
                printed = f"({printed})"
            text += " " + printed if printed[0].isalpha() and _ENDS_IN_NAME.search(text) else printed
        return text

    def python(self) -> str:
        first, *rest = self.factors
        return "*".join([_python_operand(first, QUOTIENT), *(_python_operand(one, PRODUCT) for one in rest)])


@dataclass(frozen=True)
class Quotient(Term):
    numerator: Term
    denominator: Term
    binding = QUOTIENT

    def evaluate(self) -> Value:
        return self.numerator.value / self.denominator.value

    def latex(self, inline: bool = False) -> str:
        if not inline:
            return rf"\frac{{{self.numerator.latex(True)}}}{{{self.denominator.latex(True)}}}"
        below = self.denominator.latex(True)
        if self.denominator.binding < PRODUCT or ("(" in below and self.denominator.binding == PRODUCT):
            below = fenced(below)
        return f"{_latex_operand(self.numerator, PRODUCT, True)}/{below}"

    def python(self) -> str:
        below = self.denominator.python()
        bare = self.denominator.binding >= POWER or below.isidentifier()
        return f"{_python_operand(self.numerator, QUOTIENT)}/{below if bare else f'({below})'}"


@dataclass(frozen=True)
class Power(Term):
    base: Term
    exponent: int
    binding = POWER

    def evaluate(self) -> Value:
        return self.base.value**self.exponent

    def latex(self, inline: bool = False) -> str:
        base = _latex_operand(self.base, ATOM, inline)
        if isinstance(self.base, Alias) or (isinstance(self.base, Symbol) and "^" in base):
            base = f"({base})"
        return f"{base}^{names.braced(str(self.exponent))}"

    def python(self) -> str:
        base = _python_operand(self.base, ATOM)
        return f"({base})**{self.exponent}" if base == "EI" else f"{base}**{self.exponent}"


@dataclass(frozen=True)
class Group(Term):
    """Parentheses that are printed whether or not they are needed."""

    inner: Term

    def evaluate(self) -> Value:
        return self.inner.value

    def latex(self, inline: bool = False) -> str:
        return fenced(self.inner.latex(inline))

    def python(self) -> str:
        return f"({self.inner.python()})"


@dataclass(frozen=True)
class Call(Term):
    function: str
    argument: Term

    def evaluate(self) -> Value:
        return EXACT_FUNCTIONS[self.function](self.argument.value)

    def latex(self, inline: bool = False) -> str:
        inner = self.argument.latex(inline)
        return rf"\sqrt{{{inner}}}" if self.function == "sqrt" else rf"\{self.function}{fenced(inner)}"

    def python(self) -> str:
        return f"{self.function}({self.argument.python()})"


@dataclass(frozen=True)
class Bracket(Term):
    """The singularity function ⟨x − start⟩ⁿ. Its value is the one it takes to the right of `start`."""

    start: Term
    exponent: int
    variable: Term = Symbol("x")
    binding = POWER

    @property
    def _inside(self) -> Term:
        return difference(self.variable, self.start) if self.start.value else self.variable

    def evaluate(self) -> Value:
        return self._inside.value**self.exponent if self.exponent >= 0 else Value.of(0)

    def latex(self, inline: bool = False) -> str:
        return rf"\langle {self._inside.latex(True)} \rangle^{names.braced(str(self.exponent))}"

    def python(self) -> str:
        return f"SingularityFunction({self.variable.python()},{self.start.python()},{self.exponent})"


@dataclass(frozen=True)
class Quantity(Term):
    """A number with its unit, in a substitution."""

    amount: Term
    unit: str
    binding = SUM

    def evaluate(self) -> Value:
        return self.amount.value

    def latex(self, inline: bool = False) -> str:
        return self.amount.latex(inline) + names.unit_latex(self.unit)

    def python(self) -> str:
        return self.amount.python()


@dataclass(frozen=True)
class Caption(Term):
    """Notation that names a quantity without computing it, such as y|ₓ₌L or y′. `pattern` takes its terms."""

    pattern: str
    terms: tuple[Term, ...] = ()
    name: str = ""

    def evaluate(self) -> Value:
        return Value.of(0)

    def latex(self, inline: bool = False) -> str:
        return self.pattern % tuple(term.latex(True) for term in self.terms)

    def python(self) -> str:
        return self.name


@dataclass(frozen=True)
class Integral(Term):
    """∫ integrand dx between two limits, or with `done` the antiderivative in brackets before them."""

    integrand: Term
    start: Term
    end: Term
    done: bool = False

    def latex(self, inline: bool = False) -> str:
        bounds = f"_{{{self.start.latex(True)}}}^{{{self.end.latex(True)}}}"
        if self.done:
            return rf"\left[{self.integrand.latex(inline)}\right]{bounds}"
        return rf"\int{bounds} {_latex_operand(self.integrand, QUOTIENT, inline)}\,dx"


_ENDS_IN_NAME = re.compile(r"(\\[A-Za-z]+|[_^]\w)$")


def integer(number: int) -> Term:
    return Number(fmpq(number), str(number))


NOUGHT = integer(0)


def times(*factors: Term | None, dots: bool = False) -> Term:
    """The product, leaving out factors that are absent or a plain 1."""
    kept = tuple(one for one in factors if one and not (isinstance(one, Number) and one.value == ONE))
    return Product(kept, dots) if len(kept) > 1 else kept[0] if kept else integer(1)


def over(numerator: Term, denominator: Term) -> Term:
    plain_one = isinstance(denominator, Number) and denominator.value == ONE
    return numerator if plain_one else Quotient(numerator, denominator)


def power(base: Term, exponent: int) -> Term:
    return base if exponent == 1 else Power(base, exponent)


def difference(left: Term, right: Term) -> Term:
    return Sum(((1, left), (-1, right)))


def negative(term: Term) -> Term:
    return Sum(((-1, term),))


def add_up(parts: Iterable[tuple[int, Term]]) -> Term:
    kept = tuple((sign, term) for sign, term in parts if term.value)
    if len(kept) == 1 and kept[0][0] > 0:
        return kept[0][1]
    return Sum(kept) if kept else NOUGHT


def split_sign(term: Term) -> tuple[int, Term]:
    """A term's leading minus, taken off."""
    return term.parts[0] if isinstance(term, Sum) and len(term.parts) == 1 else (1, term)


def signed_latex(parts: Iterable[tuple[int, Term]], inline: bool = False) -> list[str]:
    """Each term led by its sign; the first has no plus."""
    printed: list[str] = []
    for sign, term in parts:
        bare = term.binding > SUM or isinstance(term, Quantity) or (sign > 0 and not printed)
        body = term.latex(inline) if bare else fenced(term.latex(inline))
        if printed:
            printed.append(f"{'+' if sign > 0 else '-'} {body}")
        else:
            printed.append(body if sign > 0 else f"-{body}")
    return printed


def signed_python(sign: int, term: Term) -> str:
    return ("+" if sign > 0 else "-") + _python_operand(term, QUOTIENT)


def fenced(latex: str) -> str:
    """In parentheses, or in square brackets where parentheses stand inside."""
    left, right = "[]" if "(" in latex and "[" not in latex else "()"
    return rf"\left{left}{latex}\right{right}" if r"\frac" in latex else f"{left}{latex}{right}"


def _latex_operand(term: Term, binding: int, inline: bool) -> str:
    return term.latex(inline) if term.binding >= binding else fenced(term.latex(inline))


def _python_operand(term: Term, binding: int) -> str:
    text = term.python()
    return text if term.binding >= binding or text.isidentifier() else f"({text})"
