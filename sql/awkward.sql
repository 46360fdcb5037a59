-- Kinds of input that break other assignment solvers.  Each answer is set beside that
-- of trying every assignment.
SET client_min_messages = warning;

CREATE TEMP TABLE kinds (n serial, kind text, pairs text);

-- A matrix in text: ";" ends a worker's row, "x" is a missing pair, "/" parts two costs.
CREATE FUNCTION pg_temp.matrix(cells text) RETURNS text LANGUAGE sql AS $$
    SELECT format($q$
        SELECT w AS worker, j AS job, string_to_array(cell, '/')::numeric[] AS costs
        FROM string_to_table(%L, ';') WITH ORDINALITY AS r (line, w),
             string_to_table(trim(line), ' ') WITH ORDINALITY AS c (cell, j)
        WHERE cell <> 'x' $q$, cells) $$;

INSERT INTO kinds (kind, pairs)
SELECT kind, pg_temp.matrix(cells) FROM (VALUES
    ('a missing pair is not free', '2 50; 45 x'),
    ('zero is an ordinary cost', '8 0 x; x 5 0; 0 x 6'),
    ('fewer workers than jobs', '30 11 25 40 17; 21 10 33 16 50'),
    ('more workers than jobs', '9 14; 3 4; 12 6; 5 20; 7 7'),
    ('all costs equal', '3 3 3; 3 3 3; 3 3 3'),
    ('tiny costs', '4e-15 1e-15 8e-15; 2e-15 9e-15 7e-15; 6e-15 5e-15 3e-15'),
    ('a stand-in that must be chosen', '6 1e13 1e13; 2 1e13 1e13; 1e13 8 3'),
    ('stand-ins near the top of the range', '1e305 15 23; 31 1e305 12; 14 40 1e305'),
    ('negative fractions', '-1.5 -200.25 -3.125; -0.75 -199.5 -8; -4.5 -2.25 -77.875'),
    ('rounding loses the optimum', '0.49 0.51; 0.1 0.49'),
    ('identical costs', '5/5 2/2 9/9; 3/3 8/8 4/4; 7/7 1/1 6/6'),
    ('one cost is always the larger', '5/35 2/32 9/39; 3/33 8/38 4/34; 7/37 1/31 6/36'),
    ('costs with a constant sum', '1/11 7/5 10/2; 4/8 2/10 9/3; 12/0 8/4 3/9'),
    ('no weight makes the optimum best', '0/10 6/6 9/9; 0/10 9/9 6/6; 9/9 0/0 9/9; 10/0 9/9 9/9'),
    ('errors that cancel', '4/-4 -9/9 2/-2; -1/1 7/-7 -5/5; 6/-6 -3/3 -8/8'),
    ('Infinity forbids a pair', 'Infinity 9 1; 2 Infinity 7; 8 3 Infinity')
) AS v (kind, cells);

INSERT INTO kinds (kind, pairs) VALUES
    ('keys that agree in their low 32 bits',
     'SELECT w::bigint << 32, j::bigint << 40, ARRAY[c]
      FROM (VALUES (1, 1, 8), (1, 2, 3), (2, 1, 2), (2, 2, 9)) v (w, j, c)'),
    ('text keys',
     $$VALUES ('ann', 'weld', ARRAY[6]), ('ann', 'sand', '{2}'), ('bo', 'weld', '{3}'),
              ('bo', 'sand', '{4}')$$),
    ('several rows for one pair',
     $$VALUES (1, 1, ARRAY[12, 0]), (1, 1, '{5, 6}'), (1, 1, '{0, 12}'), (2, 2, '{2, 2}')$$);

CREATE FUNCTION pg_temp.brute_force(pairs text, OUT best numeric) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($q$
        WITH RECURSIVE p (w, j, c) AS (%s),
        partial (last, jobs, total1, total2) AS (
            SELECT w, ARRAY[j], c[1]::numeric, c[2]::numeric FROM p
            UNION ALL
            SELECT w, jobs || j, total1 + c[1], total2 + c[2]
            FROM partial JOIN p ON w > last AND j <> ALL (jobs))
        SELECT min(greatest(total1, total2)) FROM partial
        WHERE cardinality(jobs) = (SELECT least(count(DISTINCT w), count(DISTINCT j)) FROM p)
        $q$, pairs) INTO best;
END $$;

SELECT kind, status, objective, objective = pg_temp.brute_force(pairs)::float8 AS agrees
FROM kinds, vassign_summary(pairs) ORDER BY n;

-- a worker whose every cost is Infinity
SELECT * FROM vassign_solve(pg_temp.matrix('4 2; Infinity Infinity'));

-- NaN
SELECT * FROM vassign_solve(pg_temp.matrix('4 2; NaN 3'));

-- infeasible, although every worker and every job has a pair
SELECT * FROM vassign_solve(pg_temp.matrix('1 x x; 2 x x; x 3 4'));

-- no rows
SELECT * FROM vassign_solve(pg_temp.matrix('x'));
SELECT status, objective, bound, gap, n_assigned, n_workers, n_jobs, n_pairs
FROM vassign_summary(pg_temp.matrix('x'));
