"""One equals sign of a statement, and the ways in which it may be read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import islice, product

from solwriter.checking.estimates import Estimate
from solwriter.checking.evaluation import Evaluator, Reading, Scale, UnreadableError
from solwriter.checking.members import Member, Tree
from solwriter.checking.reference import Meaning, Probe, Reference
from solwriter.maths import units as u
from solwriter.results import DIRECTIONS

_MOST_READINGS = 400
_METRIC = ("kN m", "N m", "N mm", "kN mm", "kN cm", "N cm")
_CUSTOMARY = ("kip ft", "kip in", "lb ft", "lb in")


@dataclass(frozen=True)
class Side:
    """A member as it is read. `factor` is −1 where an arrow makes its magnitude negative."""

    member: Member
    tree: Tree
    factor: int = 1


@dataclass(frozen=True, eq=False)
class Link:
    """`left = right` under one reading. With x in it, it must hold on each of `intervals`."""

    reference: Reference
    left: Side
    right: Side
    reading: Reading
    intervals: tuple[int, ...] = ()
    _residuals: dict[Probe, Estimate] = field(default_factory=dict, init=False)

    @property
    def probes(self) -> list[Probe]:
        return [probe for interval in self.intervals or [None] for probe in self.reference.probes(interval)]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.left.member.names, *self.right.member.names]))

    def evaluator(self, probe: Probe) -> Evaluator:
        return Evaluator(self.reference, self.reading, probe)

    def value(self, side: Side, probe: Probe) -> Estimate:
        found = self.evaluator(probe).member(side.member, side.tree)
        return found if side.factor > 0 else found.scaled(-1.0)

    def residual(self, probe: Probe) -> Estimate:
        if probe not in self._residuals:
            self._residuals[probe] = self.value(self.right, probe).plus(self.value(self.left, probe), -1.0)
        return self._residuals[probe]

    @property
    def holds(self) -> bool:
        try:
            return all(self.residual(probe).is_zero for probe in self.probes)
        except UnreadableError:
            return False

    @property
    def is_rounded(self) -> bool:
        return any(any(side.tree.roundings.values()) for side in (self.left, self.right))

    @cached_property
    def unrounded(self) -> Link:
        """The same link with every number taken as exact."""
        if not self.is_rounded:
            return self
        left, right = (replace(side, tree=replace(side.tree, roundings={})) for side in (self.left, self.right))
        return replace(self, left=left, right=right)

    def with_reading(self, **changes: object) -> Link:
        return replace(self, reading=replace(self.reading, **changes))  # type: ignore[arg-type]


@cache
def scales(units: u.UnitSystem | None) -> tuple[Scale, ...]:
    """The working units, then the other consistent sets that bare numbers may be in."""
    if not units:
        return (Scale(),)
    systems = _CUSTOMARY if str(units.length) in u.US_CUSTOMARY else _METRIC
    sizes = (Scale(*(1 / units.size(u.Unit.named(name)).evaluate({}) for name in one.split())) for one in systems)
    return tuple(dict.fromkeys([Scale(), *sizes]))


def arrow_factors(subject: Meaning | None, directions: Sequence[str], last: int, negative: bool) -> list[int] | None:
    """What an arrow multiplies the last value by; None where it does not suit the quantity.

    A negative value with an arrow the same way, `−5 ↓`, is read first as signed.
    """
    if subject is None:
        return None
    words = {DIRECTIONS.get(subject.quantity, ("", ""))}
    if subject.quantity == "M" and subject.point in (0, last):
        words.add(("cw", "ccw") if subject.point == 0 else ("ccw", "cw"))
    if subject.quantity == "y" or (subject.quantity == "M" and subject.dimension == u.LENGTH):
        words |= {DIRECTIONS["M"], DIRECTIONS["y"]}  # a deflection is the conjugate beam's bending moment
    for direction in directions:
        for pair in words:
            if direction in pair:
                factor = subject.sign * (1 if direction == pair[0] else -1)
                return [1, -1] if negative and factor < 0 else [factor]
    return None


def readings(
    reference: Reference,
    members: tuple[Member, Member],
    base: Reading,
    choices: Mapping[str, Sequence[Meaning]],
    frames: Sequence[tuple[str, tuple[int, ...]]],
) -> Iterator[Link]:
    """The likeliest reading first. `choices` are the meanings still open; `frames` the origins and ranges of x."""
    left, right = members
    trees = [(one, right.trees[0]) for one in left.trees] + [(left.trees[0], one) for one in right.trees[1:]]
    has_numbers = bool(left.numbers or right.numbers)
    units = dict.fromkeys([base.scale, *scales(reference.problem.units)] if has_numbers else [base.scale])
    sides = "LR" if base.position or left.has("at") or right.has("at") else "L"
    meanings = list(islice(product(*choices.values()), 64))
    for scale, (first, second), (origin, intervals), side, chosen in islice(
        product(units, trees, frames, sides, meanings), _MOST_READINGS
    ):
        reading = replace(
            base,
            meanings={**base.meanings, **dict(zip(choices, chosen))},
            scale=scale,
            origin=origin,
            side=side,
        )
        yield Link(reference, Side(left, first), Side(right, second), reading, intervals)
