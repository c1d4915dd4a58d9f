"""Explains a stated value that is false: its arrow, its unit, its power of ten or its arithmetic."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from solwriter.checking.alignment import splits
from solwriter.checking.claims import Claim
from solwriter.checking.diagnosis import Diagnosis, dimensions_differ, exact, signed_span
from solwriter.checking.estimates import close
from solwriter.checking.evaluation import Evaluator
from solwriter.checking.links import Link
from solwriter.checking.members import Member
from solwriter.checking.reference import Meaning, Probe
from solwriter.maths import terms as t
from solwriter.results import DIRECTIONS
from solwriter.writers.text import maths_text

_SPELLED_OUT = {"cw": "clockwise", "ccw": "counterclockwise"}
_OPPOSITES = {one: other for pair in DIRECTIONS.values() for one, other in (pair, pair[::-1])}


def is_plain(link: Link) -> bool:
    """Whether the right side is one value: no unknown in it, and not a sum of terms."""
    side, node = link.right, link.right.tree.node
    has_unknowns = link.value(side, link.probes[0]).slopes or link.reading.definitions.keys() & set(side.member.names)
    return not has_unknowns and not link.intervals and (node.kind != "sum" or len(node.parts) == 1)


def has_wrong_unit(link: Link) -> bool:
    """Whether a number's unit is not of the kind that its name measures."""
    member, meaning = link.right.member, link.reading.meanings.get(link.left.member.lone_name or "")
    if not member.unit or member.names or not meaning or meaning.dimension is None:
        return False
    return member.unit.dimension != meaning.dimension


def _ratios(link: Link) -> tuple[list[float], float]:
    """Written over true at each probe, and how closely that is known."""
    pairs = [(link.value(link.right, probe), link.value(link.left, probe)) for probe in link.probes]
    within = 1e-6 + sum(one.error / abs(one.value or 1) for one in pairs[0])
    return [written.value / true.value if true.value else 0.0 for written, true in pairs], within


def power_of_ten(link: Link) -> int:
    ratios, within = _ratios(link)
    tens = round(math.log10(abs(ratios[0]))) if ratios[0] else 0
    return abs(tens) if all(close(abs(ratio), 10.0**tens, within) for ratio in ratios) else 0


def _true_term(link: Link, subject: Meaning | None) -> t.Term | None:
    """The left side's value, in the form that the right side has."""
    problem, member, probe = link.reference.problem, link.right.member, link.probes[0]
    value = subject.exact if subject and link.left.member.lone_name else exact(link, link.left.tree.node)
    rigidity = problem.rigidity(0).base
    is_measured = problem.replacements or isinstance(rigidity, t.Alias) or member.unit or value is None
    if link.reference.is_numeric and not member.names and is_measured:
        number = link.value(link.left, probe).value / (link.evaluator(probe).size(member.unit) if member.unit else 1)
        digits = f"{abs(number):.4g}"
        size = t.Caption(t.Number(fmpq(0), digits).latex(), name=digits)
        return t.negative(size) if number < 0 else size
    if value is None:
        return None
    if isinstance(rigidity, t.Alias) and "E" in member.names:
        value = value * rigidity.value / t.Symbol(rigidity.name).value
    given = {name: one for name, one in problem.replacements.items() if name[0] not in "EI"}
    value = value if given.keys() & set(member.names) else value.subs(given)
    return problem.notation.factored(value * link.left.factor)


def _reversed(link: Link, subject: Meaning | None, arrows: Sequence[str]) -> tuple[str, str]:
    if arrows and (way := _OPPOSITES.get(arrows[0])):
        return "arrow", f"The size is right, but the arrow is wrong: the direction is {_SPELLED_OUT.get(way, way)}."
    message = "The size is right, but the sign is wrong."
    if subject and subject.quantity in DIRECTIONS:
        words = [_SPELLED_OUT.get(word, word) for word in DIRECTIONS[subject.quantity][:: subject.sign]]
        is_negative = link.value(link.left, link.probes[0]).value < 0
        message += f" Its direction is {words[is_negative]}, and {words[0]} is positive."
    return "sign", message


def of_value(link: Link, subject: Meaning | None, arrows: Sequence[str]) -> Diagnosis:
    member, expected = link.right.member, _true_term(link, subject)
    unit = member.text[link.right.tree.node.end : member.span[1]] if member.unit else ""
    shown = f": it is {maths_text(expected.latex(True))}{unit}" if expected else ""
    ratios, within = _ratios(link)
    pieces = next(splits(link), [])
    written, before = ([one for one in pieces if one.side is side] for side in (link.right, link.left))
    if has_wrong_unit(link) and subject and subject.dimension is not None:
        message = f"The dimensions are inconsistent: this is {subject.dimension.describe()}."
        return Diagnosis("dimensions", message, member.span)
    if all(close(ratio, -1.0, within) for ratio in ratios):
        kind, message = _reversed(link, subject, arrows)
    elif len(written) == 1 and dimensions_differ(link, written[0], before):
        kind, message = "dimensions", f"The dimensions are inconsistent{shown}."
    elif tens := power_of_ten(link):
        kind, message = "ten", f"The digits are right, but it is off by a power of ten ({10**tens}): check the units."
    else:
        kind, message = "value", f"This is not the value that the equations give{shown}."
    return Diagnosis(kind, message, member.span, expected)


def of_arithmetic(link: Link, subject: Meaning | None, arrows: Sequence[str]) -> Diagnosis:
    """For a member that is not what the one before it comes to. Terms that carry over unchanged are not blamed."""
    pieces = next(splits(link), [])
    before, after = ([piece for piece in pieces if piece.side is side] for side in (link.left, link.right))
    for piece in list(after):
        twins = [one for one in before if all(a.plus(b).is_zero for a, b in zip(one.values, piece.values))]
        if twins:
            before.remove(twins[0])
            after.remove(piece)
    found = of_value(link, subject, arrows)
    if len(before) == len(after) == 1 and len(pieces) > 3 and (value := exact(link, before[0].node)) is not None:
        expected = link.reference.problem.notation.factored(value * before[0].sign)
        found = Diagnosis("value", "", signed_span(after[0]), expected)
    if found.kind != "value":
        return found
    shown = f": what stands before comes to {maths_text(found.expected.latex(True))}" if found.expected else ""
    return replace(found, kind="arithmetic", message=f"The arithmetic is wrong{shown}.")


def misplaced_maximum(claim: Claim, position: Member) -> Diagnosis | None:
    """x may be measured from either end. Where several places tie, any position passes."""
    reference, letter = claim.reference, (claim.maximum or "").partition("_")[0]
    extreme = reference.extreme({"sigma": "M", "M": "M", "V": "V"}.get(letter, "y")) if letter else None
    if not extreme or not (winner := extreme.winner):
        return None
    size, peak = abs(reference.number(winner.value, 0)), reference.number(winner.position, 0)
    is_tied = sum(close(abs(reference.number(one.value, 0)), size) for one in extreme.candidates) > 1
    span = reference.position(reference.problem.last, 0)
    place = Evaluator(reference, claim.scope.reading(), Probe(0)).member(position, position.trees[0])
    if is_tied or any(abs(one - place.value) <= 2 * place.error + 1e-9 * span for one in (peak, span - peak)):
        return None
    expected = reference.problem.notation.factored(winner.position) if winner.exact else None
    return Diagnosis("value", "The maximum does not lie at this x.", position.span, expected)
