\echo Use "CREATE EXTENSION vassign" to load this file. \quit

-- A source is any query, so the functions that read one are VOLATILE and
-- PARALLEL UNSAFE, as that query may be.  The query itself can still get a
-- parallel plan.  Their options come in the order of the table in options_table.c.
--
-- SQL_FUNCTION in call.h explains their C symbols.
--
-- The upgrade scripts must lead to the same catalog; test/server/upgrade.test
-- compares the two.

CREATE FUNCTION vassign_support(internal)
RETURNS internal
AS 'MODULE_PATHNAME', 'vassign_support_1_2_reconnect_to_load_it'
LANGUAGE C STRICT;

COMMENT ON FUNCTION vassign_support(internal) IS 'row estimates for the planner';

CREATE FUNCTION vassign_solve(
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
	start text DEFAULT NULL)
RETURNS TABLE (worker text, job text, costs float8[], objective float8, bound float8,
	status text)
AS 'MODULE_PATHNAME', 'vassign_solve_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE SUPPORT vassign_support;

COMMENT ON FUNCTION vassign_solve(
	text, text, text, text[], text, text, boolean, boolean, float8[], text, float8[],
	float8[], float8[], text, interval, float8, text[], text[], float8, text[], text) IS
	'the pairs of the assignment whose largest cost total is smallest';

CREATE FUNCTION vassign_rows(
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
	start text DEFAULT NULL)
RETURNS SETOF anyelement
AS 'MODULE_PATHNAME', 'vassign_rows_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE SUPPORT vassign_support;

COMMENT ON FUNCTION vassign_rows(
	anyelement, text, text, text, text[], text, text, boolean, boolean, float8[], text,
	float8[], float8[], float8[], text, interval, float8, text[], text[], float8,
	text[], text) IS
	'the source rows of the best assignment, each column in its own type';

CREATE FUNCTION vassign_summary(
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
RETURNS TABLE (status text, objective float8, bound float8, gap float8, totals float8[],
	multipliers float8[], n_assigned bigint, n_workers bigint, n_jobs bigint,
	n_pairs bigint, worker_column text, job_column text, cost_columns text[],
	iterations bigint, nodes bigint, read_ms float8, solve_ms float8)
AS 'MODULE_PATHNAME', 'vassign_summary_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE ROWS 1;

COMMENT ON FUNCTION vassign_summary(
	text, text, text, text[], text, text, boolean, boolean, float8[], text, float8[],
	float8[], float8[], text, interval, float8, text[], text[], float8, text[], text,
	boolean) IS
	'one row about the best assignment: its status, totals, bound and effort';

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
	good_enough float8 DEFAULT NULL,
	params text[] DEFAULT NULL,
	start text DEFAULT NULL)
RETURNS TABLE (worker text, job text, quantity bigint, costs float8[], objective float8,
	bound float8, status text)
AS 'MODULE_PATHNAME', 'vassign_transport_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE SUPPORT vassign_support;

COMMENT ON FUNCTION vassign_transport(
	text, text, text, text[], text, text, boolean, boolean, float8[], text, float8[],
	float8[], float8[], text, interval, float8, text[], text[], float8, text[], text) IS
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
	good_enough float8 DEFAULT NULL,
	params text[] DEFAULT NULL,
	start text DEFAULT NULL)
RETURNS TABLE (rank integer, objective float8, totals float8[], workers text[],
	jobs text[], status text)
AS 'MODULE_PATHNAME', 'vassign_ranked_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE SUPPORT vassign_support;

COMMENT ON FUNCTION vassign_ranked(
	text, integer, text, text, text[], text, text, boolean, boolean, float8[], text,
	float8[], float8[], float8[], text, interval, float8, text[], text[], float8,
	text[], text) IS
	'the n best assignments, best first';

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

CREATE FUNCTION vassign_curve(
	source text,
	worker_column text DEFAULT NULL,
	job_column text DEFAULT NULL,
	cost_columns text[] DEFAULT NULL,
	worker_capacity text DEFAULT NULL,
	job_capacity text DEFAULT NULL,
	maximize boolean DEFAULT false,
	allow_partial boolean DEFAULT false,
	unassigned_cost float8[] DEFAULT NULL,
	params text[] DEFAULT NULL)
RETURNS TABLE (t float8, value float8, totals float8[])
AS 'MODULE_PATHNAME', 'vassign_curve_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE;

COMMENT ON FUNCTION vassign_curve(
	text, text, text, text[], text, text, boolean, boolean, float8[], text[]) IS
	'the breakpoints of F(t), the best total of two costs weighted t and 1 - t';

