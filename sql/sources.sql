-- What a source can be, and how it is read.
CREATE SCHEMA sources;
SET search_path = sources, public;

CREATE TABLE costs (worker text, job text, euros int, hours int);
INSERT INTO costs VALUES
    ('ann', 'sand', 1, 9), ('ann', 'weld', 5, 4), ('bo', 'sand', 4, 6), ('bo', 'weld', 2, 7);

SELECT * FROM vassign_solve('costs');
SELECT status, objective, bound, gap, totals, n_assigned, n_workers, n_jobs, n_pairs,
       worker_column, job_column, cost_columns, read_ms >= 0 AND solve_ms >= 0 AS timed
FROM vassign_summary('costs');

-- names, as regclass reads them, and queries, with or without blanks
CREATE VIEW a_view AS TABLE costs;
CREATE MATERIALIZED VIEW "Mat (view)" AS TABLE costs;
CREATE TEMP TABLE a_temp AS TABLE costs;
CREATE TABLE parts (LIKE costs) PARTITION BY LIST (job);
CREATE TABLE part1 PARTITION OF parts FOR VALUES IN ('sand');
CREATE TABLE part2 PARTITION OF parts DEFAULT;
INSERT INTO parts TABLE costs;
SELECT source, totals FROM unnest(ARRAY[
    ' Sources . COSTS ', 'a_view', '"Mat (view)"', 'a_temp', 'parts', 'TABLE costs;',
    'SELECT*FROM"costs"', 'VALUES(1,1,9.0,10.0)', 'WITH c AS (TABLE costs) TABLE c',
    'TABLE part1 UNION TABLE part2 -- both']) AS source, vassign_summary(source);
SELECT totals FROM vassign_summary('costs'::regclass::oid::text);

-- no such relation
SELECT vassign_solve('missing');
SELECT vassign_solve('4000000000');
CREATE TABLE "Costs 2" AS TABLE costs;
SELECT vassign_solve('Costs 2');
CREATE INDEX an_index ON costs (job);
SELECT vassign_solve('an_index');
SELECT vassign_solve(NULL);

-- an error points into the source
SELECT vassign_solve('SELECT worker, job, miles FROM costs');

-- nothing but one read-only query is run
CREATE VIEW locking AS TABLE costs FOR UPDATE;
SELECT vassign_solve('');
SELECT vassign_solve('TABLE costs; DROP TABLE costs');
SELECT vassign_solve('DELETE FROM costs RETURNING *');
SELECT vassign_solve('WITH gone AS (DELETE FROM costs RETURNING *) TABLE gone');
SELECT vassign_solve('SELECT * INTO copy FROM costs');
SELECT vassign_solve('EXPLAIN TABLE costs');
SELECT vassign_solve('locking');
SELECT count(*) FROM costs;

-- a source is read once
CREATE SEQUENCE reads;
SELECT count(*) FROM vassign_rows(NULL::costs, $$SELECT * FROM costs WHERE nextval('reads') > 0$$);
SELECT currval('reads');

-- under the calling statement's snapshot
BEGIN;
UPDATE costs SET hours = hours + 100;
WITH gone AS (DELETE FROM costs RETURNING 1)
SELECT n AS deleted, totals
FROM (SELECT count(*)::int AS n FROM gone) AS g, vassign_summary('costs' || repeat(' ', n));
ROLLBACK;

-- columns of a relation that are not used are not computed
CREATE VIEW risky AS SELECT *, (1 / (euros - 1))::text AS note FROM costs;
SELECT totals FROM vassign_summary('risky', cost_columns => '{hours, euros}');

-- a source may itself solve
SELECT * FROM vassign_solve($$SELECT worker, job, costs FROM vassign_solve('costs')$$);

-- privileges, on the table or on the columns used, and row-level security
CREATE ROLE regress_vassign_clerk;
GRANT USAGE ON SCHEMA sources TO regress_vassign_clerk;
SET ROLE regress_vassign_clerk;
SELECT vassign_solve('costs');
SELECT vassign_solve('TABLE costs');
SELECT vassign_solve('VALUES (1, 1, 1)', job_capacity => 'costs');
RESET ROLE;
GRANT SELECT (worker, job, hours) ON costs TO regress_vassign_clerk;
SET ROLE regress_vassign_clerk;
SELECT vassign_solve('costs');
SELECT totals FROM vassign_summary('costs', cost_columns => '{hours}');
RESET ROLE;
ALTER TABLE costs ENABLE ROW LEVEL SECURITY;
CREATE POLICY only_bo ON costs USING (worker = 'bo');
SET ROLE regress_vassign_clerk;
SELECT * FROM vassign_solve('costs', cost_columns => '{hours}');
RESET ROLE;

-- an empty source
TRUNCATE costs;
SELECT (SELECT count(*) FROM vassign_solve('costs', goal => 'relative_regret')) AS solve,
       (SELECT count(*) FROM vassign_rows(NULL::costs)) AS rows,
       (SELECT count(*) FROM vassign_curve('costs')) AS curve,
       (SELECT count(*) FROM vassign_pareto('costs')) AS pareto,
       vassign_plot('costs') LIKE '<svg%' AS plot;
SELECT status, objective, totals FROM vassign_summary('costs', goal => 'relative_regret');
SELECT status, totals
FROM vassign_summary('SELECT worker, job, ARRAY[euros] FROM costs', weights => '{1, 2, 3}');

SET client_min_messages = warning;
DROP SCHEMA sources CASCADE;
DROP ROLE regress_vassign_clerk;
