"""A worked solution as a document: the statement, the statics, each method, and what they share."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from solwriter.document.blocks import Block, Document, Heading, Line
from solwriter.document.comparison import comparison
from solwriter.document.composer import Composer, Setting
from solwriter.document.prose import user_line
from solwriter.document.statement import beam_figure, statement
from solwriter.methods.data import data_steps
from solwriter.problem.model import Problem
from solwriter.solution import Solution
from solwriter.trace import Note, Step


def anchor_stem(problem: Problem) -> str:
    """Labels take the file's name, so that several fragments can share one document."""
    return re.sub(r"[^A-Za-z0-9]+", "-", Path(problem.place().file or "").stem).strip("-") or "beam"


def title_line(composer: Composer) -> Line:
    problem = composer.problem
    return user_line(problem.title) or composer.prose.line("statement.title", beam=problem.name)


def sections(solution: Solution) -> Iterator[tuple[Note, list[Step]]]:
    """Each part of a solution after the statement: its heading and its steps."""
    opening = [*data_steps(solution.problem), *solution.opening]
    opening += [Note("statics.skipped", {"reason": error.cause}) for error in solution.skipped.values()]
    yield Note("statics.heading"), opening
    for trace in solution.traces:
        yield Note(f"{trace.method.replace('-', '_')}.heading"), list(trace.steps)
    worked = any(not isinstance(step, Note) and not hasattr(step, "draw") for step in solution.closing)
    yield Note("closing.heading", {"worked": worked}), list(solution.closing)


def solution_blocks(solution: Solution, setting: Setting) -> tuple[Line, list[Block]]:
    """The title, and all that stands under it."""
    figure = beam_figure(solution.problem)
    composer = Composer(solution.problem, [figure, *solution.steps], setting)
    blocks = statement(composer, figure)
    for heading, steps in sections(solution):
        blocks += [Heading(3, composer.words(heading)), *composer.compose(steps)]
    if len(solution.traces) > 1:
        blocks += [Heading(3, composer.prose.line("comparison.title")), *comparison(composer, solution)]
    return title_line(composer), blocks


def problem_blocks(problem: Problem, setting: Setting) -> tuple[Line, list[Block]]:
    figure = beam_figure(problem)
    composer = Composer(problem, [figure], setting)
    return title_line(composer), statement(composer, figure)


def titled(title: Line, blocks: list[Block], paper: str = "a4") -> Document:
    return Document(title, [Heading(1, title), *blocks], paper=paper)


def problem_document(problem: Problem) -> Document:
    return titled(*problem_blocks(problem, Setting()))
