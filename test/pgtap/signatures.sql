-- Users' views and programs depend on every name, type, default and position below.
\ir include/begin.sql

CREATE VIEW members AS
SELECT classid, objid FROM pg_depend
WHERE deptype = 'e' AND refclassid = 'pg_extension'::regclass
  AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'vassign');

CREATE VIEW functions AS
SELECT p.* FROM pg_proc p JOIN members ON (classid, objid) = (p.tableoid, p.oid);

SELECT concat_ws(', ',
           'worker_column text DEFAULT NULL::text',
           'job_column text DEFAULT NULL::text',
           'cost_columns text[] DEFAULT NULL::text[]',
           'worker_capacity text DEFAULT NULL::text',
           'job_capacity text DEFAULT NULL::text',
           'maximize boolean DEFAULT false',
           'allow_partial boolean DEFAULT false',
           'unassigned_cost float8[] DEFAULT NULL::float8[]') AS input,
       concat_ws(', ',
           $$goal text DEFAULT 'minmax'::text$$,
           'weights float8[] DEFAULT NULL::float8[]',
           'offsets float8[] DEFAULT NULL::float8[]',
           'budgets float8[] DEFAULT NULL::float8[]',
           $$method text DEFAULT 'exact'::text$$,
           $$time_limit interval DEFAULT '00:00:10'::interval$$,
           'max_gap float8 DEFAULT 0',
           'limits text[] DEFAULT NULL::text[]',
           'totals_by text[] DEFAULT NULL::text[]',
           'good_enough float8 DEFAULT NULL::float8',
           'params text[] DEFAULT NULL::text[]',
           'start text DEFAULT NULL::text') AS model_and_search,
       'params text[] DEFAULT NULL::text[]' AS params,
       'quantities boolean DEFAULT false' AS quantities \gset

CREATE TABLE signatures (name name, arguments text, result text);
INSERT INTO signatures VALUES
    ('vassign_solve', concat_ws(', ', 'source text', :'input', :'model_and_search'),
     'TABLE(worker text, job text, costs float8[], objective float8, bound float8, '
     'status text)'),
    ('vassign_rows',
     concat_ws(', ', 'rowtype anyelement, source text DEFAULT NULL::text', :'input',
               :'model_and_search'),
     'SETOF anyelement'),
    ('vassign_plan',
     concat_ws(', ', 'rowtype anyelement, source text DEFAULT NULL::text', :'input',
               :'model_and_search', :'quantities'),
     'TABLE(chosen anyelement, quantity bigint, status text, objective float8, bound float8, '
     'gap float8, totals float8[], reason text)'),
    ('vassign_explain',
     concat_ws(', ', 'source text, plan text DEFAULT NULL::text', :'input', :'model_and_search',
               :'quantities'),
     'TABLE(rule text, keys jsonb, measure text, at_least float8, at_most float8, value float8, '
     'state text, penalty float8[], price float8)'),
    ('vassign_summary', concat_ws(', ', 'source text', :'input', :'model_and_search', :'quantities'),
     'TABLE(status text, objective float8, bound float8, gap float8, totals float8[], '
     'multipliers float8[], n_assigned bigint, n_workers bigint, n_jobs bigint, '
     'n_pairs bigint, worker_column text, job_column text, cost_columns text[], '
     'iterations bigint, nodes bigint, read_ms float8, solve_ms float8)'),
    ('vassign_transport', concat_ws(', ', 'source text', :'input', :'model_and_search'),
     'TABLE(worker text, job text, quantity bigint, costs float8[], objective float8, '
     'bound float8, status text)'),
    ('vassign_ranked', concat_ws(', ', 'source text, n integer', :'input', :'model_and_search'),
     'TABLE(rank integer, objective float8, totals float8[], workers text[], jobs text[], '
     'status text)'),
    ('vassign_export',
     concat_ws(', ', 'source text', :'input', :'model_and_search', :'quantities'),
     'SETOF text'),
    ('vassign_kits',
     concat_ws(', ', 'rowtype anyelement, source text DEFAULT NULL::text',
               'part_column text DEFAULT NULL::text, bin_column text DEFAULT NULL::text',
               'value_columns text[] DEFAULT NULL::text[], size integer DEFAULT 1',
               $$kits integer DEFAULT NULL::integer, goal text DEFAULT 'worst'::text$$,
               $$norm text DEFAULT 'max'::text, target float8[] DEFAULT NULL::float8[]$$,
               'weights float8[] DEFAULT NULL::float8[], tolerance float8 DEFAULT NULL::float8',
               $$time_limit interval DEFAULT '00:00:10'::interval, max_gap float8 DEFAULT 0$$,
               'good_enough float8 DEFAULT NULL::float8, params text[] DEFAULT NULL::text[]'),
     'TABLE(kit integer, part anyelement, sums float8[], error float8, objective float8, '
     'bound float8, status text)'),
    ('vassign_distance', $$a float8[], b float8[], metric text DEFAULT 'euclidean'::text$$,
     'float8'),
    ('vassign_curve', concat_ws(', ', 'source text', :'input', :'params'),
     'TABLE(t float8, value float8, totals float8[])'),
    ('vassign_pareto',
     concat_ws(', ', 'source text', :'input', 'time_limit interval DEFAULT NULL::interval',
               :'params', 'limits text[] DEFAULT NULL::text[], budgets float8[] DEFAULT NULL::float8[]'),
     'TABLE(totals float8[], supported boolean, workers text[], jobs text[], '
     'complete boolean)'),
    ('vassign_plot',
     concat_ws(', ', 'source text', :'input',
               $$time_limit interval DEFAULT '00:00:10'::interval$$, :'params'),
     'text'),
    ('vassign_agg', 'worker "any", job "any", costs float8[]', 'vassign_result'),
    ('vassign_agg', 'worker "any", job "any", costs float8[], options jsonb',
     'vassign_result');

