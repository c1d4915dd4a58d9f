"""Makes a PDF with an installed TeX, or with the Typst that is built in."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
import unicodedata
from pathlib import Path

from solwriter.errors import SolwriterError

TEX = "pdflatex"
_MOST_PASSES = 4
_BUILT_IN_FONTS = re.compile(r"[\x00-\u052f\u1d00-\u22ff\u27e8\u27e9\u2713]*")


class TexError(SolwriterError):
    """TeX stopped. `log` is all that it wrote."""

    log = ""

    @property
    def lacks_package(self) -> bool:
        return bool(re.search(r"File `[^']*\.(sty|cls)' not found", self.log))


def has_tex() -> bool:
    return shutil.which(TEX) is not None


def describe(character: str) -> str:
    return f"'{character}' (U+{ord(character):04X}, {unicodedata.name(character, 'unnamed').lower()})"


def run_tex(source: str) -> tuple[bytes, str]:
    """The PDF and the log, after as many passes as the references need."""
    # TeX may read and write only below its own folder, and a fixed date makes the file reproducible.
    settings = {
        "SOURCE_DATE_EPOCH": "0",
        **os.environ,
        "openin_any": "p",
        "openout_any": "p",
        "max_print_line": "500",
    }
    command = [TEX, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
    with tempfile.TemporaryDirectory(prefix="solwriter-") as name:
        folder = Path(name)
        (folder / "document.tex").write_text(source, encoding="utf-8")
        for attempt in range(_MOST_PASSES):
            arguments = [*command, *["-draftmode"] * (attempt == 0), "document.tex"]
            try:
                run = subprocess.run(arguments, cwd=folder, env=settings, stdin=subprocess.DEVNULL, capture_output=True)
            except OSError as error:
                raise TexError(f"{TEX} could not be started: {error.strerror}.") from None
            log_file = folder / "document.log"
            log = (log_file.read_bytes() if log_file.exists() else run.stdout + run.stderr).decode(errors="replace")
            if run.returncode or (attempt and not (folder / "document.pdf").exists()):
                cause = re.search(r"(?m)^! (.*)(?:(?:\n.*){0,12}?\n(l\.\d+.*))?", log)
                failure = TexError(
                    f"{TEX} failed: " + (" at ".join(filter(None, cause.groups())) if cause else log[-300:].strip())
                )
                failure.log = log
                raise failure
            if attempt and not re.search(r"Rerun to get|Label\(s\) may have changed", log):
                break
        return (folder / "document.pdf").read_bytes(), log


def run_typst(source: str) -> bytes:
    import typst

    usual = _BUILT_IN_FONTS.fullmatch(source) is not None
    try:
        # PDF/A refuses a character that no font has, where plain PDF would print an empty box.
        return typst.compile(
            source.encode(),
            format="pdf",
            ignore_system_fonts=usual,
            pdf_standards=[] if usual else ["a-2b"],
            timestamp=0,
        )
    except RuntimeError as error:
        missing = re.search(r'the text `?"?(.)', str(error))
        if missing and "font" in str(error):
            raise SolwriterError(
                f"No installed font can set {describe(missing[1])}.", "Install one, or write HTML."
            ) from None
        raise SolwriterError(f"Typst failed: {error}") from None
