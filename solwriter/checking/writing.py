"""Reports as terminal text, JSON and CSV. The typeset formats go through `pages`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from solwriter.checking.pages import report_document, summary
from solwriter.checking.report import Line, Report
from solwriter.errors import printable
from solwriter.writers.csv import Cell, write_csv
from solwriter.writers.json import dump
from solwriter.writers.output import DOCUMENT_FORMATS, Output, Rendering
from solwriter.writers.text import line_text, maths_text

FORMATS = (*DOCUMENT_FORMATS, "json", "csv")
_COUNTED = ("correct", "wrong", "follows", "unchecked")
_COLOURS = {
    "correct": "32",
    "wrong": "1;31",
    "follows": "33",
    "unchecked": "36",
    "term": "1;4;31",
    "file": "1",
}
_INDENT = " " * 17


def _painted(text: str, role: str, colour: bool) -> str:
    return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if colour else text


def _line_rows(line: Line, colour: bool) -> Iterator[str]:
    text = printable(line.text)
    start, end = line.columns or (0, 0)
    marked = text[:start] + _painted(text[start:end], "term", colour and end > 0) + text[end:]
    yield f"{line.line:>4}  {_painted(line.verdict.ljust(9), line.verdict, colour)}  {marked}"
    if line.columns and not colour:
        yield _INDENT + " " * start + "^" * (end - start)
    if line.message:
        yield _INDENT + printable(line.message)
    if line.right_term and line.slip not in ("extra", "value", "arithmetic", "arrow"):
        yield f"{_INDENT}Expected: {maths_text(line.right_term.latex(True))}"


def _text(report: Report, colour: bool, templates: Path | None) -> str:
    rows = [_painted(printable(report.file), "file", colour)]
    rows += [row for line in report.lines for row in _line_rows(line, colour)]
    rows += [printable(line_text(line)) for line in summary(report, templates)]
    return "\n".join(rows) + "\n"


def _data(report: Report) -> dict[str, Any]:
    keys = ("line", "verdict", "term", "expected", "message", "slip")
    return {
        "file": report.file,
        "lines": [{key: getattr(line, key) for key in keys} for line in report.lines],
        "first_wrong": report.first_wrong.line if report.first_wrong else None,
        "results": dict(report.results),
        "error": str(report.error) if report.error else None,
    }


def _csv(reports: Sequence[Report]) -> bytes:
    asked = [find.name for find in reports[0].problem.finds]
    rows: list[Sequence[Cell]] = [["file", "status", *_COUNTED, "first_wrong", "term", "message", *asked]]
    for report in reports:
        wrong = report.first_wrong
        status = (
            "unreadable" if report.error else "wrong" if wrong else "ok" if report.count("correct") else "unchecked"
        )
        slip = (wrong.line, wrong.term, wrong.message) if wrong else (None, None, report.error and report.error.cause)
        rows.append([report.file, status, *map(report.count, _COUNTED), *slip, *map(report.results.get, asked)])
    return write_csv(rows)


def render_reports(reports: Sequence[Report], output: Output, colour: bool = False) -> Rendering:
    if output.format == "csv":
        return Rendering(_csv(reports))
    if output.format == "json":
        return Rendering(dump({"files": [_data(report) for report in reports]}).encode(errors="replace"))
    if output.format == "text":
        texts = (_text(report, colour, output.templates) for report in reports)
        return Rendering("\n".join(texts).encode(errors="replace"))
    document = report_document(reports, output.setting, output.paper)
    return output.render(lambda _: document)
