-- Fit a lens into each barrel so that the worst aberration of the batch is least.
-- Run it with: psql -f examples/lenses.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

-- The inventory, with each part's measured errors in nanometres.
CREATE TEMP TABLE lenses (
    lens text PRIMARY KEY, shelf text, coma int, astigmatism int, spherical int);
INSERT INTO lenses VALUES
    ('L1', 'A-01',   0,  -9,  28),
    ('L2', 'A-02',  23,  30,  16),
    ('L3', 'A-05', -17, -23,  26),
    ('L4', 'B-01',   3, -22, -27),
    ('L5', 'B-03', -11,   6,   7),
    ('L6', 'B-04',   2, -17,  -8),
    ('L7', 'C-02',   6,  29,  -3),
    ('L8', 'C-06',  -6, -12, -21);

CREATE TEMP TABLE barrels (
    barrel text PRIMARY KEY, bench int, coma int, astigmatism int, spherical int);
INSERT INTO barrels VALUES
    ('B1', 1, -21,  22,  30),
    ('B2', 1, -30,  26, -28),
    ('B3', 2, -15,  -7,  14),
    ('B4', 2,  14,  24,   4),
    ('B5', 3,  30, -30,  -4),
    ('B6', 3,  -6,  -7, -26),
    ('B7', 4,  16,  16,  23),
    ('B8', 4,  19,   2,  24);

-- Errors of opposite sign cancel.  What is left is the cost of the pair.
CREATE TEMP VIEW costs AS
SELECT lens, barrel,
       abs(l.coma + b.coma) AS coma,
       abs(l.astigmatism + b.astigmatism) AS astigmatism,
       abs(l.spherical + b.spherical) AS spherical
FROM lenses l CROSS JOIN barrels b;

\echo 'Eight lenses and eight barrels make 64 possible pairs, each with three aberrations:'
\echo
SELECT * FROM costs ORDER BY lens, barrel LIMIT 3;

\echo 'The assignment whose largest total is smallest:'
\echo '    SELECT * FROM vassign_solve(''costs'');'
\echo
SELECT * FROM vassign_solve('costs');

\echo 'Joined to the inventory, it is a pick list:'
\echo
SELECT b.bench, b.barrel, l.lens, l.shelf
FROM vassign_solve('costs') s
JOIN lenses l ON l.lens = s.worker
JOIN barrels b ON b.barrel = s.job
ORDER BY b.bench, b.barrel;

\echo 'Minimising the sum of the three instead would leave one of them worse:'
\echo
SELECT 'largest total' AS minimised, sum(coma) AS coma,
       sum(astigmatism) AS astigmatism, sum(spherical) AS spherical
FROM vassign_rows(NULL::costs)
UNION ALL
SELECT 'sum of totals', sum(coma), sum(astigmatism), sum(spherical)
FROM vassign_solve('SELECT lens, barrel, coma + astigmatism + spherical FROM costs') s
JOIN costs c ON (c.lens, c.barrel) = (s.worker, s.job);
