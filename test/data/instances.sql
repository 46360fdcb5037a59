-- Judges of the answers to a public instance.  They expect it in the table "costs", and
-- return a word if the answer is right, or else what is wrong with it.

CREATE TABLE pairs (worker int, job int, costs int[], PRIMARY KEY (worker, job));
CREATE TABLE capacities (job int, capacity int);
CREATE TABLE front (c1 int, c2 int);

-- Copies "costs" to "pairs", whose shape does not depend on the number of costs, and
-- gives every job the capacity 1.
CREATE PROCEDURE index_costs() LANGUAGE plpgsql AS $$
BEGIN
	TRUNCATE pairs, capacities;
	INSERT INTO pairs
	SELECT worker, job, (string_to_array(btrim(c::text, '()'), ',')::int[])[3:] FROM costs c;
	INSERT INTO capacities SELECT DISTINCT job, 1 FROM pairs;
	ANALYZE pairs;
END $$;

-- Each cost's total and largest value in an assignment; NULL if it is not a legal one.
-- In these instances there is room for every worker.
CREATE FUNCTION measure(workers text[], jobs text[], OUT totals float8[], OUT peaks float8[])
LANGUAGE sql AS $$
	WITH chosen AS (
		SELECT * FROM unnest(workers::int[], jobs::int[]) a(worker, job)
		JOIN pairs USING (worker, job))
	SELECT array_agg(total ORDER BY k), array_agg(peak ORDER BY k)
	FROM (SELECT k, sum(cost)::float8 AS total, max(cost)::float8 AS peak
		  FROM chosen, unnest(costs) WITH ORDINALITY c(cost, k) GROUP BY k) sums
	WHERE cardinality(workers) = (SELECT max(worker) - min(worker) + 1 FROM pairs)
	  AND cardinality(workers) = (SELECT count(DISTINCT worker) FROM chosen)
	  AND NOT EXISTS (SELECT FROM chosen JOIN capacities USING (job)
					  GROUP BY job, capacity HAVING count(*) > capacity)
$$;

CREATE FUNCTION best_total(k bigint) RETURNS float8 LANGUAGE sql AS $$
	SELECT objective FROM vassign_summary('costs', 'worker', 'job', ARRAY['c' || k],
										  job_capacity => 'capacities')
$$;

-- The status, if the bound and the recomputed objective enclose the optimum.
CREATE FUNCTION judge_method(method text, goal text, optimum float8) RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
	answer record;
	recomputed float8;
BEGIN
	SELECT status, objective, bound, array_agg(worker) AS workers, array_agg(job) AS jobs
	INTO STRICT answer
	FROM vassign_solve('costs', job_capacity => 'capacities', goal => goal,
					   method => method, time_limit => '1 min')
	GROUP BY status, objective, bound;

	SELECT max(CASE goal WHEN 'minmax' THEN total
						 WHEN 'regret' THEN total - best_total(k)
						 WHEN 'bottleneck' THEN peak END)
	INTO recomputed
	FROM measure(answer.workers, answer.jobs),
		 unnest(totals, peaks) WITH ORDINALITY c(total, peak, k);

	IF answer.objective = recomputed AND optimum BETWEEN answer.bound AND answer.objective
	   AND (answer.status = 'feasible' OR answer.bound = answer.objective) THEN
		RETURN answer.status;
	END IF;
	RETURN format('%s with bound %s and objective %s, recomputed as %L; the optimum is %s',
				  answer.status, answer.bound, answer.objective, recomputed, optimum);
END $$;

CREATE FUNCTION judge_front() RETURNS text LANGUAGE sql AS $$
	WITH found AS (
		SELECT p.totals, p.complete AND p.totals = m.totals AS attained,
			   count(*) OVER (PARTITION BY p.totals) AS times
		FROM vassign_pareto('costs', time_limit => '5 min') p, measure(workers, jobs) m)
	SELECT coalesce('wrong at ' || left(string_agg(totals::text, ' '), 200), 'right')
	FROM found
	FULL JOIN (SELECT ARRAY[c1, c2]::float8[] AS totals, true AS published FROM front) f
		USING (totals)
	WHERE (published AND attained AND times = 1) IS NOT TRUE
$$;

-- F is concave, so a line that meets it at both ends of a piece is F all along it.
CREATE FUNCTION judge_curve() RETURNS text LANGUAGE sql AS $$
	WITH pieces AS (
		SELECT *, lead(t, 1, 1) OVER (ORDER BY t) AS next_t FROM vassign_curve('costs')),
	ends AS (
		SELECT t, value FROM pieces
		UNION ALL
		SELECT s, s * totals[1] + (1 - s) * totals[2] FROM pieces, unnest(ARRAY[t, next_t]) s)
	SELECT CASE WHEN min(t) = 0 AND max(t) = 1 AND max(error) < 1e-9 THEN 'right'
				ELSE format('from %s to %s, and off by %s', min(t), max(t), max(error)) END
	FROM ends, LATERAL (SELECT abs(min(t * c1 + (1 - t) * c2) - value) AS error FROM front) e
$$;

-- The least largest total on the front, if that is whole and every point is attained.
CREATE FUNCTION least_on_front() RETURNS float8 LANGUAGE sql AS $$
	SELECT min((SELECT max(total) FROM unnest(p.totals) total))
	FROM vassign_pareto('costs') p, measure(workers, jobs) m
	HAVING bool_and(complete AND p.totals IS NOT DISTINCT FROM m.totals)
$$;

-- For jobs of different sizes, with each worker's room in the table "sizes".
CREATE FUNCTION judge_sizes(optimum float8, time_limit interval) RETURNS text
LANGUAGE plpgsql AS $$
BEGIN
	RETURN (
		WITH answer AS (
			SELECT c.*, s.objective, s.bound, s.status, sum(size) OVER (PARTITION BY c.worker) AS load
			FROM vassign_solve('costs', worker_capacity => '0..', limits => '{sizes}',
							   time_limit => time_limit) s
			JOIN costs c ON (c.worker, c.job) = (s.worker::int, s.job::int))
		SELECT CASE WHEN count(*) = count(DISTINCT job) AND count(*) = (SELECT max(job) FROM costs)
						 AND bool_and(load <= size_at_most) AND sum(cost) = objective
						 AND optimum BETWEEN bound AND objective THEN status
					ELSE format('wrong, with bound %s and objective %s', bound, objective) END
		FROM answer JOIN sizes USING (worker) GROUP BY status, bound, objective);
END $$;
