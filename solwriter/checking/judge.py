"""Goes through the work in order, and gives each statement its verdict."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from solwriter.checking import diagnosis as d
from solwriter.checking.diagnosis import Diagnosis
from solwriter.checking.estimates import Estimate, close
from solwriter.checking.evaluation import Evaluator, UnreadableError
from solwriter.checking.following import Fact, explanation
from solwriter.checking.library import Library
from solwriter.checking.links import Link, arrow_factors, readings
from solwriter.checking.members import Member
from solwriter.checking.reference import CURVES, Meaning
from solwriter.checking.scope import Scope
from solwriter.checking.statements import Span
from solwriter.checking.work import Chain
from solwriter.maths.value import Value

SEVERITY = ("correct", "unchecked", "follows", "wrong")
_READINGS_FOLLOWED = 8


@dataclass(frozen=True)
class Finding:
    """The verdict on a stretch of a statement. `link` is the reading that it rests on."""

    verdict: str
    extent: Span
    message: str = ""
    diagnosis: Diagnosis | None = None
    link: Link | None = None
    blame: frozenset[int] = frozenset()


@dataclass
class Judge:
    """`pinned` fixes the meaning of some names beforehand. `results` says, of each value stated, if it is right."""

    library: Library
    pinned: Mapping[str, Meaning]
    facts: list[Fact] = field(default_factory=list)
    results: dict[str, bool] = field(default_factory=dict)
    carried: list[float] = field(default_factory=list)
    beliefs: dict[Meaning, Value] = field(default_factory=dict)
    has_own_data: bool = False
    is_trial: bool = False

    def __post_init__(self) -> None:
        self.scope = Scope(self.library, self.pinned)
        self.reference = self.library.reference

    def holds(self, chain: Chain, may_follow: bool) -> bool:
        """Whether a statement is true, leaving no trace of the trial."""
        trial = Judge(self.library, self.scope.settled, list(self.facts) if may_follow else [], is_trial=True)
        trial.scope.definitions = self.scope.definitions
        return all(finding.verdict in ("correct", "follows") for finding in trial.judge(chain, 0))

    def judge(self, chain: Chain, line: int) -> list[Finding]:
        try:
            findings = _Statement(self, chain, line).findings()
        except UnreadableError as error:
            findings = [Finding("unchecked", chain.statement.extent, str(error))]
        except (ZeroDivisionError, OverflowError):
            findings = [
                Finding("unchecked", chain.statement.extent, "A number in it is too large or too small.")
            ]
        return findings


class _Statement:
    def __init__(self, judge: Judge, chain: Chain, line: int) -> None:
        self.judge, self.chain, self.line = judge, chain, line
        self.scope, self.reference = judge.scope, judge.reference
        self.meanings: dict[str, Meaning] = {}
        self.left_factor = 1
        self.members: list[Member] = []
        self.defined = self._defined_name()
        self.is_maximum = any(name.endswith("_max") for name in chain.members[0].names)
        usable = chain.position and chain.position.trees and not self.scope.strangers(chain.position)
        self.position = chain.position if usable and not self.is_maximum else None

    def _defined_name(self) -> str | None:
        """The name that the statement brings in, if it is a definition."""
        name, scope = self.chain.members[0].lone_name, self.scope
        if (
            not name
            or name in scope.settled
            or name in self.reference.samples[0]
            or self.reference.name(name)
        ):
            return None
        has_x = (
            self.chain.position
            or self.chain.between
            or any("x" in one.open_names for one in self.chain.members)
        )
        return None if name in ("x", "pi") or (name in CURVES and (has_x or "'" in name)) else name

    def _fault(self, member: Member) -> str:
        if strangers := self.scope.strangers(member):
            return f"{strangers[0]} is not a name of this problem, and no earlier line defines it."
        return member.fault

    def findings(self) -> list[Finding]:
        chain, extent = self.chain, self.chain.statement.extent
        defined = self.defined
        faults = {member: self._fault(member) for member in chain.members[bool(defined) :]}
        self.members = [member for member, fault in faults.items() if not fault]
        fault = next(filter(None, faults.values()), "")
        if chain.members[0].lone_name == "x":
            return [Finding("unchecked", extent, "A position alone cannot be checked.")]
        if len(self.members) < 2 - bool(defined):
            return [Finding("unchecked", extent, fault or "There is nothing to compare it with.")]
        findings = [self._link(index) for index in range(len(self.members) - 1)]
        if defined:
            findings.insert(0, self._define(defined, findings))
        else:
            self._record_value(findings)
        if self.is_maximum and chain.position and chain.position.trees and not self._fault(chain.position):
            findings += self._place_of_maximum(chain.position)
        if fault and all(one.verdict == "correct" for one in findings):
            ends_read = not faults[chain.members[-1]] and (defined or not faults[chain.members[0]])
            return [
                Finding("correct" if ends_read else "unchecked", extent, f"One member was not read: {fault}")
            ]
        return findings

    def _subject(self, link: Link) -> Meaning | None:
        """The one unknown that the statement's first member is about."""
        first = self.chain.members[0]
        meanings = {**self.meanings, **link.reading.meanings}
        named = [meanings[name] for name in first.names if name in meanings]
        curves = [CURVES[name] for name in first.names if name in CURVES and not self.scope.is_fixed(name)]
        named += [Meaning(self.reference.problem.x(0), (), *curve) for curve in curves]
        return named[0] if len(named) == 1 and first is self.members[0] else None

    def _arrow(self, link: Link) -> list[int] | None:
        directions, last = self.chain.statement.directions, self.members[-1]
        negative = last.text[last.span[0]] == "-"
        return arrow_factors(self._subject(link), directions, self.reference.problem.last, negative)

    def _readings(self, left: Member, right: Member) -> Iterator[Link]:
        base = self.scope.reading(self.position)
        base = replace(base, meanings={**base.meanings, **self.meanings})
        last = self.members[-1]
        flexible = "E" in last.names or bool(set(last.names) & self.scope.definitions.keys())
        choices = {
            n: one for n, one in self.scope.choices([left, right], flexible).items() if n not in self.meanings
        }
        frames = self.scope.frames(self.chain, self.members)
        for link in readings(self.reference, (left, right), base, choices, frames):
            factors = self._arrow(link) or [1]
            if right is not last:
                # A chain may run in magnitudes all the way to its arrow.
                factors = (
                    list(dict.fromkeys([1, *factors]))
                    if not set(right.names) & link.reading.meanings.keys()
                    else [1]
                )
            for factor in factors:
                yield replace(
                    link,
                    left=replace(link.left, factor=self.left_factor),
                    right=replace(link.right, factor=factor),
                )

    def _link(self, index: int) -> Finding:
        left, right = self.members[index : index + 2]
        extent = (right.span[0] if index else self.chain.statement.extent[0], right.span[1])
        tried = []
        for link in self._readings(left, right):
            if link.holds and not d.has_wrong_unit(link) and not self._hides_slip(link):
                finding = Finding("correct", extent, self._reading_note(link), link=link)
                break
            tried.append(link)
        else:
            finding = self._false(tried, extent)
        link = finding.link or tried[0]
        if finding.verdict != "unchecked":
            self.scope.settle(link, finding.verdict != "wrong")
            meant = finding.diagnosis.step if finding.diagnosis else None
            self.judge.facts.append(Fact(link, finding.blame, meant=meant))
        self.meanings |= {
            name: one for name, one in link.reading.meanings.items() if name in (*left.names, *right.names)
        }
        self.left_factor = link.right.factor
        return finding

    def _hides_slip(self, link: Link) -> bool:
        """The allowance for rounding must not swallow a small wrong term among exact ones."""
        numbers = [*link.left.member.numbers, *link.right.member.numbers]
        if not link.is_rounded or len(numbers) < 5 or self.judge.is_trial:
            return False
        found = None if link.unrounded.holds else d.by_alignment(link, self.judge.library, "", ())
        return bool(found and found.is_sure and found.kind != "term")

    def _reading_note(self, link: Link) -> str:
        notes = [
            f"{self.chain.quote((slash + 1, end))} as the whole denominator"
            for side in (link.left, link.right)
            for slash, end in side.tree.note
        ]
        origin = {
            "right": "the right end",
            "start": "the start of its interval",
            "end": "the end of its interval",
        }
        notes += [f"x measured from {origin[link.reading.origin]}"] if link.reading.origin in origin else []
        return f"Read with {' and '.join(dict.fromkeys(notes))}." if notes else ""

    def _false(self, tried: Sequence[Link], extent: Span) -> Finding:
        judge, link = self.judge, tried[0]
        for probe in link.probes:
            link.residual(probe)  # raises if it has no value at all
        likely = list(
            islice(tried, _READINGS_FOLLOWED + 3 * len(link.intervals[:1]) * self.reference.problem.last)
        )
        mended = (
            [one.with_reading(mended=self.scope.mended) for one in likely[:2]] if self.scope.mended else []
        )
        for one in [*likely, *mended]:
            slipped = [
                fact.blame
                for fact in judge.facts
                if fact.fixed
                and one.holds
                and fact.fixed.slopes.keys() & one.residual(one.probes[0]).slopes.keys()
            ]
            blame = (
                slipped[0]
                if slipped
                else None
                if one.holds or d.has_wrong_unit(one)
                else explanation(one, judge.facts, judge.library)
            )
            if blame:
                lines = " and ".join(map(str, sorted(blame)[:3]))
                return Finding(
                    "follows",
                    extent,
                    f"It follows from the slip in line{'s' * (len(blame) > 1)} {lines}.",
                    None,
                    one,
                    blame,
                )
            if blame is not None and not one.holds:
                return Finding("correct", extent, "Right, allowing for rounding in earlier lines.", link=one)
        if judge.is_trial:
            raise UnreadableError
        if doubt := self._doubt(link):
            return Finding("unchecked", extent, doubt)
        candidates = [
            one for one in tried if one.reading.origin == "left" and one.reading.scale == link.reading.scale
        ]
        candidates = [
            one for one in candidates if (one.left.tree, one.right.tree) == (link.left.tree, link.right.tree)
        ]
        diagnosed = []
        for one in candidates[: 12 if link.intervals else 4]:
            diagnosed.append((self._diagnose(one), one))
            if diagnosed[-1][0].is_sure:
                break
        found, link = max(diagnosed, key=lambda pair: pair[0].confidence)
        if doubt := self._doubt_after(link, found):
            return Finding("unchecked", extent, doubt)
        return Finding("wrong", extent, found.message, found, link, frozenset([self.line]))

    def _doubt(self, link: Link) -> str:
        """Why a false link may still be right work."""
        left, right, problem = link.left.member, link.right.member, self.reference.problem
        symbols = self.reference.samples[0].keys()
        is_symbol = left is self.chain.members[0] and set(left.names) <= symbols and not left.numbers
        if (
            is_symbol
            and not left.has("sum")
            and (len(right.names) == 1 or not link.residual(link.probes[0]).slopes)
        ):
            is_given = all(
                name in problem.replacements or name not in problem.symbols or name == "E"
                for name in left.names
            )
            if not is_given or right.names:
                self.judge.has_own_data |= not right.names and not is_given
                return f"It gives {self.chain.quote(left.span)} a meaning of the writer's own."
        if self.judge.has_own_data and (left.numbers or right.numbers):
            return "The work uses numbers that the problem does not give."
        flipped = replace(link, right=replace(link.right, factor=-link.right.factor))
        if right is self.members[-1] and self.chain.statement.directions and flipped.holds:
            subject = self._subject(link)
            if self._arrow(link) is None or (subject and subject.quantity == "V" and subject.point):
                return "The size is right, but the arrow does not tell this quantity's sign."
        if (
            not problem.units
            and any(any(one.unit.dimension) for one in (left, right) if one.unit)
            and d.of_value(link, None, [], True).kind == "ten"
        ):
            return "The digits are right, but the problem names no units to convert from."
        if link.intervals and not any(name in CURVES for member in self.members for name in member.names):
            return "It holds for some x at most, so it is taken as an equation to solve for x."
        return ""

    def _doubt_after(self, link: Link, found: Diagnosis) -> str:
        names = [*link.left.member.names, *link.right.member.names]
        doubtful = [
            n
            for n in names
            if n in self.scope.guessed
            and self.judge.library.helper(n)
            or ((known := self.scope.open_name(n)) and known.doubtful)
        ]
        if doubtful and not (found.is_sure and found.kind in ("sign", "denominator", "power", "factor")):
            return f"It does not hold with our {doubtful[0]}, but the writer's may be defined otherwise."
        is_placed = self.chain.between or link.right.member.has_brackets
        if link.intervals and (
            not (found.is_sure or is_placed) or replace(link, right=replace(link.right, factor=-1)).holds
        ):
            return "It is not this beam's curve in our signs; it may be one part of it, or in other axes."
        return ""

    def _diagnose(self, link: Link) -> Diagnosis:
        chain, subject = self.chain, self._subject(link)
        is_first = (
            link.left.member is self.members[0]
            and not self.defined
            or link.left.tree.node.kind in ("name", "at")
        )
        if not is_first:
            # Arithmetic is judged by the values that the writer holds.
            held = {
                name: replace(one, exact=self.judge.beliefs.get(one, one.exact))
                for name, one in link.reading.meanings.items()
            }
            link = link.with_reading(meanings=held)
        is_zero = not link.right.member.names and link.value(link.right, link.probes[0]).is_zero
        arrows = chain.statement.directions if link.right.member is self.members[-1] else []
        is_value = d.is_plain(link.right, link) and (
            not is_first or (subject is not None and not link.left.member.has("sum"))
        )
        value = (
            d.of_value(link, subject, arrows, is_first)
            if is_value and not (is_zero and not is_first)
            else None
        )
        if value and (value.kind != "value" or len(link.right.member.numbers) < 2 or arrows):
            return value
        if not is_first and not is_zero:
            return d.term_by_term(link) or d.of_value(link, subject, arrows, False)
        aligned = d.by_alignment(link, self.judge.library, chain.statement.label, self.judge.carried)
        is_worked = len(link.right.member.numbers) > 4 and link.right.member.has("sum")
        if value and not (
            aligned and aligned.confidence > 3.3 and (is_worked or aligned.kind not in ("missing", "extra"))
        ):
            return value
        return aligned or d.by_repair(link)

    def _record_value(self, findings: Sequence[Finding]) -> None:
        """A chain that ends in a value says what the writer now takes its subject to be."""
        first, last = findings[0].link, findings[-1].link
        if not first or not last or not self._subject(first) or first.left.member.has("sum"):
            return
        reading = replace(last.reading, meanings={**last.reading.meanings, **self.meanings})
        stated = Link(self.reference, first.left, last.right, reading, last.intervals)
        blame = frozenset().union(*(one.blame for one in findings))
        names = stated.value(first.left, stated.probes[0]).slopes
        if stated.value(last.right, stated.probes[0]).slopes:
            return
        if self.is_maximum:
            names = {
                re.sub("^([Dd]elta|v)_", "y_", name): 1.0
                for name in first.left.member.names
                if "_max" in name
            }
        self.judge.results |= dict.fromkeys(names if len(names) == 1 else (), not blame or stated.holds)
        if not stated.intervals:
            self.judge.facts.append(Fact(stated, frozenset() if stated.holds else blame, is_value=True))
            subject = self._subject(first)
            self.judge.beliefs.pop(subject, None)
            if subject and blame and not stated.holds:
                self._carry(stated, subject)

    def _carry(self, link: Link, subject: Meaning) -> None:
        """Note a wrong value, to know it again where it is put in."""
        written, true = (link.value(side, link.probes[0]).value for side in (link.right, link.left))
        if written and true:
            self.judge.carried.append(written / true)
        value = d.exact(link, link.right.tree.node)
        if value is not None and link.left.member.lone_name and not link.right.member.unit:
            self.judge.beliefs[subject] = value * link.right.factor

    def _define(self, name: str, findings: Sequence[Finding]) -> Finding:
        scope, first, last = self.scope, self.members[0], self.members[-1]
        extent = self.chain.statement.extent[0], first.span[1]
        if scope.frames(self.chain, self.members) != [("left", ())]:
            raise UnreadableError(f"{name} is a function of x that is not one of the beam's curves.")
        link = findings[0].link if findings and findings[0].link else next(self._readings(first, first))
        link = link.with_reading(mended=scope.mended)
        values = [link.value(link.left, probe) for probe in link.probes]
        if findings and (ending := findings[-1].link):
            stated = [ending.value(ending.right, probe) for probe in link.probes]
            values = [
                Estimate(one.value, one.error + end.error, one.slopes) for one, end in zip(values, stated)
            ]
            if findings[-1].verdict == "wrong" and len(last.numbers) <= 2:
                self._mend(last, values[0].value / (stated[0].value or 1e-300))
        before = scope.definitions.get(name)
        scope.define(name, values)
        if before and not all(one.plus(other, -1.0).is_zero for one, other in zip(before, values)):
            return Finding("unchecked", extent, f"It gives {name} a new value, which is used from here on.")
        return Finding("correct", extent, f"It defines {name}.")

    def _mend(self, member: Member, ratio: float) -> None:
        """Remember what a wrongly worked number should have been."""
        number = member.numbers[0].data.exact if member.numbers else 0
        if number >= 10 and float(number) not in self.reference.data:
            self.scope.mended = {**self.scope.mended, number: float(number) * ratio}
            slip = Estimate.of(float(number) * (ratio - 1), 0.0, {f"={number}": 1.0})
            self.judge.facts.append(Fact(None, frozenset([self.line]), True, fixed=slip))

    def _place_of_maximum(self, position: Member) -> list[Finding]:
        reference = self.reference
        quantity = next(name for name in self.chain.members[0].names if name.endswith("_max")).partition("_")[
            0
        ]
        quantity = {"sigma": "M", "delta": "y", "Delta": "y", "v": "y"}.get(quantity, quantity)
        extreme = reference.extreme(quantity)
        if not extreme.winner or any(fact.blame for fact in self.judge.facts):
            return []
        size, span = (
            abs(reference.number(extreme.winner.value, 0)),
            reference.position(reference.problem.last, 0),
        )
        peaks = [
            reference.number(one.position, 0)
            for one in extreme.candidates
            if close(abs(reference.number(one.value, 0)), size)
        ]
        place = Evaluator(reference, self.scope.reading(), reference.probes()[0]).member(
            position, position.trees[0]
        )
        if len(peaks) > 1 or any(
            abs(one - place.value) <= 2 * place.error + 1e-9 * span for one in (peaks[0], span - peaks[0])
        ):
            return []
        expected = (
            reference.problem.notation.factored(extreme.winner.position) if extreme.winner.exact else None
        )
        found = Diagnosis("value", "The maximum does not lie at this x.", position.span, expected)
        return [Finding("wrong", position.span, found.message, found)]
