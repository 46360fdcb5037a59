\set VERBOSITY default
\pset footer off
CREATE TABLE lens (part text, bin text, coma numeric, tilt numeric);
INSERT INTO lens VALUES
    ('a1', 'front', 0.1, 0.4), ('a2', 'front', -0.3, 0.1), ('a3', 'front', 0.5, -0.6),
    ('b1', 'back', 0.2, -0.2), ('b2', 'back', -0.4, 0.3), ('b3', 'back', 0.1, -0.3),
    ('b4', 'back', 2.0, 2.0);

SELECT * FROM vassign_kits(NULL::lens);
SELECT kit, (part).part, error, objective FROM vassign_kits(NULL::lens, norm => 'rms', kits => 1,
    target => '{0.3,0.2}', weights => '{1,2.5}');
SELECT kit, (part).part, sums, error, objective FROM vassign_kits(NULL::lens, goal => 'spread');

-- 0.1 + 0.2 is within 0.3, and no kit at all is no error.
SELECT kit, (part).part, error, objective, bound
FROM vassign_kits(NULL::lens, $$TABLE lens$$, goal => 'yield', tolerance => 0.01);
SELECT kit, (part).part, error, objective, bound
FROM vassign_kits(NULL::lens, $$SELECT * FROM lens WHERE part = ANY ($1)$$, params => '{"{a1,b1}"}',
    goal => 'yield', tolerance => 0.3);

-- One bin, found columns, arrays and intervals.
CREATE TABLE runner (name text, id int PRIMARY KEY, laps interval[], club_id int);
INSERT INTO runner SELECT 'r' || i, i, ARRAY[i * interval '1 min', i % 3 * interval '9 s'], 1
FROM generate_series(1, 7) i;
SELECT kit, array_agg((part).name), sums, objective
FROM vassign_kits(NULL::runner, size => 3, goal => 'spread') GROUP BY kit, sums, objective ORDER BY kit;

-- Ways, shared keys and NULLs.
CREATE TYPE seated AS (part text, angle int, x int);
SELECT kit, part, sums FROM vassign_kits(NULL::seated, $$
    SELECT *, 1 AS bin FROM (VALUES ('p', 0, 5), ('p', 180, -5), ('q', 0, NULL)) v(part, angle, x)
    UNION ALL VALUES ('p', 0, 4, 2) $$);
SELECT kit, part, sums FROM vassign_kits(NULL::seated, $$
    VALUES ('p', 0, 5), ('p', 180, -5), ('q', 0, 4), (NULL, NULL, NULL) $$,
    size => 2, part_column => 'column1', value_columns => '{column3}');
SELECT count(*) FROM vassign_kits(NULL::lens, 'SELECT * FROM lens WHERE false');

-- Stops.
SELECT DISTINCT status FROM vassign_kits(NULL::lens, good_enough => 9, time_limit => NULL);
SELECT count(*) FROM vassign_kits(NULL::lens, goal => 'yield', tolerance => 0.01, time_limit => '0');

-- Too few parts.
SELECT * FROM vassign_kits(NULL::lens, kits => 4);
SELECT * FROM vassign_kits(NULL::lens, size => 4);
SELECT * FROM vassign_kits(NULL::runner, size => 8, value_columns => '{laps}');
SELECT * FROM vassign_kits(NULL::lens, 'SELECT * FROM lens WHERE false', kits => 1);
SELECT count(*) FROM vassign_kits(NULL::lens, size => 4, goal => 'yield', tolerance => 9);

-- Bad rows.
SELECT * FROM vassign_kits(NULL::lens, $$TABLE lens UNION ALL VALUES (NULL, 'back', 1, 1)$$);
SELECT * FROM vassign_kits(NULL::lens, $$TABLE lens UNION ALL VALUES ('c1', NULL, 1, 1)$$);
SELECT * FROM vassign_kits(NULL::lens, $$TABLE lens UNION ALL VALUES ('c1', 'back', 'NaN'::numeric, 1)$$);
SELECT * FROM vassign_kits(NULL::lens, $$TABLE lens UNION ALL VALUES ('c1', 'back', 1, 'Infinity'::numeric)$$);
SELECT * FROM vassign_kits(NULL::lens, $$SELECT part, bin, coma * 5e307 AS coma, tilt FROM lens$$);
SELECT * FROM vassign_kits(NULL::runner, $$TABLE runner UNION ALL VALUES ('x', 8, '{1}'::interval[], 1)$$);
SELECT * FROM vassign_kits(NULL::runner, $$TABLE runner UNION ALL VALUES ('x', NULL::int, '{1,2}'::interval[], 1)$$);

-- Bad options and columns.
SELECT * FROM vassign_kits(1);
SELECT * FROM vassign_kits(NULL::seated);
SELECT * FROM vassign_kits(NULL::lens, size => 0);
SELECT * FROM vassign_kits(NULL::lens, kits => -1);
SELECT * FROM vassign_kits(NULL::lens, goal => 'minmax');
SELECT * FROM vassign_kits(NULL::lens, goal => 'yield');
SELECT * FROM vassign_kits(NULL::lens, goal => 'yield', tolerance => 'NaN');
SELECT * FROM vassign_kits(NULL::lens, tolerance => 1);
SELECT * FROM vassign_kits(NULL::lens, goal => 'spread', norm => 'rms');
SELECT * FROM vassign_kits(NULL::lens, goal => 'spread', target => '{0,0}');
SELECT * FROM vassign_kits(NULL::lens, target => '{1}');
SELECT * FROM vassign_kits(NULL::lens, weights => '{0,0}');
SELECT * FROM vassign_kits(NULL::lens, bin_column => 'tray');
SELECT * FROM vassign_kits(NULL::lens, bin_column => 'part', part_column => 'part');
SELECT * FROM vassign_kits(NULL::lens, value_columns => '{bin}');
SELECT * FROM vassign_kits(NULL::lens, 'SELECT part, bin, coma::text, tilt::text FROM lens');

DROP TABLE lens, runner;
DROP TYPE seated;
