-- Build a projection lens from stock.  Each element has signed errors, and each position
-- its own sensitivity to each.  The errors add up over the lens, so a good pick lets them
-- cancel.  The figures are made up.
-- Run it with: psql -f examples/projection.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

CREATE TEMP TABLE positions (position int PRIMARY KEY, kind text,
                             spherical numeric, coma numeric, astigmatism numeric);
INSERT INTO positions VALUES
    (1, 'convex',   1.0,  0.4, -0.7), (2, 'concave', -0.6,  1.2,  0.3),
    (3, 'meniscus', 0.8, -0.9,  1.1), (4, 'convex',   1.4,  0.7,  0.5),
    (5, 'concave', -1.1, -0.5,  0.9), (6, 'meniscus', 0.5,  1.3, -1.2),
    (7, 'convex',   0.9, -1.0,  0.6);

-- The measured errors of five elements of each kind, in nanometres.
CREATE TEMP TABLE stock AS
SELECT 'E' || 100 + i AS element, (ARRAY['convex', 'concave', 'meniscus'])[1 + i % 3] AS kind,
       chr(65 + i / 4) || 1 + i % 4 AS shelf,
       (i * i * 37 + 11) % 61 - 24 AS spherical,
       (i * i * 53 + i * 17) % 59 - 26 AS coma,
       (i * i * i * 29 + 5) % 67 - 30 AS astigmatism
FROM generate_series(0, 14) AS i;

CREATE TEMP VIEW effects AS
SELECT p.position, s.element, p.spherical * s.spherical AS spherical, p.coma * s.coma AS coma,
       p.astigmatism * s.astigmatism AS astigmatism
FROM positions p JOIN stock s USING (kind);

CREATE TEMP TABLE picks AS
SELECT 'errors that cancel' AS way, * FROM vassign_rows(NULL::effects, goal => 'absolute');

-- For comparison: the elements whose own worst effects are smallest.
INSERT INTO picks
SELECT 'best part for each position', e.*
FROM vassign_solve('SELECT position, element, greatest(abs(spherical), abs(coma), abs(astigmatism))
                    FROM effects') AS s
JOIN effects e ON (e.position, e.element) = (s.worker::int, s.job);

\echo 'The pick list:'
\echo
SELECT p.position, element, s.kind, s.shelf
FROM picks p JOIN stock s USING (element)
WHERE way = 'errors that cancel'
ORDER BY p.position;

\echo 'The errors of the whole lens, in nanometres:'
\echo
SELECT way, sum(spherical) AS spherical, sum(coma) AS coma, sum(astigmatism) AS astigmatism
FROM picks GROUP BY way ORDER BY way;
