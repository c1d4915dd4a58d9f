"""Gives a statement its verdict, one equals sign at a time."""

from __future__ import annotations

from collections.abc import Sequence

from solwriter import limits
from solwriter.checking import wrong_terms, wrong_values
from solwriter.checking.claims import Claim
from solwriter.checking.diagnosis import Diagnosis
from solwriter.checking.doubts import doubt, doubt_despite
from solwriter.checking.evaluation import UnreadableError
from solwriter.checking.following import explanation
from solwriter.checking.ledger import Finding, Ledger
from solwriter.checking.links import Link
from solwriter.checking.statements import Span
from solwriter.checking.work import Chain

_READINGS_FOLLOWED = 8
_ORIGINS = {"right": "the right end", "start": "the start of its interval", "end": "the end of its interval"}
_CONVINCING = 3.3  # the confidence at which a single term is blamed on one of its factors


def judge(ledger: Ledger, chain: Chain, line: int | None) -> list[Finding]:
    """With no `line` it is a trial, and a false statement is not diagnosed."""
    try:
        return _Judge(ledger, Claim(ledger.scope, chain), line).findings()
    except UnreadableError as error:
        return [Finding("unchecked", chain.statement.extent, str(error))]
    except (ZeroDivisionError, OverflowError):
        return [Finding("unchecked", chain.statement.extent, "A number in it is too large or too small.")]


def hold(ledger: Ledger, chains: Sequence[Chain], may_follow: bool) -> bool:
    """Whether statements are all right, leaving no trace of the trial."""
    draft = ledger.draft(may_follow)
    return all(one.verdict in ("correct", "follows") for chain in chains for one in judge(draft, chain, None))


