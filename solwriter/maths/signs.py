"""Proves signs from two facts: every symbol is positive, and the points stand in the order listed.

The linear inequalities bound a cone. Each symbol is rewritten as a positive mix of the cone's
edges; a polynomial whose coefficients then share one sign has that sign everywhere inside.
"""

from __future__ import annotations

import random
from collections.abc import Iterable
from itertools import product

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from solwriter.maths import polynomials as poly
from solwriter.maths.functions import numerically
from solwriter.maths.value import Atom, Value

_SCALE = ""  # stands for 1, so that numbers may mix with symbols in an inequality
_MOST_EDGES = 64
_POLYA_ROUNDS = 40
_POLYA_TERMS = 3000
Edge = dict[str, fmpq]


class Signs:
    """What is known of the symbols, built up with `assume_positive`."""

    def __init__(self) -> None:
        self._edges: list[Edge] = [{_SCALE: fmpq(1)}]
        self._bounds: list[Edge] = [{_SCALE: fmpq(1)}]
        self._names = {_SCALE}
        self._curved: list[Value] = []
        self._proved: dict[Value, int | None] = {}

    def assume_positive(self, value: Value) -> bool:
        """Take `value > 0` as a fact. False if that cannot be."""
        sign = self.of(value)
        if sign is not None:
            return sign > 0
        number, _, sums = value.factors()
        open_part = Value.of(1 if number > 0 else -1)
        for part, power in sums:
            open_part = open_part * (self.of(part) or part) ** (power % 2)
        open_part = numerically(open_part)
        linear = all(not term or (len(term) == 1 and term[0][1] == 1) for term in open_part.terms)
        if linear and len(self._edges) <= _MOST_EDGES:
            self._cut({term[0][0] if term else _SCALE: scale for term, scale in open_part.terms.items()})
        else:
            self._curved.append(open_part)
        self._proved.clear()
        return True

    def of(self, value: Value) -> int | None:
        """1, −1, 0, or None where the sign depends on the symbols or cannot be proved."""
        if not value:
            return 0
        if value.is_monomial and not any(isinstance(name, Atom) for name in value.generators()):
            return 1 if next(iter(value.terms.values())) > 0 else -1
        if value not in self._proved:
            self._proved[value] = self._of_product(value)
        return self._proved[value]

    def middle(self, symbols: Iterable[str]) -> dict[str, float]:
        """Typical values for those of `symbols` that the order of the points constrains."""
        point = self._mix([1 + 0.13 * (index % 3) for index in range(len(self._edges))])
        typical = dict.fromkeys(symbols, 1.0) | point
        return point if self._allows(typical) else self.sample(typical, random.Random(0), 2.0)

    def sample(self, symbols: Iterable[str], source: random.Random, spread: float) -> dict[str, float]:
        """Random values that obey the inequalities, up to `spread` times above or below 1."""
        point: dict[str, float] = {}
        for attempt in range(500):
            width = spread * (1 + attempt / 20)
            point = {name: width ** source.uniform(-1, 1) for name in sorted(symbols)}
            point |= self._mix([width ** source.uniform(-1, 1) for _ in self._edges])
            if self._allows(point):
                break
        return point

    def _allows(self, point: dict[str, float]) -> bool:
        try:
            return all(fact.evaluate(point) > 0 for fact in self._curved if fact.symbols() <= point.keys())
        except ValueError:
            return False

    def _mix(self, weights: list[float]) -> dict[str, float]:
        point = dict.fromkeys(sorted(self._names), 0.0)
        for weight, edge in zip(weights, self._edges):
            for name, share in edge.items():
                point[name] += weight * float(share)
        scale = point.pop(_SCALE)
        return {name: number / scale for name, number in point.items()}

    def _cut(self, bound: Edge) -> None:
        """One step of the double-description method."""
        for name in sorted(bound.keys() - self._names):
            self._names.add(name)
            self._edges.append({name: fmpq(1)})
            self._bounds.append({name: fmpq(1)})
        heights = [_dot(bound, edge) for edge in self._edges]
        tight = [{i for i, other in enumerate(self._bounds) if not _dot(other, edge)} for edge in self._edges]
        edges = [edge for edge, height in zip(self._edges, heights) if height >= 0]
        above = [i for i, height in enumerate(heights) if height > 0]
        below = [i for i, height in enumerate(heights) if height < 0]
        for i, j in product(above, below):
            if sum(tight[i] & tight[j] <= other for other in tight) == 2:
                first, second = self._edges[i], self._edges[j]
                mixed = {
                    name: heights[i] * second.get(name, 0) - heights[j] * first.get(name, 0)
                    for name in sorted(first.keys() | second.keys())
                }
                largest = max(mixed.values())
                edges.append({name: share / largest for name, share in mixed.items()})
        self._edges = edges
        self._bounds.append(bound)

    def _of_product(self, value: Value) -> int | None:
        if not value.symbols():
            number = value.evaluate({})
            return (number > 0) - (number < 0)
        scale, monomial, sums = value.factors()
        sign = 1 if scale > 0 else -1
        for part, power in [*((Value.symbol(name), power) for name, power in monomial), *sums]:
            if power % 2:
                found = self._of_factor(part)
                if found is None:
                    return None
                sign *= found
        return sign

    def _of_factor(self, factor: Value) -> int | None:
        factor = numerically(factor)
        for fact in self._curved:
            if ratio := (factor / fact).rational:
                return 1 if ratio > 0 else -1
        if any(isinstance(name, Atom) and name.function != "sqrt" for name in factor.generators()):
            return None
        if (sign := _shared_sign(factor.terms.values())) is not None:
            return sign
        if any(isinstance(name, Atom) for name in factor.generators()):
            return None
        # Symbols that no inequality ties are free to take any size, so each of their coefficients is
        # first tried alone. That keeps the polynomials small.
        groups: dict[poly.Monomial, poly.Polynomial] = {}
        for monomial, number in factor.terms.items():
            free = tuple(item for item in monomial if item[0] not in self._names)
            groups.setdefault(free, {})[tuple(item for item in monomial if item not in free)] = number
        signs = {self._in_cone(Value(group)) for group in groups.values()}
        return signs.pop() if len(signs) == 1 else self._in_cone(factor)

    def _in_cone(self, factor: Value) -> int | None:
        source = random.Random(0)
        names = sorted(factor.symbols())
        if len({factor.evaluate(self.sample(names, source, 30.0)) > 0 for _ in range(8)}) > 1:
            return None
        edges = self._edges + [{name: fmpq(1)} for name in names if name not in self._names]
        degree = max(sum(power for _, power in monomial) for monomial in factor.terms)
        edges = [edge for edge in edges if any(edge.get(name) for name in [*names, _SCALE])]
        if len(edges) > 8 and degree > 3:
            return None
        context = fmpq_mpoly_ctx.get(("t", len(edges)), "lex")
        zero = context.from_dict({})
        mixes = {
            name: sum((weight * edge.get(name, 0) for weight, edge in zip(context.gens(), edges)), zero)
            for name in [*names, _SCALE]
        }
        rewritten = zero
        for monomial, number in factor.terms.items():
            term = mixes[_SCALE] ** (degree - sum(power for _, power in monomial)) * number
            for name, power in monomial:
                term *= mixes[name] ** power
            rewritten += term
        return _polya_sign(rewritten)


def _polya_sign(polynomial: fmpq_mpoly) -> int | None:
    """A positive form times a high enough power of a positive sum has only positive coefficients."""
    used = [weight for weight, degree in zip(polynomial.context().gens(), polynomial.degrees()) if degree > 0]
    multiplier = sum(used, polynomial.context().from_dict({}))
    for _ in range(_POLYA_ROUNDS):
        sign = _shared_sign(polynomial.coeffs())
        if sign is not None or len(polynomial) > _POLYA_TERMS:
            return sign
        polynomial *= multiplier
    return None


def _shared_sign(numbers: Iterable[fmpq]) -> int | None:
    signs = {1 if number > 0 else -1 for number in numbers}
    return signs.pop() if len(signs) == 1 else None


def _dot(bound: Edge, edge: Edge) -> fmpq:
    return sum((scale * edge[name] for name, scale in bound.items() if name in edge), fmpq(0))
