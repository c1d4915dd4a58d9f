"""Numbers for a problem's symbols: typical ones to draw with, random ones to test with."""

from __future__ import annotations

import random

from solwriter.maths.signs import Signs
from solwriter.problem.model import Problem


def given_signs(problem: Problem) -> Signs:
    """What is known of the symbols that are left once the given values are in."""
    if not problem.replacements:
        return problem.notation.signs
    signs = Signs()
    for left, right in zip(problem.points, problem.points[1:]):
        signs.assume_positive((right.x - left.x).subs(problem.replacements))
    return signs


def _free(problem: Problem) -> list[str]:
    return sorted(problem.symbols.keys() - problem.replacements.keys())


def _completed(problem: Problem, numbers: dict[str, float]) -> dict[str, float]:
    numbers |= {name: value.evaluate(numbers) for name, value in problem.replacements.items()}
    if problem.section and "I" in numbers and "I" not in problem.replacements:
        numbers["I"] = problem.section.inertia.evaluate(numbers)
    return numbers


def random_numbers(problem: Problem, signs: Signs, source: random.Random, spread: float) -> dict[str, float]:
    return _completed(problem, signs.sample(_free(problem), source, spread))


def typical_numbers(problem: Problem) -> dict[str, float]:
    """Values under which each load, spring and settlement has a visible share in the shape."""
    free = _free(problem)
    tied = given_signs(problem).middle(free)
    numbers = _completed(problem, dict.fromkeys(free, 1.0) | tied)
    span = problem.x(problem.last).evaluate(numbers) / max(len(problem.supports) - 1, 1)
    scaled = [name for name in free if name not in tied and name not in problem.notation.lengths]
    for name in scaled:
        dimension = problem.symbols[name]
        if dimension and dimension.force and name != "E":
            numbers[name] = span**dimension.length * (0.3 if dimension.length > 0 else 1)
    stiffness = problem.rigidity(0).value.evaluate(numbers)
    for support in problem.supports.values():
        sizes = ((support.k, 40 * stiffness / span**3), (support.k_theta, 4 * stiffness / span))
        for value, size in (*sizes, (support.settlement, span**3 / stiffness / 100)):
            if value and len(value.symbols()) == 1:
                numbers |= dict.fromkeys(value.symbols() & set(scaled), size)
    return numbers
