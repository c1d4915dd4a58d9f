"""The general formulas (Jong, Rencis and Grandin, 2006, Eqs. 9 to 12)."""

from solwriter.errors import MethodError
from solwriter.methods.segments import apply_formulas
from solwriter.methods.slots import GENERAL
from solwriter.methods.working import Evaluator, Working
from solwriter.problem.model import DistributedCouple


def derive(work: Working) -> Evaluator:
    if any(isinstance(load, DistributedCouple) for load in work.problem.loads):
        raise MethodError(
            "general-formulas has no term for a distributed couple.",
            "Use model-formulas, which has.",
            work.problem.place("loads"),
        )
    return apply_formulas(work, GENERAL)
