-- Limits and capacities as people save and type them.
\pset format unaligned
\pset tuples_only on
CREATE TABLE offers AS
SELECT worker, job, cost FROM (VALUES ('ann', 1), ('bob', 2)) w(worker, cost), generate_series(1, 6) job;
CREATE FUNCTION pg_temp.under(text) RETURNS float8 LANGUAGE sql AS
$$ SELECT objective FROM vassign_summary('offers', worker_capacity => '0..', limits => ARRAY[$1]) $$;
CREATE FUNCTION pg_temp.within(text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    hint text;
BEGIN
    RETURN objective FROM vassign_summary('offers', worker_capacity => $1);
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN SQLSTATE || ' ' || left(hint, 28);
END $$;

-- a limit's key that is nearly there, wherever it stands
SELECT pg_temp.under($$SELECT 'Ann' AS worker, 2 AS at_most UNION ALL SELECT 'bob', 6$$);
SELECT pg_temp.under($$SELECT 'cy' AS worker, 2 AS at_most UNION ALL VALUES ('bob', 6), ('ann ', 2)$$);
SELECT pg_temp.under($$SELECT ' ann' AS worker, 1 AS job, 0 AS at_most UNION ALL SELECT 'ann', 2, 0$$);
-- one that is misspelt leaves another without a row
SELECT pg_temp.under($$SELECT 'anne' AS worker, 2 AS at_most UNION ALL SELECT 'bob', 6$$);
-- a list of more keys, or of fewer, is no slip
SELECT pg_temp.under($$SELECT unnest('{ann, bob, cy}'::text[]) AS worker, 4 AS at_most$$);
SELECT pg_temp.under($$SELECT 'ann' AS worker, 4 AS at_most$$);
SELECT * FROM vassign_solve('offers', worker_capacity => $$VALUES ('Ann', 3), ('bob', 3)$$);

-- a capacity's columns whose names say the opposite of their places
SELECT pg_temp.within(format('SELECT DISTINCT worker, 2 AS %I FROM offers', name))
FROM unnest('{minimum, least, at_least, MinJobs, Jobs (min.), id, minutes, admin, places}'::text[]) name;
SELECT pg_temp.within('SELECT DISTINCT worker, 2 AS max_jobs, NULL AS min_jobs FROM offers');
SELECT pg_temp.within('SELECT DISTINCT worker, 2 AS min_jobs, 4 AS max_jobs FROM offers');

-- ranges in other words, and names that only look like them
CREATE TABLE max5 AS SELECT DISTINCT worker, 5 AS places FROM offers;
SELECT given, pg_temp.within(given)
FROM unnest(ARRAY['2 to 5', '2to5', 'between 2 and 5', 'at least 2', '2 or more', '>= 2', '2~5',
                  'Up to 5', 'max5', 'from2']) given;

-- too many units, however they are given
\set VERBOSITY sqlstate
SELECT * FROM vassign_transport('offers', worker_capacity => '2000000000000000', job_capacity => '5');
SELECT * FROM vassign_transport('offers', worker_capacity => '1e19', job_capacity => '5');
SELECT * FROM vassign_transport('offers', worker_capacity => '0..1e19', job_capacity => '5');
SELECT * FROM vassign_transport('offers', worker_capacity => 'SELECT DISTINCT worker, 1e19 FROM offers');
\set VERBOSITY default

-- groups of ranges that overlap, and of ranges that only meet
CREATE TABLE trips AS
SELECT worker, job, cost, int4range(job, job + 2) AS during, int4range(job, job + 1) AS slot,
       int4multirange(int4range(job, job + 1), int4range(20 - job, 21 - job)) AS both_ways,
       int4multirange(int4range(job, job + 1), int4range(job + 5, job + 6)) AS twice
FROM offers;
SELECT objective FROM vassign_summary('trips', cost_columns => '{cost}', worker_capacity => '0..',
    limits => ARRAY['SELECT worker, during, 1 AS at_most FROM trips', 'SELECT during, 2 AS at_most FROM trips']);
SELECT objective FROM vassign_summary('trips', cost_columns => '{cost}', worker_capacity => '0..',
    totals_by => '{slot, both_ways, twice}');

DROP TABLE offers, max5, trips;
