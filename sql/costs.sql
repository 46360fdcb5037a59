-- The cost types, and odd costs.
SET lc_monetary = 'C';
CREATE DOMAIN pg_temp.amount AS numeric(9, 2);
CREATE DOMAIN pg_temp.amounts AS pg_temp.amount[];

SELECT columns, costs FROM unnest(ARRAY[
    '(-32768)::smallint, 2147483647, 9007199254740992',
    '0.1::real, 0.1::float8, 0.1, 16777216::real, 1e30::real',
    $$'-12.34'::money, 5.678::pg_temp.amount$$,
    $$interval '1 day 0.25 s', interval '1 year 1 month', interval '-1 us'$$,
    $$'{1,2}'::smallint[], 3, '{4.5,6e20}'::numeric[], '{0.7}'::real[]$$,
    $$'{1.5,2}'::pg_temp.amounts, '{1 min,1 h}'::interval[], '{2.5}'::money[]$$,
    $$'[-1:0]={1,2}'::int[], '{{3,4},{5,6}}'::bigint[]$$
]) AS columns, vassign_solve('SELECT 1, 1, ' || columns);

-- numeric and real become the double that a cast through text gives
CREATE TEMP TABLE samples AS
SELECT i AS worker, i AS job, n, n::real AS r
FROM generate_series(1, 6000) i, hashint8extended(i, 1) AS h,
     LATERAL (SELECT (CASE i % 3 WHEN 0 THEN h % (10 ^ (i % 17))::bigint
                                 WHEN 1 THEN h::numeric * h / 1e19 ELSE h / 7e15 END
                      || 'e' || i / 3 % 36 - 24)::numeric AS n) AS v;
INSERT INTO samples
SELECT -i, -i, n, 1 FROM unnest(ARRAY[
    9007199254740993, 9007199254740993.00000001, 1e300, -1e-300, 5e-324, 1e-70, 0.000,
    9007199254740993 + 1e-2000, 1 + 1e-16000]) WITH ORDINALITY AS v (n, i);
SELECT count(*), count(*) FILTER (WHERE costs <> ARRAY[n::float8, r::text::float8]) AS wrong
FROM samples s JOIN vassign_solve('samples') v ON v.worker::int = s.worker;

-- so decimals add up exactly in any type
SELECT totals FROM vassign_summary(
    'SELECT i AS worker, i AS job, 0.1::real, 0.1, 0.1::money FROM generate_series(1, 3) i');

-- NULL and one infinity forbid a row, whose keys still count
SELECT cost, n_jobs, n_pairs, totals FROM unnest(ARRAY[
    'NULL', '{1,NULL}', '{Infinity,1}']) AS cost, vassign_summary(format(
    $$VALUES (1, 'a', %L::numeric[]), (1, 'b', '{7,8}')$$, nullif(cost, 'NULL')));
SELECT n_pairs, totals FROM vassign_summary(
    $$VALUES (1, 'a', '-Infinity'::real), (1, 'b', -5)$$, maximize => true);
SELECT status, n_workers, n_pairs FROM vassign_summary('SELECT 1, 1, NULL::int[]');
SELECT status, totals FROM vassign_summary('SELECT 1, 1, NULL::int[]', unassigned_cost => '{3, 4}');

-- costs that are errors, even in a forbidden row
SELECT vassign_solve($$SELECT 'ann', 'weld', NULL::int AS a, '{1,NaN}'::real[] AS b$$);
SELECT vassign_solve($$SELECT 'ann', 'weld', '-Infinity'::numeric AS a$$);
SELECT vassign_solve($$SELECT 'ann', 'weld', 'Infinity'::float8 AS a$$, maximize => true);
SELECT vassign_solve($$SELECT 'ann', 'weld', 2e308 AS a$$);
SELECT vassign_solve($$SELECT 'ann', 'weld', 1e-400 AS a$$);
SELECT vassign_solve($$VALUES ('ann', 'weld', ARRAY[1, 2]), ('bo', 'weld', ARRAY[1])$$);
SELECT vassign_solve($$SELECT 'ann', 'weld', '{}'::int[] AS a$$);

-- results out of range
SELECT vassign_solve('SELECT i AS worker, i AS job, 1 AS a, 1e308 AS b FROM generate_series(1, 2) i');
SELECT vassign_solve('SELECT 1, 1, 1e300', weights => '{1e300}');

-- at most 256 costs
SELECT cardinality(costs) FROM vassign_solve('SELECT 1, 1, 1, array_fill(1, ARRAY[255])');
SELECT vassign_solve('SELECT 1, 1, 1, array_fill(1, ARRAY[256])');
SELECT vassign_solve('SELECT 1, 1' || repeat(', 1', 257));

-- an array that is compressed
CREATE TEMP TABLE packed AS SELECT 1 AS worker, 1 AS job, array_fill(2.5::float8, '{256}') AS costs;
SELECT objective, pg_column_size(costs) < 2000 AS compressed FROM vassign_summary('packed'), packed;
