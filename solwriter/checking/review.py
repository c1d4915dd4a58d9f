"""Judges a whole file, and again under other readings of the writer's own names where those explain more."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import takewhile

from solwriter.checking.estimates import close
from solwriter.checking.judge import hold, judge
from solwriter.checking.ledger import Finding, Ledger
from solwriter.checking.library import Library
from solwriter.checking.links import Link
from solwriter.checking.passages import Passage
from solwriter.checking.reference import Meaning
from solwriter.checking.slips import simple_ratio
from solwriter.checking.work import Chain, Reader
from solwriter.maths.value import ONE

_MOST_RETRIALS = 12


@dataclass(frozen=True)
class Review:
    ledger: Ledger
    findings: list[tuple[Passage, Chain, Finding]]

    def having(self, verdict: str) -> list[tuple[Passage, Chain, Finding]]:
        return [one for one in self.findings if one[2].verdict == verdict]

    @property
    def cost(self) -> tuple[int, int, float]:
        """The reading with the fewest slips is the writer's; of equals, the one with more true lines."""
        wrong = [finding for _, _, finding in self.having("wrong")]
        plainness = sum(one.diagnosis.confidence for one in wrong if one.diagnosis)
        return len(wrong), len(self.having("follows")), -plainness


def _run_on(
    passage: Passage, waiting: list[Passage], read: Callable[[Passage], list[Chain]], ledger: Ledger
) -> Passage:
    """Takes in the next rows that start with a sign, where they make sense only as part of this passage."""
    longer = passage
    for count, more in enumerate(takewhile(lambda one: one.may_run_on, waiting[:-4:-1]), 1):
        apart, longer = [*read(passage), *read(waiting[-1])], longer.joined(more)
        if hold(ledger, apart, may_follow=False):
            break
        if hold(ledger, read(longer), may_follow=count == 1) and not hold(ledger, apart, may_follow=True):
            del waiting[-count:]
            return longer
    return passage


def _judged(passages: list[Passage], read: Callable[[Passage], list[Chain]], ledger: Ledger) -> Review:
    findings, waiting = [], list(reversed(passages))
    while waiting:
        passage = _run_on(waiting.pop(), waiting, read, ledger)
        for chain in read(passage):
            line = passage.place(chain.source_span(chain.statement.extent)[0])[0]
            findings += [(passage, chain, finding) for finding in judge(ledger, chain, line)]
    return Review(ledger, findings)


def _alternatives(review: Review) -> Iterator[tuple[str, Meaning]]:
    """Other meanings for the names in wrong lines."""
    scope, reference = review.ledger.scope, review.ledger.reference
    for _, _, finding in review.having("wrong"):
        if not (link := finding.link):
            continue
        for name in link.names:
            known = reference.name(name)
            if known and known.held:
                yield from ((name, one) for one in known.meanings if one != scope.settled.get(name))
            elif known and name in reference.problem.analysis.reaction_names and _has_arrow(review, name):
                yield from ((name, one.times(-ONE)) for one in known.meanings if one.quantity == "M")
            elif name in link.reading.definitions:
                yield from _true_sizes(name, link, review.ledger.library)
    for name, values in scope.definitions.items() if review.having("wrong") else ():
        ours = review.ledger.library.helpers.get(name)
        ratio = reference.number(ours.exact, 0) / values[0].value if ours and values[0].value else 1.0
        if ours and (simple_ratio([ratio], 1e-3) or 1) != 1:
            yield name, ours


def _has_arrow(review: Review, name: str) -> bool:
    return any(chain.members[0].lone_name == name and chain.statement.directions for _, chain, _ in review.findings)


def _true_sizes(name: str, link: Link, library: Library) -> Iterator[tuple[str, Meaning]]:
    """A wrong line may be the fault of a definition: then one of our areas or arms in its place mends the line."""
    number, ours, defined = library.reference.number, library.helpers.get(name), link.reading.definitions[name][0].value
    if not defined or (ours and close(abs(number(ours.exact, 0)), abs(defined))):
        return
    others = {key: values for key, values in link.reading.definitions.items() if key != name}
    sizes: dict[float, Meaning] = {}
    for one in [ours, *library.sizes()] if ours else library.sizes():
        sizes.setdefault(abs(number(one.exact, 0)), one)
    for size, one in sizes.items():
        if size and (simple_ratio([size / abs(defined)], 1e-3) or 1) != 1:
            meaning = one if number(one.exact, 0) * defined > 0 else one.times(-ONE)
            meaning = meaning if meaning.parts else replace(meaning, parts=((name, ONE),))
            if link.with_reading(definitions=others, meanings={**link.reading.meanings, name: meaning}).holds:
                yield name, meaning
                return


def _constants(review: Review) -> dict[str, Meaning]:
    """Our own meanings for the constants of integration in the work."""
    scope, helpers = review.ledger.scope, review.ledger.library.helpers
    members = [member for _, chain, _ in review.having("unchecked") for member in chain.members]
    names = [*scope.settled, *(name for one in members if not one.lone_name for name in one.names)]
    return {name: helpers[name] for name in names if name in helpers and scope.settled.get(name) != helpers[name]}


def review(passages: list[Passage], reader: Reader, names: frozenset[str], library: Library) -> Review:
    def judged(pinned: Mapping[str, Meaning]) -> Review:
        return _judged(passages, lambda passage: reader.chains(passage, names), Ledger(library, pinned))

    best = judged({})
    scope = best.ledger.scope
    shown = {n: one for n, one in scope.settled.items() if n not in scope.guessed and not library.reference.name(n)}
    if shown and best.having("unchecked"):
        best = judged(shown)  # later lines have shown what the writer's constants mean
    if best.having("wrong") and (constants := _constants(best)):
        other = judged({**best.ledger.pinned, **constants})
        best = other if other.cost[0] <= best.cost[0] else best
    tried: set[tuple[str, Meaning]] = set()
    while len(tried) < _MOST_RETRIALS and (
        choice := next((one for one in _alternatives(best) if one not in tried), None)
    ):
        tried.add(choice)
        other = judged({**best.ledger.pinned, choice[0]: choice[1]})
        best = other if _explains_more(other, best, choice[0]) else best
    return best


def _explains_more(other: Review, best: Review, name: str) -> bool:
    slips, before, reference = other.cost[0], best.cost[0], best.ledger.reference
    if name in best.ledger.scope.definitions:
        return slips < before or (slips == before and (_blames(other, name) or _blames(best, name)))
    known = reference.name(name)
    if not known or not known.held:
        return not slips  # a fixed end's moment, taken the other way
    if slips == before and name in reference.problem.analysis.reaction_names:
        return other.ledger.pinned[name] == known.meanings[0]
    return other.cost < best.cost


def _blames(review: Review, name: str) -> bool:
    """Whether the slip is plainly in an area or an arm that goes by this name."""
    is_area = name in review.ledger.library.helpers
    for _, chain, finding in review.having("wrong"):
        kind = finding.diagnosis.kind if finding.diagnosis else ""
        if chain.members[0].lone_name == name and kind in ("area", "sign"):
            return True
        if not is_area and kind in ("centroid", "distance") and any(name in one.names for one in chain.members):
            return True
    return False
