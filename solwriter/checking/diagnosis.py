"""Explains a false link: the wrong term, the right one, and the likely slip."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from flint import fmpq

from solwriter.checking.alignment import Alignment, Piece, alignments, probes_of, splits
from solwriter.checking.estimates import close
from solwriter.checking.evaluation import Scale, UnreadableError
from solwriter.checking.library import Library, Step
from solwriter.checking.links import Link, Side
from solwriter.checking.reference import Meaning
from solwriter.checking.slips import Comparison, Slip, sentence, simple_ratio
from solwriter.checking.statements import Span
from solwriter.errors import SolwriterError
from solwriter.maths import terms as t
from solwriter.maths.parser import Node
from solwriter.maths.reading import exact_value
from solwriter.maths.value import ONE, Value
from solwriter.results import DIRECTIONS
from solwriter.writers.text import maths_text

_WORDS = {"up": "up", "down": "down", "cw": "clockwise", "ccw": "counterclockwise"}
_OPPOSITES = {one: other for pair in DIRECTIONS.values() for one, other in (pair, pair[::-1])}
_LIKELY_RATIOS = {-1: 3, 0: 2, 2: 1, 3: 1, 1 / 2: 1, 1 / 3: 1, 2 / 3: 1, 3 / 2: 1}


@dataclass(frozen=True)
class Diagnosis:
    """`span` is the wrong term, in the passage's respelled text. `confidence` grows with the terms that match."""

    kind: str
    message: str
    span: Span | None = None
    expected: t.Term | None = None
    step: Step | None = None
    confidence: float = 0.0
    is_sure: bool = False


def exact(link: Link, node: Node) -> Value | None:
    """A node's true value, where it has only symbols, unknowns and numbers."""
    problem = link.reference.problem
    meanings = {name: one.exact for name, one in link.reading.meanings.items()}
    with suppress(SolwriterError, ZeroDivisionError):
        value = exact_value(node).subs(meanings)
        for one in problem.rigidities:
            if isinstance(one.base, t.Alias) and one.base.name[1:] not in problem.symbols:
                value = value.subs({one.base.name[1:]: one.base.value / Value.symbol("E")})
        if value.symbols() <= problem.symbols.keys() | {"x"}:
            return value
    return None


def _signed_span(piece: Piece) -> Span:
    before = re.search(r"[-+]\s*$", piece.side.member.text[piece.side.member.span[0] : piece.node.start])
    return piece.node.start - (len(before[0]) if before else 0), piece.node.end


def _scale(link: Link, found: Alignment, piece: Piece | None) -> Value:
    """What to multiply the step's term by, so that it can stand where the writer's does."""
    scales, turn = list(found.scales), piece.turn if piece else 1
    if piece:
        inner = replace(
            piece, outer=(), side=replace(piece.side, member=replace(piece.side.member, unit=None))
        )
        scales = [
            s * inner.at(link, p).value / v.value for s, p, v in zip(scales, found.probes, piece.values)
        ]
    for unit in dict.fromkeys([ONE, *(one.value for one in link.reference.problem.rigidities)]):
        for factor in (unit, ONE / unit):
            numbers = [link.reference.number(factor, probe.sample) for probe in found.probes]
            within = 3e-3 if link.is_rounded else 1e-7
            if ratio := simple_ratio([scale / number for scale, number in zip(scales, numbers)], within):
                return factor * Value.of(ratio) * turn
    for anchor, index in found.matched:
        written, meant = exact(link, anchor.node), found.step.addends[index].value.subs(found.step.known)
        if written and meant and anchor.outer == (piece.outer if piece else ()):
            return written / meant * anchor.sign * anchor.turn * turn
    return ONE * turn * (1 if scales[0] > 0 else -1)


def _right_term(link: Link, found: Alignment, index: int, piece: Piece | None) -> tuple[int, t.Term]:
    """The step's term at the writer's scale, with the sign that it should have there."""
    addend, library = found.step.addends[index], found.step.library
    sign, size = link.reference.problem.notation.signed(_scale(link, found, piece))
    for name in addend.value.symbols() & link.reading.meanings.keys() & found.step.known.keys():
        sign *= library.own(name, found.step.known).sign * link.reading.meanings[name].sign
    if size.value == ONE:
        return sign * addend.sign, addend.term
    return link.reference.problem.notation.signed(size.value * addend.value * sign)


