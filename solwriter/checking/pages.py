"""A report as a document: each of the writer's lines beside our printed step."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from solwriter.checking.alignment import alignments, probes_of
from solwriter.checking.evaluation import UnreadableError
from solwriter.checking.ledger import SEVERITY
from solwriter.checking.library import Step
from solwriter.checking.report import Line, Report, library_of
from solwriter.document import blocks as b
from solwriter.document.composer import Composer, Setting, display
from solwriter.document.maths import side
from solwriter.document.prose import Prose, maths_spans
from solwriter.document.solutions import problem_blocks
from solwriter.errors import printable
from solwriter.maths import terms as t
from solwriter.methods.statics import curve_name
from solwriter.problem.model import Problem

_LONGEST_QUOTE = 700
_MOST_ROWS = 30


def summary(report: Report, templates: Path | None) -> list[b.Line]:
    if report.error:
        return [b.plain_line(f"{report.error.cause} {report.error.fix}".strip())]
    prose, wrong = Prose(templates), report.first_wrong
    counts = {verdict: report.count(verdict) for verdict in SEVERITY}
    names = {
        state: [
            curve_name(find.quantity) if find.where == "curve" else t.Symbol(find.name)
            for find in report.problem.finds
            if report.results[find.name] == state
        ]
        for state in ("right", "wrong", "not reached")
    }
    return [
        prose.line("checking.verdicts", first=wrong and wrong.line, **counts),
        prose.line("checking.results", right=names["right"], wrong=names["wrong"], lacking=names["not reached"]),
    ]


def _twin(problem: Problem, line: Line) -> Step | None:
    """The step that has the same terms as a line that is not wrong."""
    link = line.finding.link if line.finding else None
    with suppress(UnreadableError, ZeroDivisionError, OverflowError):
        if link and (link.left.member.has("sum") or len(link.right.member.names) > 1) and link.holds:
            for found in alignments(link, library_of(problem).steps(probes_of(link)[0].interval)):
                if not found.written and not found.lacking and len(found.matched) > 2:
                    return found.step
    return None


def _our_step(composer: Composer, line: Line) -> list[str]:
    """Our equation; for a plain value, the true one."""
    problem, link = composer.problem, line.finding.link if line.finding else None
    if step := line.step or _twin(problem, line):
        return composer.pieces(step.equation)
    name = link.left.member.lone_name if link else None
    if link and name and name in link.reading.meanings and "max" not in name:
        value = link.reading.meanings[name].exact.subs(problem.replacements)
        return [t.Symbol(name).latex(), *side(problem.notation.factored(value), "=")]
    return []


def _remark(composer: Composer, line: Line) -> b.Remark:
    text = printable(line.text)
    start, end = line.columns or (0, 0)
    first = max(min(start - _LONGEST_QUOTE // 2, len(text) - _LONGEST_QUOTE), 0)
    last = first + _LONGEST_QUOTE
    runs = ("code", "…" * bool(first) + text[first:start].lstrip()), ("marked", text[start : min(end, last)])
    quoted = [*runs, ("code", text[max(end, first) : last] + "…" * (len(text) > last))]
    note = [b.Span("text", printable(line.message))] if line.message else []
    if line.right_term and line.step and line.slip != "extra":
        space = b.Span("text", " ")
        note += [space, *composer.prose.line("checking.expected"), space, *maths_spans(line.right_term.latex(True))]
    return b.Remark(
        composer.prose.line("checking.line", number=line.line, verdict=line.verdict),
        line.verdict,
        tuple(b.Span(*run) for run in quoted if run[1]),
        display(_our_step(composer, line), composer.width * b.Remark.SHARE).rows[:_MOST_ROWS],
        tuple(note),
    )


def report_document(reports: Sequence[Report], setting: Setting, paper: str) -> b.Document:
    problem = reports[0].problem
    title, blocks = problem_blocks(problem, setting)
    composer = Composer(problem, [], setting)
    for report in reports:
        blocks.append(b.Heading(2, b.plain_line(printable(report.file))))
        blocks += map(b.Paragraph, summary(report, setting.templates))
        blocks += [_remark(composer, line) for line in report.lines]
    title = (*composer.prose.line("checking.title"), b.Span("text", " "), *title)
    return b.Document(title, [b.Heading(1, title), *blocks], paper=paper)
