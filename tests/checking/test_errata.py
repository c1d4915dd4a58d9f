"""Slips that nobody planted: those of the source texts' worked examples (some may be faults of the scans)."""

import pytest

import solwriter
from tests.support.helpers import example, same

JONG_4 = [
    r"0 = \theta_A + \frac{A_y(2L)^2}{2EI} + 0 - \frac{-B_y}{2EI}(2L - L)^2 + 0 - \frac{w/2}{6EI}(2L)^3"
    r" - \frac{w - (w/2)}{24EIL}(2L)^4 + \frac{w}{6EI}(2L - L)^3 + \frac{w - (w/2)}{24EIL}(2L - L)^4 + 0 - 0",
    r"0 = 0 + \theta_A(2L) + \frac{A_y(2L)^3}{6EI} + 0 - \frac{-B_y}{6EI}(2L - L)^3 + 0 - \frac{w/2}{24EI}(2L)^4"
    r" - \frac{w - (w/2)}{120EIL}(2L)^5 + \frac{w}{24EI}(2L - L)^4 + \frac{w - (w/2)}{120EIL}(2L - L)^5 + 0 - 0",
    r"0 = 0 + \theta_A L + \frac{A_y}{6EI}L^3 + 0 - 0 + 0 - \frac{w/2}{24EI}L^4 - \frac{w - (w/2)}{120EIL}L^5",
    r"\mathbf{A}_{y} = \frac{39wL}{140} \uparrow \qquad \qquad \mathbf{B}_{y} = \frac{31wL}{56} \uparrow",
]
JONG_3 = [
    r"+ \circlearrowleft \Sigma M_A^c = 0: \qquad \frac{4L}{3} \cdot L \cdot \frac{2A_yL}{EI}"
    r" - \frac{3L}{2} \cdot L \cdot \frac{M_0}{EI} = 0",
    r"+\uparrow \Sigma F_y^c = 0: \qquad A_y^c + L \cdot \frac{2A_yL}{EI} - L \cdot \frac{M_0}{EI} = 0",
    r"A_y = \frac{9M_0}{16L} \qquad \qquad A_y^c = -\frac{M_0L}{8EI}",
    r"M_B^{\ c} = LA_y^c + \frac{L}{3} \cdot \frac{L}{2} \cdot \frac{A_y L}{EI} = -\frac{M_0 L^2}{32EI}",
]
GENERAL_3 = [
    r"y_c = 0 + 0 + \frac{A_y(L-b)^3}{6EI} + \frac{M_A(L-b)^2}{2EI} - 0 + 0 - \frac{w_0}{24EI}(0)^4 - 0",
    r"y_c = -\frac{w_0 b^4(3L-2b)(L-b)^2}{24L^3EI}",
]
GENERAL_5 = [
    r"0 = \theta_A + 0 + \frac{-3wL^2(2L)}{EI} - \frac{-C_y}{2EI}(2L-L)^2 + 0 - \frac{4w+0}{24EI}(2L-L)^3",
    r"0 = y_A + \theta_A L + 0 + \frac{-3wL^2}{2EI}(L^2) - 0 + 0 - 0 - 0",
    r"\theta_A = \frac{179wL^3}{48EI} \quad y_A = -\frac{107wL^4}{48EI} \quad C_y = \frac{39wL}{8} \uparrow",
]
GENERAL_6 = [
    r"+\uparrow \Sigma F_y = 0: \quad A_y - B_y = 0 \quad (c)",
    r"0 = \theta_{BR} + \frac{B_y (2L)^2}{2EI} + 0 - \frac{P}{2EI} (2L - L)^2 + 0 - 0 \quad (e)",
    r"D_y = \frac{13P}{18} \quad M_D = -\frac{4PL}{9}",
    r"y_C = y_B + \theta_{BR} L + \frac{B_y}{6EI} (L^3) + 0 - \frac{P}{6EI} (0)^3 + 0 - 0 - 0",
]
CHAPTER_3 = [
    r"\bar{M}_{\max} = \bar{M}\left(\frac{L}{2}\right) = \frac{W(L - a)}{4}.",
    r"\sigma_{\max} = \frac{6\bar{M}_{\max}}{d^2b} = \frac{3W(L - a)}{2d^2b}",
    r"y_{\max} = \frac{W(L^3 - 2a^2L + a^3)}{4Ebd^3} \quad (11)",
]
NOTES_6 = [
    r"F_1 = \frac{2}{3} \left( \frac{45}{EI} \right) (3) = \frac{90}{EI}, F_2 = F_1 = \frac{90}{EI}",
    r"x_{1B} = \frac{3}{8} (3) = \frac{9}{8}",
    r"V_A = F_1 = \frac{90}{EI}, \text{ downward } \downarrow",
    r"\begin{aligned} M_B &= -F_1 (3) + F_1 (x_{1B}) \\ &= -\frac{675}{4EI}, \text{ (hog)} \end{aligned}",
    r"\delta_B = \frac{675}{4EI}, \text{ downward } \downarrow",
]


