"""Typst source. Every piece of text goes in as a string literal, so none of it is ever markup."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

import jinja2

from solwriter.document.blocks import Block, Document, Line
from solwriter.document.templates import environment, template_errors
from solwriter.figures.scene import XY, Circle, Scene
from solwriter.typeset.boxes import parse
from solwriter.typeset.printers import to_typst, typst_string
from solwriter.writers.text import code_chunks, line_text


@lru_cache(maxsize=1 << 12)
def _maths(latex: str) -> str:
    return to_typst(parse(latex))


def _line(line: Line, display: bool = False) -> str:
    printed = []
    for kind, text, anchor in line:
        if kind == "maths":
            printed.append(f"$display({_maths(text)})$" if display else f"${_maths(text)}$")
        elif kind == "strong":
            printed.append(f"#strong({typst_string(text)});")
        elif kind in ("code", "marked"):
            chunks = "#sym.zws;".join(f"#raw({typst_string(chunk)});" for chunk in code_chunks(text))
            printed.append(f"#underline(offset: 3pt, evade: false)[{chunks}];" if kind == "marked" else chunks)
        else:
            shown = typst_string(f"({text})" if kind == "equation" else text)
            printed.append(f"#link(label({typst_string(anchor)}), {shown});" if anchor else f"#{shown};")
    return "".join(printed)


def _drawing(scene: Scene) -> str:
    """Calls to the functions `stroke-path`, `disc` and `tag` of the document template."""

    def xy(point: XY) -> str:
        return f"({point[0]:.1f},{scene.top - point[1]:.1f})"

    calls = []
    for shape in scene.shapes:
        if isinstance(shape, Circle):
            calls.append(f"disc({xy(shape[:2])}, {shape.radius:.2f}, {shape.fill})")
            continue
        fill = "none" if shape.fill is None else shape.fill
        calls.append(
            f"stroke-path(({','.join(map(xy, shape.shaft()))}), {shape.width}, {str(shape.dashed).lower()}, {fill})"
        )
        if shape.arrow:
            calls.append(f"stroke-path(({','.join(map(xy, shape.head()))}), 0.2, false, 100)")
    calls += [f"tag({xy((label.x, label.y))}, $display({_maths(label.latex)})$)" for label in scene.labels]
    return "\n".join(calls)


@cache
def _environment(folder: Path | None) -> jinja2.Environment:
    typst = environment(folder, comment_start_string="<#--", comment_end_string="--#>")
    typst.filters |= {
        "line": _line,
        "maths": _maths,
        "drawing": _drawing,
        "string": typst_string,
        "plain": line_text,
    }
    return typst


def write_blocks(blocks: Sequence[Block], folder: Path | None = None) -> str:
    with template_errors():
        return _environment(folder).get_template("typst/blocks.typ.j2").render(blocks=blocks)


def write_typst(document: Document, folder: Path | None = None) -> str:
    body = write_blocks(document.blocks, folder)
    with template_errors():
        return _environment(folder).get_template("typst/document.typ.j2").render(document=document, body=body)
