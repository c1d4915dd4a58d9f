"""What comes out of both PDF engines and of a real browser."""

import json
import re
import subprocess

import pylatex
import pytest

import solwriter
from solwriter.writers import pdf
from tests.support.beams import EVERYTHING, random_beam
from tests.support.helpers import EXAMPLES, beam, example, least_margin, pdf_pages

HOSTILE = r"50% & #1 a_b \input{x} <script>alert(1)</script> #read(y) @z ~^ *b*"
CANTILEVER = {"A": 0, "B": "L"}, {"A": "fixed"}, {"force": "P", "at": "B"}


def assert_fits(run, tmp_path, engine, arguments, margin=70):
    if engine == "typst":
        assert run(*arguments, "-o", "out.pdf", "--engine", "typst")[0] == 0
        data = (tmp_path / "out.pdf").read_bytes()
    else:
        assert run(*arguments, "-o", "out.tex")[0] == 0
        data, log = pdf.run_tex((tmp_path / "out.tex").read_text(encoding="utf-8"))
        assert not re.findall(r"Overfull.*|.*(?:undefined|multiply defined|Missing character).*", log)
    assert least_margin(data) >= margin
    return pdf_pages(data)


def random_folder(folder, seeds, method="all"):
    folder.mkdir()
    for seed in seeds:
        more = {"find": ["y_max", "M(x)", "y(x)"]} if seed % 4 == 0 else {}
        options = {"methods": [method], "layout": ["equations", "table", "integrals"][seed % 3]}
        (folder / f"{seed}.json").write_text(
            json.dumps(random_beam(seed, EVERYTHING).data | more | {"options": options})
        )
    return folder


def test_every_example_by_every_method_fits_the_page(run, tmp_path, engine):
    pages = assert_fits(run, tmp_path, engine, ["manual", EXAMPLES, "--method", "all"])
    assert "Problem 19" in pages[-1]


def test_random_beams_fit_the_page(run, tmp_path, engine):
    pages = assert_fits(run, tmp_path, engine, ["manual", random_folder(tmp_path / "beams", range(400, 408))])
    assert "Problem 8" in pages[-1]


def test_nothing_overflows_a_slide(run, tmp_path, engine):
    files = [EXAMPLES / "jong-4.yaml", random_folder(tmp_path / "beams", [414], "conjugate-beam")]
    pages = assert_fits(run, tmp_path, engine, ["handout", *files, "--style", "slides"], margin=3)
    titles = (
        "Solution by",
        "Statics",
        "Beam ",
        "Continuous",
        "Cantilever",
        "Deflect",
        "Further",
        "The methods",
    )
    assert [page[:40] for page in pages if not page.strip().startswith(titles)] == []


@pytest.mark.parametrize("style", ["notes", "worksheet"])
def test_handouts_fit_the_page(run, tmp_path, engine, style):
    assert assert_fits(
        run, tmp_path, engine, ["handout", EXAMPLES / "jong-4.yaml", "--style", style, "--method", "all"]
    )


def test_a_report_sets_the_writers_line_beside_our_step(run, tmp_path, engine):
    work = (EXAMPLES / "work/jong-3-right.txt").read_text(encoding="utf-8") + f"A_y = {HOSTILE} {'+(L*2)' * 60}\n"
    (tmp_path / "work.txt").write_text(work, encoding="utf-8")
    text = " ".join(assert_fits(run, tmp_path, engine, ["check", EXAMPLES / "jong-3.yaml", "work.txt"]))
    assert "Line 3: correct" in text


def test_pages_are_numbered(tmp_path, engine):
    pages = pdf_pages(solwriter.solve(example("jong-3")).save(tmp_path / "a.pdf", engine=engine).read_bytes())
    assert [page.split()[-1] for page in pages] == [str(number + 1) for number in range(len(pages))]


def test_text_stays_text_in_a_pdf(tmp_path, engine):
    problem = beam(*CANTILEVER, title=HOSTILE, statement=r"Crème brûlée: $\input{x}$ and $\frac{a}{b}$.")
    page = pdf_pages(solwriter.solve(problem).save(tmp_path / "a.pdf", engine=engine).read_bytes())[0]
    for literal in (
        "50%",
        "#1",
        "a_b",
        r"\input{x}",
        "<script>alert(1)</script>",
        "#read(y)",
        "*b*",
        "brûlée",
    ):
        assert literal in "".join(page.split())
    assert "frac" not in page


