"""The names that users choose among, each with its synonyms. Imports nothing, so `--help` stays quick."""

# A method `a-b` lives in the module `solwriter.methods.a_b`, with its sentences in `templates/prose/a_b.j2`.
METHODS = {
    "model-formulas": "modelformula modelformulae momf",
    "conjugate-beam": "conjugate cbm",
    "general-formulas": "generalformula generalformulae",
    "superposition": "mos",
    "integration": "doubleintegration macaulay",
}
METHOD_NAMES = METHODS | {"all": ""}
DEFAULT_METHODS = ("model-formulas", "conjugate-beam")
LAYOUTS = {"equations": "equation", "table": "tables", "integrals": "integral"}
ENGINES = ("auto", "latex", "typst")
EDITIONS = ("solutions", "problems", "answers")
STYLES = ("notes", "slides", "worksheet")
PAPERS = {"a4": "", "letter": "usletter letterpaper"}
