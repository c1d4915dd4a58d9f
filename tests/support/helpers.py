import json
import re
from pathlib import Path

import pypdfium2
import sympy

import solwriter

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
NINETEEN = sorted(path.stem for path in EXAMPLES.glob("*.yaml"))


def example(name):
    return solwriter.load(EXAMPLES / f"{name}.yaml")


def beam(points, supports, *loads, **more):
    return solwriter.Problem.from_dict({"points": points, "supports": supports, "loads": list(loads), **more})


def maths(text):
    """Python-syntax maths of the tests' own, or of our JSON, as SymPy with positive symbols."""
    names = set(re.findall(r"[A-Za-z]\w*", text)) - {"sqrt", "pi", "sin", "cos", "Piecewise", "True"}
    symbols = {name: sympy.Symbol(name, positive=True) for name in names | {"E", "I"}}
    return sympy.sympify(text, locals=symbols | {"EI": symbols["E"] * symbols["I"]}, rational=True)


def same(first, second):
    first, second = (maths(str(one)) for one in (first, second))
    return sympy.simplify(first - second) == 0


def as_json(problem, method=None, **options):
    return json.loads(solwriter.solve(problem, method, **options).to_json())["solutions"][0]


def pdf_pages(data):
    return [page.get_textpage().get_text_range().replace("\u00a0", " ") for page in pypdfium2.PdfDocument(data)]


def least_margin(data):
    """The smallest distance, in points, from any ink to the left or right edge of its page."""
    margins = []
    for page in pypdfium2.PdfDocument(data):
        for item in page.get_objects():
            left, _, right, _ = item.get_bounds()
            # Beamer paints the whole page, and parks hidden text far off it.
            if right - left < page.get_width() - 1 and abs(left) < 1500:
                margins += [left, page.get_width() - right]
    return min(margins)
