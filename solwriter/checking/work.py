"""A work file, read: its statements with their members parsed, and where each stands in the file."""

from __future__ import annotations

import re
from dataclasses import dataclass

from solwriter import limits
from solwriter.checking.members import Member, read_member
from solwriter.checking.passages import Passage
from solwriter.checking.reference import Reference
from solwriter.checking.statements import Span, Splitter, Statement
from solwriter.maths.scanning import Vocabulary
from solwriter.maths.spelling import Spelled, respell

_OWN_NAME = re.compile(
    r"(?:^|[,;:]\s|\s\s)\s*(?P<base>[A-Za-zθδ]|theta|delta)_(?P<script>[A-Za-z0-9]{2,6})\s*=", re.MULTILINE
)
_GREEK = {"θ": "theta", "δ": "delta"}


@dataclass(frozen=True, eq=False)
class Chain:
    """A statement with its maths parsed."""

    statement: Statement
    spelled: Spelled
    members: tuple[Member, ...]
    position: Member | None
    between: tuple[Member, ...]

    def source_span(self, span: Span) -> Span:
        return self.spelled.source_span(*span)

    def quote(self, span: Span) -> str:
        return " ".join(self.spelled.source[slice(*self.source_span(span))].split())


class Reader:
    """Keeps what it has parsed, since a class's files share many lines."""

    def __init__(self, reference: Reference) -> None:
        self.reference = reference
        self._chains: dict[tuple[str, frozenset[str]], list[Chain]] = {}

    def own_names(self, text: str) -> frozenset[str]:
        """Names that the writer defines and that would else be read as products, such as x_1B or y_BP."""
        known, lengths = self.reference.vocabulary.names, self.reference.problem.notation.lengths
        lines = "\n".join(respell(line).text for line in text.split("\n") if "_" in line and len(line) < 500)
        names = (f"{_GREEK.get(m['base'], m['base'])}_{m['script']}" for m in _OWN_NAME.finditer(lines))
        return frozenset(
            name
            for name in names
            if name not in known and name[-1] not in lengths and name[:-1] not in self.reference.samples[0]
        )

    def chains(self, passage: Passage, own_names: frozenset[str]) -> list[Chain]:
        key = passage.text, own_names
        if key not in self._chains:
            if len(self._chains) > 20_000:
                self._chains.clear()
            self._chains[key] = self._read(*key) if "=" in key[0] or "≈" in key[0] or r"\approx" in key[0] else []
        return self._chains[key]

    def _read(self, source: str, own_names: frozenset[str]) -> list[Chain]:
        reference = self.reference
        if len(source) > limits.WORK_LINE_CHARACTERS or source.count("=") > limits.WORK_LINE_EQUALS:
            most = f"{limits.WORK_LINE_CHARACTERS} characters or {limits.WORK_LINE_EQUALS} equals signs"
            fault = f"The line is past the limit of {most}."
            spelled = Spelled(source, "?", ((0, len(source)),))
            return [Chain(Statement([], (0, 1)), spelled, (Member("?", (0, 1), fault=fault),), None, ())]
        vocabulary = reference.vocabulary
        if own_names:
            vocabulary = Vocabulary({**vocabulary.names, **{name: name for name in own_names}}, vocabulary.curves)
        splitter = Splitter(source, reference.letters)
        statements = splitter.statements()

        def member(span: Span) -> Member:
            return read_member(splitter.text, span, vocabulary, reference)

        return [
            Chain(
                one,
                splitter.spelled,
                tuple(map(member, one.members)),
                member(one.position) if one.position else None,
                tuple(map(member, one.between or ())),
            )
            for one in statements
        ]
