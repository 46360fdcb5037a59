-- Seeded problems, and an answer that owes nothing to the extension.

-- A cost from 1 to 1000.
CREATE FUNCTION draw(seed int, worker int, job int) RETURNS int
IMMUTABLE PARALLEL SAFE
RETURN 1 + (hashint8extended(worker * 1000003::bigint + job, seed) & 2147483647) % 1000;

-- All n * n pairs, one at a time: a large n takes no memory.
CREATE FUNCTION pairs(n int, seed int DEFAULT 0)
RETURNS TABLE (worker int, job int, c1 int, c2 int)
IMMUTABLE PARALLEL SAFE
BEGIN ATOMIC
	SELECT w, j, draw(2 * seed, w, j), draw(2 * seed + 1, w, j)
	FROM (SELECT w, generate_series(1, n) AS j FROM generate_series(1, n) AS w) AS p;
END;

-- The smallest largest total of pairs(n, seed), over every permutation.
CREATE FUNCTION brute_force(n int, seed int DEFAULT 0) RETURNS float8
IMMUTABLE
BEGIN ATOMIC
	WITH RECURSIVE offered AS MATERIALIZED (SELECT * FROM pairs(n, seed)),
	partial (jobs, total1, total2) AS (
		SELECT '{}'::int[], 0, 0
		UNION ALL
		SELECT jobs || job, total1 + c1, total2 + c2
		FROM partial JOIN offered ON worker = cardinality(jobs) + 1 AND job <> ALL (jobs))
	SELECT min(greatest(total1, total2)) FROM partial WHERE cardinality(jobs) = n;
END;

CREATE TABLE costs AS SELECT * FROM pairs(6);
