"""The method of model formulas (Jong and Springer, 2011, Eqs. 1 to 4)."""

from solwriter.methods.segments import apply_formulas
from solwriter.methods.slots import MODEL
from solwriter.methods.working import Evaluator, Working


def derive(work: Working) -> Evaluator:
    return apply_formulas(work, MODEL)
