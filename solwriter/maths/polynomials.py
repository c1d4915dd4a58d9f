"""Sparse polynomials keyed by symbol names. FLINT does the cancelling and factoring.

Exponents may be negative, so the usual beam result, such as 5wL⁴/384EI, is a single term
and needs no common divisor at all.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from solwriter import limits
from solwriter.errors import LimitError

Monomial = tuple[tuple[str, int], ...]
Polynomial = dict[Monomial, fmpq]

UNIT: Polynomial = {(): fmpq(1)}
_WORTH_COUNTING = 50
_steps_left: ContextVar[list[int] | None] = ContextVar("steps_left", default=None)


@contextmanager
def algebra_budget(steps: int = limits.ALGEBRA_STEPS) -> Iterator[None]:
    """Count the work done inside, so that algebra which blows up is refused the same way on any machine."""
    token = _steps_left.set([steps])
    try:
        yield
    finally:
        _steps_left.reset(token)


def spend(steps: int, size: int = 0) -> None:
    left = _steps_left.get()
    if left is not None:
        left[0] -= steps
    if size > limits.POLYNOMIAL_TERMS or (left is not None and left[0] < 0):
        raise LimitError(
            "The algebra grows too large to write out in these symbols.",
            "Put numbers to the lengths and stiffnesses with 'given', or write them as multiples of one symbol.",
        )


@lru_cache(maxsize=1 << 15)
def monomial_product(left: Monomial, right: Monomial) -> Monomial:
    powers = dict(left)
    for name, power in right:
        powers[name] = powers.get(name, 0) + power
    return tuple(sorted(item for item in powers.items() if item[1]))


def monomial_power(monomial: Monomial, exponent: int) -> Monomial:
    return tuple((name, power * exponent) for name, power in monomial) if exponent else ()


def add(left: Polynomial, right: Polynomial) -> Polynomial:
    total = dict(left)
    for monomial, coefficient in right.items():
        if monomial not in total:
            total[monomial] = coefficient
        elif summed := total[monomial] + coefficient:
            total[monomial] = summed
        else:
            del total[monomial]
    return total


def multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) == 1:
        left, right = right, left
    if len(right) == 1:
        ((factor, scale),) = right.items()
        if len(left) > _WORTH_COUNTING:
            spend(len(left), len(left))
        return {monomial_product(monomial, factor): value * scale for monomial, value in left.items()}
    spend(len(left) * len(right))
    product: Polynomial = {}
    for first, first_scale in left.items():
        for second, second_scale in right.items():
            monomial = monomial_product(first, second)
            product[monomial] = product.get(monomial, 0) + first_scale * second_scale
        if len(product) > limits.POLYNOMIAL_TERMS:
            spend(0, len(product))
    return {monomial: value for monomial, value in product.items() if value}


def split_content(polynomial: Polynomial) -> tuple[Monomial, Polynomial]:
    """The monomial common to all terms, and what is left without it."""
    rows = [dict(monomial) for monomial in polynomial]
    names = sorted({name for row in rows for name in row})
    lowest = ((name, min(row.get(name, 0) for row in rows)) for name in names)
    content = tuple(item for item in lowest if item[1])
    return content, multiply(polynomial, {monomial_power(content, -1): fmpq(1)}) if content else polynomial


def cancel(numerator: Polynomial, denominator: Polynomial) -> tuple[Polynomial, Polynomial | None]:
    """The fraction in lowest terms: its denominator is monic, or None where a monomial was all there was."""
    if not numerator:
        return {}, None
    content: Monomial = ()
    if len(denominator) > 1:
        above, numerator = split_content(numerator)
        below, denominator = split_content(denominator)
        content = monomial_product(above, monomial_power(below, -1))
    if len(numerator) > 1 and len(denominator) > 1:
        names, (top, bottom) = _to_flint(numerator, denominator)
        common = top.gcd(bottom)
        if not common.is_constant():
            numerator, denominator = _from_flint(names, top / common), _from_flint(names, bottom / common)
    lead = max(denominator)
    scale = 1 / denominator[lead]
    if len(denominator) == 1:
        return multiply(numerator, {monomial_product(content, monomial_power(lead, -1)): scale}), None
    return multiply(numerator, {content: scale}), multiply(denominator, {(): scale})


def cofactors(left: Polynomial, right: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Each denominator without the divisor that the two share."""
    names, (first, second) = _to_flint(left, right)
    common = first.gcd(second)
    return _from_flint(names, first / common), _from_flint(names, second / common)


def factor(polynomial: Polynomial) -> tuple[fmpq, Monomial, list[tuple[Polynomial, int]]]:
    """A number, a monomial, and irreducible factors with whole coefficients and their powers."""
    if len(polynomial) == 1:
        ((monomial, number),) = polynomial.items()
        return number, monomial, []
    content, rest = split_content(polynomial)
    names, (converted,) = _to_flint(rest)
    number, factors = converted.factor()
    return number, content, [(_from_flint(names, part), int(power)) for part, power in factors]


def _to_flint(*polynomials: Polynomial) -> tuple[list[str], list[fmpq_mpoly]]:
    names = sorted({name for polynomial in polynomials for monomial in polynomial for name, _ in monomial})
    spend(sum(map(len, polynomials)) * 6, max(map(len, polynomials)))
    context = fmpq_mpoly_ctx.get(("v", len(names)), "lex")
    blank = dict.fromkeys(names, 0)
    return names, [
        context.from_dict({tuple((blank | dict(monomial)).values()): value for monomial, value in one.items()})
        for one in polynomials
    ]


def _from_flint(names: list[str], polynomial: fmpq_mpoly) -> Polynomial:
    return {
        tuple((name, int(power)) for name, power in zip(names, powers) if power): value
        for powers, value in polynomial.terms()
    }