CREATE FUNCTION vassign_pareto(
	source text,
	worker_column text DEFAULT NULL,
	job_column text DEFAULT NULL,
	cost_columns text[] DEFAULT NULL,
	worker_capacity text DEFAULT NULL,
	job_capacity text DEFAULT NULL,
	maximize boolean DEFAULT false,
	allow_partial boolean DEFAULT false,
	unassigned_cost float8[] DEFAULT NULL,
	time_limit interval DEFAULT NULL,
	params text[] DEFAULT NULL,
	limits text[] DEFAULT NULL,
	budgets float8[] DEFAULT NULL)
RETURNS TABLE (totals float8[], supported boolean, workers text[], jobs text[],
	complete boolean)
AS 'MODULE_PATHNAME', 'vassign_pareto_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE;

COMMENT ON FUNCTION vassign_pareto(
	text, text, text, text[], text, text, boolean, boolean, float8[], interval, text[],
	text[], float8[]) IS
	'every non-dominated set of totals, with an assignment for each';

CREATE FUNCTION vassign_plot(
	source text,
	worker_column text DEFAULT NULL,
	job_column text DEFAULT NULL,
	cost_columns text[] DEFAULT NULL,
	worker_capacity text DEFAULT NULL,
	job_capacity text DEFAULT NULL,
	maximize boolean DEFAULT false,
	allow_partial boolean DEFAULT false,
	unassigned_cost float8[] DEFAULT NULL,
	time_limit interval DEFAULT '10 s',
	params text[] DEFAULT NULL)
RETURNS text
AS 'MODULE_PATHNAME', 'vassign_plot_1_2_reconnect_to_load_it'
LANGUAGE C VOLATILE PARALLEL UNSAFE;

COMMENT ON FUNCTION vassign_plot(
	text, text, text, text[], text, text, boolean, boolean, float8[], interval, text[]) IS
	'an SVG picture of the trade-off between two costs';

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

CREATE TYPE vassign_result AS (
	status text,
	objective float8,
	bound float8,
	totals float8[],
	workers text[],
	jobs text[]);

COMMENT ON TYPE vassign_result IS 'what vassign_agg returns for one group';
COMMENT ON COLUMN vassign_result.status IS 'optimal, feasible, infeasible or unknown';
COMMENT ON COLUMN vassign_result.objective IS 'the value of the goal for this assignment';
COMMENT ON COLUMN vassign_result.bound IS 'a value of the goal that no assignment beats';
COMMENT ON COLUMN vassign_result.totals IS 'the total of each cost';
COMMENT ON COLUMN vassign_result.workers IS 'the worker of each chosen pair';
COMMENT ON COLUMN vassign_result.jobs IS 'the job of each chosen pair';

CREATE FUNCTION vassign_agg_transfn(internal, "any", "any", float8[])
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE C STABLE PARALLEL SAFE;

COMMENT ON FUNCTION vassign_agg_transfn(internal, "any", "any", float8[]) IS
	'transition function of vassign_agg';

CREATE FUNCTION vassign_agg_transfn(internal, "any", "any", float8[], jsonb)
RETURNS internal
AS 'MODULE_PATHNAME' LANGUAGE C STABLE PARALLEL SAFE;

COMMENT ON FUNCTION vassign_agg_transfn(internal, "any", "any", float8[], jsonb) IS
	'transition function of vassign_agg with options';

CREATE FUNCTION vassign_agg_finalfn(internal)
RETURNS vassign_result
AS 'MODULE_PATHNAME' LANGUAGE C STABLE STRICT PARALLEL SAFE COST 2000;

COMMENT ON FUNCTION vassign_agg_finalfn(internal) IS 'final function of vassign_agg';

-- There is no combine function: partial aggregation would leave all the solving
-- to the leader.  Whole groups go to parallel workers and to shards instead.

CREATE AGGREGATE vassign_agg(worker "any", job "any", costs float8[]) (
	SFUNC = vassign_agg_transfn,
	STYPE = internal,
	FINALFUNC = vassign_agg_finalfn,
	PARALLEL = SAFE);

COMMENT ON AGGREGATE vassign_agg("any", "any", float8[]) IS
	'the best assignment among the pairs of each group';

CREATE AGGREGATE vassign_agg(worker "any", job "any", costs float8[], options jsonb) (
	SFUNC = vassign_agg_transfn,
	STYPE = internal,
	FINALFUNC = vassign_agg_finalfn,
	PARALLEL = SAFE);

COMMENT ON AGGREGATE vassign_agg("any", "any", float8[], jsonb) IS
	'the best assignment among the pairs of each group, with options as JSON keys';
