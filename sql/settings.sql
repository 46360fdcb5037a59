-- The settings, and the ways in which a call ends early.
CREATE TEMP TABLE hard AS
SELECT w AS worker, j AS job,
       ARRAY(SELECT abs(hashint4(10000 * k + 100 * w + j) % 1000) FROM generate_series(1, 24) k) AS costs
FROM generate_series(1, 60) w, generate_series(1, 60) j;

SELECT objective FROM vassign_summary('VALUES (1, 1, 1)');
SELECT name, boot_val, unit, context FROM pg_settings WHERE name LIKE 'vassign.%' ORDER BY name;
SET vassign.simd = sometimes;

-- both kinds of kernel choose the same pairs
CREATE TEMP VIEW easy AS SELECT worker, job, costs[1:2] FROM hard;
CREATE TEMP TABLE with_simd AS SELECT * FROM vassign_solve('easy');
SET vassign.simd = off;
SELECT count(*) FROM vassign_solve('easy') NATURAL JOIN with_simd;
RESET vassign.simd;

-- parts can be left out, and an unknown name does no harm
CREATE TEMP VIEW small AS SELECT worker, job, costs[1:3] FROM hard WHERE worker <= 9 AND job <= 9;
SELECT status, objective FROM vassign_summary('small');
SET vassign.disable = 'cycles, Network, magic';
SELECT status, objective FROM vassign_summary('small');
RESET vassign.disable;

-- progress
SET vassign.progress_interval = '10ms';
SELECT objective FROM vassign_summary('SELECT 1, 1, 5 FROM pg_sleep(0.02)');
SET vassign.progress_interval = 0;
SELECT objective FROM vassign_summary('SELECT 1, 1, 5 FROM pg_sleep(0.02)');

-- the memory limit counts pairs, keys and a window's rows
SET vassign.max_memory = '200kB';
SELECT vassign_solve('SELECT i / 999, i % 999, i FROM generate_series(1, 100000) i');
\set VERBOSITY sqlstate
SELECT vassign_solve('SELECT repeat(''k'', 9999) || i, 1, NULL::int FROM generate_series(1, 99) i');
SELECT vassign_agg(worker, job, costs) OVER () FROM hard;
RESET vassign.max_memory;

-- The figures in these notices vary, so only their arrival is shown.
SELECT status, bound < objective AS open, n_assigned FROM vassign_summary('hard', time_limit => '0');
SELECT status, gap <= 0.5 AS close FROM vassign_summary('hard', max_gap => 0.5, time_limit => NULL);

-- a search without a time limit can be cancelled, and the next call is right
SET statement_timeout = '200ms';
SELECT vassign_solve('hard', time_limit => NULL);
RESET statement_timeout;
SELECT count(*) FROM vassign_solve('easy') NATURAL JOIN with_simd;
