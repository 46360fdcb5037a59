-- Seeded problems under mixes of all the options, against brute force.
\ir include/begin.sql
\ir include/brute_force.sql

SET jit = off;
SELECT FROM setseed(0.25) \gset

CREATE FUNCTION roll(low int, high int) RETURNS int
RETURN low + floor(random() * (high - low + 1));

CREATE FUNCTION rolls(n int, low int, high int, step numeric) RETURNS numeric[]
RETURN (SELECT array_agg(roll(low, high) * step) FROM generate_series(1, n));

CREATE PROCEDURE make_problem(problem int) LANGUAGE plpgsql AS $$
DECLARE
    n int := roll(2, 3);
    goal text := ('{minmax,minmax,regret,relative_regret,bottleneck}'::text[])[roll(1, 5)];
    step numeric := ('{1,0.1,250}'::numeric[])[roll(1, 3)];
    high int := ('{3,20}'::int[])[roll(1, 2)];
    low int := CASE WHEN goal = 'relative_regret' THEN 1 ELSE roll(-3, 0) END;
    n_workers int := roll(1, 4);
    n_jobs int := roll(1, 4);
BEGIN
    INSERT INTO offers
    SELECT problem, offer, roll(1, n_workers), roll(1, n_jobs),
           CASE WHEN offer = 1 OR random() < 0.9 THEN rolls(n, low, high, step) END
    FROM generate_series(1, roll(4, 11)) AS offer;

    INSERT INTO problems
    SELECT problem, n, jsonb_object_agg(name, value) FILTER (WHERE random() < chance)
    FROM (VALUES
        ('goal', to_jsonb(goal), 1),
        ('worker_capacity', '2', 0.25),
        ('job_capacity', to_jsonb(roll(2, 3)), 0.25),
        ('maximize', 'true', 0.3),
        ('allow_partial', 'true', 0.3),
        ('unassigned_cost', to_jsonb(rolls(n, 1, high, step)), 0.25 * (goal <> 'bottleneck')::int),
        ('weights', to_jsonb(rolls(1, 1, 4, 0.5) || rolls(n - 1, 0, 4, 0.5)), 0.4),
        ('offsets', to_jsonb(rolls(n, -high, high, step)), 0.4 * (goal = 'minmax')::int),
        ('budgets', to_jsonb(array_fill(NULL::numeric, ARRAY[n - 1]) || rolls(1, 1, 2 * high, step)),
         0.3 * (goal <> 'bottleneck')::int)
    ) AS options (name, value, chance);
END $$;

DO $$ BEGIN FOR problem IN 1..400 LOOP CALL make_problem(problem); END LOOP; END $$;
ANALYZE problems, offers;

-- Each problem as the arguments of a call.
CREATE TABLE calls AS
SELECT problem, n_costs, options, format('SELECT * FROM offers WHERE problem = %s', problem) AS source,
       CASE WHEN options ? 'maximize' THEN -1 ELSE 1 END AS sign,
       concat_ws(', ', $$cost_columns => '{costs}'$$,
                 string_agg(argument, ', ') FILTER (WHERE NOT is_model)) AS input,
       string_agg(argument, ', ') FILTER (WHERE is_model) AS model
FROM problems, jsonb_each_text(options),
     format('%s => %L', key, translate(value, '[]', '{}')) AS argument,
     LATERAL (SELECT key IN ('goal', 'weights', 'offsets', 'budgets') AS is_model) AS kind
GROUP BY problem;

CREATE FUNCTION run(query text) RETURNS SETOF jsonb LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE format('SELECT to_jsonb(r) FROM (%s) r', query);
END $$;

CREATE TABLE truth AS SELECT problem, r.* FROM problems p, ranked(p) r;
CREATE TABLE optima AS
SELECT DISTINCT problem, round(objective, 9) AS objective FROM truth WHERE rank = 1;
SELECT ok(count(*) BETWEEN 200 AND 380, 'most problems have an answer, and some have none')
FROM optima;

PREPARE expected AS
SELECT problem, CASE WHEN objective IS NULL THEN 'infeasible' ELSE 'optimal' END, objective
FROM problems LEFT JOIN optima USING (problem);

SELECT bag_eq(
    $$SELECT problem, r ->> 'status', round((r ->> 'objective')::numeric, 9)
      FROM calls, run(call('vassign_summary', source, concat_ws(', ', input, model))) r$$,
    'expected', 'vassign_summary: the status and the optimum');

