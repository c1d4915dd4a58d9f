"""Turns the steps of a trace into blocks: numbers them, words them, and fits them to the page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path

from solwriter.document import blocks as b
from solwriter.document import maths
from solwriter.document.blocks import Block, Line, Span
from solwriter.document.prose import Prose
from solwriter.figures.scene import Sheet
from solwriter.maths import terms as t
from solwriter.methods.slots import FORMULAS
from solwriter.problem.model import Problem
from solwriter.trace import Cell, Chain, Equation, Figure, Formula, Note, Report, Solved, Step, Table
from solwriter.typeset.breaking import break_rows, pack
from solwriter.typeset.metrics import measure, text_width

_NUMBER_GAP = 22.0


@dataclass(frozen=True)
class Setting:
    """Where blocks are going.

    `problem` is a problem's number in a book, `anchors` keeps its labels apart from any other's, and
    `cite_only` says that the formulas are printed elsewhere in the same document. With no `anchors`,
    numbers are plain text and not links.
    """

    sheet: Sheet = Sheet()
    templates: Path | None = None
    problem: int | None = None
    anchors: str = "beam"
    cite_only: bool = False
    table_rows: int = 18


def display(pieces: Iterable[str], width: float, number: str = "", anchor: str = "", fixed: bool = False) -> b.Display:
    kept = tuple(pieces)
    return b.Display(
        kept,
        tuple(break_rows(kept, width - (text_width(number) + _NUMBER_GAP if number else 4))),
        number,
        anchor,
        fixed,
    )


@lru_cache(maxsize=64)
def formula_display(formula: Formula, width: float, anchor: str) -> b.Display:
    pieces = [formula.lhs.latex(), *maths.side(t.Sum(formula.parts), "=")]
    return display(pieces, width, formula.label, anchor, fixed=True)


def values(items: Iterable[str], width: float) -> list[Block]:
    """Results side by side; one that is too wide gets rows of its own."""
    blocks: list[Block] = []
    short: list[str] = []
    for item in [*items, ""]:
        if item and measure(item).width <= width - 4:
            short.append(item)
            continue
        blocks += [b.Values(tuple(map(tuple, pack(short, width - 4))))] if short else []
        blocks += [b.Equations((display([item], width),))] if item else []
        short = []
    return blocks


def line_width(line: Line) -> float:
    return sum(measure(span.text).width if span.kind == "maths" else text_width(span.text) for span in line)


def fits(rows: Sequence[Sequence[Line]], width: float) -> bool:
    return sum(max(map(line_width, column)) + 13 for column in zip(*rows)) <= width


def gathered(blocks: Iterable[Block]) -> list[Block]:
    """Neighbouring equations set as one group, and each lead-in tied to what it leads to."""
    result: list[Block] = []
    for block in blocks:
        last = result[-1] if result else None
        if isinstance(block, b.Equations) and isinstance(last, b.Equations):
            result[-1] = b.Equations(last.items + block.items)
            continue
        if (
            isinstance(block, b.Equations | b.Values | b.Picture | b.Grid)
            and isinstance(last, b.Paragraph)
            and not last.aside
        ):
            result[-1] = replace(last, leads=True)
        result.append(block)
    return result


class Composer:
    """One problem's steps. Every equation and figure is numbered up front, so a sentence can cite ahead."""

    def __init__(self, problem: Problem, steps: Iterable[Step], setting: Setting) -> None:
        self.problem, self.setting = problem, setting
        self.width = setting.sheet.width
        self.references: dict[int, Span] = {}
        self.prose = Prose(setting.templates, self.references.__getitem__)
        counts = {"equation": 0, "figure": 0}
        prefix = f"{setting.problem}." if setting.problem else ""
        for step in steps:
            if kind := {Equation: "equation", Figure: "figure"}.get(type(step)):
                counts[kind] += 1
                self.references[id(step)] = Span(
                    kind, f"{prefix}{counts[kind]}", f"{setting.anchors}-{kind[:3]}{counts[kind]}"
                )
        for formula in (formula for sheet in FORMULAS.values() for formula in sheet.values()):
            anchor = f"formula-{formula.label}" if setting.cite_only else f"{setting.anchors}-{formula.label}"
            self.references[id(formula)] = Span("equation", formula.label, anchor)

        if not setting.anchors:
            self.references.update({key: span._replace(anchor="") for key, span in self.references.items()})

    def words(self, note: Note) -> Line:
        return self.prose.line(note.key, **note.facts)

    def pieces(self, equation: Equation) -> list[str]:
        return maths.equation_pieces(equation, self.problem, self.words, self.setting.sheet.blank)

    def compose(self, steps: Iterable[Step]) -> list[Block]:
        return gathered(block for step in steps for block in self.blocks(step))

    def blocks(self, step: Step) -> list[Block]:
        match step:
            case Note():
                return self.prose.blocks(step.key, **step.facts)
            case Equation():
                _, number, anchor = self.references[id(step)]
                shown: list[Block] = [
                    b.Equations((display(self.pieces(step), self.width, number, anchor, fixed=not anchor),))
                ]
                cited = self.words(step.citation) if step.citation and not self.setting.sheet.blank else ()
                return [*shown, b.Paragraph(cited, aside=True)] if cited else shown
            case Formula():
                anchor = self.references[id(step)].anchor
                return [] if self.setting.cite_only else [b.Equations((formula_display(step, self.width, anchor),))]
            case Chain():
                return [b.Equations((display(maths.chain_pieces(step), self.width),))]
            case Solved():
                items = (f"{name.latex()} = {self._or_blank(value)}" for name, value in step.values)
                return [
                    *self.prose.blocks("report.solved", equations=step.equations),
                    *values(items, self.width),
                ]
            case Report():
                return self._report(step)
            case Figure():
                return self._figure(step)
            case Table():
                return self.table([[self._cell(cell) for cell in row] for row in (step.header, *step.rows)])

    def _or_blank(self, term: t.Term) -> str:
        return maths.BLANK if self.setting.sheet.blank else term.latex()

    def _report(self, report: Report) -> list[Block]:
        if self.setting.sheet.blank:
            items = [f"{t.Symbol(result.name).latex()} = {maths.BLANK}" for result in report.results]
        else:
            items = [maths.result_latex(self.problem, one, self.words, report.sag_and_hog) for one in report.results]
        return [
            *self.prose.blocks("report.report", blank=self.setting.sheet.blank),
            *values(items, self.width),
        ]

    def _figure(self, figure: Figure) -> list[Block]:
        _, number, anchor = self.references[id(figure)]
        picture = b.Picture(partial(figure.draw, self.setting.sheet), self.words(figure.caption), number, anchor)
        legend = sorted(
            (pair for scene in picture.scenes for pair in scene.legend),
            key=lambda pair: (len(pair[0]), pair[0]),
        )
        return [picture, *values((f"{key} = {latex}" for key, latex in legend), self.width)]

    def _cell(self, cell: Cell) -> Line:
        if isinstance(cell, str):
            return b.plain_line(cell)
        if isinstance(cell, Note):
            return self.words(cell)
        return (Span("maths", " ".join(self.pieces(cell)) if isinstance(cell, Equation) else self._or_blank(cell)),)

    def table(self, rows: Sequence[Sequence[Line]]) -> list[Block]:
        """A table in runs that fit a page; if it is too wide, each row as a line of its own."""
        header, body, most = tuple(rows[0]), [tuple(row) for row in rows[1:]], self.setting.table_rows
        if fits(rows, self.width):
            return [b.Grid(header, tuple(body[start : start + most])) for start in range(0, len(body), most)]
        listed = []
        for row in body:
            cells = (rf"\quad {maths.as_maths(name)}{{:}}\ {maths.as_maths(cell)}" for name, cell in zip(header, row))
            listed.append(display(cells, self.width))
        return [b.Equations(tuple(listed))]
