"""Reads one number or one name from maths as people type it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from solwriter import limits
from solwriter.errors import LimitError, SolwriterError, quoted
from solwriter.maths.names import CONJUGATE, GREEK


@dataclass(frozen=True)
class Numeral:
    """A typed number. `step` is the size of its last digit; `decimal` is False for a plain whole number."""

    exact: Fraction
    step: Fraction
    decimal: bool


@dataclass
class Vocabulary:
    """The names that settle where a subscript ends.

    `names` maps each known spelling to the name it stands for. `curves` may be followed by a position.
    With `times_ten`, 6*10^3 is one number.
    """

    names: Mapping[str, str] = field(default_factory=dict)
    curves: frozenset[str] = frozenset()
    times_ten: bool = True


_NUMBER = re.compile(
    r"(?P<digits>\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?(?![\d/^])|\d+(?:[.,]\d+|\{,\}\d+)*(?:\.(?![\w.]))?|\.\d+)"
    r"(?:[eE](?P<e>[-+]?\d+)(?![\w.]*_)|\s*[*x]\s*10\^(?:[({](?P<braced>[-+]?\d+)[)}]|(?P<ten>[-+]?\d+))(?!\^))?",
    re.ASCII,
)
_GREEK_WORD = re.compile("|".join(sorted([*GREEK, "lamda", "Dtheta"], key=len, reverse=True)))
_GREEK_NAMES = {letter: word for word, letter in GREEK.items()}
_RUN = re.compile(r"[A-Za-z0-9]+")
_BRACED = re.compile(r"\{\s*([A-Za-z0-9, Α-ω]{1,20}?)\s*\}")
_CONJUGATE = re.compile(r"\^(?:c|\{c\}|\(c\)|\{ c\})|_c(?![a-z])")


def scan_number(text: str, start: int, in_list: bool = False, times_ten: bool = True) -> tuple[Numeral, int] | None:
    """`in_list`: a comma separates arguments here, so it is no part of a number."""
    comma = text.find(",", start) if in_list else -1
    match = _NUMBER.match(text, start, comma if comma >= 0 else len(text))
    if not match:
        return None
    if not times_ten and (match["braced"] or match["ten"]):
        return scan_number(text[: match.end("digits")], start)
    exponent = match["e"] or match["braced"] or match["ten"] or "0"
    if len(match["digits"]) > limits.NUMBER_DIGITS or len(exponent) > 4 or abs(int(exponent)) > limits.EXPONENT:
        raise LimitError(
            f"The number {quoted(match[0])} is past the limit of {limits.NUMBER_DIGITS} digits "
            f"and an exponent of {limits.EXPONENT}."
        )
    whole, _, decimals = _plain_digits(match["digits"]).partition(".")
    step = Fraction(10) ** (int(exponent) - len(decimals))
    return Numeral(int(whole + decimals) * step, step, bool(decimals) or exponent != "0"), match.end()


def _plain_digits(typed: str) -> str:
    """The digits with thousands marks dropped and a decimal comma made a point."""
    digits = re.sub(r"[ '{}]", "", typed).rstrip(".")
    if re.fullmatch(r"\d*\.?\d+", digits):
        return digits
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", typed):
        raise SolwriterError(
            f"The comma in {quoted(typed)} may mark thousands or decimals.",
            f"Write {digits.replace(',', '')} or {digits.replace(',', '.')}.",
        )
    if re.fullmatch(r"\d+,\d+", digits):
        return digits.replace(",", ".")
    if re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d+)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d{1,3}(\.\d{3})+(,\d+)?", digits):
        return digits.replace(".", "").replace(",", ".")
    raise SolwriterError(f"{quoted(typed)} is not a number.", "Use a point for decimals and no other marks.")


def scan_name(text: str, start: int, vocabulary: Vocabulary) -> tuple[str, int] | None:
    """A letter with its subscript, in its Python spelling."""
    known = vocabulary.names
    if word := _GREEK_WORD.match(text, start):
        base, position = word[0].replace("lamda", "lambda"), word.end()
    elif text.startswith("Δθ", start):
        base, position = "Dtheta", start + 2
    elif text[start] in _GREEK_NAMES:
        base, position = _GREEK_NAMES[text[start]], start + 1
    elif text[start].isascii() and text[start].isalpha():
        base, position = text[start], start + 1
    else:
        return None
    run = _RUN.match(text, position)
    if run and text.startswith("_", run.end()) and f"{base}{run[0]}_y" in known:
        base, position = base + run[0], run.end()  # a point with a longer name, as in S1_y
    early = _CONJUGATE.match(text, position) if text.startswith("^", position) else None
    name, position = _with_subscript(base, text, early.end() if early else position, known)
    late = _CONJUGATE.match(text, position)
    if early and name + CONJUGATE not in known:
        return base, early.start()
    if early or (late and name + CONJUGATE in known):
        name, position = name + CONJUGATE, late.end() if late and not early else position
    return known.get(name, name), position


def _with_subscript(base: str, text: str, position: int, known: Mapping[str, str]) -> tuple[str, int]:
    marked = text.startswith("_", position)
    if marked and (braced := _BRACED.match(text, position + 1)):
        subscript = "".join(_GREEK_NAMES.get(char, char) for char in braced[1] if char not in ", ")
        if not subscript:
            raise SolwriterError(f"The subscript of {base} is empty.")
        return f"{base}_{subscript}", braced.end()
    if marked and text[position + 1 : position + 2] in _GREEK_NAMES:
        return f"{base}_{_GREEK_NAMES[text[position + 1]]}", position + 2
    match = _RUN.match(text, position + marked)
    if not match:
        if marked:
            raise SolwriterError(f"The subscript of {base} is missing or unreadable.", f"Write it as {base}_0.")
        return base, position
    run = match[0][:30]
    for length in range(len(run), 0, -1):
        splits_number = run[length - 1].isdigit() and run[length : length + 1].isdigit()
        if f"{base}_{run[:length]}" in known and not splits_number:
            # Without the underscore, Ay is A_y only where it cannot be a product.
            product = base in known and run[0] in known and run[0] != "y"
            if marked or (base != "pi" and not product):
                return f"{base}_{run[:length]}", match.start() + length
    if digits := re.match(r"\d+", run):
        length = digits.end() if base != "pi" else 0
    elif marked:
        length = _subscript_length(run, text.startswith("_", match.end()), known)
    else:
        length = 0
    return (f"{base}_{run[:length]}", match.start() + length) if length else (base, position)


def _subscript_length(run: str, another_follows: bool, known: Mapping[str, str]) -> int:
    """All the letters, less those at the end that are symbols of the problem."""
    length = len(run) - (another_follows and len(run) > 1)
    if run.startswith(("max", "min")):
        return 3
    while length > 1 and run[length - 1] in known:
        length -= 1
    return length
