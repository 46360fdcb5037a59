-- Keys are compared, ordered and printed as their own type does it.
CREATE TYPE pg_temp.size AS ENUM ('small', 'medium', 'large');
CREATE DOMAIN pg_temp.part AS int CHECK (VALUE > 0);
SET datestyle = iso;

-- Makes each value a worker and a job, and returns the workers of the answer.
CREATE FUNCTION pg_temp.workers(type text, keys text[]) RETURNS text[] LANGUAGE sql AS $$
    SELECT array_agg(worker ORDER BY ordinality) FROM vassign_solve(
        format('SELECT k::%1$s AS w, k::%1$s AS j, 1 AS c FROM unnest(%2$L::text[]) k', type, keys),
        'w', 'j') WITH ORDINALITY $$;

SELECT type, pg_temp.workers(type, keys::text[]) FROM (VALUES
    ('smallint', '{10, -32768, 9}'),
    ('bigint', '{9223372036854775807, 4294967296, 0, -9223372036854775808}'),
    ('pg_temp.part', '{10, 9}'),
    ('text COLLATE "C"', '{b, "", a, "a ", B}'),
    ('name', '{b, a}'),
    ('uuid', '{f0000000000000000000000000000000, 0000000000000000000000000000000f}'),
    ('date', '{infinity, 2031-01-02, 1999-12-31}'),
    ('pg_temp.size', '{large, small, medium}'),
    ('int[]', '{"{10}", "{9,1}"}'),
    ('tsvector', '{b, a, b}'),
    ('varbit', '{1, 01}')) AS v (type, keys);

-- equal keys in different spellings are one key, named the same in any row order
SELECT type, pg_temp.workers(type, keys::text[]) FROM (VALUES
    ('numeric', '{1.00, 2, 1.0}'), ('numeric', '{1.0, 2, 1.00}'),
    ('float8', '{-0, NaN, 0, NaN}'), ('float8', '{0, NaN, -0}'),
    ('bpchar', '{"a  ", b, a}'),
    ('jsonb', '{[1.0], [1.00], [2]}')) AS v (type, keys);

-- also when the other spelling comes after all keys have been seen in order
SELECT * FROM vassign_solve(
    'SELECT * FROM (VALUES (1.0, 1, 9), (1.0, 2, 1), (2.0, 1, 2), (2.00, 2, 9)) v (w, j, c)');

-- rows as keys
SELECT worker, job FROM vassign_solve($$SELECT (i, 'x'::text), ARRAY[i], 1 FROM generate_series(9, 10) i$$);

-- a key is the same whether it is stored plain, compressed or out of line
CREATE TEMP TABLE long_keys (worker text, job int, cost int);
INSERT INTO long_keys SELECT repeat('k', 20000) || i, 1, i FROM generate_series(1, 2) i;
ALTER TABLE long_keys ALTER worker SET STORAGE EXTERNAL;
INSERT INTO long_keys SELECT repeat('k', 20000) || i, 2, 5 * i FROM generate_series(1, 2) i;
SELECT length(worker), right(worker, 2), job FROM vassign_solve('long_keys');
SELECT n_workers FROM vassign_summary(
    $$TABLE long_keys UNION ALL SELECT repeat('k', 20000) || 1, 3, 1$$);

-- messages cut it short
SELECT vassign_solve($$SELECT worker, job, nullif(cost, cost) FROM long_keys WHERE cost = 1$$);

-- many keys in no order, in patterns that defeat simple hash functions
SELECT key, n_workers, n_jobs, objective
FROM unnest('{i, i::bigint << 44, i::float8, md5(i::text), md5(i::text)::uuid}'::text[]) AS key,
     vassign_summary(format(
         'SELECT %s AS worker, (i + d) %% 5000 AS job, 2 - d AS cost
          FROM generate_series(0, 4999) i, generate_series(0, 1) d ORDER BY hashint4(2 * i + d)', key));

-- NULL keys; a row of NULLs only is skipped
SELECT n_pairs FROM vassign_summary($$VALUES (1, 1, '{5}'::int[]), (NULL, NULL, NULL), (NULL, NULL, '{NULL}')$$);
SELECT vassign_solve($$VALUES ('ann', 'weld', 5), (NULL, NULL, NULL), (NULL, 'sand', 1)$$);
SELECT vassign_solve($$VALUES ('ann', NULL, NULL::int)$$);
SELECT vassign_solve($$VALUES (NULL, NULL, 5)$$);
