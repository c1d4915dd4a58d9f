"""Reads what is asked for, and chooses it when nothing is."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from solwriter import limits
from solwriter.errors import LimitError, quoted, suggestion
from solwriter.maths.spelling import respell
from solwriter.problem.entries import Entry
from solwriter.problem.model import Find, Problem

CURVES = ("V", "M", "theta", "y")
_SPOKEN = {"θ": "theta", "σ": "sigma", "slope": "theta", "deflection": "y", "shear": "V", "moment": "M"}


def reaction_finds(problem: Problem) -> Iterator[Find]:
    for index, support in sorted(problem.supports.items()):
        if support.holds_deflection:
            yield Find(problem.name_of("reaction", index), "reaction", point=index)
        if support.holds_slope:
            name = problem.name_of("couple", index)
            yield Find(name, "M" if name[0] == "M" else "couple", point=index)


def point_finds(problem: Problem, quantity: str, index: int) -> list[Find]:
    """A quantity at a point: two where it jumps."""
    sides = "LR" if problem.jumps(quantity, index) else [""]
    return [Find(problem.name_of(quantity, index, side), quantity, point=index, side=side) for side in sides]


def default_finds(problem: Problem) -> tuple[Find, ...]:
    finds = []
    for find in reaction_finds(problem):
        finds += point_finds(problem, "M", find.point) if find.quantity == "couple" else [find]
    for index in range(len(problem.points)):
        support = problem.supports.get(index)
        if not support or not support.holds_slope or support.k_theta:
            finds += point_finds(problem, "theta", index)
        if not support or not support.holds_deflection or support.k or support.settlement:
            finds += point_finds(problem, "y", index)
    return tuple(finds)


def possible_finds(problem: Problem) -> dict[str, Find]:
    """Everything that could be asked of this beam, by name."""
    finds = [Find(f"{quantity}_max", quantity, "max") for quantity in ("y", "M", "V", "sigma")]
    finds += [Find(f"{quantity}(x)", quantity, "curve") for quantity in CURVES]
    for index, point in enumerate(problem.points):
        for quantity in CURVES:
            sides = "L" * (index > 0) + "R" * (index < problem.last) if quantity != "y" else ""
            finds += [Find(f"{quantity}_{point.name}{side}", quantity, point=index, side=side) for side in sides]
    for index in range(len(problem.points)):
        finds += [find for quantity in CURVES for find in point_finds(problem, quantity, index)]
    return {find.name: find for find in [*finds, *reaction_finds(problem)]}


def read_finds(entry: Entry, problem: Problem) -> tuple[Find, ...]:
    possible = possible_finds(problem)
    loosely = cache(lambda: _by_loose_name(possible))
    words = entry.words("An item of 'find'")
    if len(words) > limits.FINDS:
        raise LimitError(f"'find' has more items than the limit of {limits.FINDS}.", "", entry.place)
    finds: dict[str, Find] = {}
    for word in words:
        typed = word.text("An item of 'find'")
        matches = [possible[typed]] if typed in possible else loosely().get(_loose(typed), [])
        if not matches and _loose(typed) == "reactions":
            finds |= {find.name: find for find in reaction_finds(problem)}
            continue
        if len(matches) != 1:
            raise word.error(*_refusal(typed, problem, possible))
        if matches[0].quantity == "sigma" and not problem.section:
            raise word.error("sigma_max needs the cross-section.", "Add section: {shape: rectangle, width, depth}.")
        finds[matches[0].name] = matches[0]
    return tuple(finds.values())


def _by_loose_name(possible: dict[str, Find]) -> dict[str, list[Find]]:
    found: dict[str, list[Find]] = {}
    for name, find in possible.items():
        found.setdefault(_loose(name), []).append(find)
        if find.quantity == "reaction":
            found.setdefault(_loose("R_" + name.removesuffix("_y")), []).append(find)
    return found


def _loose(name: str) -> str:
    text = re.sub(r"[\s_{}]", "", respell(name[:60]).text).lower()
    for spoken, proper in _SPOKEN.items():
        text = text.replace(spoken, proper.lower())
    return text


def _refusal(typed: str, problem: Problem, possible: dict[str, Find]) -> tuple[str, str]:
    if f"{typed}L" in possible and f"{typed}R" in possible:
        return f"{typed} jumps at that point, so it has two values.", f"Ask for {typed}L or {typed}R."
    names = [point.name for point in problem.points]
    if typed.endswith("_y") and typed[:-2] in names:
        return (
            f"There is no vertical reaction at {typed[:-2]}.",
            f"For the shear force there ask for V_{typed[:-2]}.",
        )
    quantity, _, point = typed.partition("_")
    if quantity in CURVES and len(point) == 1:
        return (
            f"{quoted(typed)} names the unknown point {quoted(point)}.",
            f"The points are {', '.join(names)}.",
        )
    return f"{quoted(typed)} is not something that can be found.", suggestion(typed, possible)
