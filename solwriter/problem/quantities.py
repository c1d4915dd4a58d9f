"""Reads a problem's values: settles its units, checks dimensions, and learns what each symbol measures."""

from __future__ import annotations

import re
from collections.abc import Mapping

from solwriter import limits
from solwriter.errors import LimitError, Place, SolwriterError, quoted
from solwriter.maths import units as u
from solwriter.maths.parser import Node
from solwriter.maths.reading import METRE, NEWTON, exact_value, parse_maths
from solwriter.maths.scanning import Vocabulary
from solwriter.maths.spelling import respell
from solwriter.maths.units import Dimension, Unit, UnitSystem
from solwriter.maths.value import ONE, Atom, Value
from solwriter.problem.entries import Entry

UNIT_KEYS = {"force": "forces", "length": "lengths", "deflection": "deflections", "stress": "stresses"}
_UNIT_DIMENSIONS = {"force": u.FORCE, "length": u.LENGTH, "deflection": u.LENGTH, "stress": u.STRESS}
_MAY_HAVE_UNIT = re.compile(r"[^*/+(-]\s*[mNkK]|[A-Za-z]{2}|['\"°′″’”]")
_MATHS_KEYS = ("points", "loads", "supports", "given", "vary", "EI", "E", "I", "section")


class Quantities:
    def __init__(self, fields: Mapping[str, Entry]) -> None:
        self._declared = _declared_units(fields.get("units"))
        typed = [unit for key in _MATHS_KEYS if key in fields for unit in _typed_units(fields[key])]
        self.units = _unit_system(self._declared, typed) if typed or self._declared else None
        self.has_decimals = False
        self.typed_units: dict[tuple[Value, Dimension | None], Unit] = {}
        self.places: dict[str, Place] = {}
        self._names: dict[str, str] = {}
        self._facts: list[tuple[Value, Dimension]] = []

    def read(self, entry: Entry, what: str, dimension: Dimension | None, varying: bool = False) -> Value:
        """An entry's value in the working units. `varying` lets it be a function of x."""
        text = entry.text(what[0].upper() + what[1:])
        with entry.blamed():
            node = parse_maths(text, Vocabulary(self._names))
            value = exact_value(node)
            self.has_decimals |= any(one.kind == "number" and one.data.exact.denominator > 1 for one in node.walk())
            self._note_symbols(value, entry.place, varying)
            if dimension is not None:
                self._check(value, node, text, what, dimension)
                self._facts.append((value, dimension))
            value = self._in_working_units(value, node, what, dimension)
        typed = [one.data for one in node.walk() if one.kind == "unit"]
        if len(typed) == 1 and typed[0].dimension == dimension and not value.symbols():
            self.typed_units.setdefault((value if value.evaluate({}) > 0 else -value, dimension), typed[0])
        return value

    def dimensions(self) -> dict[str, Dimension | None]:
        """What each symbol measures, where the places it stands in tell."""
        known = {NEWTON: u.FORCE, METRE: u.LENGTH, "x": u.LENGTH, "pi": u.NONE}
        terms = [(term, want) for value, want in self._facts if not value.divisor for term in value.terms]
        for guess in ({}, {"E": u.STRESS, "I": u.INERTIA}, {"L": u.LENGTH}, None):
            if guess is None:
                guess = {name: u.STRESS for name in self.places if name.startswith("E_")}
            known = guess | known
            while found := next(filter(None, (_solved(term, want, known) for term, want in terms)), None):
                known[found[0]] = found[1]
        return {name: known.get(name) for name in self.places}

    def _note_symbols(self, value: Value, place: Place, varying: bool) -> None:
        for name in sorted(value.symbols() - {NEWTON, METRE}):
            if name == "x" and not varying:
                raise SolwriterError(
                    "x is the distance along the beam, and may stand only in a distributed load.",
                    "Use another letter.",
                )
            if name != "x":
                self.places.setdefault(name, place)
                self._names[name] = name
        if len(self.places) > limits.SYMBOLS:
            raise LimitError(f"The problem has more symbols than the limit of {limits.SYMBOLS}.")

    def _check(self, value: Value, node: Node, text: str, what: str, dimension: Dimension) -> None:
        has_unit = any(one.kind == "unit" for one in node.walk())
        for monomial in value.terms if not value.divisor else ():
            powers = dict(monomial)
            found = Dimension(powers.get(NEWTON, 0), powers.get(METRE, 0))
            rest = Value({monomial: ONE.terms[()]}).symbols() - {NEWTON, METRE}
            if rest - {"x"} or dimension in (found, found.times(u.LENGTH, powers.get("x", 0))):
                continue
            if has_unit and found != u.NONE:
                raise SolwriterError(
                    f"{quoted(text)} is {found.describe()}, but {what} must be {dimension.describe()}.",
                    "Correct the unit; for a number times a symbol write *, as in 4*m.",
                )
            if self.units and (has_unit or not self._declares(what, dimension)):
                raise SolwriterError(
                    f"{quoted(text)} has a bare number among values that have units.",
                    f"Add its unit, such as {self.units.working(dimension)}, or say what bare numbers mean "
                    f"with units: {{force: {self.units.force}, length: {self.units.length}}}.",
                )

    def _declares(self, what: str, dimension: Dimension) -> bool:
        needed = [key for key, power in zip(("force", "length"), dimension) if power]
        return self._special_unit(what, dimension) is not None or all(key in self._declared for key in needed)

    def _special_unit(self, what: str, dimension: Dimension | None) -> Unit | None:
        key = "stress" if dimension == u.STRESS else "deflection" if "settlement" in what else ""
        return self._declared.get(key)

    def _in_working_units(self, value: Value, node: Node, what: str, dimension: Dimension | None) -> Value:
        if not self.units:
            return value
        if not any(one.kind == "unit" for one in node.walk()):
            special = self._special_unit(what, dimension)
            return value * self.units.size(special) if special and not value.symbols() else value
        sizes = {NEWTON: 1 / self.units.force.scale, METRE: 1 / self.units.length.scale}
        try:
            return value.subs({name: Value.of(size) for name, size in sizes.items()})
        except ZeroDivisionError:
            raise SolwriterError("The maths divides by zero.") from None


