"""Judges a whole file, and again under other readings of the writer's own names where those explain more."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from solwriter.checking.estimates import close
from solwriter.checking.judge import Finding, Judge
from solwriter.checking.library import Library
from solwriter.checking.passages import Passage
from solwriter.checking.reference import Meaning
from solwriter.checking.slips import simple_ratio
from solwriter.checking.work import Chain, Reader
from solwriter.maths.value import ONE

_MOST_RETRIALS = 12


@dataclass(frozen=True)
class Review:
    judge: Judge
    findings: list[tuple[Passage, Chain, Finding]]

    def having(self, verdict: str) -> list[tuple[Passage, Chain, Finding]]:
        return [one for one in self.findings if one[2].verdict == verdict]

    @property
    def cost(self) -> tuple[int, int, float]:
        """The reading with the fewest slips is the writer's; of equals, the one with more true lines."""
        wrong = [finding for _, _, finding in self.having("wrong")]
        plainness = sum(one.diagnosis.confidence for one in wrong if one.diagnosis)
        return len(wrong), len(self.having("follows")), -plainness


def _judged(passages: list[Passage], reader: Reader, names: frozenset[str], judge: Judge) -> Review:
    findings, waiting = [], list(reversed(passages))
    while waiting:
        passage = waiting.pop()
        for count in range(1, 4):
            if len(waiting) < count or not waiting[-count].may_run_on:
                break
            longer = passage
            for more in waiting[: -count - 1 : -1]:
                longer = longer.joined(more)
            apart = [chain for one in (passage, waiting[-1]) for chain in reader.chains(one, names)]
            if all(judge.holds(chain, False) for chain in apart):
                break
            if all(judge.holds(chain, count == 1) for chain in reader.chains(longer, names)):
                passage, waiting = longer, waiting[:-count]
                break
        for chain in reader.chains(passage, names):
            line = passage.place(chain.source_span(chain.statement.extent)[0])[0]
            findings += [(passage, chain, finding) for finding in judge.judge(chain, line)]
    return Review(judge, findings)


def _alternatives(review: Review) -> Iterator[tuple[str, Meaning]]:
    """Other meanings for the names in wrong lines."""
    scope, reference = review.judge.scope, review.judge.reference
    for _, _, finding in review.having("wrong"):
        link = finding.link
        for name in dict.fromkeys([*link.left.member.names, *link.right.member.names]) if link else ():
            known = reference.name(name)
            if known and known.held:
                yield from ((name, one) for one in known.meanings if one != scope.settled.get(name))
            elif known and name in reference.problem.analysis.reaction_names and _has_arrow(review, name):
                yield from ((name, one.times(-ONE)) for one in known.meanings if one.quantity == "M")
            elif finding.link and name in finding.link.reading.definitions:
                yield from _true_sizes(name, finding, review.judge.library)
    for name, values in scope.definitions.items() if review.having("wrong") else ():
        ours = review.judge.library.helpers.get(name)
        if ours and close(reference.number(ours.exact, 0), -values[0].value):
            yield name, ours


def _has_arrow(review: Review, name: str) -> bool:
    return any(
        chain.members[0].lone_name == name and chain.statement.directions for _, chain, _ in review.findings
    )


def _true_sizes(name: str, finding: Finding, library: Library) -> Iterator[tuple[str, Meaning]]:
    """A wrong line may be the fault of a definition: then one of our areas or arms in its place mends the line."""
    link, number = finding.link, library.reference.number
    assert link is not None
    defined = link.reading.definitions[name][0]
    others = {key: values for key, values in link.reading.definitions.items() if key != name}
    ours = library.helpers.get(name)
    if ours and close(abs(number(ours.exact, 0)), abs(defined.value)):
        return
    sizes = {abs(number(one.exact, 0)): one for one in reversed(list(library.sizes())) if one.exact}
    for size in [
        *[ours] * bool(ours and ours.exact),
        *sorted(sizes.values(), key=lambda one: not one.parts)[:200],
    ]:
        meaning = size if number(size.exact, 0) * defined.value > 0 else size.times(-ONE)
        meaning = meaning if meaning.parts else replace(meaning, parts=((name, ONE),))
        if simple_ratio([abs(number(size.exact, 0) / (defined.value or 1e-300))], 1e-3) not in (None, 1):
            trial = link.with_reading(definitions=others, meanings={**link.reading.meanings, name: meaning})
            if trial.holds:
                yield name, meaning
                return


def _constants(review: Review) -> dict[str, Meaning]:
    """Our own meanings for the constants of integration in the work."""
    scope, helpers = review.judge.scope, review.judge.library.helpers
    members = [member for _, chain, _ in review.having("unchecked") for member in chain.members]
    names = [*scope.settled, *(name for one in members if not one.lone_name for name in one.names)]
    return {
        name: helpers[name] for name in names if name in helpers and scope.settled.get(name) != helpers[name]
    }


def review(passages: list[Passage], reader: Reader, names: frozenset[str], library: Library) -> Review:
    def judged(pinned: Mapping[str, Meaning]) -> Review:
        return _judged(passages, reader, names, Judge(library, pinned))

    best = judged({})
    scope = best.judge.scope
    shown = {
        n: one for n, one in scope.settled.items() if n not in scope.guessed and not library.reference.name(n)
    }
    if shown and best.having("unchecked"):
        best = judged(shown)  # later lines have shown what the writer's constants mean
    if best.having("wrong") and (constants := _constants(best)):
        other = judged({**best.judge.pinned, **constants})
        best = other if other.cost[0] <= best.cost[0] else best
    tried: set[tuple[str, Meaning]] = set()
    while len(tried) < _MOST_RETRIALS and (
        choice := next((one for one in _alternatives(best) if one not in tried), None)
    ):
        tried.add(choice)
        name, meaning = choice
        other = judged({**best.judge.pinned, name: meaning})
        is_definition = name in best.judge.scope.definitions
        is_reaction = name in library.reference.problem.analysis.reaction_names
        if (
            is_definition
            and other.cost[0] < best.cost[0] + (_blames(other, name) or _blames(best, name))
            or not is_definition
            and other.cost < best.cost
            and not (is_reaction and other.cost[0])
        ):
            best = other
    return best


def _blames(review: Review, name: str) -> bool:
    """Whether the slip is plainly in an area or an arm that goes by this name."""
    for _, chain, finding in review.having("wrong"):
        found = finding.diagnosis
        if (
            found
            and found.kind in ("area", "centroid", "distance")
            and any(name in one.names for one in chain.members)
        ):
            is_area = name in review.judge.library.helpers
            if chain.members[0].lone_name == name or not is_area:
                return True
    return False
