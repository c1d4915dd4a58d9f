"""Reads the flexural rigidity and the cross-section."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from solwriter.maths import terms as t
from solwriter.maths import units as u
from solwriter.maths.formulas import fill
from solwriter.maths.notation import Notation
from solwriter.maths.value import ONE, Value
from solwriter.problem.entries import Entry
from solwriter.problem.loads import stretch
from solwriter.problem.model import Rigidity, Section
from solwriter.problem.points import Points
from solwriter.problem.quantities import Quantities


@dataclass(frozen=True)
class Shape:
    """`letters` maps each size's key to its letter in the formulas; `margins` must be positive."""

    letters: Mapping[str, str]
    inertia: str
    extreme_fibre: str
    margins: tuple[str, ...] = ()


SHAPES = {
    "rectangle": Shape({"width": "b", "depth": "d"}, "b d^3/12", "d/2"),
    "circle": Shape({"diameter": "d"}, "pi d^4/64", "d/2"),
    "tube": Shape({"diameter": "D", "inner_diameter": "d"}, "pi (D^4 - d^4)/64", "D/2", ("D - d",)),
    "thin tube": Shape({"diameter": "D", "thickness": "t"}, "pi (D^4 - (D - 2t)^4)/64", "D/2", ("D - 2t",)),
    "round": Shape({"radius": "r"}, "pi r^4/4", "r"),
    "I-shape": Shape(
        {"width": "b", "depth": "d", "flange": "t_f", "web": "t_w"},
        "(b d^3 - (b - t_w)(d - 2t_f)^3)/12",
        "d/2",
        ("b - t_w", "d - 2t_f"),
    ),
    "given": Shape({"I": "I", "c": "c"}, "I", "c"),
}
SHAPE_NAMES = {
    "rectangle": "rectangular rect",
    "circle": "circular round solidcircle",
    "tube": "pipe hollowcircle tubular",
    "I-shape": "i ibeam isection wideflange",
}
SECTION_KEYS = {
    "shape": "type",
    "width": "b breadth flangewidth bf",
    "depth": "d h height",
    "diameter": "outerdiameter outer od",
    "inner_diameter": "inner id",
    "radius": "r",
    "thickness": "t wall wallthickness",
    "flange": "flangethickness tf",
    "web": "webthickness tw",
    "I": "",
    "c": "",
    "strength": "",
}
STEP_KEYS = {"from": "start", "to": "end", "value": "ei"}
_VARIANTS = {("tube", "thickness"): "thin tube", ("circle", "radius"): "round"}


def read_section(fields: Mapping[str, Entry], quantities: Quantities, points: Points, notation: Notation) -> Section:
    entry = fields["section"]
    keys = entry.fields("'section'", SECTION_KEYS)
    name = keys.pop("shape").choice("shape", SHAPE_NAMES) if "shape" in keys else "given"
    if "strength" in keys and "strength" in fields:
        raise fields["strength"].error("The strength is given twice.", "Keep the one in 'section'.")
    strength_entry = keys.pop("strength", fields.get("strength"))
    if name == "circle" and "depth" in keys and "diameter" not in keys:
        keys["diameter"] = keys.pop("depth")
    shape = SHAPES[next((other for (of, key), other in _VARIANTS.items() if of == name and key in keys), name)]
    if keys.keys() != shape.letters.keys():
        described = "A section without a shape" if name == "given" else f"The shape '{name}'"
        raise entry.error(f"{described} takes {', '.join(shape.letters)}.", f"Here are: {', '.join(keys) or 'none'}.")
    sizes = {}
    for key, letter in shape.letters.items():
        sizes[letter] = _positive(
            keys[key], f"the section's {key}", u.INERTIA if key == "I" else u.LENGTH, quantities, points
        )
    terms = {letter: notation.factored(size) for letter, size in sizes.items()}
    if not all(points.signs.assume_positive(fill(margin, terms).value) for margin in shape.margins):
        raise entry.error("These sizes leave no such section.", "Check the thicknesses against the outer sizes.")
    formulas = {"I": shape.inertia, "c": shape.extreme_fibre}
    filled = {key: (fill(formula, {}), fill(formula, terms)) for key, formula in formulas.items()}
    strength = _positive(strength_entry, "the strength", u.STRESS, quantities, points) if strength_entry else None
    return Section(name, sizes, filled, filled["I"][1].value, filled["c"][1].value, strength)


