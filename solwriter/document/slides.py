"""A solution as slides: one step a frame, with the beam in view. What does not fit goes on to the next."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solwriter.document import blocks as b
from solwriter.document.blocks import Block, Line
from solwriter.document.comparison import comparison
from solwriter.document.composer import Composer, Setting, formula_display, gathered, line_width
from solwriter.document.solutions import sections, title_line
from solwriter.document.statement import beam_figure, statement
from solwriter.figures.scene import Sheet
from solwriter.solution import Solution
from solwriter.trace import Equation, Formula, Note
from solwriter.typeset.metrics import measure
from solwriter.writers.text import line_text

WIDTH = 490.0
_HEIGHT = 248.0  # under the frame's title
_BEAM_HEIGHT = 66.0
_TEXT_LINE = 13.0


def _rows_height(rows: Sequence[str]) -> float:
    return sum(max(size.height + size.depth + 1.5, 12.0) + 5.5 for size in map(measure, rows))


def _text_height(line: Line, width: float = WIDTH) -> float:
    return math.ceil(line_width(line) * 1.08 / width) * _TEXT_LINE


def height(block: Block) -> float:
    """A generous estimate, in points."""
    match block:
        case b.Paragraph():
            return _text_height(block.line) + 5
        case b.Bullets():
            return sum(_text_height(item, WIDTH - 25) + 3 for item in block.items) + 8
        case b.Equations():
            return sum(_rows_height(item.rows) for item in block.items) + 14
        case b.Values():
            return _rows_height([" ".join(row) for row in block.rows]) + 14
        case b.Picture():
            return sum(scene.height for scene in block.scenes) * block.scale + 22 + 16 * bool(block.number)
        case b.Grid():
            cells = [" ".join(span.text for cell in row for span in cell if span.kind == "maths") for row in block.rows]
            return _rows_height(cells) + 46
    return 0.0


def _split(block: Block, room: float) -> Iterator[Block]:
    """The block in parts, each no higher than `room`."""
    if height(block) <= room:
        yield block
    elif isinstance(block, b.Picture):
        for scene in block.scenes:
            last = scene is block.scenes[-1]
            one = b.Picture([scene].copy, block.caption if last else (), block.number if last else "")
            yield replace(one, scale=min(1.0, (room - 38) / scene.height))
    elif halves := _halves(block):
        for half in halves:
            yield from _split(half, room)
    else:
        yield block


def _halves(block: Block) -> tuple[Block, ...]:
    if isinstance(block, b.Equations) and len(block.items) == 1 and len(block.items[0].rows) > 1:
        item = block.items[0]
        middle = len(item.rows) // 2
        first, second = item.rows[:middle], (r"\qquad {}" + item.rows[middle], *item.rows[middle + 1 :])
        return b.Equations((b.Display(first, first),)), b.Equations((replace(item, pieces=second, rows=second),))
    if isinstance(block, b.Paragraph):
        words = [
            span._replace(text=word)
            for span in block.line
            for word in (re.findall(r"\S{1,60}\s*|\s+", span.text) if span.kind == "text" else [span.text])
        ]
        block = replace(block, line=tuple(words))
    field = {b.Paragraph: "line", b.Bullets: "items", b.Equations: "items", b.Values: "rows", b.Grid: "rows"}[
        type(block)
    ]
    parts = getattr(block, field)
    middle = len(parts) // 2
    return tuple(replace(block, **{field: half}) for half in (parts[:middle], parts[middle:])) if middle else ()


class _Deck:
    def __init__(self, beam: b.Picture) -> None:
        scale = min(1.0, _BEAM_HEIGHT / beam.scenes[0].height)
        self.beam = b.Picture(beam.scenes.copy, scale=scale)
        self.room = _HEIGHT - beam.scenes[0].height * scale - 6
        self.frames: list[Block] = []

    def add(
        self, title: Line, lead: list[Block], step: list[Block], above: Block | None = None, beam: bool = True
    ) -> None:
        """`lead` introduces the step; `above` is its formula, repeated on each frame that it takes."""
        room = self.room if beam else _HEIGHT
        kept = [above] if above and height(above) < room - 50 else []
        left = room - sum(map(height, kept))
        spare = left - sum(map(height, lead))
        is_figure = len(step) == 1 and isinstance(step[0], b.Picture)
        # A figure shrinks a little rather than leave its sentence alone on a frame.
        pages = self._paged(step, spare if is_figure and spare > 0.75 * height(step[0]) else left)
        # As much of the lead as fits stays with the step; the rest goes on frames before it.
        early = next(
            (n for n in range(len(lead)) if pages and sum(map(height, [*lead[n:], *pages[0]])) <= left), len(lead)
        )
        for page in self._paged(lead[:early], room):
            self._frame(title, page, [], beam)
        if pages:
            self._frame(title, [*lead[early:], *kept], pages.pop(0), beam)
        for page in pages:
            self._frame(title, kept, page, beam)

    def _paged(self, blocks: list[Block], room: float) -> list[list[Block]]:
        pages: list[list[Block]] = []
        for part in (part for block in blocks for part in _split(block, room)):
            if not pages or sum(map(height, [*pages[-1], part])) > room:
                pages.append([])
            pages[-1].append(part)
        return pages

    def _frame(self, title: Line, first: list[Block], then: list[Block], beam: bool) -> None:
        # Only a substitution waits under its formula; anything else shows at once.
        waits = first and then and isinstance(first[-1], b.Equations)
        shown, later = (first, then) if waits else ([*first, *then], [])
        self.frames.append(b.Frame(title, self.beam if beam else None, tuple(gathered(shown)), tuple(gathered(later))))


def slide_blocks(solution: Solution, setting: Setting) -> tuple[Line, list[Block]]:
    setting = replace(setting, sheet=Sheet(WIDTH, 140.0), anchors="", cite_only=True)
    figure = beam_figure(solution.problem)
    composer = Composer(solution.problem, [figure, *solution.steps], setting)
    opening = statement(composer, figure)
    deck = _Deck(next(block for block in opening if isinstance(block, b.Picture)))
    title = title_line(composer)
    deck.add(
        title if line_width(title) < WIDTH * 0.7 else b.plain_line(line_text(title)[:55] + "…"),
        [],
        opening,
        beam=False,
    )
    for heading, steps in sections(solution):
        words, lead = composer.words(heading), list[Block]()
        for step in steps:
            if isinstance(step, Note):
                lead += composer.blocks(step)
            elif not isinstance(step, Formula):
                formula = step.formula if isinstance(step, Equation) else None
                above = b.Equations((formula_display(formula, WIDTH, ""),)) if formula else None
                deck.add(words, lead, composer.blocks(step), above)
                lead = []
        deck.add(words, lead, [])
    if len(solution.traces) > 1:
        deck.add(composer.prose.line("comparison.title"), [], comparison(composer, solution))
    return title, deck.frames
