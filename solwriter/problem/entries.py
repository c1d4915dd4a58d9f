"""YAML and JSON as a tree of entries that keep their line, with every scalar left as text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from solwriter import limits
from solwriter.errors import LimitError, Place, SolwriterError, quoted, suggestion
from solwriter.files import plain, read_text

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_CURLY = re.compile(r"(^\s*|[:\[{,-]\s+|[\[{,:])[“„‘]([^“”„\n]{0,2000}?)[”“’](?=\s*(?:[,\]}:#]|$))", re.MULTILINE)
_SURROGATES = re.compile(r"\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})", re.IGNORECASE)
_PROSE_KEYS = ("title", "statement", "author", "course")


def keyword(text: str) -> str:
    """A key or keyword without regard to case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]+", "", text).lower()


@dataclass(frozen=True)
class Entry:
    """Text, a list of entries, a mapping of text to entries, or None where nothing was written."""

    content: str | list[Entry] | dict[str, Entry] | None
    place: Place

    def error(self, cause: str, fix: str = "") -> SolwriterError:
        return SolwriterError(cause, fix, self.place)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Errors raised inside are placed at this entry."""
        try:
            yield
        except SolwriterError as error:
            raise error.located(self.place) from None

    def text(self, what: str) -> str:
        if not isinstance(self.content, str):
            found = "is empty" if self.content is None else "is a list or a mapping"
            raise self.error(f"{what} {found}.", "Give one value; put quotes round text with : or brackets.")
        return self.content.strip()

    def items(self) -> list[Entry]:
        """A list's items; anything else counts as a list of one."""
        return self.content if isinstance(self.content, list) else [] if self.content is None else [self]

    def words(self, what: str) -> list[Entry]:
        """A list's items, also where they were typed as one line with commas."""
        return [
            Entry(word.strip(), item.place)
            for item in self.items()
            for word in re.split("[,;]", item.text(what))
            if word.strip()
        ]

    def mapping(self, what: str, example: str) -> dict[str, Entry]:
        if not isinstance(self.content, dict):
            raise self.error(f"{what} must be a mapping.", f"Write it like {example}.")
        return self.content

    def fields(self, what: str, keys: Mapping[str, str]) -> dict[str, Entry]:
        """A mapping's entries under their proper keys. `keys` maps each of those to its synonyms."""
        found: dict[str, Entry] = {}
        for typed, entry in self.mapping(what, f"{{{next(iter(keys))}: …}}").items():
            key = _look_up(typed, keys)
            if key is None:
                glued = "Put a space after the colon." if ":" in typed else ""
                raise entry.error(f"{what} has no key {quoted(typed)}.", glued or suggestion(typed, keys))
            if key in found:
                raise entry.error(f"The key '{key}' is repeated, as {quoted(typed)}.", "Keep one of them.")
            found[key] = entry
        return found

    def choice(self, what: str, choices: Mapping[str, str]) -> str:
        """One of `choices`, each of which maps to its synonyms."""
        typed = self.text(f"The {what}")
        chosen = _look_up(typed, choices)
        if chosen is None:
            raise self.error(f"{quoted(typed)} is not a known {what}.", suggestion(typed, choices))
        return chosen

    def scalars(self) -> Iterator[Entry]:
        if isinstance(self.content, str):
            yield self
        elif self.content:
            for entry in self.content.values() if isinstance(self.content, dict) else self.content:
                yield from entry.scalars()

    def to_python(self) -> Any:
        if isinstance(self.content, dict):
            return {key: entry.to_python() for key, entry in self.content.items()}
        return [entry.to_python() for entry in self.content] if isinstance(self.content, list) else self.content


def _look_up(typed: str, choices: Mapping[str, str]) -> str | None:
    word = keyword(typed)
    return next((key for key, others in choices.items() if word in (keyword(key), *others.split())), None)


def from_file(path: str | Path) -> Entry:
    return from_text(read_text(path), str(path))


def from_text(text: str, file: str | None = None) -> Entry:
    """YAML has no tabs, so they are read at the first usual width at which the file makes sense."""
    faults = []
    for width in (4, 2, 8) if "\t" in text else (4,):
        try:
            return _from_yaml(text.expandtabs(width), file)
        except SolwriterError as error:
            faults.append(error)
    raise faults[0]


def _from_yaml(text: str, file: str | None) -> Entry:
    text = _SURROGATES.sub(lambda pair: bytes.fromhex(pair[1] + pair[2]).decode("utf-16-be"), text)
    text = _CURLY.sub(lambda match: match[1] + "'" + match[2].replace("'", "''") + "'", text)
    lines = text.split("\n")
    try:
        return _Builder(lines, file).document(yaml.parse(text, Loader=_LOADER))
    except (yaml.YAMLError, UnicodeError) as error:
        mark = getattr(error, "problem_mark", None)
        opened = getattr(error, "context_mark", None)
        if opened and re.search("flow|quoted|simple key", str(getattr(error, "context", ""))):
            mark = opened
        line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
        raise SolwriterError(
            f"This is not valid YAML or JSON: {getattr(error, 'problem', None) or getattr(error, 'reason', '')}.",
            "Check the indentation and brackets, and put single quotes round text that holds : or \\.",
            Place(file, min(line, len(lines))),
        ) from None


