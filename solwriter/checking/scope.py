"""What a writer's names stand for, so far in the work."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from solwriter.checking.estimates import Estimate
from solwriter.checking.evaluation import Evaluator, Reading, Scale, UnreadableError
from solwriter.checking.library import Library
from solwriter.checking.links import Link
from solwriter.checking.members import Member
from solwriter.checking.reference import CURVES, Meaning, Name, Probe
from solwriter.checking.work import Chain

Frame = tuple[str, tuple[int, ...]]


class Scope:
    """`settled` holds the meanings that the work has shown, such as which way A_y^c was assumed."""

    def __init__(self, library: Library, pinned: Mapping[str, Meaning]) -> None:
        self.library, self.reference = library, library.reference
        self.settled = dict(pinned)
        self.guessed: set[str] = set()
        self.definitions: dict[str, Sequence[Estimate]] = {}
        self.mended: dict[Fraction, float] = {}
        self.scale = Scale()

    def reading(self, position: Member | None = None) -> Reading:
        return Reading(dict(self.settled), self.definitions, self.scale, position=position)

    def is_fixed(self, name: str) -> bool:
        return (
            name in self.settled or name in self.definitions or name in self.reference.samples[0] or name in ("pi", "x")
        )

    def open_name(self, name: str) -> Name | None:
        """A name whose meaning the work has not yet settled."""
        if self.is_fixed(name) or name in CURVES:
            return None
        return self.reference.name(name) or self.library.helper(name)

    def is_doubtful(self, name: str) -> bool:
        """Whether the writer may mean something else by it, and no right line has shown otherwise."""
        known = self.library.helper(name) if name in self.guessed else self.open_name(name)
        return bool(known and known.doubtful)

    def strangers(self, member: Member) -> list[str]:
        return [name for name in member.names if not (self.is_fixed(name) or name in CURVES or self.open_name(name))]

    def choices(self, members: Iterable[Member], flexible: bool) -> dict[str, Sequence[Meaning]]:
        """`flexible`: the statement's value has EI in it, so a plain V_B is likelier the conjugate beam's."""
        found: dict[str, Sequence[Meaning]] = {}
        for member in members:
            for name in member.names:
                if name not in found and (known := self.open_name(name)):
                    alone = known.alone if member.lone_name else ()
                    found[name] = (*alone, *known.meanings) if flexible else (*known.meanings, *alone)
        return found

    def settle(self, link: Link, shown: bool) -> None:
        """Hold the link's meanings from here on. Unless the link has `shown` them, they are guesses."""
        for name, meaning in link.reading.meanings.items():
            known = self.open_name(name)
            if known and known.held and (meaning.exact or known.doubtful):
                self.settled[name] = meaning
                self.guessed |= set() if shown else {name}
            elif shown and name in link.names:
                self.guessed.discard(name)
        if shown and not link.left.member.unit and not link.right.member.unit and len(link.right.member.numbers) > 2:
            self.scale = link.reading.scale

    def define(self, name: str, values: Sequence[Estimate]) -> None:
        self.definitions = {**self.definitions, name: values}

    def frames(self, chain: Chain, members: Iterable[Member]) -> list[Frame]:
        """Where x may be measured from, and the intervals that the members must then be equal on."""
        problem = self.reference.problem
        members = list(members)
        names = {name for member in members for name in member.open_names if not self.is_fixed(name) or name == "x"}
        if chain.position or not names & {"x", *CURVES}:
            return [("left", ())]
        every = range(problem.last)
        singly: list[Frame] = [(origin, (i,)) for origin in ("left", "right", "start", "end") for i in every]
        if ranged := self._ranged(chain):
            return [*ranged, *(frame for frame in singly if frame[0] in ("start", "end"))]
        if any(member.has_brackets for member in members):
            stretches = dict.fromkeys([(0, problem.last), *problem.segments])
            return [(origin, tuple(range(*ends))) for origin in ("left", "right") for ends in stretches]
        return singly

    def _ranged(self, chain: Chain) -> list[Frame]:
        reference = self.reference
        try:
            evaluator = Evaluator(reference, replace(self.reading(), scale=Scale()), Probe(0))
            low, high = (evaluator.member(end, end.trees[0]).value for end in chain.between)
        except (UnreadableError, IndexError, ValueError):
            return []
        places = [reference.position(index, 0) for index in range(len(reference.problem.points))]
        middles = [(left + right) / 2 for left, right in zip(places, places[1:])]
        frames = [
            (origin, tuple(i for i, middle in enumerate(middles) if low < abs(middle - start) < high))
            for origin, start in (("left", 0.0), ("right", places[-1]))
        ]
        return [frame for frame in frames if frame[1]]
