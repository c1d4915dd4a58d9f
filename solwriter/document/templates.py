"""Loads the Jinja templates. A user's folder overrides the shipped one, file by file."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jinja2

from solwriter.errors import Place, SolwriterError
from solwriter.resources import TEMPLATES


def environment(folder: Path | None, finalize: Callable[[Any], Any] | None = None, **syntax: Any) -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader([*([folder] if folder else []), TEMPLATES], encoding="utf-8-sig"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=folder is not None,
        finalize=finalize,
        **syntax,
    )


def checked_folder(folder: str | Path | None) -> Path | None:
    """A folder of overrides; one that overrides nothing is a mistake worth telling."""
    if folder is None:
        return None
    path = Path(folder)
    if not path.is_dir():
        raise SolwriterError("There is no such folder of templates.", "", Place(str(folder)))
    shipped = sorted(file.relative_to(TEMPLATES) for file in TEMPLATES.rglob("*") if file.is_file())
    if any(path.iterdir()) and not any((path / name).exists() for name in shipped):
        raise SolwriterError(
            "No file in this folder has the name of a template.",
            "Keep the shipped layout, as in latex/preamble.tex.j2; 'solwriter templates DIR' copies them all.",
            Place(str(folder)),
        )
    return path.resolve()


@contextmanager
def template_errors() -> Iterator[None]:
    """A fault in a template is the user's to mend, so it gets a file and a line."""
    try:
        yield
    except SolwriterError:
        raise
    except jinja2.TemplateSyntaxError as error:
        raise SolwriterError(
            f"The template is not valid: {error.message}.", "", Place(error.filename, error.lineno)
        ) from None
    except Exception as error:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".j2")]
        if not frames and not isinstance(error, jinja2.TemplateError | UnicodeDecodeError):
            raise
        place = Place(frames[-1].filename, frames[-1].lineno) if frames else None
        raise SolwriterError(f"The template failed: {error}.", "", place) from None
