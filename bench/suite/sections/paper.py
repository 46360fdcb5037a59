"""Table 1 of Sakakibara and Nakamori: the parametric answer's excess over the optimum."""

import math
from statistics import mean, median, stdev

from suite import instances, units
from suite.bench import PARAMETRIC, Bench, check_agree, require

# The paper's mean excess in percent, by n.
PUBLISHED = {10: 2.53, 20: 3.04, 50: 1.92, 100: 1.06, 110: 1.08, 150: 0.89, 200: 0.71}
PROBLEMS_A_SEED = 40


def run(bench: Bench) -> None:
    database, n_problems = bench.database, PROBLEMS_A_SEED * len(bench.seeds)
    for n, published in PUBLISHED.items():
        excesses, rough_times, exact_times = [], [], []
        for seed in range(n_problems):
            database.load(instances.uniform(n, 2, seed, top=100))
            rough, exact = (
                database.summary(PARAMETRIC),
                database.summary("time_limit => NULL"),
            )
            require(exact.proven, f"no proof at n = {n}, seed {seed}: {exact}")
            check_agree(exact, rough)
            excesses.append(100 * (rough.objective / exact.objective - 1))
            rough_times.append(rough.solve)
            exact_times.append(exact.solve)
        error = stdev(excesses) / math.sqrt(n_problems)
        row = {
            "n": str(n),
            "Paper, %": f"{published:.2f}",
            "`parametric`, %": f"{mean(excesses):.2f} ± {error:.2f}",
            "It is the optimum": f"{excesses.count(0)} of {n_problems}",
            "`parametric` solve": units.seconds(median(rough_times)),
            "`exact` solve": units.seconds(median(exact_times)),
        }
        bench.tabulate("paper", row)
