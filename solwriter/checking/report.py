"""`check`, and the `Report` that it returns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from solwriter import limits
from solwriter.checking.ledger import SEVERITY, Finding
from solwriter.checking.library import Library, Step
from solwriter.checking.passages import Passage, passages
from solwriter.checking.reference import Reference
from solwriter.checking.review import Review, review
from solwriter.checking.work import Chain, Reader
from solwriter.errors import LimitError, Place, SolwriterError
from solwriter.files import plain, read_text
from solwriter.maths.terms import Sum, Term
from solwriter.methods.answers import proper_name
from solwriter.problem.model import Problem


@dataclass(frozen=True)
class Line:
    """Public: `line`, `text`, `verdict`, `term`, `expected`, `message` and `slip`."""

    line: int
    text: str
    verdict: str
    term: str | None = None
    expected: str | None = None
    message: str = ""
    slip: str | None = None
    columns: tuple[int, int] | None = field(default=None, repr=False)
    finding: Finding | None = field(default=None, repr=False, compare=False)

    @property
    def right_term(self) -> Term | None:
        return self.finding.diagnosis.expected if self.finding and self.finding.diagnosis else None

    @property
    def step(self) -> Step | None:
        return self.finding.diagnosis.step if self.finding and self.finding.diagnosis else None


@dataclass(frozen=True, repr=False)
class Report:
    """The verdicts on one piece of work. docs/python.md lists what is public.

    `results` maps each result that the problem asks for to right, wrong or "not reached".
    """

    problem: Problem
    file: str
    lines: tuple[Line, ...] = ()
    results: Mapping[str, str] = field(default_factory=dict)
    error: SolwriterError | None = None

    @property
    def first_wrong(self) -> Line | None:
        return next((line for line in self.lines if line.verdict == "wrong"), None)

    @property
    def ok(self) -> bool:
        return not self.error and not self.first_wrong

    def count(self, verdict: str) -> int:
        return sum(line.verdict == verdict for line in self.lines)

    def to_text(self) -> str:
        return self._written("text")

    def to_json(self) -> str:
        return self._written("json")

    def to_html(self, fragment: bool = False) -> str:
        return self._written("html", fragment)

    def save(self, path: str | Path, format: str | None = None, engine: str = "auto") -> Path:
        """Write a file, in the format of its suffix unless one is named."""
        from solwriter.checking.writing import FORMATS, render_reports
        from solwriter.writers.output import Output

        output = Output.chosen(path, format, engine, formats=FORMATS)
        output.deliver(render_reports([self], output))
        return Path(path)

    def _written(self, format: str, fragment: bool = False) -> str:
        from solwriter.checking.writing import render_reports
        from solwriter.writers.output import Output

        return render_reports([self], Output.chosen(None, format, fragment=fragment)).data.decode()

    def _repr_html_(self) -> str:
        return self.to_html(fragment=True)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"<Report on {self.file}: {', '.join(f'{self.count(one)} {one}' for one in SEVERITY)}>"


@lru_cache(maxsize=4)
def _tools(problem: Problem) -> tuple[Reader, Library]:
    """What every file on one problem shares."""
    try:
        _ = problem.analysis
        reference = Reference(problem)
    except SolwriterError as error:
        raise error.located(problem.place()) from None
    except (ZeroDivisionError, OverflowError):
        raise SolwriterError("With these values the beam divides by zero.", "", problem.place("given")) from None
    return Reader(reference), Library(reference)


def library_of(problem: Problem) -> Library:
    return _tools(problem)[1]


def _python(term: Term) -> str:
    """A term that is shown with its sign keeps a plus too."""
    is_plus = isinstance(term, Sum) and len(term.parts) == 1 and term.parts[0][0] > 0
    return "+" * is_plus + term.python()


def _lines_of(texts: list[str], passage: Passage, chain: Chain, finding: Finding) -> Iterable[Line]:
    """A finding on each line that it spans. A slip is put on the one line that has the wrong term."""
    numbers, diagnosis = passage.lines(*chain.source_span(finding.extent)), finding.diagnosis
    if not diagnosis:
        return [Line(n, texts[n - 1], finding.verdict, message=finding.message, finding=finding) for n in numbers]
    number, term, columns = numbers[0], None, None
    if diagnosis.span:
        start, end = chain.source_span(diagnosis.span)
        (number, first), (last_line, last) = passage.place(start), passage.place(end - 1)
        columns = first, last + 1 if last_line == number else len(texts[number - 1])
        term = texts[number - 1][slice(*columns)]
    expected = _python(diagnosis.expected) if diagnosis.expected else None
    slip = Line(number, texts[number - 1], "wrong", term, expected, finding.message, diagnosis.kind, columns, finding)
    others = (
        Line(n, texts[n - 1], "follows", message=f"It is part of the equation in line {number}.")
        for n in numbers
        if n != number
    )
    return [slip, *others]


def _results(problem: Problem, found: Review) -> dict[str, str]:
    stated = found.ledger.results
    verdicts = {}
    for find in problem.finds:
        key = proper_name(problem, find) if find.where == "point" else find.name
        verdicts[find.name] = {True: "right", False: "wrong", None: "not reached"}[stated.get(key)]
    return verdicts


def check(problem: Problem, text: str, file: str = "work") -> Report:
    """Check a hand derivation, one equation or chain a line. `file` is its name in the report."""
    if not isinstance(problem, Problem) or not isinstance(text, str):
        raise SolwriterError("check takes a Problem and the text of the work.", "Read a file with Path.read_text.")
    texts = plain(text.encode(errors="replace").decode()).removesuffix("\n").split("\n")
    for count, limit, what in (
        (len(text), limits.FILE_BYTES, "characters"),
        (len(texts), limits.WORK_LINES, "lines"),
        (text.count("="), limits.WORK_EQUALS, "equals signs"),
    ):
        if count > limit:
            raise LimitError(f"The work has more {what} than the limit of {limit}.", "Check it in parts.", Place(file))
    reader, library = _tools(problem)
    found = review(passages(texts), reader, reader.own_names("\n".join(texts)), library)
    lines: dict[int, Line] = {}
    for one in found.findings:
        for line in _lines_of(texts, *one):
            known = lines.get(line.line)
            rank = SEVERITY.index
            if not known or (rank(line.verdict), bool(line.message)) > (
                rank(known.verdict),
                bool(known.message),
            ):
                is_slip = line.verdict == "wrong"
                lines[line.line] = replace(line, finding=known.finding) if known and not is_slip else line
    return Report(problem, file, tuple(lines[number] for number in sorted(lines)), _results(problem, found))


def check_files(problem: Problem, paths: Iterable[str | Path]) -> list[Report]:
    """A file that cannot be read has its error in its report, and does not stop the others."""
    _tools(problem)
    reports = []
    for path in paths:
        try:
            reports.append(check(problem, read_text(path), str(path)))
        except SolwriterError as error:
            reports.append(Report(problem, str(path), error=error.located(Place(str(path)))))
    return reports
