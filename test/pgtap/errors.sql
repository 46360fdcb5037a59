-- Each error's SQLSTATE, and that it names its cause.
\ir include/begin.sql

SELECT fails(call(function, 'blocked'), 'VA001', 'weld|paint', function || ': no assignment')
FROM unnest('{vassign_solve,vassign_curve,vassign_pareto,vassign_plot}'::text[]) AS function;
SELECT fails('SELECT * FROM vassign_rows(NULL::blocked)', 'VA001', 'allow_partial',
             'vassign_rows: no assignment, and the way out');

SELECT fails(call('vassign_solve', source), code, pattern, description)
FROM (VALUES
    ('nowhere', '42P01', 'nowhere', 'no such relation'),
    ('SELECT * FROM nowhere', '42P01', 'nowhere', 'no such relation in a query'),
    (NULL, '22023', 'source', 'a NULL source'),
    ('', '22023', 'source', 'an empty string as the source'),
    ('SELECT * FRM costs', '42601', 'FRM', 'a syntax error'),
    ('TABLE costs; TABLE costs', '22023', 'one read-only', 'two queries'),
    ('DELETE FROM costs RETURNING *', '22023', 'read-only', 'a statement that writes'),
    ('WITH d AS (DELETE FROM costs RETURNING *) TABLE d', '22023', 'read-only',
     'a query that writes'),
    ('SELECT * INTO copied FROM costs', '22023', 'read-only', 'SELECT INTO'),
    ('SELECT * FROM costs FOR UPDATE', '22023', 'read-only', 'a query that locks'),
    ('SELECT worker, job FROM costs', '42804', 'cost', 'no cost column'),
    ('SELECT worker, job, euros::text FROM costs', '42804', 'euros"?::', 'numbers as text'),
    ('SELECT point(1, 2) AS spot, 1, 1', '42804', 'spot', 'a key that does not sort'),
    ('SELECT NULL::int AS lens, 1, 5', '22004', 'lens', 'a NULL worker'),
    ('SELECT 1, NULL::int AS barrel, NULL::int', '22004', 'barrel', 'a NULL job'),
    ($$SELECT 'ann', 1, 'NaN'::float8 AS coma$$, '22023', 'coma', 'a NaN'),
    ($$SELECT 'ann', 1, 'NaN'::numeric AS coma$$, '22023', 'coma', 'a numeric NaN'),
    ($$SELECT 'ann', 1, '-Infinity'::real AS coma$$, '22023', 'coma', 'the wrong infinity'),
    ('VALUES (1, 1, ARRAY[1, 2]), (1, 2, ARRAY[3])', '22023', 'column3', 'arrays of two lengths'),
    ('SELECT 1, 1, 1e400 AS coma', '22003', 'coma', 'a cost out of range'),
    ('VALUES (1, 1, 1e308), (2, 2, 1e308)', '22003', 'total', 'a total out of range'),
    ('SELECT 1, 1, array_fill(1, ARRAY[257])', '54000', '256', 'too many costs')
) AS cases (source, code, pattern, description);
SELECT is(count(*), 9::bigint, 'the refused sources wrote nothing') FROM costs;

