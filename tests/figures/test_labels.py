"""No label touches another label or a line, or leaves the figure. The geometry here is the test's own."""

from itertools import combinations

import pytest

import solwriter
from solwriter.document.statement import beam_figure
from solwriter.figures.scene import Path, Sheet
from solwriter.trace import Figure
from tests.support.beams import EVERYTHING, continuous, random_beam
from tests.support.helpers import NINETEEN, example


def dots(path):
    for (x0, y0), (x1, y1) in zip(path.points, path.points[1:]):
        steps = int(max(abs(x1 - x0), abs(y1 - y0)) / 2) + 1
        yield from ((x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps) for step in range(steps + 1))


def assert_clear(solution):
    figures = [beam_figure(solution.problem), *(step for step in solution.steps if isinstance(step, Figure))]
    assert len(figures) >= 3
    for scene in (scene for figure in figures for scene in figure.draw(Sheet())):
        boxes = [(label.latex, *label.bounds) for label in scene.labels]
        for (first, a, b, c, d), (second, e, f, g, h) in combinations(boxes, 2):
            assert c <= e or g <= a or d <= f or h <= b, (first, second)
        ink = [dot for shape in scene.shapes if isinstance(shape, Path) for dot in dots(shape)]
        for name, left, bottom, right, top in boxes:
            assert -1 <= left < right <= scene.width + 1, name
            assert not any(left < x < right and bottom < y < top for x, y in ink), name


@pytest.mark.parametrize("name", NINETEEN)
def test_examples(name):
    assert_clear(solwriter.solve(example(name), "all"))


@pytest.mark.parametrize("seed", range(300, 345))
def test_random_beams(seed):
    problem = random_beam(seed, EVERYTHING).problem(**({"find": ["y_max", "M(x)", "V(x)"]} if seed % 4 == 0 else {}))
    assert_clear(solwriter.solve(problem, "all", layout=["equations", "table", "integrals"][seed % 3]))


@pytest.mark.parametrize("spans", [5, 12])
def test_crowded_beams(spans):
    assert_clear(solwriter.solve(solwriter.Problem.from_dict(continuous(spans))))
