"""The named points of a beam, kept in order as loads and supports add new ones."""

from __future__ import annotations

import re
import string
from itertools import count

from solwriter import limits
from solwriter.errors import LimitError, quoted, suggestion
from solwriter.maths.signs import Signs
from solwriter.maths.units import LENGTH
from solwriter.maths.value import Value
from solwriter.problem.entries import Entry
from solwriter.problem.model import Point
from solwriter.problem.quantities import Quantities

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]{0,7}")


class Points:
    """Positions are measured from the left end."""

    def __init__(self, entry: Entry, quantities: Quantities) -> None:
        self.signs = Signs()
        self.listed: list[Point] = []
        self._quantities = quantities
        typed = entry.mapping("'points'", "{A: 0, B: L}")
        if len(typed) < 2:
            raise entry.error("A beam needs at least two points, its ends.", "Write points: {A: 0, B: L}.")
        self._refuse_too_many(len(typed), entry)
        for name, item in typed.items():
            self._append(name, item)
        self._origin = self.listed[0].x
        self.listed = [Point(point.name, point.x - self._origin) for point in self.listed]
        self.lengths = {name for point in self.listed for name in point.x.symbols()}

    def _append(self, name: str, item: Entry) -> None:
        if not _NAME.fullmatch(name) or name in ("x", "y"):
            fix = "Put a space after the colon." if ":" in name else "Use a letter such as B, or B1."
            raise item.error(f"{quoted(name)} cannot name a point.", fix)
        position = self._quantities.read(item, f"the position of {name}", LENGTH)
        if self.listed:
            previous = self.listed[-1]
            with item.blamed():
                in_order = self.signs.assume_positive(position - previous.x)
            if not in_order:
                relation = "at the same place as" if position == previous.x else "to the left of"
                raise item.error(
                    f"Point {name} lies {relation} {previous.name}.",
                    "List the points from left to right, each at its own position from the left end.",
                )
        self.listed.append(Point(name, position))

    def _refuse_too_many(self, number: int, entry: Entry) -> None:
        if number > limits.POINTS:
            raise LimitError(f"The beam has more points than the limit of {limits.POINTS}.", "", entry.place)

    def named(self, text: str) -> Point | None:
        """The point of this name; case matters only where two names differ by it or a symbol is meant."""
        exact = [point for point in self.listed if point.name == text]
        loose = [point for point in self.listed if point.name.lower() == text.lower()]
        return exact[0] if exact else loose[0] if len(loose) == 1 and text not in self.lengths else None

    def locate(self, entry: Entry, what: str) -> Value:
        """The position of a name or of typed maths. A new position becomes a point."""
        text = entry.text(what)
        if point := self.named(text):
            return point.x
        if _NAME.fullmatch(text) and text not in self.lengths and not set(text) <= self.lengths:
            spelled = re.sub(r"(\d+)", r"_\1", text)
            if spelled not in self.lengths:
                names = [point.name for point in self.listed]
                raise entry.error(f"There is no point {quoted(text)}.", suggestion(text, names))
        position = self._quantities.read(entry, "a position", LENGTH) - self._origin
        with entry.blamed():
            sides = [self.signs.of(position - point.x) for point in self.listed]
        if 0 in sides:
            return position
        if sides[0] == -1 or sides[-1] == 1:
            ends = f"{self.listed[0].name} to {self.listed[-1].name}"
            raise entry.error(f"The position {quoted(text)} is off the beam.", f"The beam runs from {ends}.")
        if None in sides:
            raise entry.error(
                f"Whether {quoted(text)} lies left or right of {self.listed[sides.index(None)].name} "
                "depends on the symbols.",
                "List it under 'points', in its place.",
            )
        self._refuse_too_many(len(self.listed) + 1, entry)
        self.listed.insert(sides.index(-1), Point(self._free_name(), position))
        return position

    def _free_name(self) -> str:
        taken = {point.name for point in self.listed} | (self._quantities.places.keys() - {"E"})
        names = (f"{letter}{round_ or ''}" for round_ in count() for letter in string.ascii_uppercase)
        return next(name for name in names if name not in taken)

    def index(self, position: Value) -> int:
        return next(index for index, point in enumerate(self.listed) if point.x == position)
