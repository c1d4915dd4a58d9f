"""Chooses the format and the engine, renders a document, and delivers it."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from solwriter.choices import ENGINES
from solwriter.document.blocks import Block, Document
from solwriter.document.composer import Setting
from solwriter.document.templates import checked_folder
from solwriter.errors import Place, SolwriterError, quoted, suggestion
from solwriter.figures.scene import Sheet
from solwriter.files import write_files
from solwriter.writers import pdf

if TYPE_CHECKING:
    from solwriter.solution import Solution

SUFFIXES = {
    ".tex": "tex",
    ".pdf": "pdf",
    ".html": "html",
    ".htm": "html",
    ".txt": "text",
    ".json": "json",
    ".csv": "csv",
}
DOCUMENT_FORMATS = ("text", "tex", "pdf", "html")
FRAGMENT_WIDTH = 340.0  # fits the text of LaTeX's standard classes
Builder = Callable[[str], Document]


@dataclass(frozen=True)
class Rendering:
    """`engine` names what made a PDF; `remarks` are for standard error."""

    data: bytes
    engine: str = ""
    remarks: tuple[str, ...] = ()


def write_blocks(markup: str, blocks: Sequence[Block], folder: Path | None) -> str:
    """`markup` is latex, typst, html or text."""
    return str(import_module(f"solwriter.writers.{markup}").write_blocks(blocks, folder))


@dataclass(frozen=True)
class Output:
    """`path` None is standard output."""

    path: Path | None
    format: str
    engine: str = "auto"
    fragment: bool = False
    templates: Path | None = None
    paper: str = "a4"

    @staticmethod
    def chosen(
        path: str | Path | None,
        format: str | None,
        engine: str = "auto",
        fragment: bool = False,
        templates: str | Path | None = None,
        formats: Collection[str] = (*DOCUMENT_FORMATS, "json"),
    ) -> Output:
        target = None if path in (None, "-") else Path(str(path))
        chosen = format or (SUFFIXES.get(target.suffix.lower()) if target else "tex" if fragment else "text")
        if chosen not in formats:
            suffixes = ", ".join(suffix for suffix, name in SUFFIXES.items() if name in formats)
            if format:
                raise SolwriterError(f"{quoted(format)} is not a format here.", suggestion(format, formats))
            raise SolwriterError(
                "The suffix names no format.", f"Use {suffixes}, or give --format.", Place(str(target))
            )
        if engine not in ENGINES:
            raise SolwriterError(f"{quoted(engine)} is not an engine.", suggestion(engine, ENGINES))
        if fragment and chosen not in ("tex", "html"):
            raise SolwriterError(
                f"A fragment is LaTeX or HTML, not {chosen}.", "Write a .tex file, or drop --fragment."
            )
        return Output(target, str(chosen), engine, fragment, checked_folder(templates))

    @property
    def setting(self) -> Setting:
        narrow = self.fragment and self.format == "tex"
        return Setting(Sheet(FRAGMENT_WIDTH) if narrow else Sheet(), self.templates)

    def render(self, build: Builder) -> Rendering:
        """`build` makes the document for the markup that it is told."""
        if self.format == "pdf":
            return self._pdf(build)
        if self.format == "html":
            from solwriter.writers.html import write_html

            return Rendering(write_html(build("html"), self.fragment, self.templates).encode())
        if self.format == "text":
            from solwriter.writers.text import write_text

            return Rendering(write_text(build("text")).encode())
        source, foreign = self._latex(build)
        remarks = (f"{pdf.TEX} cannot set {foreign}; compile this file with xelatex or lualatex.",) if foreign else ()
        return Rendering(source.encode(), remarks=remarks)

    def _latex(self, build: Builder) -> tuple[str, str | None]:
        from solwriter.writers.latex import foreign_character, write_latex

        source = write_latex(build("latex"), self.fragment, self.templates)
        character = foreign_character(source)
        return source, character and pdf.describe(character)

    def _pdf(self, build: Builder) -> Rendering:
        remarks: tuple[str, ...] = ()
        if self.engine == "latex" and not pdf.has_tex():
            raise SolwriterError(
                f"{pdf.TEX} is not installed.", "Install TeX, or use --engine typst, which is built in."
            )
        if self.engine != "typst" and pdf.has_tex():
            source, foreign = self._latex(build)
            if foreign and self.engine == "latex":
                raise SolwriterError(f"{pdf.TEX} cannot set {foreign}.", "Use --engine typst or --engine auto.")
            try:
                if not foreign:
                    return Rendering(pdf.run_tex(source)[0], f"LaTeX ({pdf.TEX})")
                remarks = (f"The installed TeX cannot set {foreign}.",)
            except pdf.TexError as error:
                if self.engine == "latex" or not error.lacks_package:
                    raise SolwriterError(error.cause, f"The log is kept in {self._keep_log(error.log)}.") from None
                remarks = (error.cause,)
        from solwriter.writers.typst import write_typst

        return Rendering(pdf.run_typst(write_typst(build("typst"), self.templates)), "Typst", remarks)

    def _keep_log(self, log: str) -> Path:
        path = self.path.with_suffix(".log") if self.path else Path(tempfile.mkdtemp(prefix="solwriter-")) / "tex.log"
        write_files({path: log.encode()})
        return path

    def deliver(self, rendering: Rendering) -> None:
        if self.path:
            write_files({self.path: rendering.data})
        elif self.format == "pdf" and sys.stdout.isatty():
            raise SolwriterError("A PDF cannot be shown in a terminal.", "Give -o FILE.pdf.")
        else:
            sys.stdout.buffer.write(rendering.data)
            sys.stdout.buffer.flush()


def render_solution(solution: Solution, output: Output) -> Rendering:
    if output.format == "json":
        from solwriter.writers.json import write_json

        return Rendering(write_json(solution, output.templates).encode())
    from solwriter.document.solutions import anchor_stem, solution_blocks, titled

    setting = replace(output.setting, anchors=anchor_stem(solution.problem))
    document = titled(*solution_blocks(solution, setting), output.paper)
    return output.render(lambda _: document)
