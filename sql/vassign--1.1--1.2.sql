\echo Use "ALTER EXTENSION vassign UPDATE TO '1.2'" to load this file. \quit

-- The functions that read a source get new C symbols; SQL_FUNCTION in call.h says why.
-- They keep their OIDs, privileges and comments.  Validating each shows whether this
-- connection has the library that goes with them.

DO $$
DECLARE
	member pg_catalog.oid;
BEGIN
	FOR member IN
		UPDATE pg_catalog.pg_proc p
		SET prosrc = p.prosrc || '_1_2_reconnect_to_load_it'
		FROM pg_catalog.pg_depend d
		JOIN pg_catalog.pg_extension e ON d.refclassid = e.tableoid AND d.refobjid = e.oid
		WHERE d.classid = p.tableoid AND d.objid = p.oid
		  AND e.extname = 'vassign' AND d.deptype = 'e'
		  AND p.prosrc IN ('vassign_solve', 'vassign_rows', 'vassign_summary',
						   'vassign_transport', 'vassign_ranked', 'vassign_curve',
						   'vassign_pareto', 'vassign_plot')
		RETURNING p.oid
	LOOP
		PERFORM pg_catalog.fmgr_c_validator(member);
	END LOOP;
EXCEPTION WHEN undefined_function THEN
	RAISE object_not_in_prerequisite_state USING
		MESSAGE = 'this connection has loaded an earlier version of vassign',
		HINT = 'Reconnect, and update again.  If vassign is in shared_preload_libraries, '
			   'restart the server first.';
END $$;

-- They also gain arguments, each by way of a twin; vassign--1.0--1.1.sql says why.

DO $$
DECLARE
	member record;
	twin pg_catalog.oid;
BEGIN
	FOR member IN
		SELECT p.oid, p.pronamespace::pg_catalog.regnamespace AS schema,
			   'params text[] DEFAULT NULL' ||
			   CASE pg_catalog.split_part(p.prosrc, '_', 2)
				   WHEN 'curve' THEN ''
				   WHEN 'plot' THEN ''
				   WHEN 'pareto' THEN ', limits text[] DEFAULT NULL, budgets float8[] DEFAULT NULL'
				   WHEN 'summary' THEN ', start text DEFAULT NULL, quantities boolean DEFAULT false'
				   ELSE ', start text DEFAULT NULL'
			   END AS more
		FROM pg_catalog.pg_proc p
		JOIN pg_catalog.pg_depend d ON d.classid = p.tableoid AND d.objid = p.oid
		JOIN pg_catalog.pg_extension e ON d.refclassid = e.tableoid AND d.refobjid = e.oid
		WHERE e.extname = 'vassign' AND d.deptype = 'e' AND p.prosrc LIKE '%reconnect%'
	LOOP
		EXECUTE pg_catalog.format(
			'CREATE FUNCTION %s."vassign 1.2 twin"(%s, %s) '
			'RETURNS %s AS ''MODULE_PATHNAME'', ''vassign_solve'' LANGUAGE C',
			member.schema::pg_catalog.text, pg_catalog.pg_get_function_arguments(member.oid),
			member.more, pg_catalog.pg_get_function_result(member.oid));

		SELECT d.objid INTO STRICT twin
		FROM pg_catalog.pg_proc p
		JOIN pg_catalog.pg_depend d ON d.classid = p.tableoid AND d.objid = p.oid
		JOIN pg_catalog.pg_extension e ON d.refclassid = e.tableoid AND d.refobjid = e.oid
		WHERE e.extname = 'vassign' AND d.deptype = 'e' AND p.proname = 'vassign 1.2 twin';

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

CREATE FUNCTION vassign_support(internal)
RETURNS internal
AS 'MODULE_PATHNAME', 'vassign_support_1_2_reconnect_to_load_it'
LANGUAGE C STRICT;

COMMENT ON FUNCTION vassign_support(internal) IS 'row estimates for the planner';

CREATE FUNCTION vassign_plan(
	rowtype anyelement,
	source text DEFAULT NULL,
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
	good_enough float8 DEFAULT NULL,
	params text[] DEFAULT NULL,
	start text DEFAULT NULL,
	quantities boolean DEFAULT false)
