"""A statement in its context: which of its members have a value, what it is about, and how it may be read."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from solwriter.checking.links import Link, arrow_factors, readings
from solwriter.checking.members import Member
from solwriter.checking.reference import CURVES, Meaning
from solwriter.checking.scope import Scope
from solwriter.checking.work import Chain


class Claim:
    """`defined` is the name that it brings in, if any. `faults` says why a member has no value."""

    def __init__(self, scope: Scope, chain: Chain) -> None:
        self.scope, self.chain, self.reference = scope, chain, scope.reference
        self.defined = self._defined_name()
        self.faults = {member: self.fault(member) for member in chain.members[bool(self.defined) :]}
        self.members = [member for member, fault in self.faults.items() if not fault]
        self.maximum = next((name for name in chain.members[0].names if name.endswith("_max")), None)
        self.position = chain.position if chain.position and not self.fault(chain.position) else None
        self.meanings: dict[str, Meaning] = {}
        self._left_factor = 1

    def _defined_name(self) -> str | None:
        chain, reference, name = self.chain, self.reference, self.chain.members[0].lone_name
        if not name or name in (*self.scope.settled, *reference.samples[0], "x", "pi") or reference.name(name):
            return None
        has_x = chain.position or chain.between or any("x" in member.open_names for member in chain.members)
        return None if name in CURVES and (has_x or "'" in name) else name

    def fault(self, member: Member) -> str:
        if strangers := self.scope.strangers(member):
            return f"{strangers[0]} is not a name of this problem, and no earlier line defines it."
        return member.fault

    def subject(self, link: Link) -> Meaning | None:
        """The one unknown that the first member is about."""
        first, meanings = self.chain.members[0], {**self.meanings, **link.reading.meanings}
        named = [meanings[name] for name in first.names if name in meanings]
        curves = [CURVES[name] for name in first.names if name in CURVES and not self.scope.is_fixed(name)]
        named += [Meaning(self.reference.problem.x(0), (), *curve) for curve in curves]
        return named[0] if len(named) == 1 and first is self.members[0] else None

    def arrows_on(self, link: Link) -> list[str]:
        return self.chain.statement.directions if link.right.member is self.members[-1] else []

    def arrow_factors(self, link: Link) -> list[int] | None:
        directions, last = self.chain.statement.directions, self.members[-1]
        is_negative = last.text[last.span[0]] == "-"
        return arrow_factors(self.subject(link), directions, self.reference.problem.last, is_negative)

    def readings(self, left: Member, right: Member) -> Iterator[Link]:
        scope, last = self.scope, self.members[-1]
        base = scope.reading(None if self.maximum else self.position)
        base = replace(base, meanings={**base.meanings, **self.meanings})
        flexible = "E" in last.names or not scope.definitions.keys().isdisjoint(last.names)
        choices = {n: one for n, one in scope.choices([left, right], flexible).items() if n not in self.meanings}
        for link in readings(self.reference, (left, right), base, choices, scope.frames(self.chain, self.members)):
            factors = self.arrow_factors(link) or [1]
            if right is not last:
                # A chain of values may run in magnitudes all the way to its arrow.
                factors = [1, *set(factors) - {1}] if link.reading.meanings.keys().isdisjoint(right.names) else [1]
            first = replace(link.left, factor=self._left_factor)
            yield from (replace(link, left=first, right=replace(link.right, factor=factor)) for factor in factors)

    def adopt(self, link: Link) -> None:
        """The rest of the chain is read as this link was."""
        self.meanings |= {name: one for name, one in link.reading.meanings.items() if name in link.names}
        self._left_factor = link.right.factor