class _Builder:
    """Builds entries from the parser's events, so that depth and aliases are counted before they cost."""

    def __init__(self, lines: list[str], file: str | None) -> None:
        self._lines = lines
        self._file = file
        self._anchors: dict[str, tuple[Entry, int]] = {}
        self._count = 0

    def document(self, events: Iterator[Any]) -> Entry:
        found: list[Entry] = []
        for event in events:
            if isinstance(event, yaml.NodeEvent) and (entry := self._entry(event, events, 0)).content is not None:
                if found:
                    raise entry.error("A second document starts here.", "Keep one problem in each file.")
                found.append(entry)
        if not found:
            raise SolwriterError("The file is empty.", "'solwriter new' writes a starter.", Place(self._file, 1))
        return found[0]

    def _entry(self, event: Any, events: Iterator[Any], depth: int) -> Entry:
        place = Place(self._file, event.start_mark.line + 1)
        before = self._count
        self._count += 1
        if depth > limits.YAML_DEPTH:
            raise LimitError(f"The nesting is deeper than the limit of {limits.YAML_DEPTH}.", "", place)
        if getattr(event, "tag", None) and event.tag != "tag:yaml.org,2002:str":
            raise SolwriterError("YAML tags are not read.", "Put quotes round text that starts with !.", place)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise SolwriterError(f"The alias *{event.anchor} has no finished anchor before it.", "", place)
            entry, size = self._anchors[str(event.anchor)]
            self._count += size
        elif isinstance(event, yaml.ScalarEvent):
            empty = not event.style and event.value in ("", "~", "null")
            entry = Entry(None if empty else event.value, place)
        elif isinstance(event, yaml.SequenceStartEvent):
            inner = self._until(yaml.SequenceEndEvent, events)
            entry = Entry([self._entry(item, events, depth + 1) for item in inner], place)
        else:
            entry = Entry(self._mapping(events, depth), place)
        if self._count > limits.YAML_NODES:
            cause = f"With its aliases expanded, the file is past the limit of {limits.YAML_NODES} values."
            raise LimitError(cause, "", place)
        if event.anchor and not isinstance(event, yaml.AliasEvent):
            self._anchors[event.anchor] = entry, self._count - before
        return entry

    def _until(self, end: type, events: Iterator[Any]) -> Iterator[Any]:
        while not isinstance(event := next(events), end):
            yield event

    def _mapping(self, events: Iterator[Any], depth: int) -> dict[str, Entry]:
        merged: dict[str, Entry] = {}
        own: dict[str, Entry] = {}
        for event in self._until(yaml.MappingEndEvent, events):
            key = self._entry(event, events, depth + 1)
            name = key.text("A key")
            value_event = next(events)
            value = self._entry(value_event, events, depth + 1)
            if value.content is None and name[:1].isdigit():
                raise key.error(
                    f"A comma inside {{…}} ends the value, which leaves {quoted(name)} on its own.",
                    "Use a decimal point and no thousands commas, or put the number in quotes.",
                )
            if name in own:
                first = own[name].place.line
                raise key.error(f"The key {quoted(name)} is repeated (first on line {first}).", "Keep one.")
            if name == "<<":
                for item in value.items():
                    merged = item.mapping("A merge", "<<: *anchor") | merged
            elif keyword(name) in _PROSE_KEYS and isinstance(value_event, yaml.ScalarEvent):
                own[name] = Entry(self._with_hash(value, value_event), key.place)
            else:
                own[name] = Entry(value.content, key.place)
        return merged | own

    def _with_hash(self, value: Entry, event: Any) -> Any:
        """In 'Beam #3' YAML sees a comment; the writer of a title does not."""
        if event.style or event.end_mark.line >= len(self._lines):
            return value.content
        rest = self._lines[event.end_mark.line][event.end_mark.column :].rstrip()
        return (
            f"{value.content or ''}{rest}" if re.match(r" #|\s*#\S", rest) and not _is_remark(rest) else value.content
        )


def _is_remark(rest: str) -> bool:
    """A hash followed by a space and a word is a comment, as YAML has it."""
    return bool(re.match(r"\s*#+\s+[^\W\d_]", rest))


def from_python(data: Any, depth: int = 0, budget: list[int] | None = None) -> Entry:
    budget = [limits.YAML_NODES] if budget is None else budget
    budget[0] -= 1
    if depth > limits.YAML_DEPTH or budget[0] < 0:
        raise LimitError("The data is past the limits on nesting and size.")
    if isinstance(data, Mapping):
        return Entry({str(key): from_python(item, depth + 1, budget) for key, item in data.items()}, Place())
    if isinstance(data, list | tuple):
        return Entry([from_python(item, depth + 1, budget) for item in data], Place())
    if isinstance(data, int) and data.bit_length() > limits.NUMBER_BITS:
        raise LimitError(f"A number is past the limit of {limits.NUMBER_DIGITS} digits.")
    return Entry(None if data is None else plain(str(data)), Place())
