-- Each option by itself.  random.sql mixes them.
\ir include/begin.sql

CREATE TABLE staff (name varchar, shifts numeric);
INSERT INTO staff VALUES ('ann', 2), ('bo', 0), ('cy', 1.0), ('not in costs', 5);

SELECT is(outcome('costs', options), expected, options)
FROM (VALUES
    ('maximize => true', 'optimal 15 {16,15}'),
    ($$weights => '{2, 1}'$$, 'optimal 16 {8,14}'),
    ($$weights => '{0, 0.5}'$$, 'optimal 4.5 {19,9}'),
    ($$offsets => '{0, 10}'$$, 'optimal 19 {19,9}'),
    ($$offsets => '{-20, -20}'$$, 'optimal -7 {13,12}'),
    ($$weights => '{1, 0}', budgets => '{NULL, 14}'$$, 'optimal 8 {8,14}'),
    ($$weights => '{1, 0}', budgets => '{NULL, 13.99}'$$, 'optimal 13 {13,12}'),
    ($$budgets => '{12, 13}'$$, 'infeasible'),
    ($$maximize => true, budgets => '{17, NULL}'$$, 'optimal 9 {19,9}'),
    ($$goal => 'regret'$$, 'optimal 5 {8,14}'),
    ($$goal => 'regret', weights => '{1, 3}'$$, 'optimal 9 {13,12}'),
    ($$goal => 'regret', budgets => '{NULL, 12}'$$, 'optimal 9 {13,12}'),
    ($$goal => 'regret', maximize => true$$, 'optimal 5 {16,15}'),
    ($$goal => 'relative_regret'$$, 'optimal 1 {8,14}'),
    ($$goal => 'relative_regret', maximize => true$$, 'optimal 0.25 {16,15}'),
    ($$goal => 'bottleneck', weights => '{0, 1}'$$, 'optimal 5 {14,12}'),
    ($$goal => 'bottleneck', weights => '{0, 1}', maximize => true$$, 'optimal 4 {4,20}'),
    ($$worker_capacity => '3', job_capacity => '3'$$, 'optimal 41 {37,41}'),
    ($$worker_capacity => '1000000000000', weights => '{0, 1}'$$, 'optimal 6 {20,6}'),
    ($$worker_capacity => '0'$$, 'optimal 0 {0,0}'),
    ($$worker_capacity => 'staff'$$, 'optimal 16 {16,9}'),
    ($$job_capacity => 'SELECT DISTINCT job, (job = ''weld'')::int * 3 FROM costs'$$,
     'optimal 18 {6,18}'),
    ($$unassigned_cost => '{1, 1}'$$, 'optimal 3 {3,3}'),
    ($$unassigned_cost => '{1, 1}', worker_capacity => '2'$$, 'optimal 6 {6,6}'),
    ($$unassigned_cost => '{99, 99}'$$, 'optimal 13 {13,12}'),
    ('allow_partial => true', 'optimal 13 {13,12}'),
    ('time_limit => NULL', 'optimal 13 {13,12}')
) AS cases (options, expected);

SELECT is(pairs('blocked', 'allow_partial => true'), 'bo=weld cy=sand',
          'allow_partial: the best of the largest assignments');
SELECT is(outcome('blocked', $$unassigned_cost => '{5, 0}'$$), 'optimal 12 {12,1}',
          'unassigned_cost: whoever stays out is in the totals');
SELECT is(pairs('VALUES (1, 1, 5), (2, 1, 4), (2, 2, 7)',
                $$worker_capacity => 'VALUES (1::bigint, 0), (2, 2)'$$),
          '2=1 2=2', 'a capacity''s key may be of a wider type');
SELECT is(outcome($$VALUES (1, 1, '-Infinity'::float8), (1, 2, -5)$$, 'maximize => true'),
          'optimal -5 {-5}', 'under maximize, -Infinity forbids a pair');
SELECT is(outcome('VALUES (1, 1, 9, 9), (2, 2, 1, 6), (2, 2, 4, 4), (2, 2, 6, 1)',
                  $$goal => 'bottleneck'$$),
          'optimal 9 {13,13}', 'bottleneck: minmax breaks a tie');
SELECT is(outcome('VALUES (1, 1, 9, 5), (1, 2, 9, 3), (1, 3, 9, 4)'), 'optimal 9 {9,3}',
          'of tied optima, one that nothing dominates');

SELECT is(ROW(status, objective, totals, nodes)::text, '(feasible,14,"{8,14}",0)',
          'parametric: the best assignment that a weighted sum reaches'),
       ok(bound BETWEEN 12.125 AND 13 AND gap = (14 - bound) / 14, 'parametric: its bound and gap')
FROM vassign_summary('costs', method => 'parametric') \g (fieldsep='\n')

-- With twelve costs, a proof is far out of reach.
CREATE TABLE hard AS
SELECT worker, job, array_agg(hashtext(concat(worker, '/', job, '/', k)) & 1023 ORDER BY k) AS costs
FROM generate_series(1, 60) worker, generate_series(1, 60) job, generate_series(1, 12) k
GROUP BY worker, job;

SELECT ok(status = 'feasible' AND n_assigned = 60 AND bound < objective,
          'time_limit: a whole assignment and a bound, however short it is')
FROM vassign_summary('hard', time_limit => '1 microsecond');
SELECT ok(status = 'feasible' AND gap <= 0.3, 'max_gap ends a search without a time limit')
FROM vassign_summary('hard', time_limit => NULL, max_gap => 0.3);

CREATE TABLE tied AS
SELECT worker, job, hashtext(concat(worker, '/', job)) & 3 AS a,
       hashtext(concat(job, ':', worker)) & 3 AS b
FROM generate_series(1, 40) worker, generate_series(1, 40) job;
SELECT pairs('tied') AS chosen \gset
SELECT is(pairs('SELECT * FROM tied ORDER BY md5(tied::text)'), :'chosen',
          'row order does not decide between ties');
SET vassign.simd = off;
SELECT is(pairs('tied'), :'chosen', 'nor does vassign.simd');

-- The parametric answer is not the optimum here, and is within 1e-9 of the huge costs.
CREATE TABLE spread AS
SELECT worker, job, (worker * job * 7919 + worker) % 1012 AS a,
       (worker * job * job * 104729) % 997 AS b
FROM generate_series(1, 7) worker, generate_series(1, 7) job;
SELECT cmp_ok((SELECT objective FROM vassign_summary('spread', method => 'parametric')), '>',
              (SELECT objective FROM vassign_summary('spread')));
SELECT is(outcome('TABLE spread UNION ALL VALUES (8, 8, 1e16, 1e16), (9, 9, -1e16, -1e16)'),
          outcome('spread'), 'huge whole costs that cancel leave the proof exact');

SELECT throws_ok($$SELECT vassign_solve('VALUES (16777216, 1, 1), (16777217, 2, 1)',
                                        worker_capacity => 'VALUES (16777216::real, 1)')$$,
                 '42804', NULL, 'keys are not rounded to match a capacity source');
SELECT throws_ok($$SELECT vassign_solve('VALUES (1, 1, -1e300), (1, 2, -1)',
                                        goal => 'bottleneck', weights => '{1e300}')$$,
                 '22003', NULL, 'a bottleneck that overflows is not passed over');

\ir include/end.sql
