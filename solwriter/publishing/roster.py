"""Reads a class list as spreadsheets save it."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from solwriter import limits
from solwriter.errors import LimitError, Place, SolwriterError
from solwriter.files import read_text

_COLUMNS = {
    "name": "name names student students studentname fullname displayname naam",
    "first": "firstname first givenname forename vorname prenom nombre nome voornaam",
    "last": "lastname last surname familyname nachname nom apellido apellidos cognome achternaam",
    "id": "id studentid studentnumber studentno idnumber sid matriculation matrikelnummer",
}
_OTHER_HEADINGS = ("email", "emailaddress", "section", "group", "grade", "class", "username")
_HEADER_ROWS = 10
_LONGEST_NAME = 200
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)")


@dataclass(frozen=True)
class Student:
    """`key` is what the draw depends on; `folder` is a safe and unique file name."""

    name: str
    id: str
    key: str
    folder: str


def counted(count: int) -> list[Student]:
    if not 0 < count <= limits.STUDENTS:
        raise LimitError(f"--count must be from 1 to the limit of {limits.STUDENTS}.")
    return [Student(f"Student {n}", "", f"#{n}", f"student-{n:03}") for n in range(1, count + 1)]


def _heading(cell: str) -> str | None:
    word = re.sub(r"[^a-z]", "", unicodedata.normalize("NFKD", cell).lower())
    if any(char.isdigit() for char in cell):
        return None
    return next(
        (key for key, words in _COLUMNS.items() if word in words.split()),
        "other" if word in _OTHER_HEADINGS else None,
    )


def _rows(text: str, delimiter: str, file: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
    except csv.Error as error:
        raise SolwriterError(f"This is not valid CSV: {error}.", "", Place(file, reader.line_num)) from None
    return [(line, row) for line, row in rows if any(row) and not re.match(r"sep=|# ", row[0])]


def _names(text: str, file: str) -> list[tuple[int, str, str]]:
    """Line, name and id of each row."""
    tables = {delimiter: _rows(text, delimiter, file) for delimiter in ",;\t|"}
    headers = [
        (sum(map(bool, map(_heading, row))), -index, len(row), delimiter)
        for delimiter, rows in tables.items()
        for index, (_, row) in enumerate(rows[:_HEADER_ROWS])
    ]
    matches, index, _, delimiter = max(headers, default=(0, 0, 0, ","), key=lambda header: header[:3])
    if not matches:
        # No header: the name is whatever is neither a number nor an address.
        delimiter = next((one for one in ";\t|" if all(len(row) > 1 for _, row in tables[one])), ",")
        joint = ", " if delimiter == "," else " "
        return [
            (line, joint.join(c for c in row if c and not re.fullmatch(r"\w?[\d.-]+|\S+@\S+\.\w+", c)), "")
            for line, row in tables[delimiter]
        ]
    (header_line, header), *body = tables[delimiter][-index:]
    columns = {_heading(cell): position for position, cell in reversed(list(enumerate(header)))}
    parts: list[str] = [key for key in ("first", "last") if key in columns]
    if "name" in columns and len(parts) < 2:
        parts = ["first", "name"] if parts == ["first"] else ["name", *parts]
    if not parts:
        raise SolwriterError(
            "No column holds names.",
            "Head one 'name', or two 'first name' and 'last name'.",
            Place(file, header_line),
        )
    found = []
    for line, row in body:
        if len(header) == 1:
            row = [", ".join(filter(None, row))]
        elif any(row[len(header) :]):
            raise SolwriterError(
                "This row has more cells than the header.",
                "Put quotes round a name with a comma.",
                Place(file, line),
            )
        cells = {key: row[position] if position < len(row) else "" for key, position in columns.items()}
        if row != header:
            found.append((line, " ".join(filter(None, (cells[key] for key in parts))), cells.get("id", "")))
    return found


def read_roster(path: Path) -> list[Student]:
    rows = _names(read_text(path), str(path))
    if not rows:
        raise SolwriterError("The roster has no names.", "Give one name a row.", Place(str(path), 1))
    if len(rows) > limits.STUDENTS:
        raise LimitError(f"The roster has more names than the limit of {limits.STUDENTS}.", "", Place(str(path)))
    students, seen, folders = [], Counter[str](), set[str]()
    for line, name, identifier in rows:
        if not name or len(name) > _LONGEST_NAME:
            cause = "This row has no name." if not name else f"This name is longer than {_LONGEST_NAME} characters."
            raise SolwriterError(cause, "Check the row, and look for an unclosed quote.", Place(str(path), line))
        key = f"{name}|{identifier}"
        seen[key] += 1
        stem = re.sub(r"[\W_]+", "-", name.lower()).strip("-")[:50] or "student"
        stem += "-" * bool(_RESERVED.fullmatch(stem))
        folder = next(one for n in range(1, len(rows) + 2) if (one := stem + f"-{n}" * (n > 1)) not in folders)
        folders.add(folder)
        students.append(Student(name, identifier, f"{key}|{seen[key]}", folder))
    return students
