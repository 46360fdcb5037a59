-- What vassign_solve, vassign_rows and vassign_summary return.
\ir include/begin.sql

SELECT results_eq(
    call('vassign_solve', 'costs'),
    $$VALUES ('ann', 'sand', '{8,2}'::float8[], 13::float8, 13::float8, 'optimal'),
             ('bo', 'paint', '{2,7}', 13, 13, 'optimal'),
             ('cy', 'weld', '{3,3}', 13, 13, 'optimal')$$,
    'solve: the optimum, although no weighted sum prefers it');
SELECT results_eq(
    $$SELECT costs FROM vassign_solve('costs', weights => '{10, 10}', offsets => '{1, 1}')$$,
    $$VALUES ('{8,2}'::float8[]), ('{2,7}'), ('{3,3}')$$,
    'solve: costs are the row''s own');
SELECT is(pairs('VALUES (10, 1, 5), (9, 2, 5), (-1, 3, 5)'), '-1=3 9=2 10=1',
          'solve: rows sort as the key type does');
SELECT is(pairs('VALUES (1, 10, 5), (1, 9, 6)', $$worker_capacity => '2'$$), '1=9 1=10',
          'solve: and then by job');
SELECT is(pairs('SELECT * FROM costs WHERE false'), NULL, 'solve: an empty source');
SELECT results_eq(
    $$SELECT s.objective
      FROM unnest('{euros,hours}'::text[]) AS c,
           LATERAL (SELECT * FROM vassign_solve('costs', cost_columns => ARRAY[c]) LIMIT 1) s$$,
    ARRAY[4, 9]::float8[], 'solve: called again for each outer row, and not read to the end');
SELECT is((SELECT count(vassign_solve) FROM (SELECT vassign_solve('costs')) s), 3::bigint,
          'solve: in the select list');

CREATE TABLE quotes (
    id serial, worker int, gone int, job date, price numeric(6, 2), note text, extra jsonb);
ALTER TABLE quotes DROP COLUMN gone;
INSERT INTO quotes (worker, job, price, note, extra) VALUES
    (1, '2030-01-01', 5.10, 'dear', NULL), (1, '2030-01-01', 2.50, NULL, '{"a": 1}'),
    (1, '2030-01-02', NULL, 'forbidden', NULL), (2, '2030-01-01', 1.00, 'tempting', NULL),
    (2, '2030-01-02', 7.00, repeat('long ', 50000), '[]');

SELECT bag_eq('SELECT * FROM vassign_rows(NULL::quotes)',
              'SELECT * FROM quotes WHERE id IN (2, 5)',
              'rows: whole rows, with dropped, NULL and toasted columns');
SELECT bag_eq($$SELECT * FROM vassign_rows(NULL::quotes, 'SELECT * FROM quotes WHERE id <> 2')$$,
              'SELECT * FROM quotes WHERE id IN (1, 5)', 'rows: from a query');
CREATE TYPE offer AS (worker text, job text, euros int, hours int);
SELECT bag_eq($$SELECT * FROM vassign_rows(NULL::offer, 'costs')$$,
              $$VALUES ('ann', 'sand', 8, 2), ('bo', 'paint', 2, 7), ('cy', 'weld', 3, 3)$$,
              'rows: as a composite type');
SELECT is_empty($$SELECT * FROM vassign_rows(NULL::costs, 'TABLE costs LIMIT 0')$$,
                'rows: an empty source');
SELECT throws_ok($$SELECT * FROM vassign_rows(NULL::quotes, 'costs')$$, '42804', NULL,
                 'rows: a source with other columns is refused');
SELECT throws_ok($$SELECT * FROM vassign_rows(NULL::int, 'costs')$$, '42804', NULL,
                 'rows: so is a type that is no row');

SELECT results_eq(
    $$SELECT status, objective, bound, gap, totals, multipliers, worker_column, job_column,
             cost_columns FROM vassign_summary('costs')$$,
    $$VALUES ('optimal', 13::float8, 13::float8, 0::float8, '{13,12}'::float8[],
              '{0.3125,0.6875}'::float8[], 'worker', 'job', '{euros,hours}'::text[])$$,
    'summary: the answer and the columns');
SELECT results_eq(
    $$SELECT n_assigned, n_workers, n_jobs, n_pairs
      FROM vassign_summary('VALUES (1, 1, 5), (1, 2, 6), (1, 3, NULL), (2, 1, 7), (2, 1, 8)')$$,
    'VALUES (2::bigint, 2::bigint, 3::bigint, 4::bigint)',
    'summary: a forbidden row''s keys count, and the row does not');
SELECT ok(iterations >= 2 AND nodes >= 0 AND read_ms >= 0 AND solve_ms >= 0,
          'summary: the effort')
FROM vassign_summary('costs');
SELECT is(ROW(status, num_nonnulls(objective, bound, gap, totals))::text, '(infeasible,0)',
          'summary: no assignment is a status, with NULL figures')
FROM vassign_summary('blocked');
SELECT is(ROW(status, objective, n_assigned, n_pairs)::text, '(optimal,0,0,0)',
          'summary: an empty source')
FROM vassign_summary('TABLE costs LIMIT 0');

\ir include/end.sql
