-- The reference manual's definitions, spelt out in SQL for problems of a dozen rows.
-- A problem has two or three costs, and its options are JSON as for vassign_agg.

CREATE TABLE problems (problem int PRIMARY KEY, n_costs int, options jsonb);
CREATE TABLE offers (problem int, offer int, worker int, job int, costs numeric[]);
CREATE INDEX ON offers (problem);

CREATE FUNCTION numbers(list jsonb) RETURNS numeric[] STRICT
RETURN translate(list::text, '[]', '{}')::numeric[];

-- Every legal assignment, with its totals and the worst value of each cost in it.
-- Under maximize both are negated, so that smaller is always better.
CREATE FUNCTION assignments(p problems)
RETURNS TABLE (chosen int[], totals numeric[], worst numeric[])
BEGIN ATOMIC
    WITH RECURSIVE input AS (
        SELECT coalesce((p.options -> 'worker_capacity')::int, 1) AS per_worker,
               coalesce((p.options -> 'job_capacity')::int, 1) AS per_job,
               CASE WHEN p.options ? 'maximize' THEN -1 ELSE 1 END AS sign,
               numbers(p.options -> 'unassigned_cost') AS unassigned,
               count(DISTINCT worker) AS n_workers, count(DISTINCT job) AS n_jobs
        FROM offers WHERE problem = p.problem
    ), subsets (last, chosen, workers, jobs) AS (
        SELECT 0, '{}'::int[], '{}'::int[], '{}'::int[]
        UNION ALL
        SELECT offer, chosen || offer, workers || worker, jobs || job
        FROM subsets, offers, input
        WHERE problem = p.problem AND offer > last AND costs IS NOT NULL
          AND cardinality(array_positions(workers, worker)) < per_worker
          AND cardinality(array_positions(jobs, job)) < per_job
    )
    SELECT chosen, sums.totals, sums.worst
    FROM subsets, input, LATERAL (
        SELECT array_agg(total ORDER BY k) AS totals, array_agg(worst ORDER BY k) AS worst
        FROM generate_series(1, p.n_costs) AS k,
             LATERAL (SELECT coalesce(sum(sign * costs[k]), 0) AS paid, max(sign * costs[k]) AS worst
                      FROM offers WHERE problem = p.problem AND offer = ANY (chosen)) AS cost,
             LATERAL (SELECT paid + sign * coalesce(unassigned[k], 0)
                                  * (n_workers * per_worker - cardinality(chosen)) AS total) AS t
    ) AS sums
    WHERE CASE
        WHEN unassigned IS NOT NULL THEN true
        WHEN p.options ? 'allow_partial'
            THEN cardinality(chosen) = (SELECT max(cardinality(chosen)) FROM subsets)
        ELSE cardinality(chosen) = least(n_workers * per_worker, n_jobs * per_job)
    END;
END;

-- The assignments within the budgets, with the goal's value in the user's sign, and a
-- rank that is 1 for the optima.
CREATE FUNCTION ranked(p problems)
RETURNS TABLE (chosen int[], totals numeric[], objective numeric, rank bigint)
BEGIN ATOMIC
    WITH model AS (
        SELECT k, coalesce(p.options ->> 'goal', 'minmax') AS goal,
               CASE WHEN p.options ? 'maximize' THEN -1 ELSE 1 END AS sign,
               coalesce((numbers(p.options -> 'weights'))[k], 1) AS weight,
               coalesce((numbers(p.options -> 'offsets'))[k], 0) AS load,
               (numbers(p.options -> 'budgets'))[k] AS budget
        FROM generate_series(1, p.n_costs) AS k
    ), terms AS (
        SELECT *, min(totals[k]) OVER (PARTITION BY k) AS best FROM assignments(p), model
    ), scored AS (
        SELECT chosen, totals, CASE WHEN goal LIKE '%regret' THEN 1 ELSE sign END AS shown,
               max(CASE goal
                   WHEN 'minmax' THEN weight * totals[k] + sign * load
                   WHEN 'regret' THEN weight * (totals[k] - best)
                   WHEN 'relative_regret' THEN weight * (totals[k] - best) / nullif(abs(best), 0)
                   WHEN 'bottleneck' THEN weight * worst[k]
               END) FILTER (WHERE weight > 0) AS value,
               max(weight * totals[k]) FILTER (WHERE weight > 0 AND goal = 'bottleneck') AS tie
        FROM terms
        GROUP BY chosen, totals, goal, sign
        HAVING every(budget IS NULL OR totals[k] <= sign * budget)
    )
    SELECT chosen, totals, shown * value, rank() OVER (ORDER BY value, tie) FROM scored;
END;

CREATE FUNCTION dominates(a numeric[], b numeric[]) RETURNS boolean
RETURN a <> b AND (SELECT every(x <= y) FROM unnest(a, b) AS pair (x, y));
