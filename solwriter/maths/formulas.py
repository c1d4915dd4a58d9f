"""Formulas held as text, such as `P a^3/(3 R)`, turned into terms with other terms put in."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from solwriter.maths import terms as t
from solwriter.maths.parser import Node
from solwriter.maths.reading import parse_maths
from solwriter.maths.terms import Term


@cache
def _parsed(formula: str) -> Node:
    return parse_maths(formula)


def fill(formula: str, terms: Mapping[str, Term]) -> Term:
    """The formula in its own shape, with `terms` in place of its letters."""

    def build(node: Node) -> Term:
        match node.kind:
            case "number":
                return t.integer(int(node.data.exact))
            case "name":
                return terms.get(node.data) or t.Symbol(node.data)
            case "group":
                return build(node.parts[0])
            case "sum":
                return t.Sum(tuple(zip(node.data, map(build, node.parts))))
            case "power":
                return t.Power(build(node.parts[0]), int(node.parts[1].data.exact))
        factors = list(zip(map(build, node.parts), node.data))
        slash = next((index for index, (_, power) in enumerate(factors) if power < 0), len(factors))
        above, below, after = factors[:slash], factors[slash : slash + 1], factors[slash + 1 :]
        fraction = t.over(_product(above), _product(below))
        return _product([(fraction, 1), *after])

    return build(_parsed(formula))


def _product(factors: list[tuple[Term, int]]) -> Term:
    """Unlike `times`, this keeps a 1 that was put in for a letter."""
    terms = tuple(term for term, _ in factors)
    return t.Product(terms) if len(terms) > 1 else t.times(*terms)
