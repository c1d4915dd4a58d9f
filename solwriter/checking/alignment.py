"""Finds the step that a false line was meant to be, by matching the values of their terms."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from solwriter.checking.estimates import Estimate, close
from solwriter.checking.library import Step
from solwriter.checking.links import Link, Side
from solwriter.checking.reference import SAMPLES, Probe
from solwriter.maths.parser import Node

_MOST_TERMS = 150
_MOST_TRIED, _MOST_KEPT = 120, 40
_SAME_NAME = 1.0  # the worth of two terms that differ but name the same unknown
_MARGIN = 2.0  # the writer's own factors can make up for this much of a score
Factors = tuple[tuple[Node, int], ...]


@dataclass(frozen=True, eq=False)
class Piece:
    """One of the writer's terms. `sign` is the one typed before it, and `values` count it on the right side.

    `outer` holds the factors of the brackets that it stands in, and `turn` is their sign with its side's.
    """

    side: Side
    node: Node
    sign: int
    turn: int
    outer: Factors
    values: tuple[Estimate, ...] = ()
    has_definitions: bool = False

    def at(self, link: Link, probe: Probe) -> Estimate:
        evaluator, member, tree = link.evaluator(probe), self.side.member, self.side.tree
        found = evaluator.member(member, tree, self.node)
        for factor, power in self.outer:
            found = found.times(evaluator.member(member, tree, factor).raised(power))
        return found.scaled(self.sign * self.turn * (evaluator.size(member.unit) if member.unit else 1.0))


@dataclass
class Alignment:
    """The writer's line is `scales` times the step, but for the terms left over on each side."""

    step: Step
    probes: Sequence[Probe]
    scales: list[float]
    matched: list[tuple[Piece, int]]
    written: list[Piece]
    lacking: list[int]
    score: float = 0.0

    def meant(self, index: int) -> list[float]:
        """A term of the step, at the writer's scale."""
        return [self.step.estimates(probe)[index].value * scale for probe, scale in zip(self.probes, self.scales)]


def _is_sum(node: Node) -> bool:
    return node.kind == "group" and (
        _is_sum(node.parts[0]) or (node.parts[0].kind == "sum" and len(node.parts[0].parts) > 1)
    )


def _terms(node: Node, depth: int, turn: int, outer: Factors) -> Iterator[tuple[Node, int, int, Factors]]:
    """Depth 1 opens a bracket around a whole side; depth 2 opens those among its terms too."""
    parts = list(zip(node.parts, node.data)) if node.kind == "sum" else [(node, 1)]
    for part, sign in parts:
        factors = list(zip(part.parts, part.data)) if part.kind == "product" else [(part, 1)]
        sums = [one for one, power in factors if power > 0 and _is_sum(one)]
        opens = depth > 1 and (len(factors) == 1 or len(parts) == 1) or depth == 1 and len(parts) == 1
        if sums and opens:
            widest = max(sums, key=lambda one: one.end - one.start)
            others = tuple(pair for pair in factors if pair[0] is not widest)
            yield from _terms(widest.parts[0], depth, turn * sign, outer + others)
        else:
            yield part, sign, turn, outer


def probes_of(link: Link) -> list[Probe]:
    """On the last interval where the link fails."""
    failing = [probe for probe in link.probes if not link.residual(probe).is_zero] or link.probes
    return link.reference.probes(failing[-1].interval)


def _valued(piece: Piece, link: Link, probes: Sequence[Probe]) -> Piece:
    defined = link.reading.definitions
    has_definitions = bool(defined) and any(one.kind == "name" and one.data in defined for one in piece.node.walk())
    return replace(piece, values=tuple(piece.at(link, probe) for probe in probes), has_definitions=has_definitions)


def splits(link: Link) -> Iterator[list[Piece]]:
    """The link's terms that are not zero, for each way to open its brackets."""
    probes, seen = probes_of(link), set()
    for depth in range(3):
        terms = [
            (side, *term)
            for side, turn in ((link.left, -1), (link.right, 1))
            for term in _terms(side.tree.node, depth, turn * side.factor, ())
        ]
        if len(terms) not in seen and len(terms) <= _MOST_TERMS:
            seen.add(len(terms))
            pieces = [_valued(Piece(*term), link, probes) for term in terms]
            yield [piece for piece in pieces if not piece.values[0].is_zero]


def _suits(piece: Piece, term: Estimate) -> bool:
    """Either may have an unknown's value put in, but they cannot name different unknowns."""
    mine, theirs = piece.values[0].slopes.keys(), term.slopes.keys()
    return not mine or not theirs or piece.has_definitions or not mine.isdisjoint(theirs)


