"""The integer programs that the MIP peers solve: one 0-1 column for each pair."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from suite.cases import Case
from suite.instances import Array, Instance


@dataclass(frozen=True)
class Model:
    """Minimise objective . x over whole x, 0 <= x <= upper, within the row limits."""

    objective: Array
    upper: Array
    matrix: sparse.csc_array
    row_lower: Array
    row_upper: Array


def _model(
    instance: Instance, objective: Array, upper: Array, rows: Array, top: float
) -> Model:
    """Every worker once and each job within its capacity, and rows . x <= top."""
    n_workers, n_jobs = instance.n_workers, instance.n_jobs
    capacity = np.ones(n_jobs) if instance.job_capacity is None else instance.job_capacity
    assert capacity.sum() >= n_workers
    least = capacity if capacity.sum() == n_workers else np.zeros(n_jobs)

    def incidence(keys: Array, count: int) -> sparse.coo_array:
        entries = np.ones(len(keys)), (keys, np.arange(len(keys)))
        return sparse.coo_array(entries, shape=(count, len(objective)))

    blocks = [
        incidence(instance.workers, n_workers),
        incidence(instance.jobs, n_jobs),
        sparse.coo_array(rows),
    ]
    return Model(
        objective.astype(np.float64),
        upper,
        sparse.vstack(blocks, format="csc", dtype=np.float64),
        np.concatenate([np.ones(n_workers), least, np.full(len(rows), -np.inf)]),
        np.concatenate([np.ones(n_workers), capacity, np.full(len(rows), top)]),
    )


def minmax(instance: Instance) -> Model:
    """The last column is the largest total.  Being whole, it lets bounds round up."""
    ceiling = int(instance.costs.max()) * instance.n_workers
    objective = np.append(np.zeros(instance.n_pairs), 1)
    upper = np.append(np.ones(instance.n_pairs), ceiling)
    rows = np.pad(instance.costs, ((0, 0), (0, 1)), constant_values=-1)
    return _model(instance, objective, upper, rows, 0)


def budgeted(instance: Instance, budget: float) -> Model:
    """The least first total with the second within budget: one point of the front."""
    upper = np.ones(instance.n_pairs)
    return _model(instance, instance.costs[0], upper, instance.costs[1:], budget)


def of_case(case: Case) -> Model:
    """As minmax() is.  A lone total is the objective itself, which the peers prefer."""
    pairs = case.instance
    ones = np.ones(pairs.n_pairs)

    def sums(groups: Array, values: Array) -> sparse.coo_array:
        return sparse.coo_array((values, (groups, np.arange(pairs.n_pairs))))

    rows = [
        (sums(pairs.workers, ones), *case.worker_range),
        (sums(pairs.jobs, ones), *case.job_range),
    ]
    if case.size_limits is not None:
        rows.append(
            (
                sums(pairs.workers, case.columns["size"]),
                0 * case.size_limits,
                case.size_limits,
            )
        )
    upper = ones
    if case.has_quantities:
        upper = np.minimum(
            case.worker_range[1][pairs.workers], case.job_range[1][pairs.jobs]
        )
    groups = 0 * pairs.workers if case.totals_by is None else case.totals_by
    signs = (1, -1) if case.is_absolute else (1,)
    terms = sparse.vstack(
        [sums(groups, sign * costs) for costs in pairs.costs for sign in signs]
    )
    matrix = sparse.vstack([block for block, _, _ in rows])
    lower, higher = (
        np.concatenate([row[end] for row in rows]).astype(np.float64) for end in (1, 2)
    )
    n_terms = terms.shape[0]
    if n_terms == 1:
        objective = pairs.costs[0].astype(np.float64)
        return Model(
            objective, upper, sparse.csc_array(matrix, dtype=np.float64), lower, higher
        )
    return Model(
        np.append(0 * ones, 1),
        np.append(upper, float(abs(pairs.costs).max()) * case.job_range[1].sum()),
        sparse.block_array(
            [[matrix, None], [terms, -np.ones((n_terms, 1))]],
            format="csc",
            dtype=np.float64,
        ),
        np.append(lower, np.full(n_terms, -np.inf)),
        np.append(higher, np.zeros(n_terms)),
    )
