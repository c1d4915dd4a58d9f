"""The theory sheets. Formulas, their derivation and the table of cases come from the solver's own tables."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial

from solwriter.document import blocks as b
from solwriter.document import maths
from solwriter.document.blocks import Block, Span
from solwriter.document.composer import Setting, display, formula_display, gathered, line_width
from solwriter.document.prose import Prose
from solwriter.figures import theory as figures
from solwriter.figures.cases import case_sketch
from solwriter.figures.scene import Scene, Sheet
from solwriter.maths import terms as t
from solwriter.maths.formulas import fill
from solwriter.methods.cases import CASES
from solwriter.methods.conjugate_beam import END_RULES, INNER_RULES
from solwriter.methods.slots import FORMULAS, GENERAL, MODEL, Formulary

_BESIDE_WIDTH = 265.0
_SKETCH_WIDTH = 160.0
_CASE_LINES = (
    ("near", 0),
    ("near", 1),
    ("far", 0),
    ("far", 1),
    ("start", 0),
    ("end", 0),
    ("load", 0),
    ("load", 1),
    ("middle", 1),
)


class Theory:
    """`full` adds the reasoning that a lecture handout needs; without it, only what solutions cite."""

    def __init__(self, setting: Setting, full: bool) -> None:
        self._prose = Prose(setting.templates)
        self._sheet = setting.sheet
        self._full = full

    def sheets(self, methods: Collection[str]) -> list[Block]:
        formularies = [one for one in (MODEL, GENERAL) if one.method in methods]
        blocks = self._signs()
        if formularies or "integration" in methods:
            blocks += self._opening("brackets")
        if self._full and (formularies or "integration" in methods):
            blocks += self._derivation((formularies or [MODEL])[0])
        for formulary in formularies:
            blocks += self._formulas(formulary)
        if "conjugate-beam" in methods:
            blocks += self._rules()
        if "superposition" in methods:
            blocks += self._cases()
        return gathered(blocks)

    def _opening(self, key: str, **facts: object) -> list[Block]:
        heading = b.Heading(2, self._prose.line("theory.heading", sheet=key), f"theory-{key}")
        return [heading, *self._prose.blocks(f"theory.{key.replace('-', '_')}", full=self._full, **facts)]

    def _picture(self, draw: Callable[[Sheet], list[Scene]]) -> b.Picture:
        return b.Picture(partial(draw, self._sheet))

    def _equation(self, subject: str, term: t.Term) -> b.Equations:
        return b.Equations((display([subject, *maths.side(term, "=")], self._sheet.width),))

    def _signs(self) -> list[Block]:
        return [*self._opening("signs"), self._picture(figures.sign_conventions)]

    def _derivation(self, formulary: Formulary) -> list[Block]:
        blocks = self._opening("derivation", couples=formulary is MODEL)
        rigidity = t.Symbol("EI")
        for quantity, subject in (("q", "q"), ("V", "V"), ("M", "M"), ("theta", r"EI\,y'"), ("y", r"EI\,y")):
            parts = formulary.parts(quantity, False, None)
            rigid = [slot.rigid for slot in formulary.slots(quantity, False)]
            scaled = tuple(
                (sign, t.Product((rigidity, term)) if moves else term) for (sign, term), moves in zip(parts, rigid)
            )
            blocks += self._prose.blocks("theory.derivation_step", quantity=quantity, couples=formulary is MODEL)
            blocks.append(self._equation(subject, t.Sum(scaled)))
        return blocks + self._prose.blocks("theory.derivation_end")

    def _formulas(self, formulary: Formulary) -> list[Block]:
        formulas = FORMULAS[formulary.method].values()
        shown = tuple(formula_display(one, self._sheet.width, f"formula-{one.label}") for one in formulas)
        picture = self._picture(partial(figures.model_loading, formulary is GENERAL))
        page = [
            *self._opening(formulary.method),
            picture,
            b.Equations(shown),
            *self._prose.blocks("theory.using_formulas"),
        ]
        return [b.PageBreak(), *page] if self._full else page

    def _rules(self) -> list[Block]:
        rows = []
        for at_end, table in ((True, END_RULES), (False, INNER_RULES)):
            for real, (conjugate, rule) in table.items():
                words = [self._prose.line("theory.rule_number", rule=rule)]
                words += [self._prose.line("theory.support", kind=kind, end=at_end) for kind in (real, conjugate)]
                rows.append(
                    (
                        rule or 99,
                        (real, conjugate, at_end, ["".join(span.text for span in line) for line in words]),
                    )
                )
        ordered = [row for _, row in sorted(rows, key=lambda pair: pair[0])]
        page = [*self._opening("conjugate-beam"), self._picture(partial(figures.support_table, ordered))]
        return [b.PageBreak(), *page]

    def _cases(self) -> list[Block]:
        blocks: list[Block] = [b.PageBreak(), *self._opening("superposition")]
        for case in CASES:
            lines: list[b.Line] = []
            for section, deflection in _CASE_LINES:
                if section in case.formulas:
                    formula = fill(case.formulas[section][deflection], {"R": t.Symbol("EI")})
                    where = self._prose.line("theory.case_section", section=section, whole=case.where != "inside")
                    symbol = r"\delta" if deflection else r"\delta'"
                    line = (Span("maths", f"{symbol} = {formula.latex()}"), Span("text", " "), *where)
                    if lines and line_width(lines[-1]) + line_width(line) < _BESIDE_WIDTH and deflection:
                        lines[-1] = (*lines[-1], Span("maths", r"\qquad"), *line)
                    else:
                        lines.append(line)
            title = self._prose.line(
                "theory.case", number=case.number, beam=case.beam, load=case.load, where=case.where
            )
            blocks.append(b.Beside(title, b.Picture(partial(case_sketch, case, Sheet(_SKETCH_WIDTH))), tuple(lines)))
        return blocks
