"""Draws each student's values from a problem's `vary`."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from solwriter.errors import SolwriterError
from solwriter.problem.entries import from_file
from solwriter.problem.givens import symbol_name
from solwriter.problem.model import Problem
from solwriter.problem.reader import PROBLEM_KEYS, read_problem

Draw = dict[str, str]
_MOST_REJECTED = 2000


class Variable:
    """A problem file with values to draw. Its combinations are numbered, never listed."""

    def __init__(self, path: Path) -> None:
        root = from_file(path)
        self.path, self.problem = path, read_problem(root)
        if not self.problem.vary:
            raise root.error("The problem has no 'vary' to draw from.", "Add vary: {L: [3, 4, 5]}.")
        self._fields = root.fields("A problem", PROBLEM_KEYS)
        self._choices = dict(sorted(self.problem.vary.items()))
        self._count = math.prod(map(len, self._choices.values()))
        self._faults: dict[int, SolwriterError | None] = {}

    def data(self, draw: Draw) -> dict[str, Any]:
        """The file as one student gets it."""
        given = self._fields["given"].content if "given" in self._fields else None
        fixed = given.items() if isinstance(given, dict) else ()
        kept = {symbol_name(key, entry, self.problem.symbols): entry.content for key, entry in fixed}
        others = {
            key: entry.to_python() for key, entry in self._fields.items() if key not in ("vary", "given", "$schema")
        }
        return others | {"given": kept | draw}

    def _draw(self, number: int) -> Draw:
        draw = {}
        for name, values in self._choices.items():
            number, index = divmod(number, len(values))
            draw[name] = values[index]
        return draw

    def _number(self, draw: Draw) -> int | None:
        if draw.keys() != self._choices.keys() or any(
            draw[name] not in values for name, values in self._choices.items()
        ):
            return None
        number = 0
        for name, values in reversed(self._choices.items()):
            number = number * len(values) + values.index(draw[name])
        return number

    def _fault(self, number: int) -> SolwriterError | None:
        """Why a combination makes no beam, as when it puts the points out of order."""
        if number not in self._faults:
            try:
                Problem.from_dict(self.data(self._draw(number)))
                self._faults[number] = None
            except SolwriterError as error:
                self._faults[number] = error
        return self._faults[number]

    def deal(self, keys: Sequence[str], seed: int, earlier: Mapping[str, Draw]) -> dict[str, Draw]:
        """A draw depends on the seed, the file's name and the student alone, unless it is already taken."""
        numbers = {key: self._number(earlier[key]) for key in keys if key in earlier}
        dealt = {key: number for key, number in numbers.items() if number is not None and not self._fault(number)}
        taken = set(dealt.values())
        for key in keys:
            if key not in dealt:
                digest = hashlib.sha256(f"{seed}|{self.path.stem}|{key}".encode()).digest()
                dealt[key] = self._next_free(int.from_bytes(digest), taken)
                taken.add(dealt[key])
        return {key: self._draw(dealt[key]) for key in keys}

    def _next_free(self, start: int, taken: set[int]) -> int:
        # A stride that shares no factor with the count visits every combination once.
        stride = next(n for n in range(start >> 128, start) if math.gcd(n, self._count) == 1)
        fault = None
        for step in range(min(self._count, len(taken) + _MOST_REJECTED)):
            number = (start + step * stride) % self._count
            if number not in taken and not (fault := self._fault(number)):
                return number
        if not taken:
            cause = f"No combination of these values makes a beam. {fault.cause if fault else ''}"
            raise SolwriterError(cause, "", self.problem.place("vary"))
        taken.clear()  # every combination is out: deal them all again
        return self._next_free(start, taken)
