-- What a call returns when time or memory ends it.  No test here needs a fast machine.
\ir include/begin.sql

CREATE FUNCTION grid(m int, n int) RETURNS TABLE (worker int, job int, cost int, size int)
BEGIN ATOMIC
    SELECT w, j, 1 + abs(hashint4(w * 1000 + j)) % 100, 5 + abs(hashint4(j)) % 21
    FROM generate_series(1, m) w, generate_series(1, n) j;
END;
CREATE TABLE bins AS SELECT * FROM grid(40, 600);
CREATE FUNCTION pack(time_limit interval)
RETURNS TABLE (status text, gap float8, n_assigned bigint)
BEGIN ATOMIC
    SELECT status, gap, n_assigned
    FROM vassign_summary('bins', worker_capacity => '0..', allow_partial => true,
        limits => ARRAY['SELECT DISTINCT worker, 100 AS size_at_most FROM bins'],
        time_limit => time_limit);
END;

SELECT results_eq($$SELECT status, gap > 0 FROM pack('0')$$, $$VALUES ('feasible', true)$$,
                  'without any time there is an answer, and its gap is open');

-- The smallest jobs first, each into the first bin with room, are 357.
SELECT cmp_ok((SELECT n_assigned FROM pack('2 s')), '>=', 357::bigint,
              'as many rows fit as a greedy packing has');

CREATE TABLE square AS SELECT worker, job, cost FROM grid(60, 60);
CREATE TABLE first_ranks AS SELECT rank, objective FROM vassign_ranked('square', 20);
SELECT isnt_empty($$SELECT rank FROM vassign_ranked('square', 1000000000, time_limit => '0.1 s')$$,
                  'a ranking that runs out of time returns what it has');
SET vassign.max_memory = '4MB';
CREATE TABLE ranks AS SELECT * FROM vassign_ranked('square', 1000000000, time_limit => NULL);
SELECT cmp_ok((SELECT count(*) FROM ranks), '>', 100::bigint, 'so does one that runs out of memory');
SELECT is_empty($$SELECT rank FROM ranks r JOIN first_ranks f USING (rank)
                  WHERE r.objective < f.objective OR (status = 'optimal' AND r.objective > f.objective)$$,
                'and no rank of it is wrongly called optimal');

CREATE TABLE lots AS SELECT worker, job, cost, (worker + job) % 300 AS lot FROM grid(300, 200);
SELECT is((SELECT objective FROM vassign_summary('lots', limits =>
               ARRAY(SELECT format('SELECT %s AS lot, 3 AS at_most', i) FROM generate_series(0, 299) i))),
          (SELECT objective FROM vassign_summary('lots', limits =>
               ARRAY['SELECT DISTINCT lot, 3 AS at_most FROM lots'])),
          'many elements of limits fit in the memory of one');
RESET vassign.max_memory;

SELECT is(outcome('SELECT w, j, -1 FROM generate_series(1, 100) w, generate_series(1, 1000) j',
                  $$worker_capacity => '0..', job_capacity => '0..1'$$),
          'optimal -1000 {-1000}', 'capacities far above all the units');

-- The first flow of so many keys is cut short, and still bounds the optimum.
CREATE TABLE chain AS
SELECT w AS worker, CASE d WHEN 0 THEN w ELSE abs(hashint4(w * 7 + d)) % 30000 END AS job,
       1 + abs(hashint4(-w * 7 - d)) % 500 AS cost
FROM generate_series(0, 29999) w, generate_series(0, 2) d;
SELECT is(outcome('chain', $$time_limit => '0', worker_capacity => '1..3', job_capacity => '0..1'$$),
          outcome('chain'), 'ranges without slack are plain capacities');
INSERT INTO chain VALUES (0, -1, 1000);
SELECT ok(cut.status = 'feasible' AND whole.objective BETWEEN cut.bound AND cut.objective,
          'a time limit ends a long flow')
FROM vassign_summary('chain', time_limit => '0', worker_capacity => '1..3', job_capacity => '0..1') cut,
     vassign_summary('chain') whole;

\ir include/end.sql
