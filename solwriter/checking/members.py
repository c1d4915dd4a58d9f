"""Parses the members of a statement: every way to read each, and how far its numbers may be rounded."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from solwriter.checking.reference import Reference
from solwriter.checking.statements import Span
from solwriter.errors import SolwriterError
from solwriter.maths.parser import Node, Parser
from solwriter.maths.scanning import Vocabulary
from solwriter.maths.units import Unit, match_unit

_MOST_READINGS = 12
_LONG = 1000  # characters, past which few readings are tried
_PLAIN_FRACTION = re.compile(r"(?<![\w^*.])\d+/\d$")
_WHOLE_TIMES_TEN = re.compile(r"\d\s*\*\s*10\^")
_DERIVATIVE = re.compile(r"⁄\{(?:d|\\partial)[^{}]{0,9}\}\{(?:d|\\partial)|\bd\w?\s*/\s*dx")


@dataclass(frozen=True, eq=False)
class Tree:
    """One reading. `note` says how a doubtful slash was taken; `roundings` is keyed by a number's start."""

    node: Node
    roundings: Mapping[int, float]
    note: tuple[Span, ...] = ()


@dataclass(frozen=True, eq=False)
class Member:
    """One side of an equals sign, in `text`. `unit` stands after all of it. With no `trees`, `fault` says why."""

    text: str
    span: Span
    trees: tuple[Tree, ...] = ()
    unit: Unit | None = None
    fault: str = ""

    @cached_property
    def nodes(self) -> list[Node]:
        return list(self.trees[0].node.walk()) if self.trees else []

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(node.data for node in self.nodes if node.kind == "name"))

    @property
    def lone_name(self) -> str | None:
        return str(self.nodes[0].data) if len(self.nodes) == 1 and self.nodes[0].kind == "name" else None

    @cached_property
    def open_names(self) -> frozenset[str]:
        """The names that no bar, integral or position binds x for."""
        return frozenset(_open_names(self.trees[0].node)) if self.trees else frozenset()

    def has(self, kind: str) -> bool:
        return any(node.kind == kind for node in self.nodes)

    @property
    def has_brackets(self) -> bool:
        """Singularity brackets, with or without a power."""
        return self.has("bracket") or "⟨" in self.text[slice(*self.span)]

    @cached_property
    def numbers(self) -> list[Node]:
        return [node for node, _ in _numbers(self.trees[0].node)] if self.trees else []


def _open_names(node: Node) -> Iterator[str]:
    if node.kind == "name":
        yield node.data
    for part in node.parts[node.kind in ("at", "between", "integral") :]:
        yield from _open_names(part)


def _numbers(node: Node, below: bool = False) -> Iterator[tuple[Node, bool]]:
    """Each number that is no exponent, and whether it stands below a line."""
    if node.kind == "number":
        yield node, below
    for index, part in enumerate(node.parts[:1] if node.kind in ("power", "bracket") else node.parts):
        yield from _numbers(part, below != (node.kind == "product" and node.data[index] < 0))


def _last_place(number: Fraction, significant: int) -> float:
    """The place of a whole number's last digit that counts: trailing zeros may be padding."""
    digits = str(number.numerator)
    return 10.0 ** (len(digits) - max(len(digits.rstrip("0")), min(significant, len(digits))))


def _is_fraction(numbers: list[tuple[Node, bool]]) -> bool:
    return len(numbers) == 2 and any(below and not node.data.decimal for node, below in numbers)


def _roundings(root: Node, reference: Reference) -> dict[int, float]:
    """A lone value must round correctly. In a substitution, the problem's data and plain fractions are exact."""
    numbers = list(_numbers(root))
    names = {node.data for node in root.walk() if node.kind == "name"}
    if len(numbers) == 1 and names <= reference.samples[0].keys() | {"pi"}:
        ((node, below),) = numbers
        if node.data.decimal:
            return {node.start: float(node.data.step) / 2}
        roundable = reference.is_numeric and node.data.exact and not below and all(n[0] in "EI" for n in names)
        return {node.start: _last_place(node.data.exact, 2) / 2} if roundable else {}
    found = {}
    fractions = [own for node in root.walk() if node.kind == "product" and _is_fraction(own := list(_numbers(node)))]
    exact_starts = {node.start for own in fractions for node, _ in own}
    for term in root.parts if root.kind == "sum" else [root]:
        own = list(_numbers(term))
        for node, below in own:
            exact, step = node.data.exact, node.data.step
            if any(float(f"{float(exact) * scale:.9g}") in reference.data for scale in (1, 1e3, 1e-3)):
                continue
            if node.data.decimal:
                is_plain = exact / step < 100 and ((exact * 4).denominator == 1 or step < 1e-4 and len(own) > 2)
                found[node.start] = 0.0 if is_plain else float(step) * 0.999
            elif reference.is_numeric and node.start not in exact_starts and exact >= (1000 if below else 13):
                found[node.start] = _last_place(exact, 3) / 2
    return found


def _closing_unit(text: str, span: Span, reference: Reference) -> tuple[Unit | None, int]:
    """A unit after the whole member, as in `640/3EI m`, and where the maths before it ends."""
    start, end = span
    for gap in list(re.compile(r"(?<=[^-+*/\s])\s+(?=[A-Za-z°])").finditer(text, start, end))[-3:]:
        found = match_unit(text[:end], gap.end())
        if found and found[1] >= end and not set(text[gap.end() : end].partition("^")[0]) <= reference.letters:
            return found[0], gap.start()
    return None, end


def _trees(text: str, span: Span, vocabulary: Vocabulary, reference: Reference) -> tuple[Tree, ...]:
    def parsed(choices: Mapping[int, int]) -> tuple[Tree, Parser]:
        parser = Parser(text, vocabulary, choices, *span)
        node = parser.parse()
        taken = tuple(
            (slash.start, slash.ends[min(choices.get(slash.start, 0), len(slash.ends) - 1)])
            for slash in parser.slashes
            if slash.start in choices or (slash.doubtful and _PLAIN_FRACTION.search(text, span[0], slash.start + 2))
        )
        return Tree(node, _roundings(node, reference), taken), parser

    first, parser = parsed({})
    others = [{slash.start: choice} for slash in parser.slashes for choice in range(1, len(slash.ends))]
    if len(parser.slashes) > 1:
        others[:0] = [{slash.start: choice for slash in parser.slashes} for choice in (1, 2)]
    trees = (first, *(parsed(choices)[0] for choices in others[: 2 if span[1] - span[0] > _LONG else _MOST_READINGS]))
    if vocabulary.times_ten and _WHOLE_TIMES_TEN.search(text, *span):
        # In w/24*10^4 the ten is likelier a length than a power of ten.
        apart = _trees(text, span, replace(vocabulary, times_ten=False), reference)
        return (*apart, *trees) if 10 in reference.data else (*trees, *apart)
    return trees


def read_member(text: str, span: Span, vocabulary: Vocabulary, reference: Reference) -> Member:
    if _DERIVATIVE.search(text, *span):
        return Member(text, span, fault="A derivative that is not worked out cannot be checked.")
    unit, end = _closing_unit(text, span, reference)
    try:
        trees = _trees(text, (span[0], end), vocabulary, reference)
        if unit and any(node.kind == "unit" for node in trees[0].node.walk()):
            return Member(text, span, _trees(text, span, vocabulary, reference))
        return Member(text, span, trees, unit)
    except SolwriterError as error:
        return Member(text, span, fault=f"{error.cause} {error.fix}".strip())
