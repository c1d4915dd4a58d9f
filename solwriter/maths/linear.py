"""Exact solution of equations that are linear in their unknowns."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from solwriter.maths.polynomials import Polynomial
from solwriter.maths.value import ONE, ZERO, Value, total

Row = dict[str, Value]
_CONSTANT = ""


class LinearSystem:
    """Takes equations one at a time and tells which of them say something new."""

    def __init__(self, unknowns: Collection[str]) -> None:
        self._unknowns = set(unknowns)
        self._rows: dict[str, Row] = {}
        self.consistent = True

    def add(self, residual: Value) -> bool:
        """Add `residual = 0`. False if the earlier equations imply it or contradict it."""
        row = self._split(residual)
        for pivot, other in self._rows.items():
            scale = row.pop(pivot, None)
            if scale is None:
                continue
            for name, coefficient in other.items():
                if entry := row.get(name, ZERO) + scale * coefficient:
                    row[name] = entry
                else:
                    row.pop(name, None)
        names = [name for name in row if name != _CONSTANT]
        if not names:
            self.consistent = self.consistent and not row
            return False
        pivot = min(names, key=lambda name: (row[name].size, name))
        scale = -ONE / row.pop(pivot)
        self._rows[pivot] = {name: coefficient * scale for name, coefficient in row.items()}
        return True

    def free(self) -> list[str]:
        """The unknowns that the equations leave open."""
        return sorted(self._unknowns - self._rows.keys())

    def solution(self) -> dict[str, Value]:
        """Each determined unknown, in terms of the free ones if there are any."""
        values = {_CONSTANT: ONE} | {name: Value.symbol(name) for name in self.free()}
        for pivot in reversed(self._rows):
            values[pivot] = total(scale * values[name] for name, scale in self._rows[pivot].items())
        return {pivot: values[pivot] for pivot in self._rows}

    def _split(self, residual: Value) -> Row:
        groups: dict[str, Polynomial] = {}
        for monomial, number in residual.terms.items():
            unknown = next((name for name, _ in monomial if name in self._unknowns), _CONSTANT)
            rest = tuple(item for item in monomial if item[0] != unknown)
            groups.setdefault(unknown, {})[rest] = number
        return {name: residual.with_numerator(terms) for name, terms in groups.items()}


def solve_linear(residuals: Iterable[Value], unknowns: Collection[str]) -> LinearSystem:
    system = LinearSystem(unknowns)
    for residual in residuals:
        system.add(residual)
    return system