SELECT fails(call('vassign_solve', 'costs', options), code, pattern, options)
FROM (VALUES
    ($$worker_column => 'person'$$, '42703', 'person'),
    ($$cost_columns => '{euros,miles}'$$, '42703', 'miles'),
    ($$worker_column => 'euros', job_column => 'hours', cost_columns => '{job}'$$, '42804', 'job'),
    ($$worker_column => 'job', job_column => 'job'$$, '22023', 'job'),
    ($$cost_columns => '{}'$$, '22023', 'cost_columns'),
    ($$cost_columns => '{euros,NULL}'$$, '22023', 'cost_columns'),
    ($$worker_capacity => '-1'$$, '22023', 'worker_capacity'),
    ($$job_capacity => '1.5'$$, '22023', 'job_capacity'),
    ($$job_capacity => 'nowhere'$$, '42P01', 'nowhere'),
    ($$job_capacity => 'costs'$$, '22023', 'job_capacity'),
    ($$worker_capacity => 'VALUES (''ann'', 1), (''bo'', 1)'$$, '22023', 'cy'),
    ($$worker_capacity => 'SELECT worker, 1 FROM costs'$$, '22023', 'ann'),
    ($$worker_capacity => 'SELECT DISTINCT worker, -1 FROM costs'$$, '22023', 'worker_capacity'),
    ($$worker_capacity => 'SELECT DISTINCT worker, 0.5 FROM costs'$$, '22023', 'worker_capacity'),
    ($$worker_capacity => 'SELECT DISTINCT worker, NULL::int FROM costs'$$, '22023',
     'worker_capacity'),
    ($$unassigned_cost => '{1}'$$, '22023', 'unassigned_cost'),
    ($$unassigned_cost => '{1, NaN}'$$, '22023', 'unassigned_cost'),
    ($$goal => 'cheapest'$$, '22023', 'relative_regret'),
    ($$weights => '{1, 2, 3}'$$, '22023', 'weights'),
    ($$weights => '{1, -1}'$$, '22023', 'weights'),
    ($$weights => '{0, 0}'$$, '22023', 'weights'),
    ($$weights => '{1, NULL}'$$, '22023', 'weights'),
    ($$weights => '{1, Infinity}'$$, '22023', 'weights'),
    ($$offsets => '{1}'$$, '22023', 'offsets'),
    ($$offsets => '{1, 1}', goal => 'regret'$$, '22023', 'offsets'),
    ($$budgets => '{1}'$$, '22023', 'budgets'),
    ($$budgets => '{1, NaN}'$$, '22023', 'budgets'),
    ($$budgets => '{99, 99}', goal => 'bottleneck'$$, '22023', 'budgets'),
    ($$unassigned_cost => '{9, 9}', goal => 'bottleneck'$$, '22023', 'unassigned_cost'),
    ($$unassigned_cost => '{0, 0}', goal => 'relative_regret'$$, '22023', 'weights'),
    ($$method => 'greedy'$$, '22023', 'parametric'),
    ($$time_limit => '-1 s'$$, '22023', 'time_limit'),
    ('max_gap => -0.1', '22023', 'max_gap'),
    ($$max_gap => 'NaN'$$, '22023', 'max_gap'),
    ($$budgets => '{12, 13}'$$, 'VA001', 'budgets')
) AS cases (options, code, pattern);

-- The only assignment within these budgets is one that no weighted sum reaches.
\set options 'budgets => ''{13, 12}'', method => ''parametric'''
SELECT fails(call('vassign_solve', 'costs', :'options'), 'VA002', 'budgets',
             'nothing found within the budgets');
SELECT is(outcome('costs', :'options'), 'unknown', 'for vassign_summary, that is a status');

SELECT fails(call(function, 'SELECT worker, job, ' || columns || ' FROM costs'), '22023', 'two',
             format('%s with the costs %s', function, columns))
FROM unnest('{vassign_curve,vassign_plot}'::text[]) AS function,
     unnest(ARRAY['euros', 'euros, hours, 1']) AS columns;

SELECT fails(call('vassign_solve', 'costs', format('limits => ARRAY[%L]', source)), code, cause,
             'the limit ' || source)
FROM (VALUES ('SELECT 1 AS worker', '42703', 'bound column'),
             ('SELECT 1 AS wroker, 1 AS at_most', '42703', 'wroker'),
             ('SELECT 1 AS minutes_at_most', '42703', 'minutes'),
             ('SELECT NULL::text AS worker, 1 AS at_most', '22004', 'worker'),
             ('SELECT true AS at_most', '42804', 'boolean'),
             ('SELECT 1 AS job_at_most', '42804', 'job'),
             ('SELECT 4 AS at_least', 'VA001', '4 rows'),
             ('SELECT 3 AS euros_at_most', 'VA001', 'euros')) AS t (source, code, cause);
SELECT fails(call('vassign_solve', 'costs', options), '22023', cause, options)
FROM (VALUES ($$job_capacity => '5..2'$$, '5\.\.2'),
             ($$goal => 'absolute', maximize => true$$, 'maximize'),
             ($$goal => 'sum', offsets => '{1, 1}'$$, 'offsets'),
             ($$totals_by => '{worker}', goal => 'bottleneck'$$, 'totals_by'),
             ($$totals_by => '{worker}', unassigned_cost => '{1, 1}'$$, 'totals_by'))
     AS t (options, cause);
SELECT fails(call('vassign_ranked', 'costs', '0'), '22023', 'n must', 'no ranks');

SET vassign.max_memory = '1MB';
SELECT fails(call('vassign_solve', 'SELECT i / 1000, i % 1000, i FROM generate_series(0, 499999) i'),
             '54000', 'vassign.max_memory', 'more memory than allowed');
SELECT is(outcome('costs'), 'optimal 13 {13,12}', 'after all that, a call is right');

\ir include/end.sql
