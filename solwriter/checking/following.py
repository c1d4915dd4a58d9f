"""Decides whether a false line follows from what the writer wrote before.

The work is linear in the unknowns. So each earlier line is a row that ties together how far the writer's unknowns
lie from the true ones, and a line follows if elimination by some of those rows leaves nothing of it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from solwriter.checking.alignment import splits
from solwriter.checking.estimates import Estimate, close
from solwriter.checking.evaluation import UnreadableError
from solwriter.checking.library import Library, Step
from solwriter.checking.links import Link
from solwriter.checking.reference import Probe
from solwriter.results import DIMENSIONS

_ORDERS = {"q(x)": 0, "V(x)": 1, "M(x)": 2, "curvature(x)": 2, "theta(x)": 3, "y(x)": 4}
_RECALLED = 60  # how many of the latest facts are searched
_MOST_CARRIED = 0.2
Row = tuple[Estimate, frozenset[int]]  # and the wrong lines that it rests on


@dataclass(eq=False)
class Fact:
    """Something the writer wrote. `blame` holds the wrong lines that make it false; `meant` is its true form."""

    link: Link | None
    blame: frozenset[int] = frozenset()
    is_value: bool = False
    meant: Step | None = None
    fixed: Estimate | None = None
    _rows: dict[Probe, list[Row]] = field(default_factory=dict)

    @cached_property
    def is_rounded(self) -> bool:
        return bool(self.link and self.link.is_rounded and not self.link.unrounded.holds)

    def _residual(self, link: Link, probe: Probe) -> Estimate:
        """Of a right line that was rounded, the writer may go on with either the rounded or the full value."""
        if self.blame:
            return link.residual(probe)
        exact = link.unrounded.residual(probe)
        return Estimate(exact.value, exact.error + abs(exact.value), exact.slopes)

    def rows(self, probe: Probe) -> list[Row]:
        if probe not in self._rows:
            self._rows[probe] = []
            with suppress(UnreadableError):
                self._rows[probe] = [(row, self.blame) for row in self._estimates(probe) if row.slopes]
        return self._rows[probe]

    def _estimates(self, probe: Probe) -> Iterator[Estimate]:
        link = self.link
        if not link:
            yield self.fixed or Estimate(0.0)
        elif not link.intervals:
            yield self._residual(link, Probe(probe.sample))
        elif probe.interval in link.intervals:
            yield self._residual(link, probe)
        elif probe.interval is None and self.blame:
            yield from _at_points(link, probe.sample)


def _at_points(link: Link, sample: int) -> Iterator[Estimate]:
    """What a curve says of the points at the ends of its intervals."""
    reference = link.reference
    for interval in link.intervals:
        start, end = reference.position(interval, sample), reference.position(interval + 1, sample)
        for index, side, share in ((interval + 1, "L", 1 - 1e-9), (interval, "R", 1e-9)):
            row = link.residual(Probe(sample, interval, start + (end - start) * share))
            slopes = {
                reference.problem.name_of(name[:-3], index, side)
                if name[:-3] in DIMENSIONS and name in _ORDERS
                else name: slope
                for name, slope in row.slopes.items()
            }
            yield Estimate(row.value, row.error * 1e3 if not link.is_rounded else row.error, slopes)


def _less(row: Row, pivot: str, other: Row, cancelled: float) -> Row:
    """`row` with its `pivot` eliminated by `other`."""
    before = row[0].slopes
    result = row[0].plus(other[0], -before[pivot] / other[0].slopes[pivot])
    kept = {
        name: slope
        for name, slope in result.slopes.items()
        if name != pivot and abs(slope) > cancelled * abs(before.get(name, 0.0))
    }
    return Estimate(result.value, result.error, kept), row[1] | other[1]


def _implied(target: Estimate, rows: Iterable[Row], cancelled: float) -> frozenset[int] | None:
    """The wrong lines that it takes to make `target` hold, if the rows do so. Earlier rows overrule later ones."""
    basis: list[tuple[str, Row]] = []
    left: Row = (
        Estimate(target.value, target.error, {n: s for n, s in target.slopes.items() if s}),
        frozenset(),
    )

    def true_values() -> Iterator[Row]:
        """Unknowns that the line does not name may have been put in with their true values."""
        for name in sorted({name for _, (row, _) in basis for name in row.slopes} - target.slopes.keys()):
            yield Estimate(0.0, 0.0, {name: 1.0}), frozenset()

    for row in chain(rows, true_values()):
        if not left[0].slopes:
            break
        for pivot, known in basis:
            if row[0].slopes.get(pivot):
                row = _less(row, pivot, known, cancelled)
        if pivots := [name for name, slope in row[0].slopes.items() if slope]:
            basis.append((pivots[0], row))
            if pivots[0] in left[0].slopes:
                left = _less(left, pivots[0], row, cancelled)
    return left[1] if not any(left[0].slopes.values()) and abs(left[0].value) <= left[0].error else None


def _same_equation(step: Step, other: Step) -> bool:
    first, second = (one.residual(Probe(0)).slopes for one in (step, other))
    ratios = [first[name] / second[name] for name in first if first[name] and second.get(name)]
    return step.unknowns == other.unknowns and all(close(ratio, ratios[0]) for ratio in ratios)


def _routes(link: Link, facts: Sequence[Fact], library: Library) -> Iterator[Sequence[Fact | Step]]:
    """The orders in which a writer may have drawn on earlier lines, and on equations left unwritten."""
    latest = list(reversed(facts))
    values = [fact for fact in latest if fact.is_value]
    equations = [fact for fact in latest if not fact.is_value]
    yield latest
    yield [*values, *equations]
    yield [*values, *reversed(equations)]
    yield [*reversed(equations), *values]
    for fact in equations:
        yield [*values, fact, *equations]
    for fact in latest:
        if fact.blame:
            yield [fact, *latest]
            yield [fact]
    probe = link.probes[-1]
    named = link.residual(probe).slopes.keys()
    believed = {name for fact in facts for row, _ in fact.rows(probe) for name in row.slopes}
    slipped = [fact for fact in latest if fact.blame]
    for step in library.steps(probe.interval, True):
        if named <= step.unknowns | believed and named & step.unknowns and (step.unknowns - named) & believed:
            # The line may be a method's own equation with the writer's values put in.
            yield [*(fact for fact in values if not _states(fact, named, probe)), step]
            yield [*values, step, *equations]
    meant = [fact.meant for fact in facts if fact.meant and not fact.meant.equation.curve]
    traces = library.traces(False, True)
    for trace in traces[1:] if len(named) == 1 else ():
        unwritten = [step for step in [*traces[0], *trace] if not any(_same_equation(step, one) for one in meant)]
        curves = (
            [step for step in library.steps(probe.interval, True) if step.method == trace[0].method]
            if link.intervals and trace
            else []
        )
        yield [*(slipped or values), *unwritten, *curves]


def _states(fact: Fact, names: Iterable[str], probe: Probe) -> bool:
    return any(row.slopes.keys() & set(names) for row, _ in fact.rows(probe))


def _rows(route: Sequence[Fact | Step], probe: Probe) -> Iterator[Row]:
    for one in route:
        if isinstance(one, Fact):
            yield from one.rows(probe)
        else:
            yield one.residual(probe if one.equation.curve else Probe(probe.sample)), frozenset()


def _shortfall(link: Link, probe: Probe, derivatives: int) -> float:
    """How far the writer's curve, or its derivative, lies from the true one, in units of force and length."""
    if derivatives:
        step = link.reference.position(link.reference.problem.last, probe.sample) * 1e-4
        ahead, behind = (
            _shortfall(link, probe._replace(place=probe.place + s), derivatives - 1) for s in (step, -step)
        )
        return (ahead - behind) / (2 * step)
    residual, name = link.residual(probe), _curve_of(link)
    rigidity = link.reference.problem.rigidity(probe.interval or 0).value
    stiffness = link.reference.number(rigidity, probe.sample) if name in ("curvature(x)", "theta(x)", "y(x)") else 1.0
    return residual.value / residual.slopes[name] * stiffness


