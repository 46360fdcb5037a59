-- Kinds of source, of key and of cost.
\ir include/begin.sql

CREATE VIEW a_view AS TABLE costs;
CREATE MATERIALIZED VIEW a_snapshot AS TABLE costs;
CREATE TEMP TABLE a_temporary AS TABLE costs;
CREATE SCHEMA "Odd Schema";
CREATE TABLE "Odd Schema"."select; ""x""" AS TABLE costs;
CREATE TABLE "values" AS TABLE costs;
CREATE TABLE partitioned (LIKE costs) PARTITION BY LIST (worker);
CREATE TABLE part_ann PARTITION OF partitioned FOR VALUES IN ('ann');
CREATE TABLE part_rest (hours int, euros int, job text, worker text);
ALTER TABLE partitioned ATTACH PARTITION part_rest DEFAULT;
INSERT INTO partitioned TABLE costs;
CREATE TABLE parent AS SELECT * FROM costs WHERE worker = 'ann';
CREATE TABLE child (extra int) INHERITS (parent);
INSERT INTO child SELECT *, 99 FROM costs WHERE worker <> 'ann';

SELECT is(pairs(source), 'ann=sand bo=paint cy=weld', 'source ' || source)
FROM unnest(ARRAY[
    'COSTS', 'public.costs', 'a_view', 'a_snapshot', 'a_temporary', 'partitioned', 'parent',
    '"Odd Schema"."select; ""x"""', '"values"', 'TABLE costs', 'SELECT * FROM costs;',
    '/* why */ (SELECT * FROM costs ORDER BY hours) -- and a remark',
    'WITH c AS (TABLE costs) SELECT * FROM c',
    $$SELECT * FROM costs WHERE (worker, job) IN (SELECT worker, job FROM vassign_solve('costs'))$$
]) AS source;

CREATE TABLE late AS SELECT * FROM costs;
ALTER TABLE late DROP COLUMN hours, ADD COLUMN hours int DEFAULT 6;
SELECT is(outcome('late'), 'optimal 18 {4,18}', 'a column added after the rows were stored');
DELETE FROM late WHERE (worker, job) = ('cy', 'sand');
SELECT is(outcome('late'), 'optimal 18 {13,18}', 'the transaction''s own changes are seen');

CREATE TABLE cheap AS SELECT * FROM costs;
WITH emptied AS (DELETE FROM cheap RETURNING 1)
SELECT is(s.n_pairs, 9::bigint, 'the calling statement''s changes are not')
FROM (SELECT count(*) AS n FROM emptied) e, vassign_summary(left('cheap', e.n::int)) s;

CREATE SEQUENCE reads;
CREATE FUNCTION count_read() RETURNS boolean LANGUAGE sql AS $$SELECT nextval('reads') > 0$$;
SELECT is(count(*), 3::bigint, 'a source can call a volatile function')
FROM vassign_rows(NULL::costs, 'SELECT * FROM costs WHERE count_read()');
SELECT is(currval('reads'), 9::bigint, 'and is read once');

-- Each type's two keys are in rising order, and the best pairs are the crossed ones.
CREATE TYPE size AS ENUM ('small', 'large');
CREATE TYPE place AS (aisle int, shelf text);
CREATE DOMAIN part_number AS int CHECK (VALUE > 0);
SELECT is(pairs(format('SELECT w::%1$s, j::%1$s, c FROM (VALUES (%3$L, %3$L, 9), (%3$L, %2$L, 1),'
                       '(%2$L, %3$L, 1), (%2$L, %2$L, 9)) v (w, j, c)', type, low, high)),
          format('%1$s=%2$s %2$s=%1$s', low, high), 'keys of type ' || type)
