\echo Use "ALTER EXTENSION vassign UPDATE TO '1.1'" to load this file. \quit

-- Three functions gain arguments.  Users' views depend on them, so they cannot be
-- dropped, and an overload would make calls and GRANTs ambiguous.  So each gets a
-- twin with the new arguments, takes over the twin's argument columns in pg_proc,
-- and keeps its own OID, privileges and comment.  A stored call lists only the
-- arguments that were written; the planner adds the defaults.

DO $$
DECLARE
	member record;
	twin pg_catalog.oid;
BEGIN
	FOR member IN
		SELECT p.oid, p.proname, p.pronamespace::pg_catalog.regnamespace AS schema
		FROM pg_catalog.pg_proc p
		JOIN pg_catalog.pg_depend d ON d.classid = p.tableoid AND d.objid = p.oid
		JOIN pg_catalog.pg_extension e ON d.refclassid = e.tableoid AND d.refobjid = e.oid
		WHERE e.extname = 'vassign' AND d.deptype = 'e'
		  AND p.prosrc IN ('vassign_solve', 'vassign_rows', 'vassign_summary')
	LOOP
		EXECUTE pg_catalog.format(
			'CREATE FUNCTION %s."vassign 1.1 twin"(%s, limits text[] DEFAULT NULL, '
			'totals_by text[] DEFAULT NULL, good_enough float8 DEFAULT NULL) '
			'RETURNS %s AS ''MODULE_PATHNAME'', ''vassign_solve'' LANGUAGE C',
			member.schema::pg_catalog.text,
			pg_catalog.pg_get_function_arguments(member.oid),
			pg_catalog.pg_get_function_result(member.oid));

		SELECT d.objid INTO STRICT twin
		FROM pg_catalog.pg_proc p
		JOIN pg_catalog.pg_depend d ON d.classid = p.tableoid AND d.objid = p.oid
		JOIN pg_catalog.pg_extension e ON d.refclassid = e.tableoid AND d.refobjid = e.oid
		WHERE e.extname = 'vassign' AND d.deptype = 'e' AND p.proname = 'vassign 1.1 twin';

		UPDATE pg_catalog.pg_proc
		SET (pronargs, pronargdefaults, proargtypes, proallargtypes, proargmodes,
			 proargnames, proargdefaults) =
			(SELECT t.pronargs, t.pronargdefaults, t.proargtypes, t.proallargtypes,
					t.proargmodes, t.proargnames, t.proargdefaults
			 FROM pg_catalog.pg_proc t WHERE t.oid = twin)
		WHERE oid = member.oid;

		EXECUTE pg_catalog.format('ALTER EXTENSION vassign DROP FUNCTION %1$s; DROP FUNCTION %1$s',
								  twin::pg_catalog.regprocedure::pg_catalog.text);
	END LOOP;
END $$;

CREATE FUNCTION vassign_transport(
	source text,
	worker_column text DEFAULT NULL,
	job_column text DEFAULT NULL,
	cost_columns text[] DEFAULT NULL,
	worker_capacity text DEFAULT NULL,
	job_capacity text DEFAULT NULL,
	maximize boolean DEFAULT false,
	allow_partial boolean DEFAULT false,
	unassigned_cost float8[] DEFAULT NULL,
	goal text DEFAULT 'minmax',
	weights float8[] DEFAULT NULL,
	offsets float8[] DEFAULT NULL,
	budgets float8[] DEFAULT NULL,
	method text DEFAULT 'exact',
	time_limit interval DEFAULT '10 s',
	max_gap float8 DEFAULT 0,
	limits text[] DEFAULT NULL,
	totals_by text[] DEFAULT NULL,
	good_enough float8 DEFAULT NULL)
RETURNS TABLE (worker text, job text, quantity bigint, costs float8[], objective float8,
	bound float8, status text)
AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL UNSAFE;

COMMENT ON FUNCTION vassign_transport(
	text, text, text, text[], text, text, boolean, boolean,
	float8[], text, float8[], float8[], float8[], text, interval, float8, text[], text[],
	float8) IS
	'the best quantity for each pair, where a row can be chosen any number of times';

CREATE FUNCTION vassign_ranked(
	source text,
	n integer,
	worker_column text DEFAULT NULL,
	job_column text DEFAULT NULL,
	cost_columns text[] DEFAULT NULL,
	worker_capacity text DEFAULT NULL,
	job_capacity text DEFAULT NULL,
	maximize boolean DEFAULT false,
	allow_partial boolean DEFAULT false,
	unassigned_cost float8[] DEFAULT NULL,
	goal text DEFAULT 'minmax',
	weights float8[] DEFAULT NULL,
	offsets float8[] DEFAULT NULL,
	budgets float8[] DEFAULT NULL,
	method text DEFAULT 'exact',
	time_limit interval DEFAULT '10 s',
	max_gap float8 DEFAULT 0,
	limits text[] DEFAULT NULL,
	totals_by text[] DEFAULT NULL,
	good_enough float8 DEFAULT NULL)
RETURNS TABLE (rank integer, objective float8, totals float8[], workers text[],
	jobs text[], status text)
AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL UNSAFE;

COMMENT ON FUNCTION vassign_ranked(
	text, integer, text, text, text[], text, text, boolean, boolean,
	float8[], text, float8[], float8[], float8[], text, interval, float8, text[], text[],
	float8) IS
	'the n best assignments, best first';

COMMENT ON FUNCTION vassign_pareto(
	text, text, text, text[], text, text, boolean, boolean,
	float8[], interval) IS
	'every non-dominated set of totals, with an assignment for each';
