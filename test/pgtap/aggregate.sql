-- vassign_agg.  random.sql compares it with brute force under every option.
\ir include/begin.sql

CREATE VIEW lots AS
SELECT 1 AS lot, * FROM costs
UNION ALL SELECT 2, * FROM blocked
UNION ALL SELECT 3, 'dee', 'weld', 4, 7;

CREATE FUNCTION with_options(options jsonb) RETURNS text
RETURN (SELECT concat_ws(' ', (r).status, (r).objective, (r).totals)
        FROM (SELECT vassign_agg(worker, job, ARRAY[euros, hours], options) AS r FROM costs) s);

SELECT is(vassign_agg(worker, job, ARRAY[euros, hours]),
          ('optimal', 13, 13, '{13,12}', '{ann,bo,cy}', '{sand,paint,weld}')::vassign_result,
          'the answer of vassign_solve')
FROM costs;
SELECT is(vassign_agg(worker, job, ARRAY[euros])::text, NULL, 'NULL over no rows')
FROM costs WHERE false;
SELECT is((vassign_agg(w, j, ARRAY[1])).workers, '{9,10}', 'keys sort as their type does')
FROM (VALUES (10, date '2030-01-01'), (9, date '2030-01-02')) AS v (w, j);
SELECT is((vassign_agg('me', job, ARRAY[euros + hours])).workers, '{me}', 'a literal as a key')
FROM costs;
SELECT is((vassign_agg((worker, 1), upper(job), ARRAY[hours])).jobs, '{SAND,WELD,PAINT}',
          'expressions as keys')
FROM costs;
SELECT is((vassign_agg(1, j, c)).jobs, '{3}', 'NULL and infinite costs forbid a pair')
FROM (VALUES (1, NULL), (2, '{0,NULL}'), (3, '{8,9}'::float8[]), (4, '{0,Infinity}')) AS v (j, c);

CREATE VIEW by_lot AS
SELECT lot, vassign_agg(worker, job, ARRAY[euros, hours]) AS r FROM lots GROUP BY lot;
PREPARE actual AS SELECT lot, (r).status, (r).objective, (r).jobs FROM by_lot;
PREPARE expected AS
VALUES (1, 'optimal', 13::float8, '{sand,paint,weld}'::text[]), (2, 'infeasible', NULL, NULL),
       (3, 'optimal', 7, '{weld}');

SET enable_sort = off;
SELECT bag_eq('actual', 'expected', 'hashed groups; one without an answer stops no other');
RESET enable_sort;
SET enable_hashagg = off;
DISCARD PLANS;
SELECT bag_eq('actual', 'expected', 'sorted groups');
RESET enable_hashagg;

SELECT bag_eq(
    $$SELECT worker, (vassign_agg(worker, job, ARRAY[euros, hours])).objective
      FROM costs GROUP BY ROLLUP (worker)$$,
    $$VALUES ('ann', 5::float8), ('bo', 6), ('cy', 3), (NULL, 13)$$, 'grouping sets');
SELECT is((vassign_agg(worker, job, ARRAY[euros, hours]) FILTER (WHERE worker <> 'cy')).totals,
          '{7,10}', 'FILTER')
FROM costs;
SELECT is((vassign_agg(DISTINCT worker, job, ARRAY[euros, hours]::float8[],
                       '{"worker_capacity": 9, "job_capacity": 9}'::jsonb)).status,
          'infeasible', 'DISTINCT: without their twins, the rows are too few')
FROM costs, generate_series(1, 3);
SELECT is((vassign_agg(worker, job, ARRAY[euros, hours] ORDER BY hours DESC)).totals, '{13,12}',
          'ORDER BY')
FROM costs;

PREPARE scaled (float8) AS
WITH c AS (TABLE costs) SELECT (vassign_agg(worker, job, ARRAY[$1 * euros, hours])).totals FROM c;
SELECT results_eq('EXECUTE scaled (2)', $$VALUES ('{16,14}'::float8[])$$,
                  'a CTE and a bind parameter');

-- A window's result must be that of a plain call on the rows of its frame.
CREATE TABLE numbered AS
SELECT row_number() OVER (ORDER BY md5(worker || job)) AS n, * FROM costs;
SELECT results_eq(
    format('SELECT vassign_agg(worker, job, ARRAY[euros, hours]) OVER (%s)
            FROM numbered ORDER BY n', frame),
    format('SELECT (SELECT vassign_agg(worker, job, ARRAY[euros, hours]) FROM numbered WHERE %s)
            FROM numbered AS this ORDER BY n', condition),
    format('OVER (%s)', frame))
FROM (VALUES
    ('', 'true'),
    ('PARTITION BY worker', 'worker = this.worker'),
    ('ORDER BY n', 'n <= this.n'),
    ('ORDER BY n ROWS BETWEEN 4 PRECEDING AND 1 PRECEDING', 'n BETWEEN this.n - 4 AND this.n - 1')
) AS frames (frame, condition);

SELECT is(with_options(options::jsonb), expected, 'options ' || coalesce(options, 'NULL'))
FROM (VALUES
    (NULL, 'optimal 13 {13,12}'),
    ('{}', 'optimal 13 {13,12}'),
    ('{"maximize": true}', 'optimal 15 {16,15}'),
    ('{"goal": "regret", "weights": [1, 3]}', 'optimal 9 {13,12}'),
    ('{"weights": [1, 0], "budgets": [null, 14]}', 'optimal 8 {8,14}'),
    ('{"budgets": [12, 13]}', 'infeasible'),
    ('{"worker_capacity": 3, "job_capacity": 3}', 'optimal 41 {37,41}'),
    ('{"method": "parametric"}', 'feasible 14 {8,14}'),
    ('{"time_limit": "2 min", "max_gap": 0}', 'optimal 13 {13,12}'),
    ('{"time_limit": null}', 'optimal 13 {13,12}')
) AS cases (options, expected);

SELECT fails(format('SELECT with_options(%L)', options), '22023', pattern, 'options ' || options)
FROM (VALUES
    ('[]', 'object'),
    ('{"maximise": true}', 'maximise'),
    ('{"cost_columns": ["euros"]}', 'cost_columns'),
    ('{"job_capacity": "costs"}', 'job_capacity'),
    ('{"job_capacity": 1.5}', 'job_capacity'),
    ('{"maximize": 3}', 'maximize'),
    ('{"weights": [1]}', 'weights'),
    ('{"weights": [1, "heavy"]}', 'weights'),
    ('{"goal": "cheapest"}', 'goal')
) AS cases (options, pattern);

SELECT bag_eq(
    $$SELECT lot, (vassign_agg(worker, job, ARRAY[euros, hours],
                               jsonb_build_object('allow_partial', lot = 2))).objective
      FROM lots GROUP BY lot$$,
    'VALUES (1, 13::float8), (2, 9), (3, 7)', 'each group has options of its own');

SELECT fails(format('SELECT vassign_agg(%s) FROM costs', arguments), code, pattern, arguments)
FROM (VALUES
    ($$nullif(worker, 'bo'), job, ARRAY[euros]$$, '22004', 'worker'),
    ($$worker, job, '{NaN}'$$, '22023', 'NaN'),
    ('worker, job, array_fill(1, ARRAY[euros])', '22023', 'length|element'),
    ('worker, job, array_fill(1, ARRAY[257])', '54000', '256'),
    ('point(1, 2), job, ARRAY[euros]', '42804', 'point'),
    ($$worker, job, ARRAY[euros], jsonb_build_object('max_gap', hours)$$, '22023', 'same')
) AS cases (arguments, code, pattern);

\ir include/end.sql
