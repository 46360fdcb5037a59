-- The goals "sum" and "absolute", totals_by and good_enough.
CREATE TEMP TABLE trips (driver text, route int, hours int, fuel int, depot text);
INSERT INTO trips
SELECT driver, route, hours[route], fuel[route], depot
FROM (VALUES ('ann', '{2, 3, 4, 5}'::int[], '{9, 1, 1, 1}'::int[], 'north'),
             ('bo', '{3, 4, 6, 7}', '{1, 2, 2, 9}', 'north'),
             ('cy', '{5, 6, 9, 9}', '{1, 1, 4, 4}', NULL)) AS d (driver, hours, fuel, depot),
     generate_series(1, 4) AS route;
CREATE TEMP VIEW two AS SELECT driver, route, hours, fuel FROM trips;

-- sum
SELECT objective, totals FROM vassign_summary('two', worker_capacity => '0..4', goal => 'sum');
SELECT objective, totals
FROM vassign_summary('two', worker_capacity => '0..4', goal => 'sum', weights => '{1, 0}', budgets => '{NULL, 5}');
SELECT vassign_solve('two', goal => 'sum', offsets => '{1, 1}');

-- totals for each group
SELECT worker, job, objective, status
FROM vassign_solve('trips', cost_columns => '{hours}', worker_capacity => '0..', totals_by => '{driver}');
SELECT objective, totals
FROM vassign_summary('trips', cost_columns => '{hours}', worker_capacity => '0..', totals_by => '{driver}',
                     maximize => true);
SELECT goal, objective
FROM unnest('{minmax, sum, absolute}'::text[]) AS goal,
     vassign_summary('two', worker_capacity => '0..', totals_by => '{driver}', goal => goal);
SELECT objective FROM vassign_summary('two', worker_capacity => '0..', totals_by => '{driver}',
                                      weights => '{2, 1}', offsets => '{0, 10}', budgets => '{19, NULL}');
SELECT (vassign_agg(driver, route, ARRAY[hours], '{"worker_capacity": "0..", "totals_by": "worker"}')).objective
FROM trips;

-- a NULL is in no group
SELECT worker, job, objective
FROM vassign_solve('trips', cost_columns => '{hours}', worker_capacity => '0..2', totals_by => '{depot}');

SELECT vassign_solve('two', totals_by => '{drivr}');
SELECT vassign_solve('two', totals_by => '{NULL}');
SELECT vassign_solve('two', totals_by => '{driver}', goal => 'regret');
SELECT vassign_solve('two', totals_by => '{driver}', unassigned_cost => '{1, 1}');
SELECT vassign_solve('SELECT *, point(1, 1) AS place FROM two', cost_columns => '{hours}', totals_by => '{place}');
SELECT vassign_agg(1, 1, '{1}', '{"totals_by": "driver"}');

-- errors that cancel
CREATE TEMP TABLE errors AS
SELECT part, slot, (part * 7919 + slot * slot * 104729 + part * slot * 1299709) % 2001 - 1000 AS coma,
       (part * part * 15485863 + slot * 7907 + part * slot * 32452843::bigint) % 2001 - 1000 AS tilt
FROM generate_series(1, 7) AS part, generate_series(1, 7) AS slot;

WITH RECURSIVE ways (n, used, coma, tilt) AS (
    SELECT 0, 0, 0::bigint, 0::bigint
    UNION ALL
    SELECT part, used | (1 << slot), ways.coma + e.coma, ways.tilt + e.tilt
    FROM ways JOIN errors AS e ON part = n + 1 AND used & (1 << slot) = 0)
SELECT min(greatest(abs(coma), abs(tilt))) AS by_enumeration,
       min(greatest(abs(2 * coma - 500), abs(tilt + 300))) AS aimed
FROM ways WHERE n = 7;
SELECT status, objective FROM vassign_summary('errors', goal => 'absolute');
SELECT status, objective FROM vassign_summary('SELECT *, -coma AS a, -tilt AS b FROM errors');
SELECT status, objective
FROM vassign_summary('errors', goal => 'absolute', weights => '{2, 1}', offsets => '{-500, 300}');

-- An odd number of odd errors cannot cancel.  No search of this size could show it.
SELECT status, objective, bound FROM vassign_summary(
    'SELECT i, j, 2 * ((i * i * 7919 + j * j * 104729 + i * j * 1709) % 1001) - 1001 AS error
     FROM generate_series(1, 41) AS i, generate_series(1, 41) AS j', goal => 'absolute', time_limit => NULL);
-- Nor can two whose sum is odd, or those that are all 3 above a multiple of 17.
SELECT status, objective FROM vassign_summary(
    'SELECT i, j, e, 2 * f + 1 - e FROM generate_series(1, 41) AS i, generate_series(1, 41) AS j,
     LATERAL (SELECT (i * i * 7919 + j * j * 104729 + i * j * 1709) % 201 - 100 AS e,
                     (i * i * j * 613 + j * j * 31 + i) % 101 - 50 AS f) AS s', goal => 'absolute', time_limit => NULL);
SELECT status, objective FROM vassign_summary(
    'SELECT i, j, 17 * ((i * i * 7919 + j * j * 104729 + i * j * 1709) % 201 - 100) + 3
     FROM generate_series(1, 41) AS i, generate_series(1, 41) AS j', goal => 'absolute', time_limit => NULL);
SELECT bound FROM vassign_summary('SELECT part, slot, coma / 3.7::float8, tilt / 9.1::float8 FROM errors',
                                  goal => 'absolute', method => 'parametric');
SELECT vassign_solve('errors', goal => 'absolute', maximize => true);

-- good_enough ends the search, without a NOTICE and without a claim
SELECT status, objective <= 0.5 AS is_enough, bound FROM vassign_summary(
    'SELECT i, j, sin(i * i + 7 * j * i), cos(j * j * i), sin(i * 3.3 * j + j)
     FROM generate_series(1, 30) AS i, generate_series(1, 30) AS j',
    goal => 'absolute', good_enough => 0.5, time_limit => NULL);
SELECT status, objective FROM vassign_summary('errors', goal => 'absolute', good_enough => -1);
SELECT vassign_solve('errors', good_enough => 'NaN');
