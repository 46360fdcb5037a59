-- Which columns become the keys and the costs.
\ir include/begin.sql

CREATE TABLE sites (site int PRIMARY KEY);
INSERT INTO sites VALUES (1);

-- What is picked from a table with this definition and one row, as 'worker job {costs}'.
CREATE FUNCTION picked(definition text, options text DEFAULT NULL, OUT result text)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE TABLE t (%s)', definition);
    EXECUTE (SELECT format('INSERT INTO t OVERRIDING SYSTEM VALUE VALUES (%s)',
                           string_agg('''1''', ', '))
             FROM pg_attribute WHERE attrelid = 't'::regclass AND attnum > 0);
    EXECUTE format($q$SELECT concat_ws(' ', worker_column, job_column, cost_columns) FROM (%s) s$q$,
                   call('vassign_summary', 't', options)) INTO result;
    DROP TABLE t;
END $$;

SELECT is(picked(definition), expected, description)
FROM (VALUES
    ('a int, b int, c int, d real', 'a b {c,d}', 'key, key, costs'),
    ('c int, job text, worker text', 'worker job {c}', 'keys by name, anywhere'),
    ('c int, "JOB_ID" int, "Worker_Id" int', 'Worker_Id JOB_ID {c}', 'in any letter case'),
    ('id int, a int, b int, c int', 'a b {c}', 'a column named id is passed over'),
    ('n serial, a int, b int, c int', 'a b {c}', 'so is a serial column'),
    ('a int, n int GENERATED ALWAYS AS IDENTITY, b int, c int', 'a b {c}', 'an identity column'),
    ('a int, b int, c int, n int PRIMARY KEY', 'a b {c}', 'and a primary key of one column'),
    ('a int, b int, c int, PRIMARY KEY (a, b)', 'a b {c}', 'but not one of two'),
    ('a int, b int, site int REFERENCES sites, c int', 'a b {c}', 'a foreign key is no cost'),
    ('a int, b int, batch_id int, c int', 'a b {c}', 'nor a name that ends in _id'),
    ('a int, b int, note text, paid int, ok boolean', 'a b {paid}', 'nor another type')
) AS cases (definition, expected, description);

SELECT is(picked('a int, b int, c int, d int', options), expected, options)
FROM (VALUES
    ($$worker_column => 'd', job_column => 'c'$$, 'd c {a,b}'),
    ($$worker_column => 'b'$$, 'b a {c,d}'),
    ($$job_column => 'a'$$, 'b a {c,d}'),
    ($$cost_columns => '{d,c}'$$, 'a b {d,c}'),
    ($$cost_columns => '{a}'$$, 'b c {a}'),
    ($$worker_column => 'A', job_column => 'B', cost_columns => '{C}'$$, 'a b {c}')
) AS cases (options, expected);

SELECT is(picked('a int, b int, "Cost" int, cost int', $$cost_columns => '{Cost}'$$), 'a b {Cost}',
          'an exact name wins');
SELECT fails($$SELECT picked('a int, b int, "Cost" int, cost int', 'cost_columns => ''{COST}''')$$,
             '42703', 'COST', 'an ambiguous name is refused');
SELECT is(picked('a int, b int, c int, batch_id int', $$cost_columns => '{batch_id}'$$),
          'a b {batch_id}', 'a named column is taken whatever it is called');
SELECT is(picked('"a""; --" int, b int, c int', $$worker_column => 'a"; --'$$), 'a"; -- b {c}',
          'a name is only a name');

\ir include/end.sql
