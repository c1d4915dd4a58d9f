"""Rewrites output/samples, the README's picture and the schema: python -m tests.samples."""

import json
import os
import shutil
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image

from solwriter.cli import main
from solwriter.problem.schema import problem_schema
from tests.support.helpers import ROOT

SAMPLES = Path("output/samples")
COMMANDS = {
    "solution.tex": "solve examples/jong-3.yaml",
    "solution.pdf": "solve examples/jong-3.yaml",
    "manual.pdf": "manual examples/course/book.yaml",
    "answers.pdf": "manual examples/course/book.yaml --edition answers",
    "notes.pdf": "handout examples/jong-3.yaml",
    "slides.pdf": "handout examples/jong-3.yaml --style slides --method model-formulas",
    "worksheet.pdf": "handout examples/jong-3.yaml --style worksheet",
    "check.pdf": "check examples/jong-3.yaml examples/work/jong-3-wrong.txt",
}
HOMEWORK = "homework examples/course/determinate/1-overhang.yaml --count 2 --seed 1 --method model-formulas"


def write_picture():
    pages = [
        page.render(scale=1.7, crop=(60, 290, 60, 55)).to_pil()
        for page in pypdfium2.PdfDocument(SAMPLES / "solution.pdf")
    ]
    picture = Image.new("L", (2 * pages[0].width + 2, pages[0].height), 160)
    for index, page in enumerate(pages[:2]):
        picture.paste(page, (index * (page.width + 2), 0))
    picture.save("docs/page.png", optimize=True)


def write_samples():
    os.chdir(ROOT)
    for name, command in COMMANDS.items():
        assert main([*command.split(), "-o", str(SAMPLES / name)]) < 2
    with tempfile.TemporaryDirectory() as folder:
        assert main([*HOMEWORK.split(), "-o", folder]) == 0
        shutil.copy(Path(folder, "student-001/problems.pdf"), SAMPLES / "homework.pdf")
        shutil.copy(Path(folder, "answer-key.csv"), SAMPLES / "homework-key.csv")
    write_picture()
    Path("docs/problem.schema.json").write_text(json.dumps(problem_schema(), indent=1) + "\n")


if __name__ == "__main__":
    write_samples()
