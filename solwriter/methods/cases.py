"""The table of standard cases for superposition.

In each formula R is EI, s the distance from the wall or the left support, and the pair is
(slope, deflection): the deflection δ positive down and the slope dδ/ds. Couples are clockwise.
A cantilever is loaded out to a. A simple beam has the span l, and its load begins at a, with b = l − a.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

Pair = tuple[str, str]


@dataclass(frozen=True)
class Case:
    """`formulas` has `near` (s up to a) and `far` (s past a), and short forms at special sections.

    `load` is force, couple, uniform, triangle or couples; `where` is inside, whole, left or right.
    """

    number: int
    beam: str
    load: str
    letter: str
    formulas: Mapping[str, Pair]
    where: str = "inside"


def _cantilever(number: int, load: str, letter: str, tip: Pair, near: Pair) -> Case:
    return Case(number, "cantilever", load, letter, {"load": tip, "near": near})


def _simple(number: int, load: str, letter: str, where: str = "inside", /, **formulas: Pair) -> Case:
    return Case(number, "simple", load, letter, formulas, where)


_PART_UNIFORM = ("w b^2 (2l^2 - b^2 - 6s^2)/(24 l R)", "w b^2 s (2l^2 - b^2 - 2s^2)/(24 l R)")
_PART_TRIANGLE = ("w b^2 (10l^2 - 3b^2 - 30s^2)/(360 l R)", "w b^2 s (10l^2 - 3b^2 - 10s^2)/(360 l R)")

CASES = (
    _cantilever(1, "force", "P", ("P a^2/(2R)", "P a^3/(3R)"), ("P s (2a - s)/(2R)", "P s^2 (3a - s)/(6R)")),
    _cantilever(2, "couple", "M", ("M a/R", "M a^2/(2R)"), ("M s/R", "M s^2/(2R)")),
    _cantilever(
        3,
        "uniform",
        "w",
        ("w a^3/(6R)", "w a^4/(8R)"),
        ("w s (3a^2 - 3a s + s^2)/(6R)", "w s^2 (6a^2 - 4a s + s^2)/(24R)"),
    ),
    _cantilever(
        4,
        "triangle",
        "w",
        ("w a^3/(24R)", "w a^4/(30R)"),
        ("w s (4a^3 - 6a^2 s + 4a s^2 - s^3)/(24 a R)", "w s^2 (10a^3 - 10a^2 s + 5a s^2 - s^3)/(120 a R)"),
    ),
    _cantilever(5, "couples", "m", ("m a^2/(2R)", "m a^3/(3R)"), ("m s (2a - s)/(2R)", "m s^2 (3a - s)/(6R)")),
    _simple(
        6,
        "force",
        "P",
        near=("P b (l^2 - b^2 - 3s^2)/(6 l R)", "P b s (l^2 - b^2 - s^2)/(6 l R)"),
        far=("P a (2l^2 - 6l s + 3s^2 + a^2)/(6 l R)", "P a (l - s)(2l s - s^2 - a^2)/(6 l R)"),
        start=("P b (l^2 - b^2)/(6 l R)", "0"),
        end=("-P a (l^2 - a^2)/(6 l R)", "0"),
        load=("P a b (b - a)/(3 l R)", "P a^2 b^2/(3 l R)"),
    ),
    _simple(
        7,
        "couple",
        "M",
        near=("M (3s^2 + 3b^2 - l^2)/(6 l R)", "M s (s^2 + 3b^2 - l^2)/(6 l R)"),
        far=("M (2l^2 - 6l s + 3s^2 + 3a^2)/(6 l R)", "M (l - s)(2l s - s^2 - 3a^2)/(6 l R)"),
        start=("M (3b^2 - l^2)/(6 l R)", "0"),
        end=("M (3a^2 - l^2)/(6 l R)", "0"),
    ),
    _simple(
        8,
        "couple",
        "M",
        "left",
        far=("M (2l^2 - 6l s + 3s^2)/(6 l R)", "M s (l - s)(2l - s)/(6 l R)"),
        start=("M l/(3R)", "0"),
        end=("-M l/(6R)", "0"),
    ),
    _simple(
        9,
        "couple",
        "M",
        "right",
        near=("-M (l^2 - 3s^2)/(6 l R)", "-M s (l^2 - s^2)/(6 l R)"),
        start=("-M l/(6R)", "0"),
        end=("M l/(3R)", "0"),
    ),
    _simple(
        10,
        "uniform",
        "w",
        "whole",
        far=("w (l^3 - 6l s^2 + 4s^3)/(24R)", "w s (l^3 - 2l s^2 + s^3)/(24R)"),
        start=("w l^3/(24R)", "0"),
        end=("-w l^3/(24R)", "0"),
        middle=("0", "5w l^4/(384R)"),
    ),
    _simple(
        11,
        "uniform",
        "w",
        near=_PART_UNIFORM,
        far=(_PART_UNIFORM[0] + " + w (s - a)^3/(6R)", _PART_UNIFORM[1] + " + w (s - a)^4/(24R)"),
        start=("w b^2 (2l^2 - b^2)/(24 l R)", "0"),
        end=("-w b^2 (2l - b)^2/(24 l R)", "0"),
    ),
    _simple(
        12,
        "triangle",
        "w",
        "whole",
        far=("w (7l^4 - 30l^2 s^2 + 15s^4)/(360 l R)", "w s (7l^4 - 10l^2 s^2 + 3s^4)/(360 l R)"),
        start=("7w l^3/(360R)", "0"),
        end=("-w l^3/(45R)", "0"),
    ),
    _simple(
        13,
        "triangle",
        "w",
        near=_PART_TRIANGLE,
        far=(_PART_TRIANGLE[0] + " + w (s - a)^4/(24 b R)", _PART_TRIANGLE[1] + " + w (s - a)^5/(120 b R)"),
        start=("w b^2 (10l^2 - 3b^2)/(360 l R)", "0"),
        end=("-w b^2 (20l^2 - 15l b + 3b^2)/(360 l R)", "0"),
    ),
    _simple(
        14,
        "couples",
        "m",
        near=("-m b (l^2 - b^2 - 3s^2)/(6 l R)", "-m b s (l^2 - b^2 - s^2)/(6 l R)"),
        far=("-m a (2l^2 - 6l s + 3s^2 + a^2)/(6 l R)", "-m a (l - s)(2l s - s^2 - a^2)/(6 l R)"),
        start=("-m b (l^2 - b^2)/(6 l R)", "0"),
        end=("m a (l^2 - a^2)/(6 l R)", "0"),
    ),
)


def case_for(beam: str, load: str, where: str = "inside") -> Case:
    """The case for this position of the load, else the general one."""
    matching = {case.where: case for case in CASES if (case.beam, case.load) == (beam, load)}
    return matching.get(where) or matching["inside"]
