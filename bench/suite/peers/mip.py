"""HiGHS, CBC and CP-SAT, each on one thread and asked for a proof.

A setting departs from its default where that made the peer faster on these families.
Each library is imported in the child that runs it: OR-Tools carries copies of the
other two, whose symbols would clash in one process.
"""

import ctypes
import ctypes.util
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from suite.peers.model import Model
from suite.peers.runner import Outcome, Peer
from suite.timing import timed

# Objectives are whole numbers, so a smaller gap than 1 is a proof.
PROOF_GAP = 0.999

# These find early answers, and delay the proof.
HIGHS_HEURISTICS = ("feasibility_jump", "rens", "rins")


def _outcome(seconds: float, proven: bool, objective: float, bound: float) -> Outcome:
    """A claim of a proof is held to its objective, whatever bound came with it."""
    return Outcome(seconds, proven, objective, objective if proven else bound)


def highs(model: Model, limit: float, heuristics: bool = False) -> Callable[[], Outcome]:
    import highspy

    solver: Any = highspy.Highs()
    options = {
        "output_flag": False,
        "threads": 1,
        "time_limit": float(limit),
        "mip_rel_gap": 0.0,
        "mip_abs_gap": PROOF_GAP,
        "mip_detect_symmetry": False,
    } | {f"mip_heuristic_run_{name}": heuristics for name in HIGHS_HEURISTICS}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    matrix = model.matrix
    n_rows, n_columns = matrix.shape
    solver.passModel(
        *(n_columns, n_rows, matrix.nnz),
        *(highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize, 0.0),
        *(model.objective, np.zeros(n_columns), model.upper),
        *(model.row_lower, model.row_upper),
        *(matrix.indptr, matrix.indices, matrix.data),
        np.ones(n_columns, dtype=np.int32),
    )

    def solve() -> Outcome:
        _, seconds = timed(solver.run)
        info = solver.getInfo()
        proven = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return Outcome(
            seconds, proven, info.objective_function_value, info.mip_dual_bound
        )

    return solve


def cbc(model: Model, limit: float) -> Callable[[], Outcome]:
    library = ctypes.CDLL(ctypes.util.find_library("CbcSolver"))
    library.Cbc_newModel.restype = ctypes.c_void_p
    library.Cbc_bestSolution.restype = ctypes.c_void_p
    library.Cbc_getObjValue.restype = ctypes.c_double
    library.Cbc_getBestPossibleObjValue.restype = ctypes.c_double
    solver = ctypes.c_void_p(library.Cbc_newModel())

    matrix = model.matrix
    n_rows, n_columns = matrix.shape
    arrays = (
        *(matrix.indptr.astype(np.intc), matrix.indices.astype(np.intc), matrix.data),
        *(np.zeros(n_columns), model.upper, model.objective),
        *(model.row_lower, model.row_upper),
    )
    library.Cbc_loadProblem(solver, n_columns, n_rows, *(a.ctypes for a in arrays))
    for column in range(n_columns):
        library.Cbc_setInteger(solver, column)
    options = {
        "log": 0,
        "timeMode": "elapsed",
        "seconds": limit,
        "ratioGap": 0,
        "allowableGap": PROOF_GAP,
        "preprocess": "off",
    }
    for name, value in options.items():
        library.Cbc_setParameter(solver, name.encode(), str(value).encode())

    def solve() -> Outcome:
        _, seconds = timed(lambda: library.Cbc_solve(solver))
        if not library.Cbc_bestSolution(solver):
            return Outcome(seconds)
        proven = bool(library.Cbc_isProvenOptimal(solver))
        bound = library.Cbc_getBestPossibleObjValue(solver)
        return _outcome(seconds, proven, library.Cbc_getObjValue(solver), bound)

    return solve


def cp_sat(model: Model, limit: float) -> Callable[[], Outcome]:
    from ortools.sat.python import cp_model

    program = cp_model.CpModel()
    columns = [program.new_int_var(0, int(top), "") for top in model.upper]

    def combination(indices: Any, factors: Any) -> Any:
        terms = [columns[i] for i in indices]
        return cp_model.LinearExpr.weighted_sum(terms, factors.astype(int).tolist())

    rows = model.matrix.tocsr()
    for i, (low, high) in enumerate(zip(model.row_lower, model.row_upper, strict=True)):
        span = slice(rows.indptr[i], rows.indptr[i + 1])
        row = combination(rows.indices[span], rows.data[span])
        least = cp_model.INT_MIN if math.isinf(low) else int(low)
        program.add_linear_constraint(row, least, int(high))
    (priced,) = np.nonzero(model.objective)
    program.minimize(combination(priced, model.objective[priced]))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.linearization_level = 2
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0

    def solve() -> Outcome:
        status, seconds = timed(lambda: solver.solve(program))
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Outcome(seconds)
        proven = status == cp_model.OPTIMAL
        return Outcome(
            seconds, proven, solver.objective_value, solver.best_objective_bound
        )

    return solve


# CBC is the usual winner.
PEERS: dict[str, Peer[Model]] = {"CBC": cbc, "HiGHS": highs, "CP-SAT": cp_sat}
