"""Manuals and handouts."""

import re
import shutil
import signal
import subprocess
import sys
import time

import pypdfium2
import pytest

from tests.support.helpers import EXAMPLES, ROOT, pdf_pages

BOOK = EXAMPLES / "course/book.yaml"
BAD = "points: {A: 0, B: L}\nsuports: {A: fixed}\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "set").mkdir()
    for name, source in {"10": "jong-2", "2": "jong-3"}.items():
        shutil.copy(EXAMPLES / f"{source}.yaml", tmp_path / f"set/{name}.yaml")
    return tmp_path / "set"


def written(run, tmp_path, *arguments, name="out.txt"):
    status, _, err = run(*arguments, "-o", name)
    assert status == 0, err
    return (tmp_path / name).read_text(encoding="utf-8")


def test_a_folder_is_read_in_natural_order_with_the_formulas_once(run, tmp_path, folder):
    text = written(run, tmp_path, "manual", folder)
    assert text.index("Propped cantilever") < text.index("Cantilever loaded")
    assert len(re.findall(r"(?m)    \(M3\)$", text)) == 1
    assert text.count("(M3)") > 2


def test_a_book_has_its_front_matter_bookmarks_and_paper(run, tmp_path, engine):
    assert run("manual", BOOK, "-o", "a.pdf", "--engine", engine, "--paper", "letter")[0] == 0
    pages = pdf_pages((tmp_path / "a.pdf").read_bytes())
    document = pypdfium2.PdfDocument(tmp_path / "a.pdf")
    assert "Mechanics of Materials" in pages[0]
    assert "Contents" in pages[1]
    assert "Deflections of beams" in pages[-1]
    assert "??" not in "".join(pages)
    assert any("Timber floor joist" in mark.get_title() for mark in document.get_toc())
    assert document[0].get_size() == (612, 792)


def test_methods_come_from_the_problem_then_the_chapter_then_the_book(run, tmp_path):
    headings = re.findall(r"Solution by (.*)", written(run, tmp_path, "manual", BOOK))
    assert headings == ["the model formulas", "the conjugate beam", "superposition", "superposition"]


def test_editions(run, tmp_path, folder):
    texts = {one: written(run, tmp_path, "manual", folder, "--edition", one) for one in ("problems", "answers")}
    assert "9M₀/16L" in texts["answers"]
    assert "Substituting" not in texts["answers"]
    assert "counterclockwise couple" in texts["problems"]
    assert not re.search(r"16L|32EI|Deflected", texts["problems"])


def test_every_bad_problem_is_reported_and_earlier_output_stays(run, tmp_path, folder):
    for name in ("3", "4"):
        (folder / f"{name}.yaml").write_text(BAD)
    (tmp_path / "a.tex").write_text("earlier")
    status, _, err = run("manual", folder, "-o", "a.tex")
    assert (status, re.findall(r"\d\.yaml:\d", err)) == (2, ["3.yaml:2", "4.yaml:2"])
    assert (tmp_path / "a.tex").read_text() == "earlier"
    assert run("manual", folder, "-o", "a.tex", "--keep-going")[0] == 2
    assert "Cantilever loaded" in (tmp_path / "a.tex").read_text()


def test_the_same_input_gives_the_same_bytes(tmp_path):
    for seed in "12":
        command = [
            sys.executable,
            "-m",
            "solwriter",
            "manual",
            EXAMPLES,
            "--method",
            "all",
            "-o",
            tmp_path / f"{seed}.tex",
        ]
        subprocess.run(command, env={"PYTHONHASHSEED": seed}, cwd=ROOT, check=True, capture_output=True)
    assert (tmp_path / "1.tex").read_bytes() == (tmp_path / "2.tex").read_bytes()


def test_an_interrupt_while_writing_leaves_no_partial_file(run, tmp_path, folder, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("pathlib.Path.replace", interrupt)
    assert run("manual", folder, "-o", "a.tex")[0] == 130
    assert [path.name for path in tmp_path.iterdir()] == ["set"]


def wait_for(text, path):
    for _ in range(600):
        if path.exists() and text in path.read_text(encoding="utf-8"):
            return True
        time.sleep(0.1)
    return False


@pytest.mark.parametrize("command", ["solve", "manual"])
def test_watch_rebuilds_on_save(tmp_path, folder, command):
    source, target = folder / "2.yaml", tmp_path / "a.txt"
    arguments = [
        sys.executable,
        "-m",
        "solwriter",
        command,
        source if command == "solve" else folder,
        "-o",
        target,
        "--watch",
    ]
    restore = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)  # noqa: E731
    with subprocess.Popen(arguments, cwd=ROOT, stderr=subprocess.PIPE, text=True, preexec_fn=restore) as process:
        try:
            assert wait_for("Propped", target)
            source.write_text(source.read_text().replace("Propped", "Edited"))
            assert wait_for("Edited", target)
        finally:
            process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate(timeout=60)[1]


def test_notes_without_problems_are_the_theory_sheets(run, tmp_path):
    text = written(run, tmp_path, "handout")
    for heading in (
        "Sign conventions",
        "Singularity functions",
        "elastic curve",
        "The model formulas",
        "ten rules",
    ):
        assert heading in text
    assert "+ m₀/2EI·⟨x − x_m⟩² − m₀/2EI·⟨x − u_m⟩²" in text


def test_slides_put_each_formula_above_its_substitution(run, tmp_path):
    tex = written(run, tmp_path, "handout", EXAMPLES / "jong-3.yaml", "--style", "slides", name="a.tex")
    (frame,) = (one for one in tex.split(r"\begin{frame}") if r"\frac{A_y(2L)^2}{2EI}" in one)
    assert frame.index("tikzpicture") < frame.index("M3") < frame.index(r"\pause") < frame.index("A_y(2L)^2")
    assert "aspectratio=169" in tex


def test_a_worksheet_has_a_blank_for_each_slot_and_no_answer(run, tmp_path):
    tex = written(run, tmp_path, "handout", EXAMPLES / "jong-3.yaml", "--style", "worksheet", name="a.tex")
    first = re.search(r"(?s)&0 = \\underline.*?\\label", tex)[0]
    assert first.count(r"\underline") == 11
    assert not re.search(r"16L|32EI|\{8EI|2A_y L", tex)
