"""What the work has established so far: its facts, its definitions, and the values that its writer holds."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from solwriter.checking.claims import Claim
from solwriter.checking.diagnosis import Diagnosis, exact
from solwriter.checking.estimates import Estimate
from solwriter.checking.evaluation import UnreadableError
from solwriter.checking.following import Fact
from solwriter.checking.library import Library
from solwriter.checking.links import Link
from solwriter.checking.members import Member
from solwriter.checking.reference import Meaning
from solwriter.checking.scope import Scope
from solwriter.checking.statements import Span
from solwriter.maths.value import Value

SEVERITY = ("correct", "unchecked", "follows", "wrong")


@dataclass(frozen=True)
class Finding:
    """The verdict on a stretch of a statement. `link` is the reading that it rests on."""

    verdict: str
    extent: Span
    message: str = ""
    diagnosis: Diagnosis | None = None
    link: Link | None = None
    blame: frozenset[int] = frozenset()


class Ledger:
    """`pinned` fixes the meaning of some names beforehand.

    `results` says whether each stated value is right. `carried` holds each wrong one's ratio to the true value.
    """

    def __init__(self, library: Library, pinned: Mapping[str, Meaning]) -> None:
        self.library, self.reference, self.pinned = library, library.reference, pinned
        self.scope = Scope(library, pinned)
        self.facts: list[Fact] = []
        self.results: dict[str, bool] = {}
        self.carried: list[float] = []
        self.has_own_data = False
        self.slips = 0
        self._beliefs: dict[Meaning, Value] = {}

    def draft(self, with_facts: bool) -> Ledger:
        """A copy to try a statement on."""
        other = Ledger(self.library, self.scope.settled)
        other.scope.definitions, other.facts = self.scope.definitions, list(self.facts) if with_facts else []
        return other

    def believed(self, link: Link) -> Link:
        """The link with the values that the writer holds in place of the true ones."""
        meanings = link.reading.meanings.items()
        return link.with_reading(meanings={n: replace(m, exact=self._beliefs.get(m, m.exact)) for n, m in meanings})

    def record_link(self, finding: Finding) -> None:
        self.slips += finding.verdict == "wrong"
        if finding.link:
            self.scope.settle(finding.link, shown=finding.verdict != "wrong")
            meant = finding.diagnosis.step if finding.diagnosis else None
            self.facts.append(Fact(finding.link, finding.blame, meant=meant))

    def record_value(self, claim: Claim, findings: Sequence[Finding]) -> None:
        """A chain that ends in a value says what the writer now takes its subject to be."""
        first, last = findings[0].link, findings[-1].link
        if not first or not last or first.left.member.has("sum") or not (subject := claim.subject(first)):
            return
        reading = replace(last.reading, meanings={**last.reading.meanings, **claim.meanings})
        stated = Link(self.reference, first.left, last.right, reading, last.intervals)
        true, written = (stated.value(side, stated.probes[0]) for side in (stated.left, stated.right))
        if written.slopes:
            return
        blame = frozenset[int]().union(*(one.blame for one in findings if not stated.holds))
        names = [re.sub("^([Dd]elta|v)_", "y_", claim.maximum)] if claim.maximum else list(true.slopes)
        if len(names) == 1:
            self.results[names[0]] = not blame
        if stated.intervals:
            return
        self.facts.append(Fact(stated, blame, is_value=True))
        self._beliefs.pop(subject, None)
        if blame and written.value and true.value:
            self.carried.append(written.value / true.value)
        is_bare = stated.left.member.lone_name and not stated.right.member.unit
        if blame and is_bare and (value := exact(stated, stated.right.tree.node)) is not None:
            self._beliefs[subject] = value * stated.right.factor

    def define(self, name: str, claim: Claim, findings: Sequence[Finding]) -> Finding:
        """The name stands for its first member, as far as the rounding of its last."""
        scope, first = self.scope, claim.members[0]
        extent = claim.chain.statement.extent[0], first.span[1]
        if scope.frames(claim.chain, claim.members) != [("left", ())]:
            raise UnreadableError(f"{name} is a function of x that is not one of the beam's curves.")
        link = findings[0].link if findings and findings[0].link else next(claim.readings(first, first))
        is_exact = bool(findings) and all(one.link and one.link.unrounded.holds for one in findings)
        link = (link.unrounded if is_exact else link).with_reading(mended=scope.mended)
        values = [link.value(link.left, probe) for probe in link.probes]
        if findings and not is_exact and (ending := findings[-1].link):
            stated = [ending.value(ending.right, probe) for probe in link.probes]
            values = [Estimate(one.value, one.error + end.error, one.slopes) for one, end in zip(values, stated)]
            if findings[-1].verdict == "wrong" and stated[0].value:
                self._mend(ending.right.member, values[0].value / stated[0].value, findings[-1].blame)
        before = scope.definitions.get(name)
        scope.define(name, values)
        if before and not all(one.plus(other, -1.0).is_zero for one, other in zip(before, values)):
            return Finding("unchecked", extent, f"It gives {name} a new value, which is used from here on.")
        return Finding("correct", extent, f"It defines {name}.")

    def _mend(self, member: Member, ratio: float, blame: frozenset[int]) -> None:
        """Remember what a wrongly worked number should have been, to know it again where it is put in."""
        if 0 < len(member.numbers) <= 2:
            number = member.numbers[0].data.exact
            if number >= 10 and float(number) not in self.reference.data:
                self.scope.mended = {**self.scope.mended, number: float(number) * ratio}
                slip = Estimate.of(float(number) * (ratio - 1), 0.0, {f"={number}": 1.0})
                self.facts.append(Fact(None, blame, is_value=True, fixed=slip))

    def mended_blame(self, link: Link) -> frozenset[int]:
        """The slips behind the wrong numbers that a link puts in."""
        names = link.residual(link.probes[0]).slopes.keys()
        slips = (fact.blame for fact in self.facts if fact.fixed and not names.isdisjoint(fact.fixed.slopes))
        return frozenset[int]().union(*slips)
