\set VERBOSITY default
\pset footer off
CREATE TABLE rides (driver text, ride int, van text, euros int, busy int4range);
INSERT INTO rides VALUES
    ('ann', 1, 'red', 4, '[8,11)'), ('ann', 1, 'blue', 6, '[8,11)'), ('ann', 2, 'red', 3, '[10,12)'), ('ann', 3, 'red', 5, '[12,)'),
    ('bo', 1, 'red', 9, '[8,11)'), ('bo', 2, 'red', 7, '[10,12)');
ANALYZE rides;
\set columns 'worker_column => ''driver'', job_column => ''ride'', cost_columns => ''{euros}'''
\set costs :columns ', worker_capacity => ''0..2'''
\set apart '$$SELECT ''apart'' AS rule, true AS each_driver, true AS each_busy, 1 AS at_most$$'

-- Parameters are values, in every source.
SELECT worker, job FROM vassign_solve('SELECT driver, ride, euros FROM rides WHERE van <> $2 AND ride < $1',
    worker_capacity => 'SELECT DISTINCT driver, 0, $3 FROM rides', limits => ARRAY['SELECT $4 AS driver, $3 AS at_least'],
    start => 'SELECT $4, 1, $3 AS quantity', params => ARRAY['3', $$'; DROP TABLE rides; --$$, '1', 'bo']);
SELECT t FROM vassign_curve('SELECT 1 AS worker, 1 AS job, $1::int AS a, 2 AS b', params => '{5}');
SELECT totals FROM vassign_pareto('SELECT 1 AS worker, 1 AS job, $1::int AS a', params => '{5}');
SELECT * FROM vassign_solve('SELECT * FROM rides WHERE ride = $1');
SELECT * FROM vassign_solve('SELECT * FROM rides WHERE ride = $1', params => '{x}');

SELECT * FROM vassign_plan(NULL::rides, :costs, limits => ARRAY[:apart]);
SELECT * FROM vassign_plan(NULL::rides, 'SELECT * FROM rides WHERE false', :costs);
SELECT * FROM vassign_plan(NULL::rides, :costs, limits => ARRAY[:apart], budgets => '{15}');
SELECT status, reason FROM vassign_plan(NULL::rides, :columns, worker_capacity => '3..');
SELECT * FROM vassign_solve('rides', :costs, allow_partial => true, budgets => '{5}');
SELECT (chosen).ride, quantity, totals FROM vassign_plan(NULL::rides, :columns,
    worker_capacity => '0..', job_capacity => '10', quantities => true);
SELECT objective FROM vassign_summary('rides', :columns, worker_capacity => '0..', job_capacity => '10', quantities => true);

SELECT * FROM vassign_explain('rides', :costs);
SELECT * FROM vassign_explain('rides', :costs, budgets => '{40}', limits => ARRAY[:apart,
    $$SELECT driver, rent AS open_cost FROM (VALUES ('ann', 2), ('bo', NULL), ('cy', 1)) AS r (driver, rent)$$,
    'SELECT 10 AS busy_has, 1 AS at_most, 0.5 AS over_cost', $$SELECT 'green' AS van, 1 AS at_least, true AS or_none$$]);
SELECT * FROM vassign_explain('rides', :costs, limits => ARRAY[:apart, $$SELECT 'bo' AS driver, 0 AS at_most$$]);
SELECT * FROM vassign_explain('rides', :costs, limits => ARRAY[$$SELECT 'green' AS van, 1 AS at_least$$]);
SELECT * FROM vassign_explain('rides', :columns, worker_capacity => $$VALUES ('ann', 0, 2), ('bo', 0, 2), ('cy', 1, 2)$$);
SELECT * FROM vassign_explain('rides', $$VALUES ('ann', 2), ('ann', 2), ('ann', 1), ('bo', 3), ('cy', 1), (NULL, 3)$$, :costs, limits => ARRAY[:apart])
WHERE state = 'broken';
SELECT count(*) FROM vassign_explain('rides', 'SELECT * FROM rides WHERE false', :costs) WHERE state = 'broken';

-- Other columns pick among the rows of a pair, and then the cheapest is meant.
SELECT plan, value
FROM unnest(ARRAY[$$SELECT 'ann', '1'$$, $$SELECT 1 AS ride, 'ann' AS driver, 'blue' AS van$$, $$SELECT 'ann', 1, 'green' AS van$$,
                  $$SELECT 'ann', 1, 2 AS quantity$$]) plan,
     vassign_explain('rides', plan, :costs, budgets => '{99}')
WHERE rule = 'budgets';

SELECT objective FROM vassign_summary('rides', :costs, limits => ARRAY[:apart], start => $$VALUES ('ann', 1), ('ann', 2), ('ann', 7)$$);
SELECT objective FROM vassign_summary('rides', :costs, start => 'SELECT driver, ride FROM rides WHERE false');
SELECT * FROM vassign_solve('rides', :costs, start => 'SELECT 1');
SELECT * FROM vassign_solve('rides', :costs, start => $$SELECT 'ann' AS a, current_date AS b$$);
SELECT * FROM vassign_solve('rides', :costs, start => $$SELECT 'ann' AS a, 'one' AS b$$);
SELECT * FROM vassign_solve('rides', :costs, start => $$SELECT 'ann', 1, -1 AS quantity$$);
SELECT * FROM vassign_solve('rides', :costs, start => $$SELECT 'ann', 1, true AS quantity$$);

CREATE FUNCTION estimate(call text, OUT rows int) LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT JSON) SELECT * FROM ' || call INTO plan;
    rows = plan #>> '{0,Plan,Plan Rows}';
END $$;
SELECT call, estimate(call) FROM unnest(ARRAY[$$vassign_summary('rides')$$, $$vassign_ranked('rides', n => 7)$$, $$vassign_solve('public.Rides')$$,
    $$vassign_plan(NULL::rides)$$, $$vassign_kits(NULL::rides)$$, $$vassign_solve('SELECT "')$$, $$vassign_solve(NULL)$$]) call;

DROP FUNCTION estimate;
DROP TABLE rides;