def _dimensions_differ(link: Link, piece: Piece, others: Sequence[Piece]) -> bool:
    """Whether one term changes unlike the rest when the units change."""
    problem = link.reference.problem
    is_symbolic = all(one.symbols() for one in link.reference.distances) and all(problem.symbols.values())
    if not others or not is_symbolic or problem.replacements or link.reading.definitions:
        return False
    rescaled, probe = link.with_reading(scale=Scale(2.0, 3.0)), probes_of(link)[0]
    mine, *theirs = (one.at(rescaled, probe).value / one.values[0].value for one in (piece, *others))
    return all(close(one, theirs[0]) for one in theirs) and not close(mine, theirs[0])


def _changed(link: Link, found: Alignment, piece: Piece, index: int, slip: Slip) -> Diagnosis:
    sign, term = _right_term(link, found, index, piece)
    message, span = slip.message, (piece.node.start, piece.node.end)
    if slip.kind != "sign" and sign != piece.sign:
        sign, term = link.reference.problem.notation.signed(term.value * sign)
    if slip.kind == "sign" or sign != piece.sign:
        span, term = _signed_span(piece), t.Sum(((sign, term),))
    if _dimensions_differ(link, piece, [one for one, _ in found.matched]):
        message += " Its dimensions differ from those of the other terms."
    return Diagnosis(slip.kind, message, span, term)


def _has_not_begun(link: Link, found: Alignment, piece: Piece) -> Slip | None:
    for index, addend in enumerate(found.step.addends):
        origin = addend.origin
        if origin and origin.role == "pending" and origin.distance:
            if origin.power in Comparison(link, found, piece, index).exponents_of(origin.distance):
                state = "ended" if origin.sense == "end" else "begun"
                return Slip(
                    "extra",
                    f"{sentence(origin.what)} is zero here: that load has not {state} at this x.",
                    2.0,
                )
    return None


def _missing(link: Link, found: Alignment) -> Diagnosis:
    origins = [found.step.addends[index].origin for index in found.lacking]
    terms = t.Sum(tuple(_right_term(link, found, index, None) for index in found.lacking))
    what = (
        origins[0].what.rstrip(",").replace("theta_", "θ_") if origins[0] else maths_text(terms.latex(True))
    )
    count = len(origins)
    message = f"A term is missing: {what}." if count == 1 else f"{count} terms are missing, such as {what}."
    if any(origin and origin.sense == "end" for origin in origins):
        message += " A distributed load that stops needs the term that ends it."
    return Diagnosis("missing", message, None, terms)


class _Suspect(NamedTuple):
    """The writer's term and the step's that differ, where there are such, and how plain that slip is."""

    evidence: float
    piece: Piece | None
    index: int | None
    slip: Slip


def _suspect(link: Link, found: Alignment, carried: Sequence[float]) -> _Suspect:
    if not found.written:
        return _Suspect(0.85 if len(found.lacking) == 1 else 0.5, None, None, Slip("missing", "", 0.0))
    if not found.lacking:
        slip = _has_not_begun(link, found, found.written[0])
        slip = slip or Slip("extra", "This term is extra: the equation holds without it.", 0.9)
        return _Suspect(slip.evidence, found.written[0], None, slip)
    terms, suspects = found.step.estimates(found.probes[0]), []
    for piece in found.written[:3]:
        for index in found.lacking[:4]:
            comparison = Comparison(link, found, piece, index)
            slip, names = comparison.slip(), (piece.values[0].slopes.keys(), terms[index].slopes.keys())
            is_alike = names[0] == names[1] or piece.has_definitions
            evidence = slip.evidence + (0.5 if is_alike else -2.0 if all(names) else -0.5)
            if piece.node.kind in ("name", "at"):
                evidence -= 0.3 if slip.kind == "sign" else 1.5
            if len(found.written) > 1 and any(
                close(comparison.ratios[0], one, comparison.within) for one in carried
            ):
                evidence -= 3
            suspects.append(_Suspect(evidence, piece, index, slip))
    return max(suspects, key=lambda one: one.evidence)


def _diagnosis(link: Link, found: Alignment, suspect: _Suspect) -> Diagnosis:
    _, piece, index, slip = suspect
    if piece is None:
        return _missing(link, found)
    if index is None:
        return Diagnosis("extra", slip.message, (piece.node.start, piece.node.end), t.NOUGHT)
    diagnosis = _changed(link, found, piece, index, slip)
    if len(found.written) > 1:
        return replace(
            diagnosis, message=f"{diagnosis.message} Other terms of the line differ from ours too."
        )
    return diagnosis


