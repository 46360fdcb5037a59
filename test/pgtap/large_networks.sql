-- Networks that are large enough for cost scaling.  Each is also written as a plain
-- assignment, which the Hungarian method solves.
\ir include/begin.sql

SET jit = off;
SELECT FROM setseed(0.5) \gset

CREATE TABLE pairs AS
SELECT worker, job, floor(random() * 1000) AS whole, random() - 0.5 AS fraction,
       CASE WHEN random() < 0.2 THEN 1e40 ELSE floor(random() * 4) END AS avoided
FROM (SELECT DISTINCT worker, CASE WHEN k = 0 THEN worker ELSE ceil(random() * 800)::int END AS job
      FROM generate_series(1, 800) AS worker, generate_series(0, 14) AS k
      ORDER BY 1, 2) AS drawn;
CREATE TABLE kinds (cost text);
INSERT INTO kinds VALUES ('whole'), ('fraction'), ('avoided');

CREATE FUNCTION agree(a float8, b float8, what text) RETURNS text
RETURN ok(abs(a - b) < 1e-7, what);

-- The 100 workers and the 100 jobs that stay out go to dummies.
SELECT agree(
    (SELECT objective FROM vassign_summary(
        format('SELECT worker, job, %I FROM pairs', cost),
        worker_capacity => '0..1', job_capacity => '0..1',
        limits => ARRAY['SELECT 700 AS at_least, 700 AS at_most'])),
    (SELECT objective FROM vassign_summary(
        format('SELECT worker, job, %I FROM pairs
                UNION ALL SELECT key, 0, 0 FROM generate_series(1, 800) AS key
                UNION ALL SELECT 0, key, 0 FROM generate_series(1, 800) AS key', cost),
        worker_capacity => 'SELECT key, 1 + 99 * (key = 0)::int FROM generate_series(0, 800) AS key',
        job_capacity => 'SELECT key, 1 + 99 * (key = 0)::int FROM generate_series(0, 800) AS key')),
    'exactly 700 pairs: ' || cost)
FROM kinds;

-- Each worker has three places, and a dummy job fills those that stay empty.
SELECT agree(
    (SELECT objective FROM vassign_summary(
        format('SELECT worker, job, %I FROM pairs', cost), worker_capacity => '1..3',
        job_capacity => '2')),
    (SELECT objective FROM vassign_summary(
        format('SELECT worker, job, %I FROM pairs
                UNION ALL SELECT key, dummy, 0
                FROM generate_series(1, 800) AS key, (VALUES (0), (0)) AS twice (dummy)', cost),
        worker_capacity => '3',
        job_capacity => 'SELECT key, 2 + 798 * (key = 0)::int FROM generate_series(0, 800) AS key')),
    'a range: ' || cost)
FROM kinds;

-- The best flow for equal quantities is a multiple of the best assignment.
SELECT agree(
    (SELECT min(objective) / 1e9 FROM vassign_transport(
        source, worker_capacity => '1000000000', job_capacity => '1000000000')),
    (SELECT objective FROM vassign_summary(source)),
    'quantities: ' || cost)
FROM kinds, format('SELECT worker, job, %I FROM pairs', cost) AS source;

SELECT is(
    (SELECT bound FROM vassign_summary(
        'SELECT worker, job, whole FROM pairs', worker_capacity => '0..',
        totals_by => '{worker}', method => 'parametric')),
    (SELECT max(least) FROM (SELECT min(whole) AS least FROM pairs GROUP BY job) AS jobs),
    'the bound on the longest day starts at the longest job');

\ir include/end.sql
