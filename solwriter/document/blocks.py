"""The vocabulary of a document. Maths is held as LaTeX from the subset in `solwriter.typeset.boxes`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple

from solwriter.figures.scene import Scene


class Span(NamedTuple):
    """A run within a line. `kind`: text, strong, maths, code, marked (code), or a reference: equation, figure."""

    kind: str
    text: str
    anchor: str = ""


Line = tuple[Span, ...]


def plain_line(text: str) -> Line:
    return (Span("text", text),)


@dataclass(frozen=True)
class Heading:
    """Level 1 is a title or chapter, 2 a problem or a sheet, 3 a method.

    One with an `anchor` is listed in the contents; `problem` restarts the numbers of equations and figures.
    """

    level: int
    line: Line
    anchor: str = ""
    problem: int | None = None
    kind: str = field(default="heading", init=False)


@dataclass(frozen=True)
class Paragraph:
    """`aside` sets it small. `leads` keeps it with the block that follows."""

    line: Line
    aside: bool = False
    leads: bool = False
    kind: str = field(default="paragraph", init=False)


@dataclass(frozen=True)
class Bullets:
    items: tuple[Line, ...]
    kind: str = field(default="bullets", init=False)


@dataclass(frozen=True)
class Display:
    """One equation: its `pieces` (term by term), and those broken into `rows`. A `fixed` number is not counted."""

    pieces: tuple[str, ...]
    rows: tuple[str, ...]
    number: str = ""
    anchor: str = ""
    fixed: bool = False


@dataclass(frozen=True)
class Equations:
    """Displays, one under another with their left edges aligned."""

    items: tuple[Display, ...]
    kind: str = field(default="equations", init=False)


@dataclass(frozen=True)
class Values:
    """Short results side by side, in centred rows."""

    rows: tuple[tuple[str, ...], ...]
    kind: str = field(default="values", init=False)


@dataclass(frozen=True)
class Picture:
    """Drawn only when a writer asks for its scenes."""

    draw: Callable[[], list[Scene]]
    caption: Line = ()
    number: str = ""
    anchor: str = ""
    scale: float = 1.0
    kind: str = field(default="picture", init=False)

    @cached_property
    def scenes(self) -> list[Scene]:
        return self.draw()

    @property
    def is_short(self) -> bool:
        """Whether its scenes should all stay on one page."""
        return sum(scene.height for scene in self.scenes) * self.scale < 300


@dataclass(frozen=True)
class Grid:
    header: tuple[Line, ...]
    rows: tuple[tuple[Line, ...], ...]
    kind: str = field(default="grid", init=False)


@dataclass(frozen=True)
class Beside:
    """A small picture with its formulas to the right."""

    title: Line
    picture: Picture
    lines: tuple[Line, ...]
    kind: str = field(default="beside", init=False)


@dataclass(frozen=True)
class Frame:
    """A slide. `beam` stays in view; the blocks in `then` appear after those in `first`."""

    title: Line
    beam: Picture | None
    first: tuple[Block, ...]
    then: tuple[Block, ...] = ()
    kind: str = field(default="frame", init=False)


@dataclass(frozen=True)
class Remark:
    """A writer's line with its verdict, beside the rows of our step, which get `SHARE` of the width."""

    SHARE: ClassVar[float] = 0.56
    title: Line
    verdict: str
    written: Line
    rows: tuple[str, ...]
    note: Line
    kind: str = field(default="remark", init=False)


@dataclass(frozen=True)
class PageBreak:
    kind: str = field(default="page_break", init=False)


@dataclass(frozen=True)
class Rendered:
    """Blocks that a worker process has already written in the document's format."""

    text: str
    kind: str = field(default="rendered", init=False)


Block = (
    Heading | Paragraph | Bullets | Equations | Values | Picture | Grid | Beside | Frame | Remark | PageBreak | Rendered
)


@dataclass(frozen=True)
class Document:
    """`form`: article; book (title page, contents, running heads); or slides. `byline` goes under the title."""

    title: Line
    blocks: Sequence[Block]
    form: str = "article"
    paper: str = "a4"
    byline: tuple[Line, ...] = ()
    numbered_problems: bool = False

    @property
    def contents(self) -> list[Heading]:
        return [block for block in self.blocks if isinstance(block, Heading) and block.anchor]