def _positive(entry: Entry, what: str, dimension: u.Dimension, quantities: Quantities, points: Points) -> Value:
    value = quantities.read(entry, what, dimension)
    with entry.blamed():
        if not points.signs.assume_positive(value):
            raise entry.error(f"{what[0].upper()}{what[1:]} must be positive.")
    return value


def step_fields(entry: Entry) -> list[dict[str, Entry]]:
    """The steps of a stepped EI; none if it is one value."""
    steps = []
    for item in entry.items() if not isinstance(entry.content, str) else ():
        steps.append(item.fields("A step of EI", STEP_KEYS))
        if len(steps[-1]) < len(STEP_KEYS):
            raise item.error("A step of EI needs from, to and value.", "Write {from: A, to: B, value: 2EI}.")
    return steps


def read_rigidities(
    fields: Mapping[str, Entry],
    section: Section | None,
    quantities: Quantities,
    points: Points,
    notation: Notation,
) -> tuple[tuple[Rigidity, ...], Value | None]:
    """EI along the beam, and E where it was given apart."""
    last = len(points.listed) - 1
    for first, second in (("EI", "E"), ("EI", "I"), ("section", "I")):
        if first in fields and second in fields:
            raise fields[second].error(f"'{first}' and '{second}' both give the rigidity.", "Keep one of them.")
    place = fields["points"].place
    modulus = None
    if "EI" not in fields:
        modulus = _positive(fields.get("E", Entry("E", place)), "the modulus E", u.STRESS, quantities, points)
        if section and not section.inertia.symbols():
            inertia = section.inertia
        else:
            inertia = _positive(fields.get("I", Entry("I", place)), "I", u.INERTIA, quantities, points)
        values = [(0, last, modulus * inertia)]
    elif steps := step_fields(fields["EI"]):
        values = sorted(
            (
                (*stretch(step, points), _positive(step["value"], "EI", u.RIGIDITY, quantities, points))
                for step in steps
            ),
            key=lambda step: step[0],
        )
        if [start for start, _, _ in values] + [last] != [0] + [end for _, end, _ in values]:
            raise fields["EI"].error("The steps of EI leave a gap or overlap.", "Cover the beam once, end to end.")
    else:
        values = [(0, last, _positive(fields["EI"], "EI", u.RIGIDITY, quantities, points))]
    merged = values[:1]
    for start, end, value in values[1:]:
        merged[-1:] = [(merged[-1][0], end, value)] if value == merged[-1][2] else [merged[-1], (start, end, value)]
    if section and len(merged) > 1:
        raise fields["section"].error("One section cannot describe a beam whose EI is stepped.", "Remove it.")
    return _printed(merged, notation), modulus


def _printed(values: list[tuple[int, int, Value]], notation: Notation) -> tuple[Rigidity, ...]:
    """A rigidity with numbers in it goes by a short name in the steps."""
    rigidities = []
    names: dict[Value, str] = {}
    for start, end, value in values:
        number = Value.of(value.factors()[0])
        if value.is_monomial and value.symbols() == value.generators() and len(value.symbols()) > 1:
            rigidities.append(Rigidity(start, end, number, notation.factored(value / number)))
        elif value.is_monomial and value.symbols() and number == ONE:
            rigidities.append(Rigidity(start, end, ONE, notation.factored(value)))
        else:
            name = names.setdefault(value, "EI" if len(values) == 1 else f"EI_{len(names) + 1}")
            rigidities.append(Rigidity(start, end, ONE, t.Alias(name, notation.factored(value))))
    return tuple(rigidities)
