-- Which columns become keys and costs, and what is said about it.
CREATE TEMP TABLE sites (site int PRIMARY KEY, size int);
INSERT INTO sites VALUES (1, 5), (2, 6);
CREATE TEMP VIEW grid AS SELECT a, b, a * b AS c FROM generate_series(1, 2) a, generate_series(1, 2) b;

CREATE FUNCTION pg_temp.picked(source text, worker text = NULL, job text = NULL, costs text[] = NULL)
RETURNS text LANGUAGE sql AS $$
    SELECT concat_ws(' ', worker_column, job_column, cost_columns)
    FROM vassign_summary(source, worker, job, costs) $$;
\set SHOW_CONTEXT never
\pset format unaligned
\pset tuples_only on

-- plainly key, key, costs: silent
SELECT pg_temp.picked('grid');
SELECT pg_temp.picked('SELECT a AS job, b AS worker, c FROM grid');
SELECT pg_temp.picked('SELECT a AS id, b AS id, c FROM grid');

-- keys by name
SELECT pg_temp.picked('SELECT c, a AS "JOB", b AS "Worker_ID" FROM grid');
SELECT pg_temp.picked('SELECT a AS job_id, b AS machine_id, c FROM grid');

-- surrogate keys, references and other types are no costs
CREATE TEMP TABLE wide (
    n serial, id int, a int, serial_no int GENERATED ALWAYS AS IDENTITY, code int PRIMARY KEY,
    b int, site int REFERENCES sites, batch_id int, note text, c int, d interval);
INSERT INTO wide (code, a, b, c, d) SELECT 10 * a + b, a, b, c, '1 s' FROM grid;
SELECT pg_temp.picked('wide');

-- nor are they in a query, but a join's primary keys are its keys
SELECT pg_temp.picked('SELECT code, a, b, site, c FROM (TABLE wide) AS w WHERE c > 0');
SELECT pg_temp.picked('SELECT x.site, y.site, x.size * y.size AS c FROM sites x, sites y');

-- naming the columns silences it, and overrides every rule
SELECT pg_temp.picked('wide', 'A', 'b', '{d, CODE}');
SELECT pg_temp.picked('wide', costs => '{c}');
SELECT pg_temp.picked('grid', 'b', 'a');
SELECT pg_temp.picked('grid', job => 'a');

-- names that do not match one column
\set cased 'SELECT a, b, c AS "Cost", c AS cost, 1 AS x, 2 AS x FROM grid'
SELECT pg_temp.picked(:'cased', costs => '{Cost}');
SELECT pg_temp.picked(:'cased', costs => '{COST}');
SELECT pg_temp.picked(:'cased', costs => '{x}');
SELECT pg_temp.picked('grid', 'person');
SELECT pg_temp.picked('grid', 'a', 'A');

-- columns that are missing, or of a wrong type
SELECT pg_temp.picked('SELECT FROM grid');
SELECT pg_temp.picked('SELECT a, b FROM grid');
SELECT pg_temp.picked('SELECT a AS id, b, c FROM grid');
SELECT pg_temp.picked('SELECT a, b, c::text FROM grid');
SELECT pg_temp.picked('wide', 'a', 'b', '{note}');
SELECT pg_temp.picked('SELECT a, b, true AS ok FROM grid', costs => '{ok}');
SELECT pg_temp.picked('SELECT to_json(a), b, c FROM grid');

-- detected keys that repeat a pair
\set lots 'SELECT 7 AS lot, * FROM grid'
SELECT pg_temp.picked(:'lots');
SELECT pg_temp.picked(:'lots', 'lot', 'a');

-- a matrix
CREATE TEMP TABLE sheet ("Person" text, weld int, paint int, sand int);
INSERT INTO sheet VALUES ('ann', 4, 9, 1), ('bo', 3, 5, 8), ('cy', 7, 6, 2);
SELECT pg_temp.picked('sheet');
SELECT pg_temp.picked('sheet', job => 'weld');
SELECT n_assigned FROM vassign_summary('sheet', job_capacity => 'SELECT generate_series(1, 9), 1');

-- the hint's query works
SELECT totals FROM vassign_summary($$
    SELECT m."Person" AS worker, cell.key AS job, cell.value::numeric AS cost
    FROM pg_temp.sheet AS m, jsonb_each_text(to_jsonb(m) - 'Person') AS cell $$);

-- one whose labels are its primary key, and one with an empty first cell
ALTER TABLE sheet ADD PRIMARY KEY ("Person");
SELECT pg_temp.picked('sheet');
SELECT pg_temp.picked($$VALUES ('ann', 4, 9), ('bo', NULL, 5)$$);
