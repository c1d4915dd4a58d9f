"""Turns the entries of a problem file into a `Problem`, or says what is wrong and where."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from solwriter import limits
from solwriter.choices import LAYOUTS, METHOD_NAMES
from solwriter.errors import LimitError, SolwriterError, quoted, suggestion
from solwriter.maths.notation import Notation
from solwriter.maths.polynomials import algebra_budget
from solwriter.maths.value import Value
from solwriter.problem import finds, givens, stiffness
from solwriter.problem.entries import Entry, from_file
from solwriter.problem.loads import load_fields, read_load, read_support
from solwriter.problem.model import Distributed, Load, Options, Problem, Support
from solwriter.problem.points import Points
from solwriter.problem.quantities import Quantities

PROBLEM_KEYS = {
    "points": "nodes",
    "supports": "support",
    "hinges": "hinge",
    "loads": "load",
    "EI": "rigidity",
    "E": "modulus",
    "I": "",
    "section": "crosssection",
    "strength": "",
    "find": "finds",
    "given": "givens",
    "vary": "",
    "units": "",
    "title": "",
    "statement": "",
    "options": "",
    "$schema": "",
}
OPTION_KEYS = {"methods": "method", "layout": "", "toward": "towards", "digits": ""}


def load(path: str | Path) -> Problem:
    """Read a problem file, in YAML or JSON."""
    return read_problem(from_file(path))


def read_problem(root: Entry) -> Problem:
    with root.blamed(), algebra_budget():
        fields = root.fields("A problem", PROBLEM_KEYS)
        fields = {key: entry for key, entry in fields.items() if entry.content not in (None, [], {})}
        if "points" not in fields:
            raise root.error("The problem has no 'points'.", "Add points: {A: 0, B: L}.")
        quantities = Quantities(fields)
        try:
            problem = _with_questions(_beam(fields, quantities), fields, quantities)
        except (ZeroDivisionError, OverflowError, ValueError):
            raise root.error("A value divides by zero, overflows, or takes the root of a negative number.") from None
        return replace(problem, places={"": root.place} | {key: entry.place for key, entry in fields.items()})


def _beam(fields: Mapping[str, Entry], quantities: Quantities) -> Problem:
    nothing = Entry(None, fields["points"].place)
    points = Points(fields["points"], quantities)
    load_entries = fields.get("loads", nothing).items()
    if len(load_entries) > limits.LOADS:
        raise LimitError(f"There are more loads than the limit of {limits.LOADS}.", "", fields["loads"].place)
    typed_supports = fields["supports"].mapping("'supports'", "{A: pin, B: roller}") if "supports" in fields else {}
    support_names = [Entry(name, entry.place) for name, entry in typed_supports.items()]
    hinge_names = fields.get("hinges", nothing).words("A hinge")
    # Every position becomes a point first, so that the indices are final.
    placed = [load_fields(entry)[1] for entry in load_entries] + stiffness.step_fields(fields.get("EI", nothing))
    positions = [entry for one in placed for key, entry in one.items() if key in ("at", "from", "to")]
    for entry in [*positions, *support_names, *hinge_names]:
        points.locate(entry, "A position")

    supports: dict[int, Support] = {}
    for name, entry in zip(support_names, typed_supports.values()):
        index = points.index(points.locate(name, "A support"))
        if index in supports:
            raise entry.error(f"Point {points.listed[index].name} has two supports.", "Keep one.")
        if support := read_support(entry, quantities, points):
            supports[index] = support
    hinges = frozenset(_hinge(entry, points, supports) for entry in hinge_names)
    loads = [read_load(entry, quantities, points, hinges) for entry in load_entries]
    notation = Notation(points.signs, points.lengths, measured=quantities.units is not None)
    notation.decimals = quantities.has_decimals or notation.measured and "section" in fields
    if "strength" in fields and "section" not in fields:
        raise fields["strength"].error("A strength needs a 'section' to go with it.")
    section = stiffness.read_section(fields, quantities, points, notation) if "section" in fields else None
    rigidities, modulus = stiffness.read_rigidities(fields, section, quantities, points, notation)
    acting = tuple(load for load in loads if _size(load))
    if not acting and not any(support.settlement for support in supports.values()):
        raise SolwriterError("Nothing loads this beam.", "Add loads: [{force: P, at: B}].")
    return Problem(
        tuple(points.listed),
        dict(sorted(supports.items())),
        hinges,
        acting,
        rigidities,
        notation,
        quantities.dimensions(),
        modulus=modulus if "E" in fields else None,
        section=section,
        units=quantities.units,
    )


def _size(load: Load) -> Value:
    return load.intensity if isinstance(load, Distributed) else load.value


def _hinge(entry: Entry, points: Points, supports: Mapping[int, Support]) -> int:
    index = points.index(points.locate(entry, "A hinge"))
    name = points.listed[index].name
    if index in (0, len(points.listed) - 1):
        raise entry.error(f"The hinge {name} is at an end of the beam.", "For a hinged end, make its support a pin.")
    if index in supports and supports[index].holds_slope:
        raise entry.error(
            f"The support at the hinge {name} resists turning, so which side it holds is ambiguous.",
            "Move the hinge or make the support a pin.",
        )
    return index


def _with_questions(beam: Problem, fields: Mapping[str, Entry], quantities: Quantities) -> Problem:
    results = set(finds.possible_finds(beam))
    results |= {f"{quantity}_{point.name}" for quantity in finds.CURVES for point in beam.points}
    for name in beam.symbols:
        if name in results or (name.endswith("_y") and name[:-2] in (point.name for point in beam.points)):
            raise SolwriterError(
                f"The symbol {name} is also the name of a result on this beam.",
                f"Give it another name, such as {name[0]}_0.",
                quantities.places[name],
            )
    given = givens.read_given(fields["given"], beam.symbols, quantities) if "given" in fields else {}
    replacements = givens.replacements(given)
    if beam.section and "I" in beam.symbols and "I" not in replacements:
        inertia = beam.section.inertia.subs(replacements)
        if not inertia.symbols():
            given["I"] = replacements["I"] = inertia
    problem = replace(
        beam,
        finds=finds.read_finds(fields["find"], beam) if "find" in fields else finds.default_finds(beam),
        given=given,
        replacements=replacements,
        typed_units=dict(quantities.typed_units),
        vary=givens.read_vary(fields["vary"], beam.symbols, quantities) if "vary" in fields else {},
        title=read_prose(fields.get("title"), "The title"),
        statement=read_prose(fields.get("statement"), "The statement"),
        options=read_options(fields.get("options")),
    )
    if "given" in fields:
        _check_given(problem, fields["given"])
    if problem.options.toward is not None:
        with fields["options"].blamed():
            point_index(problem, problem.options.toward)
    return problem


def _check_given(problem: Problem, entry: Entry) -> None:
    """The given numbers must keep what the symbols promised."""
    signs, values = problem.notation.signs, problem.replacements
    for left, right in zip(problem.points, problem.points[1:]):
        if signs.of((right.x - left.x).subs(values)) in (0, -1):
            raise entry.error(
                f"With these values {right.name} does not lie to the right of {left.name}.",
                "Check the lengths.",
            )
    positive = [one.value for one in problem.rigidities]
    positive += [k for support in problem.supports.values() for k in (support.k, support.k_theta) if k]
    positive += [problem.section.inertia, problem.section.extreme_fibre] if problem.section else []
    if any(signs.of(value.subs(values)) in (0, -1) for value in positive):
        raise entry.error("With these values a rigidity, stiffness or section is not positive.")


def point_index(problem: Problem, name: str) -> int:
    names = [point.name for point in problem.points]
    for candidate in (name, name.upper()):
        if candidate in names:
            return names.index(candidate)
    raise SolwriterError(f"'toward' names the unknown point {quoted(name)}.", suggestion(name, names))


def read_prose(entry: Entry | None, what: str) -> str:
    text = entry.text(what) if entry and entry.content is not None else ""
    if entry and len(text) > limits.TEXT_CHARACTERS:
        raise LimitError(f"{what} is longer than the limit of {limits.TEXT_CHARACTERS} characters.", "", entry.place)
    if entry and any(ord(char) < 32 and char != "\n" for char in text):
        raise entry.error(
            f"{what} holds a control character: inside double quotes YAML reads \\t, \\f or \\a as one.",
            "Use single quotes round text that has backslashes.",
        )
    return text


def read_methods(entry: Entry) -> tuple[str, ...]:
    return tuple(word.choice("method", METHOD_NAMES) for word in entry.words("A method"))


def read_options(entry: Entry | None) -> Options:
    fields = entry.fields("'options'", OPTION_KEYS) if entry else {}
    digits = fields["digits"].text("'digits'") if "digits" in fields else str(Options.digits)
    if digits not in map(str, range(1, 13)):
        raise fields["digits"].error("'digits' must be a whole number from 1 to 12.")
    return Options(
        read_methods(fields["methods"]) if "methods" in fields else (),
        fields["layout"].choice("layout", LAYOUTS) if "layout" in fields else Options.layout,
        fields["toward"].text("'toward'") if "toward" in fields else None,
        int(digits),
    )