RETURNS TABLE (chosen anyelement, quantity bigint, status text, objective float8,
	bound float8, gap float8, totals float8[], reason text)
AS 'MODULE_PATHNAME', 'vassign_plan_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE SUPPORT vassign_support;

COMMENT ON FUNCTION vassign_plan(
	anyelement, text, text, text, text[], text, text, boolean, boolean, float8[], text,
	float8[], float8[], float8[], text, interval, float8, text[], text[], float8,
	text[], text, boolean) IS
	'the source rows of the best assignment with its status, or why there is none';

CREATE FUNCTION vassign_explain(
	source text,
	plan text DEFAULT NULL,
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
	good_enough float8 DEFAULT NULL,
	params text[] DEFAULT NULL,
	start text DEFAULT NULL,
	quantities boolean DEFAULT false)
RETURNS TABLE (rule text, keys jsonb, measure text, at_least float8, at_most float8,
	value float8, state text, penalty float8[], price float8)
AS 'MODULE_PATHNAME', 'vassign_explain_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE;

COMMENT ON FUNCTION vassign_explain(
	text, text, text, text, text[], text, text, boolean, boolean, float8[], text,
	float8[], float8[], float8[], text, interval, float8, text[], text[], float8,
	text[], text, boolean) IS
	'each rule''s figure, state and price under a plan, or the rules that conflict';

CREATE FUNCTION vassign_export(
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
	good_enough float8 DEFAULT NULL,
	params text[] DEFAULT NULL,
	start text DEFAULT NULL,
	quantities boolean DEFAULT false)
RETURNS SETOF text
AS 'MODULE_PATHNAME', 'vassign_export_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE;

COMMENT ON FUNCTION vassign_export(
	text, text, text, text[], text, text, boolean, boolean, float8[], text, float8[],
	float8[], float8[], text, interval, float8, text[], text[], float8, text[], text,
	boolean) IS
	'the problem as an integer program in CPLEX LP format, a line to a row';

CREATE FUNCTION vassign_kits(
	rowtype anyelement,
	source text DEFAULT NULL,
	part_column text DEFAULT NULL,
	bin_column text DEFAULT NULL,
	value_columns text[] DEFAULT NULL,
	size integer DEFAULT 1,
	kits integer DEFAULT NULL,
	goal text DEFAULT 'worst',
	norm text DEFAULT 'max',
	target float8[] DEFAULT NULL,
	weights float8[] DEFAULT NULL,
	tolerance float8 DEFAULT NULL,
	time_limit interval DEFAULT '10 s',
	max_gap float8 DEFAULT 0,
	good_enough float8 DEFAULT NULL,
	params text[] DEFAULT NULL)
RETURNS TABLE (kit integer, part anyelement, sums float8[], error float8,
	objective float8, bound float8, status text)
AS 'MODULE_PATHNAME', 'vassign_kits_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE SUPPORT vassign_support;

COMMENT ON FUNCTION vassign_kits(
	anyelement, text, text, text, text[], integer, integer, text, text, float8[],
	float8[], float8, interval, float8, float8, text[]) IS
	'kits of measured parts whose values add up to nearly a target, or nearly alike';

CREATE FUNCTION vassign_distance(a float8[], b float8[], metric text DEFAULT 'euclidean')
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;

COMMENT ON FUNCTION vassign_distance(float8[], float8[], text) IS
	'the distance between two points: euclidean, squared, manhattan, cosine or great_circle';

-- The earlier functions go by OID, since users may have given them namesakes.

DO $$
DECLARE
	member pg_catalog.regprocedure;
BEGIN
	FOR member IN
		SELECT p.oid
		FROM pg_catalog.pg_proc p
		JOIN pg_catalog.pg_depend d ON d.classid = p.tableoid AND d.objid = p.oid
		JOIN pg_catalog.pg_extension e ON d.refclassid = e.tableoid AND d.refobjid = e.oid
		WHERE e.extname = 'vassign' AND d.deptype = 'e'
		  AND p.prosrc ~ '^vassign_(solve|rows|transport|ranked)_'
	LOOP
		EXECUTE pg_catalog.format('ALTER FUNCTION %s SUPPORT vassign_support',
								  member::pg_catalog.text);
	END LOOP;
END $$;
