-- vassign_rows returns the source's own rows.
SET datestyle = iso;
CREATE TEMP TABLE offers (worker int, gone int, job date, price numeric(5, 2), note varchar(6));
ALTER TABLE offers DROP gone;
INSERT INTO offers VALUES
    (10, '2030-01-01', 1.50, 'cheap'), (10, '2030-01-02', NULL, 'never'), (NULL, NULL, NULL, 'blank'),
    (9, '2030-01-02', 8.25, 'dear'), (9, '2030-01-02', 7.00, NULL), (9, '2030-01-01', 0.10, 'taken');

SELECT *, pg_typeof(job) FROM vassign_rows(NULL::offers);
SET client_min_messages = warning;

-- a source's columns go by name, so it can have others, or else by position
SELECT * FROM vassign_rows(NULL::offers,
    'SELECT note, -price AS gain, price, job, worker FROM offers', cost_columns => '{gain}');
SELECT * FROM vassign_rows(NULL::offers, $$VALUES (1, date '2030-05-05', 3, 'new')$$);

-- composite types and column definition lists
CREATE TYPE pg_temp.pair AS (a bigint, b text, c float8);
SELECT * FROM vassign_rows(NULL::pg_temp.pair, $$VALUES (1, 'x', 0.5)$$);
SELECT * FROM vassign_rows(NULL::record, $$VALUES (1, 'x', 0.5)$$) AS t (a int, b text, c numeric);

-- sources that do not fit
SELECT vassign_rows(NULL::pg_temp.pair);
SELECT vassign_rows(NULL::int, 'offers');
SELECT vassign_rows(NULL::offers, 'SELECT worker, job, price FROM offers');
SELECT vassign_rows(NULL::offers, 'SELECT 1, 2, 3, 4');
SELECT vassign_rows(NULL::offers, $$VALUES (1, date '2030-05-05', 3, 'too long')$$);

-- rows that spill to disk, in no order, with values out of line
SET work_mem = '64kB';
CREATE TEMP TABLE large (worker int, job int, cost int, note text);
ALTER TABLE large ALTER note SET STORAGE EXTERNAL;
INSERT INTO large
SELECT w, j, abs(w + j - 101), CASE WHEN w + j = 101 THEN repeat(w::text, 3000) END
FROM generate_series(1, 100) w, generate_series(1, 100) j ORDER BY hashint4(100 * w + j);
SELECT count(*), bool_and(worker = ordinality) AS in_order,
       bool_and(job = 101 - worker AND note = repeat(worker::text, 3000)) AS intact
FROM vassign_rows(NULL::large) WITH ORDINALITY;
