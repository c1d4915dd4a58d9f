"""Reads a book file, or makes a book of a folder."""

from __future__ import annotations

import glob
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from solwriter import limits
from solwriter.choices import LAYOUTS, PAPERS
from solwriter.errors import LimitError, Place, SolwriterError, quoted
from solwriter.files import read_text
from solwriter.problem.entries import Entry, from_file
from solwriter.problem.reader import read_methods, read_prose

_CHOICES = {"methods": "method", "layout": ""}
CHAPTER_KEYS = {"title": "name", "problems": "files problem"} | _CHOICES
BOOK_KEYS = CHAPTER_KEYS | {"author": "authors", "course": "", "chapters": "chapter", "paper": "papersize"}
ITEM_KEYS = {"file": "files path glob problem", "toward": "towards"} | _CHOICES
_SUFFIXES = (".yaml", ".yml", ".json")


@dataclass(frozen=True)
class Item:
    """A problem file, with what the book chooses in place of the file's own options."""

    path: Path = Path()
    methods: tuple[str, ...] = ()
    layout: str | None = None
    toward: str | None = None


@dataclass(frozen=True)
class Chapter:
    title: str
    items: tuple[Item, ...]


@dataclass(frozen=True)
class Book:
    """`faults` are entries that name no file; the rest can still be built."""

    chapters: tuple[Chapter, ...]
    title: str = ""
    author: str = ""
    course: str = ""
    paper: str = "a4"
    faults: tuple[SolwriterError, ...] = ()

    @property
    def items(self) -> list[Item]:
        return [item for chapter in self.chapters for item in chapter.items]

    def with_methods(self, methods: tuple[str, ...]) -> Book:
        """The book with every problem solved by `methods`, if any are named."""
        chapters = (
            Chapter(one.title, tuple(replace(item, methods=methods) for item in one.items)) for one in self.chapters
        )
        return replace(self, chapters=tuple(chapters)) if methods else self


def natural_order(paths: Iterable[Path]) -> list[Path]:
    """2 before 10."""

    def key(path: Path) -> tuple[list[str | int], str]:
        parts = re.split(r"([0-9]+)", str(path.with_suffix("")).casefold())
        return [int(part) if index % 2 else part for index, part in enumerate(parts)], str(path)

    return sorted(paths, key=key)


def _is_book(path: Path) -> bool:
    try:
        return bool(re.search(r"""(?im)^[\s{]{0,4}["']?(chapters|problems)["']?\s*:""", read_text(path)))
    except SolwriterError:
        return False  # reported when it is read as a problem


def _problem_files(paths: Iterable[Path]) -> list[Path]:
    files = (path for path in paths if path.suffix.lower() in _SUFFIXES and not path.name.startswith("."))
    return natural_order(path for path in files if not path.is_dir() and not _is_book(path))


def read_book(source: Path) -> Book:
    book = _folder_book(source) if source.is_dir() else _file_book(source)
    if not book.items and not book.faults:
        raise SolwriterError(
            "There is no problem file here.", "Problem files end in .yaml or .json.", Place(str(source))
        )
    if len(book.items) > limits.BOOK_PROBLEMS:
        raise LimitError(
            f"The book has more problems than the limit of {limits.BOOK_PROBLEMS}.", "", Place(str(source))
        )
    return book


def _folder_book(folder: Path) -> Book:
    """The folder's own files; if it has none, each folder inside it is a chapter."""
    if files := _problem_files(folder.glob("*")):
        return Book((Chapter("", tuple(map(Item, files))),))
    inner = natural_order(path for path in folder.glob("[!.]*") if path.is_dir())
    chapters = (Chapter(path.name, tuple(map(Item, _problem_files(path.glob("*"))))) for path in inner)
    return Book(tuple(chapter for chapter in chapters if chapter.items))


def _chosen(fields: Mapping[str, Entry], inherited: Item) -> Item:
    return replace(
        inherited,
        methods=read_methods(fields["methods"]) if "methods" in fields else inherited.methods,
        layout=fields["layout"].choice("layout", LAYOUTS) if "layout" in fields else inherited.layout,
        toward=fields["toward"].text("'toward'") if "toward" in fields else None,
    )


def _file_book(path: Path) -> Book:
    root = from_file(path)
    if isinstance(root.content, dict) and "points" in root.content:
        raise root.error("This is a problem file, not a book.", "Give its folder, or use 'solwriter solve'.")
    fields = root.fields("A book", BOOK_KEYS)
    faults: list[SolwriterError] = []

    def items(owner: Mapping[str, Entry], inherited: Item) -> tuple[Item, ...]:
        found = []
        for entry in owner["problems"].items():
            own = entry.fields("A problem's entry", ITEM_KEYS) if isinstance(entry.content, dict) else {"file": entry}
            if "file" not in own:
                raise entry.error("This entry names no file.", "Write {file: beam.yaml, methods: [all]}.")
            files = _matches(path.parent, own["file"].text("A problem's file"))
            if not files:
                faults.append(
                    entry.error(
                        f"No problem file matches {quoted(own['file'].text(''))}.",
                        "Paths start at the book file.",
                    )
                )
            found += [replace(_chosen(own, inherited), path=file) for file in files]
        return tuple(found)

    defaults = _chosen(fields, Item())
    chapters = [Chapter("", items(fields, defaults))] if "problems" in fields else []
    for entry in fields["chapters"].items() if "chapters" in fields else ():
        own = entry.fields("A chapter", CHAPTER_KEYS)
        if "problems" not in own:
            raise entry.error("This chapter has no 'problems'.", "Add problems: [week-1/*.yaml].")
        chapters.append(Chapter(read_prose(own.get("title"), "The title") or " ", items(own, _chosen(own, defaults))))
    if not chapters:
        raise root.error("The book has neither 'chapters' nor 'problems'.", "Add problems: ['*.yaml'].")
    authors = [read_prose(entry, "The author") for entry in fields["author"].items()] if "author" in fields else []
    return Book(
        tuple(chapters),
        read_prose(fields.get("title"), "The title"),
        ", ".join(authors),
        read_prose(fields.get("course"), "The course"),
        fields["paper"].choice("paper", PAPERS) if "paper" in fields else Book.paper,
        tuple(faults),
    )


def _matches(folder: Path, pattern: str) -> list[Path]:
    pattern = pattern.replace("\\", "/")
    try:
        if (folder / pattern).is_file():
            return [folder / pattern]
        pattern += "/*" * (folder / pattern).is_dir()
        return _problem_files(folder / name for name in glob.glob(pattern, root_dir=folder, recursive=True))
    except (OSError, ValueError):
        return []
