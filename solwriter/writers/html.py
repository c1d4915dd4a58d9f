"""One self-contained HTML file: MathML, inline SVG and an embedded maths font; no script, no network."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from solwriter.document.blocks import Block, Document, Line
from solwriter.document.templates import environment, template_errors
from solwriter.figures.scene import XY, Circle, Scene
from solwriter.resources import TEMPLATES
from solwriter.typeset.boxes import parse
from solwriter.typeset.printers import to_mathml
from solwriter.writers.text import line_text

_STYLES = {
    "strong": Markup("<strong>{}</strong>"),
    "code": Markup("<code>{}</code>"),
    "marked": Markup("<u><code>{}</code></u>"),
}


@lru_cache(maxsize=1 << 12)
def _maths(latex: str, display: bool = True) -> Markup:
    style = ' displaystyle="true"' if display else ""
    return Markup(f"<math{style}>{to_mathml(parse(latex))}</math>")


def _line(line: Line, display: bool = False) -> Markup:
    printed = []
    for kind, text, anchor in line:
        if kind == "maths":
            printed.append(_maths(text, display))
        elif kind in _STYLES:
            printed.append(_STYLES[kind].format(text))
        else:
            shown = f"({text})" if kind == "equation" else text
            printed.append(Markup('<a href="#{}">{}</a>').format(anchor, shown) if anchor else escape(shown))
    return Markup("").join(printed)


def _grey(fill: int | None) -> str:
    return "none" if fill is None else f"hsl(0 0% {100 - fill}%)"


def _svg(scene: Scene) -> Markup:
    def points(outline: Sequence[XY]) -> str:
        return " ".join(f"{x:.1f},{scene.top - y:.1f}" for x, y in outline)

    elements = []
    for shape in scene.shapes:
        if isinstance(shape, Circle):
            centre = f'cx="{shape.x:.1f}" cy="{scene.top - shape.y:.1f}"'
            elements.append(f'<circle {centre} r="{shape.radius:.2f}" fill="{_grey(shape.fill)}" stroke-width="0.5"/>')
            continue
        dashes = ' stroke-dasharray="3 2"' * shape.dashed
        style = f'fill="{_grey(shape.fill)}" stroke-width="{shape.width}"{dashes}'
        elements.append(
            f'<{"polyline" if shape.fill is None else "polygon"} points="{points(shape.shaft())}" {style}/>'
        )
        if shape.arrow:
            elements.append(f'<polygon points="{points(shape.head())}" fill="black" stroke-width="0.2"/>')
    for label in scene.labels:
        corner = f'x="{label.x - label.width / 2 - 20:.1f}" y="{scene.top - label.y - label.height / 2 - 6:.1f}"'
        size = f'width="{label.width + 40:.1f}" height="{label.height + 12:.1f}"'
        elements.append(f'<foreignObject {corner} {size}><div class="tag">{_maths(label.latex)}</div></foreignObject>')
    frame = f'viewBox="0 0 {scene.width:g} {scene.height:.1f}" style="width:{scene.width / 10:g}em"'
    return Markup(f'<svg {frame} stroke="black" stroke-linejoin="round" role="img">{"".join(elements)}</svg>')


@cache
def _font() -> str:
    return b64encode((TEMPLATES / "html" / "maths.woff2").read_bytes()).decode()


@cache
def _environment(folder: Path | None) -> jinja2.Environment:
    html = environment(folder, autoescape=True)
    html.filters |= {"line": _line, "maths": _maths, "svg": _svg, "plain": line_text}
    return html


def write_blocks(blocks: Sequence[Block], folder: Path | None = None) -> str:
    with template_errors():
        return _environment(folder).get_template("html/blocks.html.j2").render(blocks=blocks)


def write_html(document: Document, fragment: bool = False, folder: Path | None = None) -> str:
    body = Markup(write_blocks(document.blocks, folder))
    with template_errors():
        template = _environment(folder).get_template("html/document.html.j2")
        return template.render(document=document, body=body, fragment=fragment, font=_font()) + "\n"
