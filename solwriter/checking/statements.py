"""Cuts a passage into statements: chains of members, without their labels, words, arrows and ranges."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from solwriter.checking.passages import blanked
from solwriter.maths.names import GREEK
from solwriter.maths.spelling import Spelled, respell
from solwriter.maths.units import match_unit

Span = tuple[int, int]
_MOST_RANGES = 12

# Each is put in the place of the longer spelling, padded, before the maths is respelled.
_MARKS = {
    ";": r"\\q?quad\b|\\implies|\\(?:Long)?[Rr]ightarrow|\\to\b|\\therefore|==?>|--?>|[⇒⟹→∴]",
    "≤": r"\\leq?(?:slant)?(?![a-z])|<=",
    "≥": r"\\geq?(?![a-z])|>=|\\neq?(?![a-z])|!=|≠",
    "Σ": r"\\Sigma|\\sum|∑|\b[Ss]um(?=[ _(]*(?:of )?[FM])|\bSigma",
    "↑": r"\{\\uparrow\}|\\uparrow|[⬆⇑]",
    "↓": r"\{\\downarrow\}|\\downarrow|[⬇⇓]",
    "↺": r"\{\\circlearrowleft\}|\\(?:circle|curve)arrowleft|[⟲↶⤺]",
    "↻": r"\{\\circlearrowright\}|\\(?:circle|curve)arrowright|[⟳↷⤸]",
    "?": r"\\(?:checkmark|bigcirc|lor|mathcal\{O\})|[✓✔]|\bOK\b",
}
_MARK = re.compile("|".join(f"({pattern})" for pattern in _MARKS.values()))
_DIRECTIONS = {
    "up": r"↑|\bup(?:wards?)?\b",
    "down": r"↓|\bdown(?:wards?)?\b",
    "ccw": r"↺|\b(?:[ac]cw|(?:counter|anti)[- ]?clockwise)\b",
    "cw": r"↻|\b(?:cw|clockwise)\b",
    "sagging": r"\bsag(?:ging)?\b",
    "hogging": r"\bhog(?:ging)?\b",
    "?": r"\?",
}
_DIRECTION = re.compile("|".join(f"({pattern})" for pattern in _DIRECTIONS.values()), re.IGNORECASE)
_CONVENTION = re.compile(r"\([^()]{0,30}(?:positive|\+ve)[^()]{0,40}\)", re.IGNORECASE)
_TIMES = re.compile(r"(?<=[\d)] )[xX](?= \(?\d)")
_LETTERS = {"deflection": "Δ", "slope": "θ", "reaction": "R", "y": "y", "θ": "θ"}
_SPOKEN = re.compile(rf"\b((?i:{'|'.join(_LETTERS)})) at ([A-Z])(?=\s*=)")
_NUMBERING = re.compile(r"\s*(?:[*•]\s|\(\w{1,3}(?:\.\d+)?\)\s+(?=[\w+Σθδ])|\w{1,2}\)\s|\d{1,2}\.\s)")
_TAG = re.compile(
    r"(?:(?<=\s\s)|(?<=[;.…]\s)|(?<=[;…])|(?<== 0 )|(?<=[↑↓↺↻] ))"
    r"\((?:\d{1,3}(?:\.\d+)?[a-z]?|[a-h]|[ivx]{2,4}|[MG]\d)\)\s*$"
)
_WORD = re.compile(r"(?<![\w\\^{])(?<!_\{)[A-Za-z][a-z]+(?![\w(^])")
_SHORT_WORDS = frozenset("so at is of to by on we if in as or it an be eq".split())
_MATHS_WORDS = frozenset([*GREEK, "sin", "cos", "sqrt", "max", "lamda"])
_CONCLUDING = frozenset(
    "so thus hence therefore then gives give giving yields yield get obtain find have and answer ans result "
    "solving substituting finally now".split()
)
_POSITION = re.compile(r"(?:\b[Aa]t\s+|^\s*|@\s*)x\s*=")
_EVALUATED_AT = re.compile(r"\|_\s*x\s*$")
_SEPARATOR = re.compile(r";|,\s|\s\s+(?=[^-+*/=\s])|\b(?:and|so|gives|hence)\b|(?<=[↑↓↺↻])\s")


@dataclass
class Statement:
    """`members` are equal to one another. Spans are in the passage's respelled text.

    `is_aside`: it stands in a sentence that may not assert it, and is passed over.
    `position` is the x that it is taken at, and `between` the range of x that it holds on.
    """

    members: list[Span]
    extent: Span
    label: str = ""
    is_aside: bool = False
    position: Span | None = None
    between: tuple[Span, Span] | None = None
    directions: list[str] = field(default_factory=list)


def _marked(match: re.Match[str]) -> str:
    return list(_MARKS)[(match.lastindex or 1) - 1].ljust(len(match[0]))


def _named(match: re.Match[str]) -> str:
    """`Slope at A` as θ_A."""
    return f"{_LETTERS[match[1].lower()]}_{match[2]}".rjust(len(match[0]))


def _depths(text: str) -> list[int]:
    depths, depth = [], 0
    for char in text:
        depth = max(depth - (char in ")]}"), 0)
        depths.append(depth)
        depth += char in "([{"
    return depths


class Splitter:
    """`symbols` are the problem's own letters, which tell `wab` from a word."""

    def __init__(self, source: str, symbols: frozenset[str]) -> None:
        self.spelled: Spelled = respell(_MARK.sub(_marked, source))
        self._symbols = symbols
        text = _TIMES.sub("*", _CONVENTION.sub(blanked, self.spelled.text))
        text = _SPOKEN.sub(_named, text)
        if numbering := _NUMBERING.match(text):
            text = blanked(numbering) + text[numbering.end() :]
        self.text = _TAG.sub(blanked, text)
        self._depth = _depths(self.text)

    def _blank(self, start: int, end: int) -> None:
        self.text = self.text[:start].ljust(end) + self.text[end:]

    def _outside(self, mark: str, start: int, end: int) -> list[int]:
        """Where a character stands outside all brackets."""
        found = (match.start() for match in re.compile(re.escape(mark)).finditer(self.text, start, end))
        return [at for at in found if not self._depth[at] and not _EVALUATED_AT.search(self.text, max(at - 9, 0), at)]

    def _trimmed(self, start: int, end: int) -> Span:
        piece = self.text[start:end]
        start += len(piece) - len(piece.lstrip(" ,;"))
        return start, max(start, end - len(piece) + len(piece.rstrip(" ,;:.…")))

    def _words(self, start: int, end: int) -> list[re.Match[str]]:
        def is_prose(word: re.Match[str]) -> bool:
            text = word[0]
            if text in _MATHS_WORDS or set(text) <= self._symbols:
                return False
            unit = match_unit(self.text, word.start())
            follows_maths = "=" in self.text[start : word.start()]
            if unit and follows_maths and not re.match(r"in\s+(?!up|down)[a-z]", self.text[word.start() : end]):
                return False
            return len(text) > 2 or text.lower() in _SHORT_WORDS

        return [word for word in _WORD.finditer(self.text, start, end) if is_prose(word)]

    def _ranges(self) -> tuple[list[tuple[int, tuple[Span, Span]]], list[Span]]:
        """Each `a ≤ x ≤ b`: where it starts, with its two ends; and all that it takes up, brackets too."""
        found, extents = [], []
        for match in list(re.finditer(r"[≤⟨]\s*x\s*[≤⟨]", self.text))[:_MOST_RANGES]:
            start, depth = len(self.text[: match.start()].rstrip()), self._depth[match.start()]
            end = len(self.text) - len(self.text[match.end() :].lstrip())
            while start and self._depth[start - 1] >= depth and not self._bounds_range(start, -1):
                start -= 1
            while end < len(self.text) and self._depth[end] >= depth and not self._bounds_range(end, 1):
                end += 1
            found.append((start, (self._trimmed(start, match.start()), self._trimmed(match.end(), end))))
            extents.append((max(start - bool(depth), 0), min(end + bool(depth), len(self.text))))
        return found, extents

    def _bounds_range(self, at: int, way: int) -> bool:
        beyond = self.text[at : at + 3] if way > 0 else self.text[max(at - 5, 0) : at]
        return bool(re.match(r"[;:=]|, |  \S", beyond) if way > 0 else re.search(r"([;,:]|\S  |for |on )$", beyond))

    def _pieces(self, breaks: list[int]) -> Iterator[Span]:
        """Stretches that each hold one chain. A label stays with what it labels."""
        colons = self._outside(":", 0, len(self.text))
        equals = self._outside("=", 0, len(self.text))
        start = 0
        cuts = {m.start() for m in _SEPARATOR.finditer(self.text) if not self._depth[m.start()]}
        for cut in sorted(cuts | set(breaks)):
            opened = max([start, *(colon for colon in colons if colon < cut)])
            following = next((at for at in equals if at >= cut), None)
            if following is None or not any(opened <= at < cut for at in equals):
                continue
            head = self.text[cut:following]
            nearer = any(cut < other < following and self.text[other:following].strip(" ,;") for other in cuts)
            inside = not head.strip(" ,;") or re.match(r"\s*[-+*/](?![\s{}]*[↑↓↺↻Σ])", head)
            is_position = _POSITION.search(self.text, cut, following + 1) and re.search(r"\bat\b|@", head)
            starts_label = any(cut < colon < following for colon in colons) or "Σ" in head
            whole = re.search(r"[^-+*/=·\s]\s*$", self.text[max(cut - 20, 0) : cut])
            if cut in breaks or (whole and not inside and not is_position and (starts_label or not nearer)):
                yield start, cut
                start = cut
        yield start, len(self.text)

    def statements(self) -> list[Statement]:
        ranges, hidden = self._ranges()
        whole = self.text
        for start, end in hidden:
            self._blank(start, end)
        after_equation = [end for start, end in hidden if "=" in self.text[:start]]
        found: list[Statement] = []
        for start, end in self._pieces(after_equation):
            statement = self._statement(start, end, found[-1] if found else None)
            if not statement:
                continue
            statement.between = next((ends for at, ends in ranges if start <= at < end), None)
            only_x = len(statement.members) > 1 and self.text[slice(*statement.members[0])] == "x"
            if only_x and found:
                found[-1].position = statement.members[1]
            else:
                found.append(statement)
        for start, end in hidden:
            self.text = self.text[:start] + whole[start:end] + self.text[end:]
        if len(self._words(0, len(self.text))) > 8 and not any(one.label for one in found):
            for statement in found[:-1]:
                statement.is_aside = True
        return [statement for statement in found if not statement.is_aside]

    def _statement(self, start: int, end: int, previous: Statement | None) -> Statement | None:
        statement = Statement([], self._trimmed(start, end))
        equals = self._outside("=", start, end)
        if colons := [at for at in self._outside(":", start, end) if equals and at < equals[-1]]:
            statement.label = self.text[start : colons[-1]]
            if at := _POSITION.search(statement.label):
                statement.position = self._trimmed(start + at.end(), colons[-1])
            start = colons[-1] + 1
        elif (at := _POSITION.match(self.text[start:end].lstrip())) and at[0][0] in "Aa":
            return None
        end = self._take_position(statement, start, end)
        equals = self._outside("=", start, end)
        if not equals or "≥" in self.text[start:end] or "≤" in self.text[start:end]:
            return None
        if words := self._words(start, equals[0]):
            statement.is_aside = len(words) > 3 and words[-1][0].lower() not in _CONCLUDING
            statement.is_aside |= words[0][0].lower() in ("if", "assume", "suppose", "try", "when")
            point = re.compile(r"\s+[A-Z]{1,2}\s*(?:,|\s(?=[\wθδ]))|\s*\(\w{1,3}\),?|\s\d+\s\s|\s*").match(
                self.text, words[-1].end()
            )
            start = point.end() if point else start
        end = self._take_ending(statement, equals[-1] + 1, end)
        for at in re.finditer(";", self.text[start:end]):
            self._blank(start + at.start(), start + at.end())
        edges = [start - 1, *(at for at in equals if start <= at < end), end]
        members = [self._trimmed(left + 1, right) for left, right in zip(edges, edges[1:])]
        if members[0][0] == members[0][1] and previous:
            members[0] = previous.members[0]
        if "Σ" in self.text[slice(*members[0])]:
            statement.label = self.text[slice(*members.pop(0))]
            if len(members) == 1 and self.text[slice(*members[0])] == "0":
                return None
        if re.fullmatch(r"\[\d+\]", self.text[slice(*members[0])]):
            return None  # the key to a figure's label
        statement.members = [member for member in members if member[0] < member[1]]
        has_prose = any(self._words(left - 1 if left else 0, right) for left, right in members[1:-1])
        return None if has_prose or not statement.members else statement

    def _take_position(self, statement: Statement, start: int, end: int) -> int:
        at = re.compile(r"(?:\bat\s+|@\s*)x\s*=").search(self.text, start, end)
        if not at or not self._outside("=", start, at.start()):
            return end
        stop = next(iter(self._outside("=", at.end(), end)), end)
        words = self._words(at.end() - 1, stop)
        opened = self._depth[at.start()]
        stop = words[0].start() if words else self.text.rfind(")", start, stop) if opened else stop
        statement.position = self._trimmed(at.end(), max(stop, at.end()))
        return self.text.rfind("(", start, at.start()) if opened else at.start()

    def _take_ending(self, statement: Statement, start: int, end: int) -> int:
        """The arrow and the words after the last member."""
        marks = list(_DIRECTION.finditer(self.text, start, end))
        statement.directions = [list(_DIRECTIONS)[(mark.lastindex or 1) - 1] for mark in marks]
        words = self._words(start - 1, end)
        statement.is_aside |= len(words) > 3
        stop = min([end, *(one.start() for one in [*marks[:1], *words[:1]])])
        while stop < end and stop > start and self._depth[stop]:
            stop -= 1
        return stop