def test_greek_and_cyrillic_go_to_an_engine_that_can_set_them(run, tmp_path, tex):
    (tmp_path / "a.yaml").write_text(
        "title: Балка δοκός\n" + (EXAMPLES / "jong-3.yaml").read_text().partition("\n")[2], encoding="utf-8"
    )
    status, _, err = run("solve", "a.yaml", "-o", "a.pdf")
    assert (status, "with Typst" in err) == (0, True)
    assert "Балка" in pdf_pages((tmp_path / "a.pdf").read_bytes())[0]
    status, _, err = run("solve", "a.yaml", "-o", "a.pdf", "--engine", "latex")
    assert (status, "U+0411" in err) == (2, True)


def test_without_tex_typst_is_used(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    status, _, err = run("solve", EXAMPLES / "jong-3.yaml", "-o", "a.pdf")
    assert (status, err) == (0, "Wrote a.pdf with Typst.\n")


def test_a_tex_failure_shows_its_cause_and_keeps_the_log(run, tmp_path, tex):
    (tmp_path / "mine/latex").mkdir(parents=True)
    (tmp_path / "mine/latex/front.tex.j2").write_text(r"\nosuchcommand")
    status, _, err = run("solve", EXAMPLES / "jong-3.yaml", "-o", "a.pdf", "--templates", "mine")
    assert (status, "Undefined control sequence" in err) == (2, True)
    assert "nosuchcommand" in (tmp_path / "a.log").read_text()
    assert not (tmp_path / "a.pdf").exists()


def test_a_template_overrides_one_file(run, tmp_path):
    assert run("templates", "all")[0] == 0
    (tmp_path / "mine/prose").mkdir(parents=True)
    text = (tmp_path / "all/prose/report.j2").read_text(encoding="utf-8")
    (tmp_path / "mine/prose/report.j2").write_text(text.replace("We report", "Ergebnis:"), encoding="utf-8")
    assert "Ergebnis:" in run("solve", EXAMPLES / "jong-3.yaml", "--templates", "mine")[1]


def test_solutions_drop_into_a_pylatex_document(tmp_path, tex):
    document = pylatex.Document(page_numbers=False)
    for name in ("jong-3", "jong-4"):
        document.append(solwriter.solve(example(name)).to_pylatex())
    (tmp_path / "mine.tex").write_text(document.dumps(), encoding="utf-8")
    log = subprocess.run([tex, "-halt-on-error", "mine.tex"], cwd=tmp_path, capture_output=True, check=True).stdout
    assert b"Overfull" not in log


OVERLAPS = """() => [...document.querySelectorAll('svg')].flatMap(svg => {
  const boxes = [...svg.querySelectorAll('math')].map(one => one.getBoundingClientRect());
  return boxes.flatMap((a, i) => boxes.slice(i + 1).filter(b =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2));
}).length"""


@pytest.mark.parametrize("width", [1100, 380])
def test_html_is_self_contained_and_lays_out_in_chromium(browser, tmp_path, width):
    problem = random_beam(401, EVERYTHING).problem(title=HOSTILE)
    path = solwriter.solve(problem, "all").save(tmp_path / "a.html")
    page, requests = browser.new_page(viewport={"width": width, "height": 800}), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
    assert page.inner_text("h1") == HOSTILE
    assert page.locator("script").count() == 0
    assert page.locator("svg").count() > 4
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(OVERLAPS) == 0
    above, below = (page.locator(f".equations mfrac >> nth=0 >> xpath=*[{n}]").bounding_box() for n in (1, 2))
    assert above["y"] + above["height"] <= below["y"]
    assert page.evaluate("[...document.links].every(a => document.getElementById(a.hash.slice(1)))")


def test_problems_solutions_and_reports_show_themselves_in_jupyter():
    problem = example("jong-3")
    for shown in (problem, solwriter.solve(problem), solwriter.check(problem, "A_y = M_0/L")):
        assert "<svg" in shown._repr_html_()
        assert "<html" not in shown._repr_html_()