def _solved(
    term: tuple[tuple[str, int], ...], want: Dimension, known: Mapping[str, Dimension]
) -> tuple[str, Dimension] | None:
    """The dimension of a term's one unknown symbol."""
    open_names = [(name, power) for name, power in term if name not in known and not isinstance(name, Atom)]
    if len(open_names) != 1:
        return None
    for name, power in term:
        want = want.times(known.get(name, u.NONE), -power)
    name, power = open_names[0]
    if want.force % power or want.length % power:
        return None
    return name, Dimension(want.force // power, want.length // power)


def _typed_units(entry: Entry) -> list[Unit]:
    found = []
    for scalar in entry.scalars():
        text = str(scalar.content)
        if not _MAY_HAVE_UNIT.search(text):
            continue
        try:
            found += [node.data for node in parse_maths(text).walk() if node.kind == "unit"]
        except SolwriterError:
            continue  # not maths, or reported when it is read in its place
    return found


def _declared_units(entry: Entry | None) -> dict[str, Unit]:
    declared = {}
    for key, item in (entry.fields("'units'", UNIT_KEYS) if entry else {}).items():
        text = respell(item.text(f"The unit of {key}")[:60]).text
        found = u.match_unit(text)
        simple = found and (key == "stress" or found[0] == Unit.named(found[0].parts[0][0]))
        if not found or not simple or found[1] < len(text) or found[0].dimension != _UNIT_DIMENSIONS[key]:
            examples = {"force": "kN, N, lb or kip", "stress": "MPa or ksi"}.get(key, "m, mm, ft or in")
            raise item.error(f"{quoted(text)} is not a unit of {key}.", f"Use one such as {examples}.")
        declared[key] = found[0]
    return declared


def _unit_system(declared: Mapping[str, Unit], typed: list[Unit]) -> UnitSystem:
    """The units declared, else the first of each kind that was typed."""
    within = {"plf": ("lb", "ft"), "klf": ("kip", "ft")}
    names = [
        name for unit in [*declared.values(), *typed] for part, _ in unit.parts for name in within.get(part, [part])
    ]

    def first(key: str, metric: str, customary: str) -> Unit:
        same_kind = (Unit.named(name) for name in names if Unit.named(name).dimension == _UNIT_DIMENSIONS[key])
        usual = Unit.named(customary if names[0] in u.US_CUSTOMARY else metric)
        return declared.get(key) or next(same_kind, usual)

    if "deflection" in declared:
        names.append(names.pop(list(declared).index("deflection")))
    force, length = first("force", "kN", "lb"), first("length", "m", "ft")
    customary = str(length) in u.US_CUSTOMARY
    stress = "MPa" if str(force) not in u.US_CUSTOMARY else "ksi" if str(force) == "kip" else "psi"
    return UnitSystem(
        force,
        length,
        declared.get("deflection") or Unit.named("in" if customary else "mm"),
        declared.get("stress") or Unit.named(stress),
    )
