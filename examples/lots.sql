-- Match lenses to barrels within each production lot, all lots in one query.
-- Run it with: psql -f examples/lots.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

-- In lot 3 both lenses fit only barrel 31, so that lot has no assignment.
CREATE TEMP TABLE fits (lot int, lens int, barrel int, coma int, astigmatism int);
INSERT INTO fits VALUES
    (1, 1, 11, 4, 9), (1, 1, 12, 7, 3), (1, 1, 13, 8, 8),
    (1, 2, 11, 6, 5), (1, 2, 12, 2, 9), (1, 2, 13, 9, 2),
    (1, 3, 11, 3, 8), (1, 3, 12, 9, 6), (1, 3, 13, 1, 5),
    (2, 4, 21, 5, 2), (2, 4, 22, 3, 6),
    (2, 5, 21, 4, 4), (2, 5, 22, 8, 1),
    (3, 6, 31, 2, 3), (3, 6, 32, NULL, NULL),
    (3, 7, 31, 5, 1);

CREATE TEMP TABLE plans AS
SELECT lot, vassign_agg(lens, barrel, ARRAY[coma, astigmatism]::float8[]) AS plan
FROM fits
GROUP BY lot;

\echo 'One result for each lot.  A lot without an answer does not stop the others:'
\echo
SELECT lot, (plan).* FROM plans ORDER BY lot;

\echo 'The results as rows again, joined to their table:'
\echo
SELECT f.*
FROM plans p
CROSS JOIN unnest((p.plan).workers::int[], (p.plan).jobs::int[]) AS pair (lens, barrel)
JOIN fits f USING (lot, lens, barrel)
ORDER BY f.lot, f.lens;
