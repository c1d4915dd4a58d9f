"""Finds the templates and examples: inside the package when installed, beside it in a checkout."""

from pathlib import Path


def _folder(name: str) -> Path:
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name


TEMPLATES = _folder("templates")
EXAMPLES = _folder("examples")