def check(name, lines):
    return solwriter.check(example(name), "\n".join(f"$${line}$$" for line in lines))


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("jong-4", JONG_4),
        ("jong-3", JONG_3),
        ("general-3", GENERAL_3),
        ("general-5", GENERAL_5),
        ("general-6", GENERAL_6),
        ("chapter-3", CHAPTER_3),
        ("notes-6", NOTES_6),
    ],
)
def test_the_right_lines_pass(name, lines):
    assert [line.verdict for line in check(name, lines).lines] == ["correct"] * len(lines)


@pytest.mark.parametrize(
    ("name", "lines", "right", "printed", "wrong", "expected"),
    [
        ("jong-4", JONG_4, "{-B_y}", "{B_y}", [1, 2], "B_y*L**2/(2*EI)"),
        ("jong-4", JONG_4, r"\theta_A L", r"\frac{\theta_A}{L}", [3], "theta_A*L"),
        ("jong-3", JONG_3, "M_0 L^2", "M_0 L", [4], "-M_0*L**2/(32*EI)"),
        (
            "general-3",
            GENERAL_3,
            "b^4(3L-2b)(L-b)^2}{24",
            "b^3(L-b)^2(2L^2 - b^2)}{12",
            [2],
            "-w_0*b**4*(3*L-2*b)*(L-b)**2/(24*L**3*EI)",
        ),
        ("general-5", GENERAL_5, "{-C_y}", "{C_y}", [1], "C_y*L**2/(2*EI)"),
        ("general-6", GENERAL_6, "(L^3)", "(L^2)", [4], "B_y*L**3/(6*EI)"),
        ("general-6", GENERAL_6, r"D_y = \frac", r"D_y = -\frac", [3], "13*P/18"),
        (
            "chapter-3",
            CHAPTER_3,
            "(L^3 - 2a^2L + a^3)}{4",
            "(8L - a)L^2}{32",
            [3],
            "-W*(L**3-2*a**2*L+a**3)/(48*EI)",
        ),
    ],
)
def test_each_erratum_is_found(name, lines, right, printed, wrong, expected):
    report = check(name, [line.replace(right, printed) for line in lines])
    assert [line.line for line in report.lines if line.verdict != "correct"] == wrong
    assert report.count("wrong") == len(wrong)
    assert printed in report.first_wrong.term or report.first_wrong.term.startswith("-")
    assert same(report.first_wrong.expected, expected)


def test_a_general_formula_in_its_own_letters_is_left_unchecked():
    """The misprint in the m₀ terms lies in such a formula: there is no beam to test it on."""
    line = r"y' = \theta_a + \frac{m_0}{2EI} \langle x - x_w \rangle^2"
    assert [one.verdict for one in check("jong-3", [line]).lines] == ["unchecked"]