def _curve_of(link: Link) -> str:
    slopes = link.residual(link.probes[0]).slopes
    return next((name for name in _ORDERS if slopes.get(name)), "")


def _by_calculus(link: Link, facts: Sequence[Fact]) -> frozenset[int] | None:
    """Whether a curve is the integral or the derivative of an earlier wrong one."""
    for fact in reversed(facts if link.intervals and _curve_of(link) else ()):
        if fact.blame and fact.link and fact.link.intervals and _curve_of(fact.link):
            gap = _ORDERS[_curve_of(link)] - _ORDERS[_curve_of(fact.link)]
            pairs = [
                (_shortfall(link, probe, max(gap, 0)), _shortfall(fact.link, probe, max(-gap, 0)))
                for probe in link.probes
                if abs(gap) <= 2 and probe.interval in fact.link.intervals and not fact.link.residual(probe).is_zero
            ]
            if pairs and all(close(*pair, 1e-3) for pair in pairs):
                return fact.blame
    return None


def _is_near(link: Link, probe: Probe) -> bool:
    """Carried rounding explains no more than a small miss."""
    largest = max((abs(piece.at(link, probe).value) for piece in next(splits(link), [])), default=0.0)
    return abs(link.residual(probe).value) <= link.residual(probe).error + _MOST_CARRIED * largest


def explanation(link: Link, facts: Sequence[Fact], library: Library) -> frozenset[int] | None:
    """The wrong lines that a false link follows from: none where rounding alone explains it. None if nothing does."""
    facts = facts[-_RECALLED:]
    rounded = any(fact.is_rounded and not fact.is_value and not fact.blame for fact in facts)
    if not any(fact.blame or fact.is_rounded for fact in facts):
        return None
    try:
        if blame := _by_calculus(link, facts):
            return blame
        probes = [probe for probe in reversed(link.probes) if not link.residual(probe).is_zero]
        if not link.residual(probes[0]).slopes:
            return None
        last_interval = [probe for probe in probes if probe.interval == probes[0].interval]
        for route in _routes(link, facts, library):
            blames = []
            for probe in last_interval:
                blames.append(_implied(link.residual(probe), _rows(route, probe), 3e-3 if rounded else 1e-7))
                if blames[-1] is None:
                    break
            else:
                if blames[0] or _is_near(link, probes[0]):
                    return blames[0]
    except (UnreadableError, ZeroDivisionError):
        pass
    return None
