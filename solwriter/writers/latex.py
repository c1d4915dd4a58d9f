"""LaTeX: PyLaTeX makes the document's shell and escapes text; Jinja templates set the blocks."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import pylatex
from pylatex.base_classes import Container
from pylatex.utils import NoEscape, escape_latex

from solwriter.document.blocks import Block, Document, Line
from solwriter.document.templates import environment, template_errors
from solwriter.figures.scene import XY, Circle, Scene
from solwriter.maths.names import GREEK
from solwriter.typeset.boxes import SYMBOLS
from solwriter.writers.text import code_chunks, line_text

FRAGMENT_PACKAGES = ("amsmath", "amssymb", "booktabs", "tikz")
# What pdflatex sets with T1 fonts: Latin-1, most of Latin Extended-A, and the usual punctuation.
_FOREIGN = re.compile(r"[^\n -~\u00a0-\u017eȘșȚț–—‘’‚“”„†‡•…‰‹›€™]|[ĦħĸĿŀŉŦŧ]")
_AS_MATHS = {character: source for source, (_, character) in SYMBOLS.items() if _FOREIGN.match(character)}
_AS_MATHS |= {digit: f"_{number}" for number, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")}
_AS_MATHS |= {digit: f"^{number}" for number, digit in zip("0456789", "⁰⁴⁵⁶⁷⁸⁹")}
_AS_MATHS |= {"√": r"\surd", "ᶜ": "^c", "″": "''", "′": "'", "⁻": "^-"} | {
    letter: f"\\{name}" for name, letter in GREEK.items()
}
_SYMBOL = re.compile(r"[\u0370-\u03ff\u1f00-\u1fff]{3,}|[^\x00-\u017f]")


def foreign_character(source: str) -> str | None:
    """The first character that pdflatex could not set."""
    found = _FOREIGN.search(source)
    return found[0] if found else None


def escape(text: str) -> str:
    escaped = str(escape_latex(text)).replace("{-}", "-")
    escaped = re.sub(r"([-<>,'])(?=\1)", r"\1{}", escaped).replace("`", r"\textasciigrave{}")
    escaped = re.sub(
        r"(?<!\S)[^\s\\{}]{40,}", lambda word: r"\allowbreak{}".join(re.findall(".{1,12}", word[0])), escaped
    )
    # A lone Greek letter or sign is maths; a Greek word is left for an engine that has the font.
    return _SYMBOL.sub(
        lambda found: rf"\ensuremath{{{_AS_MATHS[found[0]]}}}" if found[0] in _AS_MATHS else found[0], escaped
    )


def _code(text: str, marked: bool) -> str:
    """Typed text, free to break between its chunks."""
    pattern = r"\underline{\vphantom{(}\smash[b]{\texttt{%s}}}" if marked else r"\texttt{%s}"
    return r"\allowbreak{}".join(pattern % escape(chunk) for chunk in code_chunks(text))


def _line(line: Line, display: bool = False) -> str:
    patterns = {"strong": r"\textbf{%s}", "text": "%s", "equation": r"\eqref{%s}", "figure": r"\ref{%s}"}
    patterns["maths"] = r"$\displaystyle %s$" if display else "$%s$"
    unlinked = {"equation": "(%s)", "figure": "%s"}
    return "".join(
        _code(text, kind == "marked")
        if kind in ("code", "marked")
        else (patterns if anchor else patterns | unlinked)[kind] % (text if kind == "maths" else anchor or escape(text))
        for kind, text, anchor in line
    )


def _plain(line: Line, most: int = 200) -> str:
    """For bookmarks, which take no maths."""
    text = line_text(line)
    return str(escape_latex(text if len(text) <= most else text[: most - 1] + "…")).replace("{-}", "-")


def _short(line: Line, most: int = 45) -> str:
    """For running heads, which have one line."""
    text = line_text(line)
    return _line(line) if len(text) <= most else escape(text[: most - 1] + "…")


def _xy(point: XY) -> str:
    return f"({round(point[0], 1) + 0:g},{round(point[1], 1) + 0:g})"


def tikz(scene: Scene) -> str:
    lines = [rf"  \useasboundingbox {_xy((0, scene.bottom))} rectangle {_xy((scene.width, scene.top))};"]
    previous = ""
    for shape in scene.shapes:
        if isinstance(shape, Circle):
            style, outline = f"fill=black!{shape.fill}", f"{_xy(shape[:2])} circle ({shape.radius:.3g})"
        else:
            options = [f"line width={shape.width:g}pt" if shape.width else "draw=none"]
            options += ["densely dashed"] * shape.dashed + ["-latex"] * shape.arrow
            options += [f"fill=black!{shape.fill}"] * (shape.fill is not None)
            style, outline = (
                ", ".join(options),
                " -- ".join(map(_xy, shape.points)) + " -- cycle" * (shape.fill is not None),
            )
        # Plain lines of one style, such as hatching, share a command.
        if style == previous and "," not in style and "fill" not in style:
            lines[-1] = f"{lines[-1][:-1]} {outline};"
        else:
            lines.append(rf"  \draw[{style}] {outline};")
        previous = style
    for label in scene.labels:
        style = r"\displaystyle " * (r"\frac" in label.latex)
        lines.append(rf"  \node at {_xy((label.x, label.y))} {{${style}{label.latex}$}};")
    return "\n".join(lines)


@cache
def _environment(folder: Path | None) -> jinja2.Environment:
    latex = environment(
        folder,
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
    )
    latex.filters |= {"line": _line, "plain": _plain, "short": _short, "tikz": tikz}
    return latex


def _render(name: str, folder: Path | None, **facts: Any) -> str:
    with template_errors():
        return _environment(folder).get_template(f"latex/{name}.tex.j2").render(**facts)


def write_blocks(blocks: Sequence[Block], folder: Path | None = None) -> str:
    return re.sub(r"\n{3,}", "\n\n", _render("blocks", folder, blocks=blocks))


def write_latex(document: Document, fragment: bool = False, folder: Path | None = None) -> str:
    body = write_blocks(document.blocks, folder)
    if fragment:
        return f"% Needs \\usepackage{{{', '.join(FRAGMENT_PACKAGES)}}}\n{body.strip()}\n"
    slides = document.form == "slides"
    shell = pylatex.Document(
        documentclass="beamer" if slides else "article",
        document_options=["aspectratio=169" if slides else f"{document.paper}paper", "10pt"],
        page_numbers=False,  # True would load lastpage, which a small TeX lacks
    )
    front = _render("front", folder, document=document)
    shell.data.clear()  # its empty page style would overrule the template's
    shell.packages.update(map(pylatex.Package, FRAGMENT_PACKAGES))
    foreign = foreign_character(front + body) is not None
    shell.preamble.append(NoEscape(_render("preamble", folder, document=document, foreign=foreign)))
    shell.append(NoEscape(f"{front}\n{body.strip()}\n"))
    return re.sub(r"(?m)(?<=[}e\n])%$", "", shell.dumps()) + "\n"


class _Fragment(Container):
    def dumps(self) -> str:
        return str(self.dumps_content())


def as_container(fragment: str) -> Any:
    container = _Fragment(data=[NoEscape(fragment)])
    container.packages.update(map(pylatex.Package, FRAGMENT_PACKAGES))
    return container
