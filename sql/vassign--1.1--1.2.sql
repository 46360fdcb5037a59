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
	quantities boolean DEFAULT false)
RETURNS SETOF text
AS 'MODULE_PATHNAME', 'vassign_export_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE;

COMMENT ON FUNCTION vassign_export(
	text, text, text, text[], text, text, boolean, boolean,
	float8[], text, float8[], float8[], float8[], text, interval, float8, text[], text[],
	float8, boolean) IS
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
LANGUAGE C VOLATILE PARALLEL UNSAFE;

COMMENT ON FUNCTION vassign_kits IS
	'kits of measured parts whose values add up to nearly a target, or nearly alike';

CREATE FUNCTION vassign_distance(a float8[], b float8[], metric text DEFAULT 'euclidean')
RETURNS float8
AS 'MODULE_PATHNAME' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE COST 5;

COMMENT ON FUNCTION vassign_distance IS
	'the distance between two points: euclidean, squared, manhattan, cosine or great_circle';
