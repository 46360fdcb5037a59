-- vassign_agg
CREATE TEMP TABLE fits (lot int, lens int, barrel text, coma int, tilt int);
INSERT INTO fits VALUES
    (1, 10, 'a', 5, 2), (1, 10, 'b', 3, 6), (1, 9, 'a', 4, 4), (1, 9, 'b', 8, 1),
    (2, 3, 'c', 2, 3), (2, 3, 'd', NULL, NULL), (2, 4, 'c', 5, 1),
    (3, NULL, NULL, NULL, NULL);

-- an infeasible group has a status, and one without rows is NULL
SELECT lot, (vassign_agg(lens, barrel, ARRAY[coma, tilt])).* FROM fits GROUP BY lot ORDER BY lot;
SELECT vassign_agg(lens, barrel, ARRAY[coma]) FILTER (WHERE false) IS NULL AS nothing FROM fits;
SELECT vassign_agg('ann', barrel, ARRAY[coma] ORDER BY tilt) AS ordered,
       vassign_agg('ann', barrel, ARRAY[coma]) AS literal_key FROM fits WHERE lot = 1;

-- options
SELECT options, (vassign_agg(lens, barrel, ARRAY[coma, tilt], options::jsonb)).*
FROM fits, unnest(ARRAY[
    NULL, '{}', '{"maximize": true, "goal": null}', '{"weights": [0, 1], "method": "parametric"}',
    '{"budgets": [null, 5]}', '{"budgets": [1, 1]}', '{"job_capacity": 2, "offsets": [0, 0.5]}',
    '{"unassigned_cost": [3, 0]}', '{"goal": "regret", "time_limit": "2 s", "max_gap": 0}',
    '{"worker_capacity": 3, "job_capacity": 3, "allow_partial": true, "time_limit": null}'
]) WITH ORDINALITY AS o (options, n)
WHERE lot = 1 GROUP BY n, options ORDER BY n;

-- bad options and arguments
SELECT vassign_agg(1, 1, '{1}', '[]');
SELECT vassign_agg(1, 1, '{1}', '{"job_column": "x"}');
SELECT vassign_agg(1, 1, '{1}', '{"job_capacity": "fits"}');
SELECT vassign_agg(1, 1, '{1}', '{"job_capacity": 1.5}');
SELECT vassign_agg(1, 1, '{1}', '{"maximize": "yes"}');
SELECT vassign_agg(1, 1, '{1}', '{"weights": [[1]]}');
SELECT vassign_agg(1, 1, '{1}', '{"weights": {}}');
SELECT vassign_agg(1, 1, '{1}', '{"weights": [1, 2]}');
SELECT vassign_agg(1, 1, '{1}', '{"weights": [1e999]}');
SELECT vassign_agg(1, 1, '{1}', jsonb_build_object('weights', array_fill(1, '{300}')));
SELECT vassign_agg(1, 1, '{1}', '{"time_limit": 2}');
SELECT vassign_agg(1, 1, '{1}', '{"time_limit": "soon"}');
SELECT vassign_agg(lens, barrel, ARRAY[coma], jsonb_build_object('max_gap', tilt)) FROM fits;
SELECT vassign_agg(point(1, 1), 1, '{1}');
SELECT vassign_agg(1, NULL::int, '{1}');

-- Small and large groups, sorted and hashed, agree with vassign_solve.
CREATE TEMP TABLE lots AS
SELECT n AS lot, 'w' || w AS worker, j AS job,
       abs(hashint4(1000 * w + j) % 100) AS c1, abs(hashint4(-1000 * w - j) % 100) AS c2
FROM unnest('{2, 10, 23, 40}'::int[]) n, generate_series(1, n) w, generate_series(1, n) j
ORDER BY hashint4(n + 50 * w + 2500 * j);
ANALYZE lots;
CREATE TEMP TABLE expected AS
SELECT lot, array_agg(job ORDER BY ordinality) AS jobs
FROM unnest('{2, 10, 23, 40}'::int[]) lot,
     vassign_solve('SELECT worker, job, c1, c2 FROM lots WHERE lot = ' || lot) WITH ORDINALITY
GROUP BY lot;
CREATE TEMP VIEW grouped AS
SELECT lot, (vassign_agg(worker, job, ARRAY[c1, c2])).jobs FROM lots GROUP BY lot;

SET enable_hashagg = off;
SELECT count(*) FROM grouped NATURAL JOIN expected;
RESET enable_hashagg;
SET enable_sort = off;
SELECT count(*) FROM grouped NATURAL JOIN expected;

-- a rescan of the hash table finalizes each group again
SET enable_hashjoin = off;
SET enable_mergejoin = off;
SET enable_material = off;
SELECT count(g.lot) FROM expected e LEFT JOIN grouped g USING (lot, jobs);
RESET ALL;

-- as a window aggregate: over whole partitions, a growing frame and a moving one
SELECT count(*) FROM (
    SELECT DISTINCT lot, (vassign_agg(worker, job, ARRAY[c1, c2]) OVER (PARTITION BY lot)).jobs
    FROM lots) AS w NATURAL JOIN expected;
SELECT count(*), bool_and(growing = (SELECT vassign_agg(worker, job, ARRAY[c1]) FROM lots
                                     WHERE lot = 40 AND job <= w.job)) AS growing,
       bool_and(moving = (SELECT vassign_agg(worker, job, ARRAY[c1]) FROM lots
                          WHERE lot = 40 AND job BETWEEN w.job - 15 AND w.job)) AS moving
FROM (SELECT DISTINCT job, vassign_agg(worker, job, ARRAY[c1]) OVER (ORDER BY job) AS growing,
             vassign_agg(worker, job, ARRAY[c1]) OVER (ORDER BY job RANGE 15 PRECEDING) AS moving
      FROM lots WHERE lot = 40) AS w;

-- each key keeps its own collation, or a window says that it cannot tell
CREATE TEMP VIEW names AS SELECT 'a'::text COLLATE "C" AS c, 'b'::text COLLATE "POSIX" AS posix;
SELECT vassign_agg(c, posix, '{1}') AS grouped FROM names;
SELECT vassign_agg(c, posix, '{1}') OVER () AS windowed FROM names;
SELECT vassign_agg(c, posix, '{1}') OVER (), vassign_agg(posix, c, '{1}') OVER () FROM names;
