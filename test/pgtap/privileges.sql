-- A source is read as the caller: it shows what a SELECT would, and no more.
\ir include/begin.sql

CREATE TABLE stock AS SELECT DISTINCT job, 1 AS quantity FROM costs;
CREATE TABLE personal AS SELECT *, 'secret' AS remark FROM costs;
CREATE TABLE guarded AS TABLE costs;
CREATE VIEW published AS TABLE costs;
CREATE VIEW passed_on WITH (security_invoker) AS TABLE costs;
CREATE SCHEMA closed;
CREATE TABLE closed.costs AS TABLE costs;

CREATE ROLE planner;
GRANT SELECT ON guarded, published, passed_on, closed.costs TO planner;
GRANT SELECT (worker, job, euros, hours) ON personal TO planner;
ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
CREATE POLICY not_cy ON guarded USING (worker <> 'cy');

CREATE FUNCTION owners_objective() RETURNS float8 SECURITY DEFINER
RETURN (SELECT objective FROM vassign_summary('costs'));

SELECT is(pairs('guarded'), 'ann=sand bo=paint cy=weld', 'a policy does not bind the owner');

SET ROLE planner;

SELECT fails(call(function, 'costs'), '42501', 'costs', function || ' needs SELECT')
FROM unnest('{vassign_solve,vassign_summary,vassign_curve,vassign_pareto,vassign_plot}'::text[])
     AS function;
SELECT fails('SELECT * FROM vassign_rows(NULL::costs)', '42501', 'costs',
             'vassign_rows needs SELECT');
SELECT fails('SELECT * FROM vassign_kits(NULL::costs)', '42501', 'costs', 'and vassign_kits');
SELECT fails(call('vassign_solve', 'TABLE costs'), '42501', 'costs', 'so does a query');
SELECT fails(call('vassign_solve', 'published', $$job_capacity => 'stock'$$), '42501', 'stock',
             'and a source of capacities');
SELECT fails(call('vassign_solve', 'published',
                  $$limits => ARRAY['SELECT job, quantity AS at_most FROM stock']$$),
             '42501', 'stock', 'and a limit');
SELECT fails(call('vassign_solve', 'closed.costs'), '42501', 'closed', 'a schema needs USAGE');

SELECT is(outcome('published'), 'optimal 13 {13,12}', 'a view lends its owner''s rights');
SELECT fails(call('vassign_solve', 'passed_on'), '42501', 'costs', 'unless it is told not to');
SELECT is(owners_objective(), 13::float8, 'so does a SECURITY DEFINER function');

SELECT is(outcome('personal'), 'optimal 13 {13,12}', 'rights on the columns in use are enough');
SELECT fails('SELECT * FROM vassign_rows(NULL::personal)', '42501', 'personal',
             'but not for whole rows');
SELECT fails(call('vassign_solve', 'personal', $$job_column => 'remark'$$), '42501', 'personal',
             'nor for another column');
SELECT fails(call('vassign_solve', 'personal', options), '42501', 'personal', 'nor in ' || options)
FROM unnest(ARRAY[$$totals_by => '{remark}'$$,
                  $$limits => ARRAY['SELECT ''secret'' AS remark, 0 AS at_most']$$]) AS options;

SELECT is(pairs('guarded'), 'ann=paint bo=weld', 'a policy hides rows');
SELECT is(pairs('TABLE guarded'), 'ann=paint bo=weld', 'from a query too');
SELECT bag_eq('SELECT worker FROM vassign_rows(NULL::guarded)', ARRAY['ann', 'bo'],
              'and from vassign_rows');
SELECT bag_eq('SELECT (part).worker FROM vassign_kits(NULL::guarded)', ARRAY['ann', 'bo'],
              'and from vassign_kits');
SELECT is(pairs('published', $$limits => ARRAY['SELECT worker, job, 0 AS at_most FROM guarded
                                                 WHERE job = ''weld''']$$),
          'ann=sand bo=paint cy=weld', 'and from a limit');
SELECT is(ROW(n_workers, n_pairs)::text, '(2,6)', 'hidden rows are not counted')
FROM vassign_summary('guarded');
SET row_security = off;
SELECT fails(call('vassign_solve', 'guarded'), '42501', 'row-level security',
             'row_security = off is an error, as for SELECT');

SELECT fails($$SET vassign.max_memory = '8GB'$$, '42501', 'max_memory',
             'only a superuser sets the memory limit');

RESET ROLE;
\ir include/end.sql
