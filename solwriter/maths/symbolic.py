"""Hands exact values over to SymPy, which is imported only when a caller asks for one."""

from __future__ import annotations

import math

import sympy

from solwriter.maths.value import Atom, Value


def to_sympy(value: Value) -> sympy.Expr:
    """The factored expression, in positive symbols."""
    if not value:
        return sympy.Integer(0)
    number, monomial, sums = value.factors()
    factors = [_generator(name) ** power for name, power in monomial]
    factors += [sympy.Add(*map(to_sympy, part.monomials())) ** power for part, power in sums]
    return sympy.Rational(int(number.p), int(number.q)) * math.prod(factors, start=sympy.Integer(1))


def to_piecewise(pieces: list[tuple[Value, Value]]) -> sympy.Expr:
    """A function of x from (expression, right end) pairs."""
    x = _generator("x")
    conditions = [x <= to_sympy(end) for _, end in pieces[:-1]] + [True]
    return sympy.Piecewise(*((to_sympy(piece), until) for (piece, _), until in zip(pieces, conditions)))


def _generator(name: str) -> sympy.Expr:
    if isinstance(name, Atom):
        return getattr(sympy, name.function)(to_sympy(name.argument))
    return sympy.pi if name == "pi" else sympy.Symbol(name, positive=True)