def _label_bonus(label: str, step: Step) -> float:
    lead = step.equation.lead
    about, conjugate = getattr(lead, "about", None), getattr(lead, "conjugate", False)
    if "Σ" not in label or about is None:
        return 0.0
    wanted = rf"Σ\s*M_?\{{?{re.escape(about)}(?![A-Z])" if about else r"Σ\s*[FV]"
    return 0.8 * bool(re.search(wanted, label)) + 0.2 * (conjugate == bool(re.search(r"\^\{?c", label)))


def by_alignment(link: Link, library: Library, label: str, carried: Sequence[float]) -> Diagnosis | None:
    """`carried` holds the ratios of the writer's earlier wrong values to the true ones."""
    names = {*link.left.member.names, *link.right.member.names} - link.reference.samples[0].keys()
    options = []
    for found in alignments(link, library.steps(probes_of(link)[0].interval)):
        matched, left_over = len(found.matched), max(len(found.written), len(found.lacking))
        if not left_over:
            return None
        suspect = _suspect(link, found, carried)
        is_unscaled = all(close(abs(scale), 1.0, 1e-3) for scale in found.scales)
        hints = 0.7 * is_unscaled + _label_bonus(label, found.step) + 0.3 * (names <= found.step.names)
        if suspect.evidence > (0.8 if matched == left_over == 1 else 1.4) or matched > left_over:
            is_sure = left_over == 1 and (matched > 2 or (matched == 2 and suspect.evidence > 1.4))
            options.append((found.score + 1.3 * suspect.evidence + hints, is_sure, found, suspect))
    if not options:
        return None
    confidence, is_sure, found, suspect = max(options, key=lambda option: option[0])
    return replace(_diagnosis(link, found, suspect), step=found.step, confidence=confidence, is_sure=is_sure)


def _repairs(link: Link, pieces: Sequence[Piece]) -> Iterator[tuple[int, Diagnosis]]:
    """Each term that could mend the line alone, and how usual that slip is."""
    residuals = [link.residual(probe) for probe in probes_of(link)]
    notation = link.reference.problem.notation
    for piece in pieces:
        span = piece.node.start, piece.node.end
        needed = [1 - residual.value / value.value for residual, value in zip(residuals, piece.values)]
        within = 1e-6 + residuals[0].error / abs(piece.values[0].value)
        ratio = 0 if all(abs(one) < within for one in needed) else simple_ratio(needed, within)
        if _dimensions_differ(link, piece, [one for one in pieces if one is not piece]) and len(pieces) > 2:
            yield (
                4,
                Diagnosis("dimensions", "This term's dimensions differ from those of the other terms.", span),
            )
        elif ratio is not None and within < 0.05 and piece.node.kind not in ("name", "at"):
            told = {-1: "with this term's sign reversed", 0: "without this term"}.get(
                ratio, f"with {ratio} times this term"
            )  # type: ignore[call-overload]
            with suppress(SolwriterError):
                expected = notation.factored(exact_value(piece.node) * Value.of(ratio))
                usual = _LIKELY_RATIOS.get(float(ratio), 0)
                yield (
                    usual,
                    Diagnosis(
                        "sign" if ratio == -1 else "term", f"The line would hold {told}.", span, expected
                    ),
                )


def by_repair(link: Link) -> Diagnosis:
    """For a line that is like none of our steps."""
    for pieces in splits(link):
        repairs = sorted(_repairs(link, pieces), key=lambda pair: -pair[0])
        if repairs and repairs[0][0] and (len(repairs) == 1 or repairs[0][0] > repairs[1][0]):
            return repairs[0][1]
    return Diagnosis("false", "The two sides are not equal, and no single term accounts for it.")


def _decimal(number: float) -> t.Term:
    digits = f"{abs(number):.4g}"
    size = t.Caption(t.Number(fmpq(0), digits).latex(), name=digits)
    return t.negative(size) if number < 0 else size


def _true_term(link: Link, value: Value | None) -> t.Term | None:
    """The left side's true value, in the form that the right side has."""
    problem, member, probe = link.reference.problem, link.right.member, link.probes[0]
    notation, rigidity = problem.notation, problem.rigidity(0).base
    if (
        link.reference.is_numeric
        and not member.names
        and (problem.replacements or isinstance(rigidity, t.Alias) or member.unit or value is None)
    ):
        size = link.evaluator(probe).size(member.unit) if member.unit else 1.0
        return _decimal(link.value(link.left, probe).value / size)
    if value is None:
        return None
    if isinstance(rigidity, t.Alias) and "E" in member.names:
        value = value * rigidity.value / t.Symbol(rigidity.name).value
    given = {name: one for name, one in problem.replacements.items() if name[0] not in "EI"}
    return notation.factored(value if given.keys() & set(member.names) else value.subs(given))


