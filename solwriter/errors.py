"""The errors that solwriter raises on purpose."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """Where in a user's file something stands."""

    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line) if part is not None)


class SolwriterError(Exception):
    """A fault that the user can mend: its cause, a likely fix, and where it lies."""

    def __init__(self, cause: str, fix: str = "", place: Place | None = None) -> None:
        super().__init__(cause, fix, place)
        self.cause = cause
        self.fix = fix
        self.place = place

    def located(self, place: Place) -> SolwriterError:
        """The same error, placed at `place` unless it already knows better."""
        return self if self.place else type(self)(self.cause, self.fix, place)

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place and str(self.place) else ""
        return f"{where}{self.cause}" + (f" {self.fix}" if self.fix else "")


class MethodError(SolwriterError):
    """The beam is sound, but this method cannot solve it."""


class LimitError(SolwriterError):
    """The input, or the algebra it leads to, is past a stated limit."""


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A likely fix for a word that is not among `choices`."""
    by_lower = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower()[:60], by_lower, n=1, cutoff=0.6)
    if close:
        return f"Did you mean '{by_lower[close[0]]}'?"
    return f"Use one of: {', '.join(list(by_lower.values())[:30])}."


def printable(text: str) -> str:
    """The same length, with nothing that a terminal would act on."""
    return "".join(char if char.isprintable() else " " for char in text)


def quoted(text: str, most: int = 60) -> str:
    """A user's text, made short and safe enough for a message."""
    shown = printable(text[: most + 1])
    return f"'{shown}'" if len(shown) <= most else f"'{shown[:most]}…'"