SELECT bag_eq(
    $$SELECT proname,
             replace(pg_get_function_arguments(oid), 'double precision', 'float8') AS arguments,
             replace(pg_get_function_result(oid), 'double precision', 'float8') AS result
      FROM functions WHERE 'internal'::regtype <> ALL (proargtypes)$$,
    'TABLE signatures', 'the functions that SQL can call');

SELECT results_eq(
    $$SELECT (attname || ' ' || atttypid::regtype) COLLATE "default" FROM pg_attribute
      WHERE attrelid = 'vassign_result'::regclass ORDER BY attnum$$,
    ARRAY['status text', 'objective double precision', 'bound double precision',
          'totals double precision[]', 'workers text[]', 'jobs text[]'],
    'the fields of vassign_result');

SELECT is_aggregate('vassign_agg');
SELECT is_empty($$SELECT proname FROM functions
                  WHERE proname LIKE 'vassign\_agg%' AND proparallel <> 's'$$,
                'the aggregate is parallel safe');
SELECT is_empty('SELECT proname FROM functions WHERE prosecdef',
                'every function runs as its caller');
SELECT is_empty($$SELECT proname FROM functions WHERE obj_description(oid, 'pg_proc') IS NULL$$,
                'every function has a comment');

SELECT results_eq(
    $$SELECT trusted, relocatable FROM pg_available_extension_versions
      WHERE name = 'vassign' AND installed$$,
    'VALUES (true, true)', 'the extension is trusted and relocatable');

LOAD 'vassign';
SELECT bag_eq(
    $$SELECT name, current_setting(name), context FROM pg_settings
      WHERE name LIKE 'vassign.%'$$,
    $$VALUES ('vassign.disable', '', 'user'),
             ('vassign.max_memory', '1GB', 'superuser'),
             ('vassign.progress_interval', '5s', 'user'),
             ('vassign.simd', 'auto', 'user')$$,
    'the settings, their defaults, and who can change them');

\ir include/end.sql