def of_value(link: Link, subject: Meaning | None, arrows: Sequence[str], is_first: bool) -> Diagnosis:
    """For a stated value that is not what stands before it."""
    member = link.right.member
    pairs = [(link.value(link.right, probe), link.value(link.left, probe)) for probe in link.probes]
    ratios = [mine.value / true.value if true.value else math.inf for mine, true in pairs]
    within = 1e-6 + sum(one.error / abs(one.value or 1) for one in pairs[0])
    true_value = (
        subject.exact if subject and len(link.left.member.nodes) == 1 else exact(link, link.left.tree.node)
    )
    expected = _true_term(link, true_value if link.left.factor > 0 or true_value is None else -true_value)
    shown = (
        maths_text(expected.latex(True))
        + (f" {member.text[link.right.tree.node.end : member.span[1]].strip()}" if member.unit else "")
        if expected
        else ""
    )
    tens = round(math.log10(abs(ratios[0]))) if 0 < abs(ratios[0]) < math.inf else 0
    if has_wrong_unit(link) and subject and subject.dimension is not None:
        kind, message = (
            "dimensions",
            f"The dimensions are inconsistent: this is {subject.dimension.describe()}.",
        )
        expected = None
    elif all(close(ratio, -1.0, within) for ratio in ratios):
        kind, message = "sign", "The size is right, but the sign is wrong."
        if subject and (words := DIRECTIONS.get(subject.quantity)):
            way = words[pairs[0][1].value * subject.sign < 0]
            if arrows:
                way = _OPPOSITES.get(arrows[0], way)
                kind, message = (
                    "arrow",
                    f"The size is right, but the arrow is wrong: the direction is {_WORDS.get(way, way)}.",
                )
            else:
                message += f" Its direction is {_WORDS.get(way, way)}, and {_WORDS.get(words[subject.sign < 0], words[subject.sign < 0])} is positive."
    elif _units_differ(link):
        kind, message = (
            "dimensions",
            "The dimensions are inconsistent"
            + (f": the value is {shown}." if shown and not member.unit else "."),
        )
    elif tens and all(close(abs(ratio), 10.0**tens, within) for ratio in ratios):
        kind, message = (
            "ten",
            f"The digits are right, but it is off by a power of ten, a factor of {10 ** abs(tens)}: check the units.",
        )
    elif is_first:
        kind, message = (
            "value",
            "This is not the value that the equations give" + (f", which is {shown}." if shown else "."),
        )
    else:
        kind, message = (
            "arithmetic",
            "The arithmetic is wrong"
            + (f": what stands before comes to {shown}." if shown else " between these two members."),
        )
    return Diagnosis(kind, message, member.span, expected)


def has_wrong_unit(link: Link) -> bool:
    """Whether a number's unit is not of the kind that its name measures."""
    member, meaning = link.right.member, link.reading.meanings.get(link.left.member.lone_name or "")
    if not member.unit or member.names or not meaning or meaning.dimension is None:
        return False
    return member.unit.dimension != meaning.dimension


def _units_differ(link: Link) -> bool:
    pieces = next(splits(link), [])
    mine = [piece for piece in pieces if piece.side is link.right]
    return len(mine) == 1 and _dimensions_differ(link, mine[0], [one for one in pieces if one is not mine[0]])


def term_by_term(link: Link) -> Diagnosis | None:
    """Where a member simplifies the one before it term for term, the one term that changed."""
    pieces = next(splits(link), [])
    before, after = ([piece for piece in pieces if piece.side is side] for side in (link.left, link.right))
    for piece in list(after):
        twin = next(
            (one for one in before if all(a.plus(b).is_zero for a, b in zip(one.values, piece.values))), None
        )
        if twin:
            before.remove(twin)
            after.remove(piece)
    if len(before) != 1 or len(after) != 1 or len(pieces) < 4:
        return None
    value = exact(link, before[0].node)
    expected = None if value is None else link.reference.problem.notation.factored(value * before[0].sign)
    message = "The arithmetic is wrong in this term" + (
        f": it comes to {maths_text(expected.latex(True))}." if expected else "."
    )
    return Diagnosis("arithmetic", message, _signed_span(after[0]), expected)


def is_plain(side: Side, link: Link) -> bool:
    """Whether a member is one value: no unknown in it, and not a sum of terms."""
    node = side.tree.node
    with suppress(UnreadableError):
        has_unknowns = (
            link.value(side, link.probes[0]).slopes
            or set(side.member.names) & link.reading.definitions.keys()
        )
        return not has_unknowns and not link.intervals and (node.kind != "sum" or len(node.parts) == 1)
    return False
