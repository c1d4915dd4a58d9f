"""Explains a false equation: the wrong term, the right one, and the likely slip."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from solwriter.checking.alignment import Alignment, Piece, alignments, probes_of, splits
from solwriter.checking.diagnosis import Diagnosis, dimensions_differ, exact, signed_span
from solwriter.checking.estimates import close
from solwriter.checking.library import Library, Step
from solwriter.checking.links import Link
from solwriter.checking.slips import Comparison, Slip, sentence, simple_ratio
from solwriter.errors import SolwriterError
from solwriter.maths import terms as t
from solwriter.maths.reading import exact_value
from solwriter.maths.value import ONE, Value
from solwriter.writers.text import maths_text

_USUAL_RATIOS = {-1.0: 3, 0.0: 2, 2.0: 1, 3.0: 1, 1 / 2: 1, 1 / 3: 1, 2 / 3: 1, 3 / 2: 1}  # the commonest slips first


def _scale(link: Link, found: Alignment, piece: Piece | None) -> Value:
    """What to multiply the step's term by, so that it can stand where the writer's does."""
    scales, turn = list(found.scales), piece.turn if piece else 1
    if piece:
        inner = replace(piece, outer=(), side=replace(piece.side, member=replace(piece.side.member, unit=None)))
        scales = [s * inner.at(link, p).value / v.value for s, p, v in zip(scales, found.probes, piece.values)]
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


def _changed(link: Link, found: Alignment, piece: Piece, index: int, slip: Slip) -> Diagnosis:
    sign, term = _right_term(link, found, index, piece)
    message, span = slip.message, (piece.node.start, piece.node.end)
    if slip.kind != "sign" and sign != piece.sign:
        sign, term = link.reference.problem.notation.signed(term.value * sign)
    if slip.kind == "sign" or sign != piece.sign:
        span, term = signed_span(piece), t.Sum(((sign, term),))
    if dimensions_differ(link, piece, [one for one, _ in found.matched]):
        message += " Its dimensions differ from those of the other terms."
    return Diagnosis(slip.kind, message, span, term)


def _has_not_begun(link: Link, found: Alignment, piece: Piece) -> Slip | None:
    for index, addend in enumerate(found.step.addends):
        origin = addend.origin
        if not origin or origin.role != "pending" or not origin.distance:
            continue
        if origin.power in Comparison(link, found, piece, index).exponents_of(origin.distance):
            state = "ended" if origin.sense == "end" else "begun"
            return Slip("extra", f"{sentence(origin.what)} is zero here: that load has not {state} at this x.", 2.0)
    return None


def _missing(link: Link, found: Alignment) -> Diagnosis:
    origins = [found.step.addends[index].origin for index in found.lacking]
    terms = t.Sum(tuple(_right_term(link, found, index, None) for index in found.lacking))
    what = origins[0].what.rstrip(",").replace("theta_", "θ_") if origins[0] else maths_text(terms.latex(True))
    count = len(origins)
    message = f"A term is missing: {what}." if count == 1 else f"{count} terms are missing, such as {what}."
    if any(origin and origin.sense == "end" for origin in origins):
        message += " A distributed load that stops needs the term that ends it."
    return Diagnosis("missing", message, None, terms)


class _Suspect(NamedTuple):
    """The writer's term and the step's that differ, where there are such, and how plain that slip is."""

    evidence: float
    piece: Piece | None
    counterpart: int | None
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
            if len(found.written) > 1 and any(close(comparison.ratios[0], one, comparison.within) for one in carried):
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
        return replace(diagnosis, message=f"{diagnosis.message} Other terms of the line differ from ours too.")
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
    names = set(link.names) - link.reference.samples[0].keys()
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
    for piece in pieces:
        span = piece.node.start, piece.node.end
        needed = [1 - residual.value / value.value for residual, value in zip(residuals, piece.values)]
        within = 1e-6 + residuals[0].error / abs(piece.values[0].value)
        ratio = 0 if all(abs(one) < within for one in needed) else simple_ratio(needed, within)
        if len(pieces) > 2 and dimensions_differ(link, piece, [one for one in pieces if one is not piece]):
            yield 4, Diagnosis("dimensions", "This term's dimensions differ from those of the other terms.", span)
        elif ratio is not None and within < 0.05:
            with suppress(SolwriterError):
                expected = link.reference.problem.notation.factored(exact_value(piece.node) * Value.of(ratio))
                told = "with this term's sign reversed" if ratio == -1 else f"with {ratio} times this term"
                message = f"The line would hold {told if ratio else 'without this term'}."
                found = Diagnosis("sign" if ratio == -1 else "term", message, span, expected)
                yield _USUAL_RATIOS.get(float(ratio), 0), found


def by_repair(link: Link) -> Diagnosis:
    """For a line that is like none of our steps."""
    for pieces in splits(link):
        repairs = sorted(_repairs(link, pieces), key=lambda pair: -pair[0])
        if repairs and repairs[0][0] and (len(repairs) == 1 or repairs[0][0] > repairs[1][0]):
            return repairs[0][1]
    return Diagnosis("false", "The two sides are not equal, and no single term accounts for it.")
