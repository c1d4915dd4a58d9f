"""The true solution of a problem in numbers, and what the names in a writer's work may mean."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

from solwriter.checking.estimates import noise
from solwriter.errors import SolwriterError
from solwriter.maths import terms as t
from solwriter.maths import units as u
from solwriter.maths.scanning import Vocabulary
from solwriter.maths.value import ONE, Value
from solwriter.mechanics.extrema import Extreme, largest
from solwriter.mechanics.samples import given_signs, random_numbers
from solwriter.problem.finds import possible_finds
from solwriter.problem.model import Distributed, Problem
from solwriter.results import DIMENSIONS

SAMPLES = 3
# name: (quantity, sign). A prime is a derivative, and δ is positive down.
CURVES = {
    "y": ("y", 1),
    "y'": ("theta", 1),
    "theta": ("theta", 1),
    "V": ("V", 1),
    "M": ("M", 1),
    "q": ("q", 1),
}
CURVES |= {"y''": ("curvature", 1), "delta": ("y", -1), "V_c": ("theta", 1), "M_c": ("y", 1)}


class Probe(NamedTuple):
    """One sample of the symbols. Where a line holds x, also a place within an interval of the beam."""

    sample: int
    interval: int | None = None
    place: float = 0.0


@dataclass(frozen=True)
class Meaning:
    """What a name stands for: `exact` is its true value, and `parts` the unknowns that make it up.

    `sign` is −1 where the name is positive the other way from its quantity.
    """

    exact: Value
    parts: tuple[tuple[str, Value], ...] = ()
    quantity: str = ""
    sign: int = 1
    point: int | None = None
    dimension: u.Dimension | None = None

    def times(self, factor: Value) -> Meaning:
        parts = tuple((name, share * factor) for name, share in self.parts)
        sign = -self.sign if factor == -1 else self.sign
        return replace(self, exact=self.exact * factor, parts=parts, sign=sign)

    def either_way(self) -> tuple[Meaning, Meaning]:
        return self, self.times(-ONE)


@dataclass(frozen=True)
class Name:
    """The meanings of a name, the likeliest first.

    `held`: one meaning must do for the whole file. `alone`: meanings that it has only as a whole member.
    `doubtful`: it may well mean something else, so a false line with it is not sure to be wrong.
    """

    meanings: tuple[Meaning, ...]
    held: bool = False
    doubtful: bool = False
    alone: tuple[Meaning, ...] = ()


class Reference:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        source, signs = random.Random(2012), given_signs(problem)
        self.samples = [
            self._with_stiffness(random_numbers(problem, signs, source, 0.5), source) for _ in range(SAMPLES)
        ]
        self.number = cache(lambda value, sample: value.evaluate(self.samples[sample]))
        self.noise = cache(lambda value, sample: noise(value, self.samples[sample]))
        self.name = cache(self._look_up)
        self.extreme = cache(self._extreme)
        self.letters = frozenset(name for name in self.samples[0] if len(name) == 1) | {"x"}
        self.vocabulary = Vocabulary({name: name for name in self._spellings()}, frozenset(CURVES) - self.letters)

    def _with_stiffness(self, numbers: dict[str, float], source: random.Random) -> dict[str, float]:
        """E and I have values even where the problem gave EI as one number."""
        problem = self.problem
        modulus = problem.modulus.evaluate(numbers) if problem.modulus else source.uniform(1.1, 1.9)
        numbers.setdefault("E", modulus)
        for one in problem.rigidities:
            if isinstance(one.base, t.Alias):
                numbers.setdefault(one.base.name[1:], one.base.value.evaluate(numbers) / numbers["E"])
        if problem.section:
            numbers.setdefault("I", problem.section.inertia.evaluate(numbers))
            numbers.setdefault("c", problem.section.extreme_fibre.evaluate(numbers))
        numbers.setdefault("I", problem.rigidity(0).value.evaluate(numbers) / numbers["E"])
        return numbers

    def _spellings(self) -> Iterator[str]:
        yield from (*self.samples[0], "x", "V_c", "M_c", "delta_max")
        finds = possible_finds(self.problem)
        yield from (name for name, find in finds.items() if find.where != "curve" and not find.side)
        for index, point in enumerate(self.problem.points):
            name = point.name
            yield from (f"{base}_{name}" for base in ("R", "delta", "Delta", "Dtheta", "V", "M", "theta"))
            yield from (f"{name}_y", f"{name}_y_c", f"R_{name}y", f"R_{name}_c")
            for side in ("", "L", "R"):
                yield from (f"{base}_{name}{side}_c" for base in "VM")
                yield from (f"{q}_{name}{side}" for q in ("V", "M", "theta") if self.problem.jumps(q, index))

    def numbers_at(self, probe: Probe) -> dict[str, float]:
        return self.samples[probe.sample] | {"x": probe.place}

    def position(self, index: int, sample: int) -> float:
        return self.number(self.problem.x(index), sample)

    def probes(self, interval: int | None = None) -> list[Probe]:
        if interval is None:
            return [Probe(sample) for sample in range(SAMPLES)]
        ends = [(self.position(interval, i), self.position(interval + 1, i)) for i in range(SAMPLES)]
        shares = (0.618, 0.207, 0.854)
        return [Probe(i, interval, a + (b - a) * shares[i]) for i, (a, b) in enumerate(ends)]

    def curve(self, quantity: str, interval: int) -> Value:
        if quantity == "curvature":
            return self.curve("M", interval) / self.problem.rigidity(interval).value
        return self.problem.analysis.curve(quantity, interval)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether every symbol but the stiffness has a number, so that a whole number may be a rounded one."""
        free = self.problem.symbols.keys() - self.problem.replacements.keys()
        return all(name[0] in "EI" for name in free)

    @cached_property
    def distances(self) -> list[Value]:
        points = self.problem.points[:30]
        return list(dict.fromkeys(b.x - a.x for i, a in enumerate(points) for b in points[i + 1 :]))

    @cached_property
    def data(self) -> set[float]:
        """The numbers that the problem itself gives. In a substitution they are exact."""
        values = [*self.distances, *self.problem.given.values()]
        for load in self.problem.loads:
            if isinstance(load, Distributed):
                values += [load.at(self.problem.x(index)) for index in (load.start, load.end)]
            else:
                values.append(load.value)
        numbers = [abs(self.number(value, 0)) for value in values]
        numbers += [abs(float(number)) for value in values for number in value.terms.values()]
        return {float(f"{number:.9g}") for number in numbers}

    def at_point(self, quantity: str, index: int, side: str = "") -> tuple[Meaning, ...]:
        """A quantity at a point; where it jumps and no side is named, on either side."""
        problem = self.problem
        sides = "LR" if problem.jumps(quantity, index) and not side else [side]
        return tuple(
            self._unknown(
                problem.name_of(quantity, index, one),
                problem.analysis.state(quantity, index, one),
                quantity,
                index,
            )
            for one in sides
        )

    @staticmethod
    def _unknown(name: str, exact: Value, quantity: str, index: int | None = None) -> Meaning:
        return Meaning(exact, ((name, ONE),), quantity, 1, index, DIMENSIONS[quantity])

    def _look_up(self, name: str) -> Name | None:
        base, _, subscript = name.partition("_")
        if name.endswith("'"):  # some texts mark the conjugate beam with a prime
            return self.name(f"{name[:-1]}_c") if not name.endswith("''") else None
        if base in ("delta", "Delta", "v") and (deflection := self.name(f"y_{subscript}")):
            down = tuple(one.times(-ONE) for one in deflection.meanings)
            signed = {"delta": down, "Delta": down + deflection.meanings, "v": deflection.meanings + down}
            return Name(down + deflection.meanings if subscript == "max" else signed[base], held=subscript != "max")
        if subscript == "max":
            return self._maximum(base)
        for index, point in enumerate(self.problem.points):
            if found := self._at(name, point.name, index):
                return found
        if base in ("V", "M", "theta", "y") and subscript.islower() and len(subscript) == 1:
            return self._lower_case(base, subscript)
        return None

    def _lower_case(self, quantity: str, letter: str) -> Name | None:
        """θ_c for θ_C. But a and b are also the formulas' own letters for a segment's two ends."""
        point = self.name(f"{quantity}_{letter.upper()}")
        if letter not in "ab":
            return point
        side = "R" if letter == "a" else "L"
        ends = [self.at_point(quantity, ends[letter == "b"], side)[0] for ends in self.problem.segments]
        return Name((*ends, *(point.meanings if point else ())), doubtful=True)

    def _at(self, name: str, point: str, index: int) -> Name | None:
        problem, analysis = self.problem, self.problem.analysis
        reaction = f"{point}_y"
        if name in (reaction, f"R_{point}", f"R_{point}y"):
            if reaction in analysis.reaction_names:
                return Name((self._unknown(reaction, analysis.reaction(reaction), "reaction", index),))
            shears = self.at_point("V", index) if index in problem.hinges else ()
            return Name(tuple(m for one in shears for m in one.either_way()), held=True) if shears else None
        if name == f"K_{point}" and name in analysis.reaction_names:
            return Name(self._unknown(name, analysis.reaction(name), "couple", index).either_way(), held=True)
        if name in (f"{reaction}_c", f"R_{point}_c", f"Dtheta_{point}"):
            return self._slope_jump(index, downward=name[0:2] != "Dt")
        for side in ("", "L", "R"):
            for letter in "VM":
                if name == f"{letter}_{point}{side}_c":
                    meanings = self._conjugate(letter, index, side)
                    is_couple = letter == "M" and index in (0, problem.last)
                    return Name(meanings[0].either_way(), held=True) if is_couple else Name(meanings)
            for quantity in ("V", "M", "theta", "y"):
                if name == f"{quantity}_{point}{side}":
                    return self._state(quantity, index, side, name)
        return None

    def _state(self, quantity: str, index: int, side: str, name: str) -> Name:
        meanings = self.at_point(quantity, index, side)
        asked = any(find.name == name for find in self.problem.finds)
        reaction = self.problem.name_of("reaction", index)
        if quantity == "V" and not side and not asked and reaction in self.problem.analysis.reaction_names:
            meanings += (self._unknown(reaction, self.problem.analysis.reaction(reaction), "reaction", index),)
        # Lecture notes write plain V_B and M_B for the conjugate beam's shear and moment, in signs of their own.
        conjugates = self._conjugate(quantity, index, side) if quantity in "VM" else ()
        return Name(meanings, alone=tuple(one for conjugate in conjugates for one in conjugate.either_way()))

    def _conjugate(self, letter: str, index: int, side: str) -> tuple[Meaning, ...]:
        """The conjugate beam's shear is the slope, and its moment the deflection; their arrows are their own."""
        real = self.at_point("theta" if letter == "V" else "y", index, side)
        return tuple(replace(one, quantity=letter) for one in real)

    def _slope_jump(self, index: int, downward: bool) -> Name | None:
        """A conjugate reaction is the step that the slope takes there. It may be assumed up or down."""
        problem, slopes = self.problem, self.at_point("theta", index)
        if 0 < index < problem.last and len(slopes) == 1:
            return None
        signs = [-1, 1] if len(slopes) == 2 else [-1 if index else 1]
        parts = tuple((one.parts[0][0], ONE * sign) for one, sign in zip(slopes, signs))
        exact = sum((one.exact * sign for one, sign in zip(slopes, signs)), Value.of(0))
        upward = Meaning(exact, parts, "reaction" if downward else "theta", 1, index, u.NONE).either_way()
        return Name(upward[::-1] if downward else upward, held=True)

    def _extreme(self, quantity: str) -> Extreme:
        try:
            return largest(self.problem, [self.curve(quantity, i) for i in range(self.problem.last)])
        except SolwriterError:
            return Extreme()

    def _maximum(self, quantity: str) -> Name | None:
        """A maximum may be given as a bare magnitude."""
        section = self.problem.section
        if quantity not in ("y", "M", "V", "sigma") or (quantity == "sigma" and not section):
            return None
        winner = self.extreme("M" if quantity == "sigma" else quantity).winner
        if not winner:
            return None
        negative = self.number(winner.value, 0) < 0
        if quantity == "sigma" and section:
            moment = self._unknown("M_max", winner.value, "sigma")
            stress = moment.times(section.extreme_fibre / section.inertia * (-1 if negative else 1))
            return Name(stress.either_way())
        peak = self._unknown(f"{quantity}_max", winner.value, quantity)
        if winner.point is not None:
            side = "R" if winner.point == winner.interval else "L"
            peak = replace(self.at_point(quantity, winner.point, side)[0], point=None)
        return Name(peak.either_way() if negative else (peak,))
