"""Reasons why a false link may still be right work. Each leaves the line unchecked."""

from __future__ import annotations

from dataclasses import replace

from solwriter.checking.claims import Claim
from solwriter.checking.diagnosis import Diagnosis
from solwriter.checking.ledger import Ledger
from solwriter.checking.links import Link
from solwriter.checking.reference import CURVES
from solwriter.checking.wrong_values import power_of_ten

_PLAIN_SLIPS = ("sign", "denominator", "power", "factor")


def _holds_reversed(link: Link) -> bool:
    return replace(link, right=replace(link.right, factor=-link.right.factor)).holds


def _sets_a_symbol(link: Link, claim: Claim) -> bool:
    """As in `L = 2L` or `P = −B_y`, where a formula's letter happens to be the problem's too."""
    left, right = link.left.member, link.right.member
    is_symbol = set(left.names) <= link.reference.samples[0].keys() and not left.numbers and not left.has("sum")
    is_simple = len(right.names) == 1 or not link.residual(link.probes[0]).slopes
    return left is claim.chain.members[0] and is_symbol and is_simple


def _states_conjugate(link: Link, claim: Claim) -> bool:
    """As in `M_B^c = 270/EI`, with nothing in the statement that ties it to our signs."""
    name, is_first = link.left.member.lone_name or "", link.left.member is claim.chain.members[0]
    is_conjugate = name.startswith(("V_", "M_")) and name.endswith(("_c", "'")) and name not in claim.scope.settled
    has_unknowns = not link.reading.meanings.keys().isdisjoint(link.right.member.names)
    return is_first and is_conjugate and not has_unknowns and not claim.chain.statement.directions


def doubt(link: Link, claim: Claim, ledger: Ledger) -> str:
    left, right, problem = link.left.member, link.right.member, link.reference.problem
    if _sets_a_symbol(link, claim):
        is_free = bool((set(left.names) - {"E"}) & (problem.symbols.keys() - problem.replacements.keys()))
        if is_free or right.names:
            ledger.has_own_data |= not right.names
            return f"It gives {claim.chain.quote(left.span)} a meaning of the writer's own."
    if ledger.has_own_data and (left.numbers or right.numbers):
        return "The work uses numbers that the problem does not give."
    if claim.arrows_on(link) and _holds_reversed(link):
        subject = claim.subject(link)
        if claim.arrow_factors(link) is None or (subject and subject.quantity == "V" and subject.point):
            return "The size is right, but the arrow does not tell this quantity's sign."
    if left.text.startswith("- ", left.span[0]) and len(left.nodes) == 2 and _holds_reversed(link):
        return "It holds if its first dash is a bullet and not a minus sign."
    if _states_conjugate(link, claim) and _holds_reversed(link):
        return "The size is right. The sign is right only if sagging loads the conjugate beam downward."
    if not problem.units and right.unit and any(right.unit.dimension) and power_of_ten(link):
        return "The digits are right, but the problem names no units to convert from."
    if link.intervals and not any(name in CURVES for member in claim.members for name in member.names):
        return "It holds for some x at most, so it is taken as an equation to solve for x."
    return ""


def doubt_despite(found: Diagnosis, link: Link, claim: Claim) -> str:
    """Constants and curves are defined in many ways, so only a plain slip in them is called wrong."""
    doubtful = [name for name in link.names if claim.scope.is_doubtful(name)]
    if doubtful and not (found.is_sure and found.kind in _PLAIN_SLIPS):
        return f"It does not hold with our {doubtful[0]}, but the writer's may be defined otherwise."
    is_placed = claim.chain.between or link.right.member.has_brackets
    if link.intervals and (not (found.is_sure or is_placed) or _holds_reversed(link)):
        return "It is not this beam's curve in our signs; it may be one part of it, or in other axes."
    return ""
