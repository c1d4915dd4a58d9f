"""Homework: each student's own sheet, solution and problem files, and one answer key."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml

from solwriter.document.blocks import Block, Document, Heading, Paragraph, Span
from solwriter.document.prose import Prose, user_line
from solwriter.errors import Place, SolwriterError
from solwriter.files import write_files
from solwriter.problem.model import Problem
from solwriter.publishing.chapters import numbered
from solwriter.publishing.draws import Draw, Variable
from solwriter.publishing.jobs import all_failures, run_all
from solwriter.publishing.roster import Student
from solwriter.solution import Solution, solve
from solwriter.writers.csv import Cell, write_csv
from solwriter.writers.json import result_data
from solwriter.writers.output import Output

KEY_FILE, DRAWS_FILE = "answer-key.csv", "draws.json"


@dataclass(frozen=True)
class _Assigned:
    """One problem as one student gets it. `name` is its file's stem, made unique."""

    name: str
    place: Place
    draw: Draw
    data: dict[str, Any]


@dataclass(frozen=True)
class _Order:
    student: Student
    problems: tuple[_Assigned, ...]
    methods: tuple[str, ...]
    title: str
    output: Output


@dataclass(frozen=True)
class _Packet:
    files: dict[str, bytes]
    rows: list[dict[str, Cell]]
    engine: str


def _solved(assigned: _Assigned, methods: Sequence[str]) -> Solution:
    try:
        return solve(Problem.from_dict(assigned.data), methods or None)
    except SolwriterError as error:
        raise SolwriterError(error.cause, error.fix, assigned.place) from None


def _document(order: _Order, solutions: list[Solution], solved: bool) -> Document:
    title = Prose(order.output.templates).line("publishing.homework", solved=solved)
    title = (*title, Span("text", ": "), *user_line(order.title)) if order.title else title
    name = order.student.name + f" ({order.student.id})" * bool(order.student.id)
    blocks: list[Block] = [Heading(1, title), Paragraph((Span("strong", name),))]
    for number, solution in enumerate(solutions, 1):
        blocks += numbered(
            solution if solved else solution.problem, number, "solutions", "problem", order.output.setting
        )[1]
    return Document(title, blocks, paper=order.output.paper, numbered_problems=True)


def _key_row(student: Student, assigned: _Assigned, solution: Solution) -> dict[str, Cell]:
    row: dict[str, Cell] = {
        "student": student.name,
        "id": student.id,
        "folder": student.folder,
        "problem": assigned.name,
    }
    row |= assigned.draw
    for name, result in solution.results.items():
        value = result_data(result, solution.problem)["value"] if result.number is None else result.number
        row[f"{name} ({result.unit})" if result.unit else name] = value
    return row


def _pack(order: _Order) -> _Packet:
    solutions = [_solved(assigned, order.methods) for assigned in order.problems]
    files = {
        f"{one.name}.yaml": yaml.safe_dump(
            one.data, allow_unicode=True, sort_keys=False, default_flow_style=None
        ).encode()
        for one in order.problems
    }
    suffix = "txt" if order.output.format == "text" else order.output.format
    for stem, solved in (("problems", False), ("solution", True)):
        document = _document(order, solutions, solved)
        rendering = order.output.render(lambda _, document=document: document)  # type: ignore[misc]
        files[f"{stem}.{suffix}"] = rendering.data
    rows = [_key_row(order.student, *pair) for pair in zip(order.problems, solutions)]
    return _Packet(files, rows, rendering.engine)


def _earlier_draws(folder: Path, seed: int) -> dict[str, dict[str, Draw]]:
    """What this folder's last run with the same seed dealt, so that nobody's values change."""
    try:
        record = json.loads((folder / DRAWS_FILE).read_bytes())
        draws = record["draws"] if record["seed"] == seed else {}
        return {name: {key: dict(draw) for key, draw in dealt.items()} for name, dealt in draws.items()}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def write_homework(
    paths: Sequence[Path],
    students: Sequence[Student],
    seed: int,
    folder: Path,
    methods: Sequence[str],
    title: str,
    output: Output,
) -> set[str]:
    """Returns the PDF engines that were used."""
    earlier = _earlier_draws(folder, seed)
    variables: dict[str, Variable] = {}
    draws, faults = {}, []
    for number, path in enumerate(paths, 1):
        name = f"{path.stem}-{number}" if path.stem in variables else path.stem
        try:
            variables[name] = Variable(path)
            draws[name] = variables[name].deal([student.key for student in students], seed, earlier.get(name, {}))
        except SolwriterError as error:
            faults.append(error)
    if faults:
        raise all_failures(faults, "Nothing was written.")
    orders = []
    for student in students:
        drawn = [(name, one, draws[name][student.key]) for name, one in variables.items()]
        assigned = tuple(_Assigned(name, one.problem.place("vary"), draw, one.data(draw)) for name, one, draw in drawn)
        orders.append(_Order(student, assigned, tuple(methods), title, replace(output, path=folder / student.folder)))
    results = run_all(_pack, orders, "Writing")
    packets = [result for result in results if isinstance(result, _Packet)]
    if len(packets) < len(results):
        raise all_failures([one for one in results if isinstance(one, SolwriterError)], "Nothing was written.")
    files = {
        folder / one.folder / name: data
        for one, packet in zip(students, packets)
        for name, data in packet.files.items()
    }
    rows = [row for packet in packets for row in packet.rows]
    columns = [
        key for key in dict.fromkeys(key for row in rows for key in row) if key != "id" or any(s.id for s in students)
    ]
    files[folder / KEY_FILE] = write_csv([columns, *([row.get(key) for key in columns] for row in rows)])
    files[folder / DRAWS_FILE] = json.dumps({"seed": seed, "draws": draws}, indent=1, ensure_ascii=False).encode()
    write_files(files)
    return {packet.engine for packet in packets} - {""}