FROM (VALUES
    ('smallint', '-32768', '32767'), ('int', '-2147483648', '2147483647'),
    ('bigint', '-9223372036854775808', '9223372036854775807'), ('bigint', '7', '4294967303'),
    ('oid', '1', '4294967295'), ('numeric', '9.5', '10'), ('float8', '-0.5', 'NaN'),
    ('text', '', 'Åsa 雪'), ('varchar', 'a', 'a '), ('char(2)', 'ab', 'cd'), ('name', 'a', 'b'),
    ('bytea', '\x00', '\x0000'), ('boolean', 'f', 't'), ('size', 'small', 'large'),
    ('uuid', '00000000-0000-0000-0000-00000000000f', 'f0000000-0000-0000-0000-000000000000'),
    ('date', '2030-01-31', 'infinity'), ('inet', '9.0.0.1', '10.0.0.1'),
    ('timestamp', '1999-12-31 23:59:59', '2000-01-01 00:00:00'), ('int[]', '{9,1}', '{10}'),
    ('place', '(9,b)', '(10,a)'), ('part_number', '9', '10'), ('money', '$9.00', '$10.00'),
    ('varbit', '01', '1')
) AS keys (type, low, high);

CREATE EXTENSION citext;
SELECT is(n_workers, 1::bigint, format('as %s, %s equals %s', type, one, other))
FROM (VALUES ('citext', 'Ann', 'ANN'), ('numeric', '1.0', '1.00'), ('float8', '0', '-0'),
             ('interval', '1 day', '24 hours'), ('bpchar', 'a', 'a  ')) AS keys (type, one, other),
     vassign_summary(format('VALUES (%2$L::%1$s, 1, 5), (%3$L, 2, 6)', type, one, other));

CREATE DOMAIN amount AS numeric;
CREATE DOMAIN amounts AS amount[];
SELECT is(outcome(format('SELECT worker, job, %s FROM costs', columns)), 'optimal 13 {13,12}',
          'costs ' || columns)
FROM unnest(ARRAY[
    'euros::smallint, hours::bigint', 'euros::real, hours::float8', 'euros::numeric, hours::amount',
    $$euros::money, hours * interval '1 s'$$, 'ARRAY[euros, hours]', 'euros, ARRAY[hours::real]',
    'ARRAY[euros, hours]::amounts', 'ARRAY[euros, hours]::money[]'
]) AS columns;

SELECT is(outcome(source), expected, description)
FROM (VALUES
    ('VALUES (1, 1, 2), (1, 2, 40), (2, 1, 30)', 'optimal 70 {70}', 'a missing pair is forbidden'),
    ('VALUES (1, 1, 2, 2), (1, 2, 40, 0), (2, 1, 30, 0), (2, 2, 1, NULL)', 'optimal 70 {70,0}',
     'so is one with a NULL cost'),
    ($$VALUES (1, 1, '{2,NULL}'::int[]), (1, 2, NULL), (1, 3, '{8,9}')$$, 'optimal 9 {8,9}',
     'or a NULL array or element'),
    ($$VALUES (1, 1, 5), (2, 2, 'Infinity'::numeric)$$, 'infeasible', 'or an infinite cost'),
    ('VALUES (1, 1, 5), (NULL, NULL, NULL)', 'optimal 5 {5}', 'a row of NULLs is skipped'),
    ('VALUES (1, 1, 8, 0), (1, 1, 5, 3), (1, 1, 0, 8), (2, 2, 1, 2)', 'optimal 6 {6,5}',
     'rows for one pair are alternatives'),
    ('VALUES (1, 1, 0), (1, 2, -3), (2, 1, 2), (2, 2, 0)', 'optimal -1 {-1}',
     'zero and negative costs'),
    ('VALUES (1, 1, 0.1), (2, 2, 0.2), (1, 2, 0.3), (2, 1, 0.01)', 'optimal 0.3 {0.3}',
     'decimals add up exactly'),
    ('VALUES (1, 1, 1e300), (1, 2, 3), (1, 3, 2), (2, 1, 4), (2, 2, 1e300), (2, 3, 1)',
     'optimal 4 {4}', 'a huge stand-in costs no precision'),
    ('VALUES (1, 1, 4e15), (1, 2, 4e15 + 1), (2, 1, 4e15 - 2), (2, 2, 4e15)',
     'optimal 7.999999999999999e+15 {7.999999999999999e+15}', 'whole numbers near 2^53'),
    ($$VALUES (1, 1, interval '1 day 1.5 s')$$, 'optimal 86401.5 {86401.5}',
     'an interval counts in seconds')
) AS cases (source, expected, description);

SELECT is(cardinality(totals), 256, '256 costs')
FROM vassign_summary('SELECT worker, job, array_fill(euros, ARRAY[256]) FROM costs');

\ir include/end.sql
