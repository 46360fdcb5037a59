-- What a user of a release may have stored.  upgrade.test runs this under each.

CREATE VIEW plain AS SELECT * FROM vassign_solve('public.costs');
CREATE VIEW named AS
	SELECT * FROM vassign_rows(NULL::costs, max_gap => 0, weights => '{1, 2}');
CREATE VIEW positional AS
	SELECT status, objective, totals
	FROM vassign_summary('public.costs', 'worker', 'job', '{c1, c2}', '2', '1', true, false,
						 NULL, 'regret', '{1, 3}', NULL, NULL, 'exact', '1 min', 0);
CREATE VIEW front AS SELECT totals, supported FROM vassign_pareto('public.costs');

-- A restore refreshes this before it is known that any table is loaded.
CREATE MATERIALIZED VIEW kept AS SELECT * FROM vassign_solve('SELECT * FROM public.pairs(5)');

CREATE FUNCTION best(weight float8) RETURNS float8
BEGIN ATOMIC
	SELECT objective FROM vassign_summary('public.costs', weights => ARRAY[1, weight]);
END;
CREATE VIEW through_function AS SELECT best(2);

CREATE TABLE history (lot int, result vassign_result);
INSERT INTO history
	SELECT lot, vassign_agg(worker, job, ARRAY[c1 / 7.0, c2])
	FROM generate_series(1, 3) lot, pairs(4, lot) GROUP BY lot;

CREATE VIEW allowed AS
	SELECT proname, has_function_privilege('scheduler', oid, 'EXECUTE') AS scheduler,
		   has_function_privilege('bystander', oid, 'EXECUTE') AS bystander
	FROM pg_proc WHERE proname IN ('vassign_solve', 'vassign_summary') ORDER BY 1;

SELECT extversion = '1.0' AS is_first FROM pg_extension WHERE extname = 'vassign' \gset
\if :is_first
CREATE VIEW later AS SELECT 'nothing' AS yet;
\else
CREATE VIEW later AS
	SELECT objective FROM vassign_ranked('public.costs', 3, limits => '{SELECT 900 AS c1_at_least}')
	UNION ALL
	SELECT DISTINCT objective
	FROM vassign_transport('public.costs', worker_capacity => '0..9', job_capacity => '7',
						   totals_by => '{worker}', good_enough => 0);
\endif
