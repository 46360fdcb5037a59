-- The judge of the awkward inputs, which come as JSON in the psql variable "cases".  Each
-- has rows of [worker, job, cost...], and an optimum or the SQLSTATE of its error.

CREATE TABLE awkward AS
SELECT * FROM ROWS FROM (jsonb_to_recordset(:'cases')
						 AS (kind text, rows jsonb, optimum float8, sqlstate text))
	WITH ORDINALITY c(kind, rows, optimum, error, number);

-- Puts the rows in the table "input".  The layout is a type for each cost column, or
-- "array" for one column of them all.
CREATE PROCEDURE create_input(source jsonb, layout text) LANGUAGE plpgsql AS $$
DECLARE
	key_type text := CASE jsonb_typeof(source #> '{0,0}') WHEN 'string' THEN 'text'
					 ELSE 'bigint' END;
	costs text;
BEGIN
	SELECT CASE layout
		   WHEN 'array' THEN format('ARRAY[%s]::float8[]', string_agg('r ->> ' || i, ', '))
		   ELSE string_agg(format('(r ->> %s)::%s AS c%1$s', i, layout), ', ') END
	INTO costs
	FROM generate_series(2, coalesce(jsonb_array_length(source -> 0), 3) - 1) i;

	DROP TABLE IF EXISTS input;
	EXECUTE format('CREATE TABLE input AS SELECT (r ->> 0)::%s AS worker, '
				   '(r ->> 1)::%1$s AS job, %s FROM jsonb_array_elements(%L) r',
				   key_type, costs, source);
END $$;

-- What a method makes of "input".  No rows are an optimal answer of 0.  The costs are
-- added as decimals, so that "recomputed" is exact.
CREATE FUNCTION solve_input(method text, OUT status text, OUT objective float8,
							OUT bound float8, OUT recomputed float8)
LANGUAGE plpgsql AS $$
BEGIN
	WITH answer AS (SELECT * FROM vassign_solve('input', method => method)),
	totals AS (
		SELECT sum(cost::text::numeric) AS total
		FROM answer, unnest(costs) WITH ORDINALITY c(cost, k) GROUP BY k)
	SELECT coalesce(min(a.status), 'optimal'), coalesce(min(a.objective), 0),
		   coalesce(min(a.bound), 0), (SELECT coalesce(max(total), 0) FROM totals)
	INTO status, objective, bound, recomputed
	FROM answer a;
EXCEPTION WHEN OTHERS THEN
	status := SQLSTATE;
END $$;

CREATE FUNCTION judge_awkward(which bigint, layout text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	wanted awkward := (SELECT a FROM awkward a WHERE number = which);
	exact record;
	parametric record;
BEGIN
	CALL create_input(wanted.rows, layout);
	exact := solve_input('exact');
	parametric := solve_input('parametric');
	IF exact.status = wanted.error AND parametric.status = wanted.error
	   OR exact.status = 'optimal'
		  AND wanted.optimum = ALL (ARRAY[exact.objective, exact.bound, exact.recomputed])
		  AND wanted.optimum BETWEEN parametric.bound AND parametric.objective
		  AND parametric.objective = parametric.recomputed THEN
		RETURN 'right';
	END IF;
	RETURN format('exact gives %s and parametric %s, for %s', exact, parametric,
				  coalesce(wanted.error, wanted.optimum::text));
END $$;
