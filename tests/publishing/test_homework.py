import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solwriter
from solwriter.publishing.roster import read_roster
from tests.support.helpers import pdf_pages

PROBLEM = """\
points: {A: 0, B: L}
supports: {A: fixed}
loads: [{force: P, at: B}]
find: [y_B]
given: {EI: 1000 kN m^2}
vary: {L: [2 m, 3 m], P: {from: 5 kN, to: 7 kN, step: 1 kN}}
"""


@pytest.fixture
def deal(run, tmp_path):
    (tmp_path / "tip.yaml").write_text(PROBLEM)

    def dealt(folder, *arguments, seed=1, format="tex"):
        status, _, err = run("homework", "tip.yaml", *arguments, "--seed", seed, "-o", folder, "--format", format)
        assert status == 0, err
        return list(csv.DictReader(io.StringIO((tmp_path / folder / "answer-key.csv").read_text("utf-8-sig"))))

    return dealt


def draws(rows):
    return [(row["L"], row["P"]) for row in rows]


def test_the_key_holds_each_students_answer_and_check_takes_their_file(deal, tmp_path):
    for row in deal("out", "--count", 3):
        length, force = (float(row[name].split()[0]) for name in "LP")
        deflection = force * length**3 / 3
        assert float(row["y_B (mm)"]) == pytest.approx(-deflection, rel=1e-5)
        problem = solwriter.load(tmp_path / "out" / row["folder"] / "tip.yaml")
        assert solwriter.check(problem, f"y_B = {deflection:.2f} mm down").results == {"y_B": "right"}


def test_draws_are_repeatable_distinct_and_kept_when_a_student_is_added(deal):
    five, seven = draws(deal("a", "--count", 5)), draws(deal("b", "--count", 7))
    assert five == seven[:5]
    assert len(set(seven[:6])) == 6
    assert five != draws(deal("c", "--count", 5, seed=2))


def test_a_name_put_into_the_roster_changes_nobody_else(deal, tmp_path):
    (tmp_path / "class.csv").write_text("name\nB\nC\nD\nE\nF\n")
    before = draws(deal("out", "--roster", "class.csv"))
    (tmp_path / "class.csv").write_text("name\nA\nB\nC\nD\nE\nF\n")
    assert draws(deal("out", "--roster", "class.csv"))[1:] == before


def test_names_stay_text_in_pages_paths_and_cells(deal, tmp_path, engine):
    (tmp_path / "class.csv").write_text("name\n=1+1\n../up \\input{x} & 5%\n", encoding="utf-8")
    rows = deal("out", "--roster", "class.csv", "--engine", engine, format="pdf")
    assert [(row["student"], row["folder"]) for row in rows] == [
        ("'=1+1", "1-1"),
        (r"../up \input{x} & 5%", "up-input-x-5"),
    ]
    sheet = pdf_pages((tmp_path / "out/up-input-x-5/problems.pdf").read_bytes())[0]
    assert r"\input{x} & 5%" in sheet
    assert "We report" not in sheet


@pytest.mark.parametrize(
    "data",
    [
        "Name,ID\nÉlève A,1\nÉlève A,2\n".encode("utf-8-sig"),
        "ID;Name\r\n1;Élève A\r\n2;Élève A\r\n;\r\n".encode("cp1252"),
        "First name\tLast name\nÉlève\tA\nÉlève\tA\n".encode("utf-16"),
        "Élève A\nÉlève A\n".encode(),
    ],
)
def test_rosters_as_spreadsheets_save_them(tmp_path, data):
    (tmp_path / "class.csv").write_bytes(data)
    students = read_roster(tmp_path / "class.csv")
    assert [(one.name, one.folder) for one in students] == [("Élève A", "élève-a"), ("Élève A", "élève-a-2")]


@settings(max_examples=200)
@given(st.binary(max_size=30) | st.text('name,;"\n\t1é', max_size=30).map(str.encode))
def test_any_roster_is_read_or_gets_our_error(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "class.csv"
    path.write_bytes(data)
    try:
        folders = [student.folder for student in read_roster(path)]
    except solwriter.SolwriterError as error:
        assert str(error).startswith(str(path))
    else:
        assert len(set(folders)) == len(folders)