def _anchors(pieces: list[Piece], terms: dict[int, Estimate]) -> list[tuple[float, Piece, int]]:
    """A pair of terms for each of the commonest ratios between the two equations, and the score it promises."""
    ratios = sorted(
        (
            (
                math.copysign(math.log(abs(ratio)) + 1e3, ratio),
                piece.values[0].error / abs(piece.values[0].value),
                order,
                index,
            )
            for order, piece in enumerate(pieces)
            for index, term in terms.items()
            if _suits(piece, term) and (ratio := piece.values[0].value / term.value)
        )
    )
    clusters: list[list[tuple[float, float, int, int]]] = []
    for one in ratios:
        if clusters and one[0] - clusters[-1][-1][0] <= 1e-7 + one[1] + clusters[-1][-1][1]:
            clusters[-1].append(one)
        else:
            clusters.append([one])
    most = max(map(len, clusters), default=0)
    if most < max(len(pieces), len(terms)) / 4:
        return []
    likely = sorted((one for one in clusters if len(one) >= most - 1), key=len, reverse=True)[: 12 if most < 3 else 3]
    found, shared = [], _shared_names(pieces, terms.values())
    for cluster in likely:
        _, _, order, index = min(cluster, key=lambda ratio: ratio[1])
        count = min(len(cluster), len(pieces), len(terms))
        named = sum(bool(pieces[i].values[0].slopes and terms[j].slopes) for _, _, i, j in cluster)
        is_unscaled = close(abs(pieces[order].values[0].value), abs(terms[index].value))
        promise = (
            3.3 * count
            + 0.3 * (named + is_unscaled)
            - max(len(pieces), len(terms))
            - 0.3 * min(len(pieces), len(terms))
        )
        found.append((promise + _SAME_NAME * max(shared - named, 0), pieces[order], index))
    return found


def _equal(written: Sequence[Estimate], meant: Sequence[float], within: float) -> bool:
    return all(abs(one.value - value) <= one.error + within * abs(value) for one, value in zip(written, meant))


def _worth(piece: Piece, term: Estimate) -> float:
    """Terms that are equal count for most where they name the same unknown."""
    mine, theirs = piece.values[0].slopes.keys(), term.slopes.keys()
    if mine == theirs or (piece.has_definitions and theirs):
        return 2.3 if theirs else 2.0
    return 1.5 if mine else 1.0


def _shared_names(pieces: Iterable[Piece], terms: Iterable[Estimate]) -> int:
    mine = {frozenset(piece.values[0].slopes) for piece in pieces}
    return len(mine & {frozenset(term.slopes) for term in terms if term.slopes})


def _aligned(
    pieces: list[Piece], step: Step, probes: Sequence[Probe], anchor: Piece, index: int, live: list[int]
) -> Alignment:
    terms = step.estimates(probes[0])
    scales = [one.value / (step.estimates(probe)[index].value or math.inf) for one, probe in zip(anchor.values, probes)]
    found = Alignment(step, probes, scales, [], [], list(live))
    within = 1e-7 + anchor.values[0].error / abs(anchor.values[0].value)
    meant = {one: found.meant(one) for one in live}
    for piece in sorted(pieces, key=lambda piece: not piece.values[0].slopes):
        equal = [one for one in found.lacking if _equal(piece.values, meant[one], within) and _suits(piece, terms[one])]
        if equal:
            best = max(equal, key=lambda one: terms[one].slopes.keys() == piece.values[0].slopes.keys())
            found.lacking.remove(best)
            found.matched.append((piece, best))
            found.score += _worth(piece, terms[best])
        else:
            found.written.append(piece)
    found.written.sort(key=pieces.index)
    if 1 < len(found.written) < len(found.lacking) < 9:
        _match_merged(found, meant, within)
    found.score -= max(len(found.written), len(found.lacking)) + 0.3 * min(len(found.written), len(found.lacking))
    found.score += _SAME_NAME * _shared_names(found.written, (terms[one] for one in found.lacking))
    return found


def _match_merged(found: Alignment, meant: dict[int, list[float]], within: float) -> None:
    """A trapezoid is two of the step's terms in one."""
    for piece in list(found.written):
        for pair in combinations(found.lacking, 2):
            together = [meant[pair[0]][i] + meant[pair[1]][i] for i in range(SAMPLES)]
            if len(found.written) > 1 and _equal(piece.values, together, within):
                found.written.remove(piece)
                found.lacking = [one for one in found.lacking if one not in pair]
                found.score += 1.0
                break


def alignments(link: Link, steps: Sequence[Step]) -> list[Alignment]:
    """The best few."""
    probes, starts = probes_of(link), []
    for pieces in splits(link):
        for step in steps:
            live = step.live_terms(probes[0])
            if len(live) <= 2 * len(pieces) + 2 and len(pieces) <= 2 * len(live) + 2:
                starts += [(*anchor, pieces, step, live) for anchor in _anchors(pieces, live)]
    starts.sort(key=lambda start: -start[0])
    found: list[Alignment] = []
    for promise, anchor, index, pieces, step, live in starts[:_MOST_TRIED]:
        if found and promise < max(one.score for one in found) - _MARGIN:
            break
        found.append(_aligned(pieces, step, probes, anchor, index, list(live)))
    found.sort(key=lambda one: -one.score)
    return [one for one in found[:_MOST_KEPT] if one.score >= found[0].score - _MARGIN]
