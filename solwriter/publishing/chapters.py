"""One numbered problem of a longer document, solved and written in a worker process."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from solwriter.document.blocks import Block, Heading, Line, Paragraph, Rendered, Span
from solwriter.document.composer import Setting
from solwriter.document.exercises import answer_blocks, worksheet_blocks
from solwriter.document.prose import Prose
from solwriter.document.slides import slide_blocks
from solwriter.document.solutions import problem_blocks, solution_blocks
from solwriter.errors import SolwriterError
from solwriter.maths.polynomials import algebra_budget
from solwriter.problem.model import Problem
from solwriter.problem.reader import load
from solwriter.publishing.book import Item
from solwriter.publishing.jobs import run_all
from solwriter.solution import Solution, solve
from solwriter.writers.output import write_blocks

_VIEWS = {
    "solutions": solution_blocks,
    "answers": answer_blocks,
    "worksheet": worksheet_blocks,
    "slides": slide_blocks,
}


@dataclass(frozen=True)
class Order:
    """`view` is problems, or a key of `_VIEWS`. `word` is what the heading calls it: problem or example."""

    item: Item
    number: int
    view: str
    word: str
    markup: str
    setting: Setting


@dataclass(frozen=True)
class Written:
    blocks: tuple[Block, ...]
    title: Line
    methods: tuple[str, ...]


def numbered(
    subject: Problem | Solution, number: int, view: str, word: str, setting: Setting
) -> tuple[Line, list[Block]]:
    """A problem's title, and its blocks under a numbered heading."""
    setting = replace(setting, problem=number, anchors=f"p{number}")
    if isinstance(subject, Problem):
        title, blocks = problem_blocks(subject, setting)
    else:
        title, blocks = _VIEWS[view](subject, setting)
    label = Prose(setting.templates).line("publishing.numbered", word=word, number=number)
    if view == "answers":
        strong = (span._replace(kind="strong") for span in label)
        return title, [Paragraph((*strong, Span("text", " "), *title), leads=True), *blocks]
    heading = Heading(2, (*label, Span("text", " "), *title), f"p{number}", number)
    return title, blocks if view == "slides" else [heading, *blocks]


def _write(order: Order) -> Written:
    item, problem = order.item, load(order.item.path)
    subject: Problem | Solution = problem
    if order.view == "problems":
        _require_solvable(problem)
    else:
        subject = solve(problem, item.methods or None, layout=item.layout, toward=item.toward)
    title, blocks = numbered(subject, order.number, order.view, order.word, order.setting)
    # The heading stays a block, for the table of contents.
    kept = 1 if isinstance(blocks[0], Heading) else 0
    body = Rendered(write_blocks(order.markup, blocks[kept:], order.setting.templates))
    return Written((*blocks[:kept], body), title, subject.methods if isinstance(subject, Solution) else ())


def _require_solvable(problem: Problem) -> None:
    """A mechanism is a bad problem even in an edition without solutions."""
    try:
        with algebra_budget():
            problem.analysis  # noqa: B018
    except SolwriterError:
        solve(problem)


def write_all(
    items: Sequence[Item], view: str, word: str, markup: str, setting: Setting
) -> list[Written | SolwriterError]:
    orders = [Order(item, number, view, word, markup, setting) for number, item in enumerate(items, 1)]
    return run_all(_write, orders, "Solving")
