"""Engineering units: which words name one, what it measures, and (through Pint) how large it is."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from solwriter.maths.value import Value


class Dimension(NamedTuple):
    force: int = 0
    length: int = 0

    def times(self, other: Dimension, exponent: int = 1) -> Dimension:
        return Dimension(self.force + other.force * exponent, self.length + other.length * exponent)

    def describe(self) -> str:
        return _DESCRIPTIONS.get(self, f"force^{self.force} × length^{self.length}")


NONE, FORCE, LENGTH = Dimension(), Dimension(1, 0), Dimension(0, 1)
MOMENT, INTENSITY, STRESS = Dimension(1, 1), Dimension(1, -1), Dimension(1, -2)
RIGIDITY, INERTIA = Dimension(1, 2), Dimension(0, 4)
_DESCRIPTIONS = {
    NONE: "a pure number",
    FORCE: "a force",
    LENGTH: "a length",
    MOMENT: "a moment",
    INTENSITY: "a force per length",
    STRESS: "a stress",
    RIGIDITY: "a flexural rigidity",
    INERTIA: "a second moment of area",
}

# printed name: (Pint's name, dimension, other spellings)
_UNITS = {
    "m": ("meter", LENGTH, "meter meters metre metres"),
    "cm": ("centimeter", LENGTH, "centimeter centimeters centimetre centimetres"),
    "mm": ("millimeter", LENGTH, "millimeter millimeters millimetre millimetres"),
    "in": ("inch", LENGTH, "inch inches"),
    "ft": ("foot", LENGTH, "foot feet"),
    "yd": ("yard", LENGTH, "yard yards"),
    "N": ("newton", FORCE, "newton newtons"),
    "daN": ("decanewton", FORCE, ""),
    "kN": ("kilonewton", FORCE, "kilonewton kilonewtons"),
    "MN": ("meganewton", FORCE, ""),
    "kgf": ("force_kilogram", FORCE, ""),
    "lb": ("force_pound", FORCE, "lbs lbf pound pounds"),
    "kip": ("kip", FORCE, "kips"),
    "plf": ("force_pound / foot", INTENSITY, ""),
    "klf": ("kip / foot", INTENSITY, ""),
    "Pa": ("pascal", STRESS, ""),
    "kPa": ("kilopascal", STRESS, ""),
    "MPa": ("megapascal", STRESS, ""),
    "GPa": ("gigapascal", STRESS, ""),
    "psi": ("psi", STRESS, ""),
    "ksi": ("ksi", STRESS, ""),
    "psf": ("force_pound / foot ** 2", STRESS, ""),
    "ksf": ("kip / foot ** 2", STRESS, ""),
    "rad": ("", NONE, "radian radians"),
    "mrad": ("", NONE, ""),
    "deg": ("", NONE, "degree degrees °"),
}
_ANGLES = {"rad": Fraction(1), "mrad": Fraction(1, 1000), "deg": Fraction(math.pi) / 180}
_EXACT_CASE = ("m", "N", "MN", "Pa")
_SPELLINGS = {
    spelling.lower(): name for name, (_, _, others) in _UNITS.items() for spelling in [name, *others.split()]
} | {"k": "kip"}
US_CUSTOMARY = ("in", "ft", "yd", "lb", "kip", "plf", "klf", "psi", "ksi", "psf", "ksf")


def _words(*dimensions: Dimension) -> str:
    words = [word for word, name in _SPELLINGS.items() if _UNITS[name][1] in dimensions and word != "k"]
    loose = sorted((word for word in words if word not in map(str.lower, _EXACT_CASE)), key=len, reverse=True)
    exact = [name for name in sorted(_EXACT_CASE, key=len, reverse=True) if _UNITS[name][1] in dimensions]
    return "(?:" + "|".join([f"(?i:{'|'.join(loose)})", *exact]) + ")"


_ANY = _words(LENGTH, FORCE, INTENSITY, STRESS, NONE)
_FORCE = rf"(?:{_words(FORCE)}|k(?=[-/*](?:ft|in)\b))"
_LENGTH = rf"(?:{_words(LENGTH)}|(?<=[Nn][-*.])M|(?<=[Nn])M)"
_EXPONENT = r"(?:\^[({]?-?\d[)}]?|[2-4](?![\d.]))?"
_JOIN = r"(?:\s*\*\s*|[-.]|\s+)"
_UNIT = re.compile(
    rf"(?:(?P<a>{_FORCE}){_JOIN}?(?P<b>{_LENGTH})|(?P<c>{_LENGTH}){_JOIN}(?P<d>{_FORCE})|(?P<e>{_ANY}|{_FORCE}))"
    rf"(?P<power>{_EXPONENT})(?![A-Za-z0-9_])"
)
_PER = re.compile(rf"\.?(?:\s*/\s*|\s+per\s+)(?P<word>{_ANY}|M(?!\w))(?P<power>{_EXPONENT})(?![A-Za-z0-9_])")


@dataclass(frozen=True)
class Unit:
    """A product of named units, such as kN·m."""

    parts: tuple[tuple[str, int], ...]

    @staticmethod
    def named(name: str) -> Unit:
        return Unit(((name, 1),))

    @property
    def dimension(self) -> Dimension:
        dimension = NONE
        for name, power in self.parts:
            dimension = dimension.times(_UNITS[name][1], power)
        return dimension

    @property
    def scale(self) -> Fraction:
        """Its size in newtons and metres."""
        return math.prod((_scale(name) ** power for name, power in self.parts), start=Fraction(1))

    def __str__(self) -> str:
        def join(sign: int) -> str:
            powers = [(name, power * sign) for name, power in self.parts if power * sign > 0]
            return "*".join(name if power == 1 else f"{name}**{power}" for name, power in powers)

        below = f"({join(-1)})" if sum(power < 0 for _, power in self.parts) > 1 else join(-1)
        return f"{join(1) or 1}/{below}" if below else join(1)


def match_unit(text: str, start: int = 0) -> tuple[Unit, int] | None:
    """The unit that begins at `start`, and where it ends."""
    match = _UNIT.match(text, start)
    if not match:
        return None
    words = [match["a"] or match["d"], match["b"] or match["c"]] if not match["e"] else [match["e"]]
    parts = [(_SPELLINGS[word.lower()], 1) for word in words]
    parts[-1] = (parts[-1][0], _power(match["power"]))
    end = match.end()
    while per := _PER.match(text, end):
        parts.append((_SPELLINGS[per["word"].lower()], -_power(per["power"])))
        end = per.end()
    return Unit(tuple(parts)), end + (text[end : end + 1] == "." and not text[end + 1 : end + 2].isdigit())


def _power(text: str) -> int:
    return int(text.strip("^(){}") or 1)


@cache
def _registry() -> Any:
    import pint  # costs 0.4 s, so files without units never pay it

    return pint.UnitRegistry(non_int_type=Fraction)


@cache
def _scale(name: str) -> Fraction:
    if name in _ANGLES:
        return _ANGLES[name]
    definition, dimension, _ = _UNITS[name]
    target = f"newton ** {dimension.force} * meter ** {dimension.length}"
    return Fraction(_registry().Quantity(Fraction(1), definition).to(target).magnitude)


@dataclass(frozen=True)
class UnitSystem:
    """The consistent set that the steps use, and the units that deflections and stresses are shown in."""

    force: Unit
    length: Unit
    deflection: Unit
    stress: Unit

    def working(self, dimension: Dimension) -> Unit:
        parts = ((self.force.parts[0][0], dimension.force), (self.length.parts[0][0], dimension.length))
        return Unit(tuple(part for part in parts if part[1]))

    def size(self, unit: Unit) -> Value:
        """How many working units make one `unit`."""
        return Value.of(unit.scale / self.working(unit.dimension).scale)