class _Judge:
    def __init__(self, ledger: Ledger, claim: Claim, line: int | None) -> None:
        self.ledger, self.claim, self.line, self.chain = ledger, claim, line, claim.chain

    def findings(self) -> list[Finding]:
        claim, members, extent = self.claim, self.chain.members, self.chain.statement.extent
        fault = next(filter(None, claim.faults.values()), "")
        if members[0].lone_name == "x":
            return [Finding("unchecked", extent, "A position alone cannot be checked.")]
        if len(claim.members) < 2 - bool(claim.defined):
            return [Finding("unchecked", extent, fault or "There is nothing to compare it with.")]
        findings = [self._link(index) for index in range(len(claim.members) - 1)]
        if claim.defined:
            findings.insert(0, self.ledger.define(claim.defined, claim, findings))
        else:
            self.ledger.record_value(claim, findings)
        has_slipped = any(fact.blame for fact in self.ledger.facts)
        if claim.position and not has_slipped and (found := wrong_values.misplaced_maximum(claim, claim.position)):
            findings.append(Finding("wrong", claim.position.span, found.message, found))
        if fault and all(one.verdict == "correct" for one in findings):
            ends_read = not claim.faults[members[-1]] and not claim.faults.get(members[0])
            return [Finding("correct" if ends_read else "unchecked", extent, f"One member was not read: {fault}")]
        return findings

    def _link(self, index: int) -> Finding:
        left, right = self.claim.members[index : index + 2]
        extent, tried = (right.span[0] if index else self.chain.statement.extent[0], right.span[1]), []
        for link in self.claim.readings(left, right):
            if link.holds and not wrong_values.has_wrong_unit(link) and not self._hides_slip(link):
                finding = Finding("correct", extent, self._reading_note(link), link=link)
                break
            tried.append(link.unrounded if link.holds else link)
        else:
            for probe in tried[0].probes:
                tried[0].residual(probe)  # raises if it has no value at all
            if self.ledger.slips >= limits.WORK_SLIPS:
                raise UnreadableError(f"It is false, but past the limit of {limits.WORK_SLIPS} slips none is traced.")
            finding = self._carried_over(tried, extent) or self._false(tried, extent)
        self.ledger.record_link(finding)
        self.claim.adopt(finding.link or tried[0])
        return finding

    def _hides_slip(self, link: Link) -> bool:
        """The allowance for rounding must not swallow a small wrong term among exact ones."""
        if self.line is None or len(link.left.member.numbers + link.right.member.numbers) < 5 or link.unrounded.holds:
            return False
        found = wrong_terms.by_alignment(link, self.ledger.library, "", ())
        return bool(found and found.is_sure and found.kind != "term")

    def _reading_note(self, link: Link) -> str:
        slashes = (*link.left.tree.note, *link.right.tree.note)
        notes = [f"{self.chain.quote((slash + 1, end))} as the whole denominator" for slash, end in slashes]
        if link.reading.origin in _ORIGINS:
            notes.append(f"x measured from {_ORIGINS[link.reading.origin]}")
        return f"Read with {' and '.join(dict.fromkeys(notes))}." if notes else ""

    def _carried_over(self, tried: Sequence[Link], extent: Span) -> Finding | None:
        """The verdict where an earlier slip, or earlier rounding, accounts for a false link."""
        ledger = self.ledger
        likely = tried[: _READINGS_FOLLOWED + 3 * ledger.reference.problem.last * bool(tried[0].intervals)]
        mended = [link.with_reading(mended=ledger.scope.mended) for link in likely[:2] if ledger.scope.mended]
        for link in [*likely, *mended]:
            if wrong_values.has_wrong_unit(link):
                continue
            blame = ledger.mended_blame(link) or None if link.holds else explanation(link, ledger.facts, ledger.library)
            if blame:
                lines = f"line{'s' * (len(blame) > 1)} {' and '.join(map(str, sorted(blame)[:3]))}"
                return Finding("follows", extent, f"It follows from the slip in {lines}.", None, link, blame)
            if blame is not None:
                return Finding("correct", extent, "Right, allowing for rounding in earlier lines.", link=link)
        return None

    def _false(self, tried: Sequence[Link], extent: Span) -> Finding:
        first = tried[0]
        if self.line is None:
            raise UnreadableError
        if reason := doubt(first, self.claim, self.ledger):
            return Finding("unchecked", extent, reason)
        usual = ("left", first.reading.scale, first.left.tree, first.right.tree)
        alike = [
            one for one in tried if (one.reading.origin, one.reading.scale, one.left.tree, one.right.tree) == usual
        ]
        diagnosed = []
        for link in alike[: 12 if first.intervals else 4] or [first]:
            diagnosed.append((self._diagnose(link), link))
            if diagnosed[-1][0].is_sure:
                break
        found, link = max(diagnosed, key=lambda pair: pair[0].confidence)
        if reason := doubt_despite(found, link, self.claim):
            return Finding("unchecked", extent, reason)
        return Finding("wrong", extent, found.message, found, link, frozenset([self.line]))

    def _diagnose(self, link: Link) -> Diagnosis:
        claim, left, right = self.claim, link.left, link.right
        subject, arrows = claim.subject(link), claim.arrows_on(link)
        opens_chain = (left.member is claim.members[0] and not claim.defined) or left.tree.node.kind in ("name", "at")
        is_zero = not right.member.names and link.value(right, link.probes[0]).is_zero
        if not opens_chain and not is_zero:
            return wrong_values.of_arithmetic(self.ledger.believed(link), subject, arrows)
        is_value = opens_chain and subject and not left.member.has("sum") and wrong_values.is_plain(link)
        value = wrong_values.of_value(link, subject, arrows) if is_value else None
        if value and (value.kind != "value" or len(right.member.numbers) < 2 or arrows):
            return value
        aligned = wrong_terms.by_alignment(link, self.ledger.library, self.chain.statement.label, self.ledger.carried)
        is_worked = len(right.member.numbers) > 4 and right.member.has("sum")
        if aligned and aligned.confidence > _CONVINCING and (is_worked or aligned.kind not in ("missing", "extra")):
            return aligned
        return value or aligned or wrong_terms.by_repair(link)