SELECT bag_eq(
    $$SELECT problem, (r).status, round((r).objective::numeric, 9)
      FROM (SELECT problem, vassign_agg(worker, job, costs, options) AS r
            FROM offers JOIN problems USING (problem) GROUP BY problem) s$$,
    'expected', 'vassign_agg: the same');

CREATE TABLE answers AS
SELECT problem, ARRAY(
    SELECT (r -> 'offer')::int
    FROM run(format('SELECT * FROM vassign_rows(NULL::offers, %L, %s, %s)', source, input, model)) r
    ORDER BY 1) AS chosen
FROM calls JOIN optima USING (problem);

SELECT is_empty('TABLE answers EXCEPT SELECT problem, chosen FROM truth WHERE rank = 1',
                'vassign_rows: the rows are an optimal assignment');
SELECT is_empty(
    $$SELECT problem FROM answers JOIN truth ours USING (problem, chosen)
                                  JOIN truth other USING (problem)
      WHERE other.rank = 1 AND dominates(other.totals, ours.totals)$$,
    'vassign_rows: no other optimum dominates it');

SELECT is_empty(
    $$SELECT problem, r
      FROM calls JOIN optima USING (problem),
           run(call('vassign_summary', source,
                    concat_ws(', ', input, model, 'method => ''parametric'''))) r,
           round((r ->> 'bound')::numeric, 9) AS bound,
           round((r ->> 'objective')::numeric, 9) AS found
      WHERE CASE r ->> 'status'
          WHEN 'optimal' THEN found <> objective
          WHEN 'feasible' THEN objective NOT BETWEEN SYMMETRIC bound AND found
          WHEN 'unknown' THEN NOT options ? 'budgets'
          ELSE true
      END$$,
    'parametric: the optimum lies between the bound and the objective');

-- The trade-off.  Here x and y are the totals, negated under maximize.
CREATE TABLE points AS
SELECT DISTINCT problem, totals[1] AS x, totals[2] AS y
FROM problems p, assignments(p) WHERE n_costs = 2;
CREATE VIEW two_costs AS SELECT * FROM calls WHERE problem IN (SELECT problem FROM points);

CREATE TABLE front AS
SELECT * FROM points p
WHERE NOT EXISTS (SELECT FROM points q WHERE q.problem = p.problem AND q.x <= p.x AND q.y <= p.y
                                         AND (q.x, q.y) <> (p.x, p.y));

-- A point is supported unless it lies above the chord between two others.
SELECT bag_eq(
    $$SELECT problem, sign * (r -> 'totals' -> 0)::numeric AS x,
             sign * (r -> 'totals' -> 1)::numeric AS y, (r -> 'supported')::boolean
      FROM two_costs, run(call('vassign_pareto', source, input)) r$$,
    $$SELECT p.*, NOT EXISTS (
          SELECT FROM front a JOIN front b USING (problem)
          WHERE problem = p.problem AND a.x < p.x AND p.x < b.x
            AND (p.y - a.y) * (b.x - a.x) > (b.y - a.y) * (p.x - a.x))
      FROM front p$$,
    'vassign_pareto: the front, and which of its points are supported');

-- F is concave, so it is linear between two breakpoints if one line attains it at both.
CREATE TABLE breakpoints AS
SELECT problem, (r -> 't')::numeric AS t, sign * (r -> 'value')::numeric AS value,
       sign * (r -> 'totals' -> 0)::numeric AS x, sign * (r -> 'totals' -> 1)::numeric AS y
FROM two_costs, run(call('vassign_curve', source, input)) r;

SELECT bag_eq('SELECT problem, min(t), max(t) FROM breakpoints GROUP BY problem',
              'SELECT problem, 0.0 AS min, 1.0 AS max FROM two_costs', 'vassign_curve: from 0 to 1');
SELECT is_empty(
    $$SELECT * FROM breakpoints b
      WHERE abs(value - (SELECT min(t * x + (1 - t) * y) FROM points
                         WHERE problem = b.problem)) > 1e-9$$,
    'vassign_curve: the values are F(t)');
SELECT is_empty(
    $$SELECT * FROM (SELECT *, lead(t) OVER w AS next_t, lead(value) OVER w AS next_value
                     FROM breakpoints WINDOW w AS (PARTITION BY problem ORDER BY t)) b
      WHERE abs(t * x + (1 - t) * y - value) > 1e-9
         OR abs(next_t * x + (1 - next_t) * y - next_value) > 1e-9$$,
    'vassign_curve: no breakpoint is missing');

\ir include/end.sql
