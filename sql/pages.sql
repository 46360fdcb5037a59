-- A plain table is read a page at a time, and must give what a SELECT gives.  With
-- "maximize" and room for all, every row that was read comes back.
CREATE FUNCTION reads_like_select(source text, OUT n_rows bigint, OUT is_same boolean)
LANGUAGE plpgsql SET client_min_messages = error AS $$
BEGIN
    EXECUTE format($query$
        WITH solved AS (SELECT worker, job, costs
                        FROM vassign_solve(%L, 'w', 'j', '{a, b}', '0..', '0..', maximize => true)),
             selected AS (SELECT w::text, j::text, ARRAY[a::float8, b::float8]
                          FROM (%s) AS s WHERE a IS NOT NULL AND b IS NOT NULL)
        SELECT (SELECT count(*) FROM solved),
               NOT EXISTS ((TABLE solved EXCEPT ALL TABLE selected)
                           UNION ALL (TABLE selected EXCEPT ALL TABLE solved))$query$,
        source, CASE WHEN source ~ '\s' THEN source ELSE 'TABLE ' || source END)
    INTO n_rows, is_same;
END $$;

CREATE TABLE paged (w int, gone text, j smallint, flag boolean, a bigint, note text, b real);
INSERT INTO paged
SELECT i / 40, repeat('x', i % 5), i % 40, i % 2 = 0, 1 + i % 97, repeat('y', i % 200), 1 + i % 13 / 4.0
FROM generate_series(0, 1999) AS i;
SELECT * FROM reads_like_select('paged');

-- NULLs, before and in the columns that are read
UPDATE paged SET gone = NULL WHERE a % 3 = 0;
UPDATE paged SET flag = NULL, note = NULL WHERE a % 5 = 0;
UPDATE paged SET a = NULL WHERE a % 11 = 0;
SELECT * FROM reads_like_select('paged');

-- dropped and added columns
ALTER TABLE paged DROP COLUMN gone, DROP COLUMN b;
ALTER TABLE paged ADD COLUMN b numeric DEFAULT 2.5;
UPDATE paged SET b = j + 0.25 WHERE w % 2 = 0;
SELECT * FROM reads_like_select('paged');
ALTER TABLE paged ADD COLUMN later int;
SELECT * FROM reads_like_select('SELECT w, j, a, later AS b FROM paged');

-- dead rows, rows that were rolled back, and the transaction's own
DELETE FROM paged WHERE j % 7 = 0;
BEGIN;
INSERT INTO paged (w, j, a) SELECT 100, i, 1 FROM generate_series(1, 300) AS i;
SAVEPOINT before;
DELETE FROM paged WHERE w < 20;
SELECT * FROM reads_like_select('paged');
ROLLBACK TO before;
SELECT * FROM reads_like_select('paged');
ROLLBACK;
SELECT * FROM reads_like_select('paged');
VACUUM paged;
SELECT * FROM reads_like_select('paged');

-- filters, other orders of the columns, and what keeps the executor's way
SELECT * FROM reads_like_select('SELECT b, a, j, w FROM paged WHERE flag AND length(note) > 50');
SELECT * FROM reads_like_select('SELECT w, j, a, a AS b FROM paged WHERE a > (SELECT avg(a) FROM paged)');
SELECT * FROM reads_like_select('SELECT w, j, a + 1 AS a, b FROM paged');
SELECT * FROM reads_like_select('SELECT * FROM paged LIMIT 333 OFFSET 5');
SELECT * FROM reads_like_select('SELECT * FROM paged TABLESAMPLE BERNOULLI (100)');
SELECT * FROM reads_like_select('SELECT w, j, a, b FROM paged WHERE ctid < ''(3,0)''');

-- keys that are short, compressed and stored out of line
CREATE TABLE wordy (w text, j text, a int, b int);
ALTER TABLE wordy ALTER j SET STORAGE EXTERNAL;
INSERT INTO wordy
SELECT repeat('w' || w, (3 ^ w)::int), repeat('j' || j, (3 ^ j)::int), w + j, w * j
FROM generate_series(1, 8) AS w, generate_series(1, 8) AS j;
SELECT * FROM reads_like_select('wordy');

-- children and partitions, with their columns in other places
CREATE TABLE paged_child (extra float8, b numeric, a bigint, later int, note text, flag boolean, j smallint, w int);
INSERT INTO paged_child (w, j, a, b) SELECT 200 + i / 30, i % 30, i, 1 FROM generate_series(1, 600) AS i;
ALTER TABLE paged_child INHERIT paged;
SELECT * FROM reads_like_select('paged');
SELECT * FROM reads_like_select('SELECT * FROM ONLY paged');
CREATE TABLE parted (w int, j int, a int, b int) PARTITION BY RANGE (w);
CREATE TABLE parted_low PARTITION OF parted FOR VALUES FROM (0) TO (25);
CREATE TABLE parted_high (b int, a int, j int, w int);
ALTER TABLE parted ATTACH PARTITION parted_high DEFAULT;
INSERT INTO parted SELECT w, j, a, b + 1 FROM paged;
SELECT * FROM reads_like_select('parted');
SELECT * FROM reads_like_select('SELECT * FROM parted WHERE w > 30 AND b < 9');

-- row security and column privileges
CREATE ROLE regress_vassign_pages;
GRANT SELECT (w, j, a, b) ON paged TO regress_vassign_pages;
GRANT SELECT ON parted TO regress_vassign_pages;
ALTER TABLE parted ENABLE ROW LEVEL SECURITY;
CREATE POLICY thirds ON parted USING (j % 3 = 0);
SET ROLE regress_vassign_pages;
SELECT * FROM reads_like_select('parted');
SELECT * FROM reads_like_select('SELECT w, j, a, b FROM paged');
\set VERBOSITY terse
SELECT vassign_solve('SELECT w, j, a, later FROM paged');
SELECT vassign_solve('SELECT w, j, a FROM paged WHERE flag');
RESET ROLE;

-- costs in an array
CREATE TABLE arrays AS SELECT w, j, ARRAY[a, b] AS costs FROM parted WHERE w < 40 AND a IS NOT NULL;
SELECT (SELECT totals FROM vassign_summary('arrays')) =
       (SELECT totals FROM vassign_summary('SELECT w, j, costs[1] + 0, costs[2] + 0 FROM arrays')) AS is_same;

DROP TABLE paged, paged_child, wordy, parted, arrays;
DROP FUNCTION reads_like_select;
DROP ROLE regress_vassign_pages;
