-- Makes calls from awkward parts.  Each may succeed or be refused, but must not crash,
-- raise an internal error, or change anything.

CREATE TABLE canary AS SELECT 1 AS worker, 1 AS job, 1 AS c1;
CREATE TABLE stock AS SELECT generate_series(1, 6) AS key, 2 AS quantity;
CREATE TABLE "we""ird; --" AS
	SELECT worker AS "a""b", job AS "%s%n", c1 AS "<svg>&", c2 AS "*/ '" FROM costs;

CREATE FUNCTION one_of(VARIADIC choices text[]) RETURNS text VOLATILE
RETURN choices[1 + floor(random() * cardinality(choices))];

-- Half of the time, replaces a few characters by something that means much to a parser.
CREATE FUNCTION mangle(original text) RETURNS text VOLATILE
RETURN CASE WHEN random() < 0.5 THEN original ELSE overlay(original
	PLACING one_of('', ' ', '"', '''', ';', '.', ',', '(', ')', '--', '/*', '$$', '$1', '\',
		'%s%n', '-', E'\n', 'é', '😀', repeat('x', 300), repeat('(', 300), '; DROP TABLE canary')
	FROM 1 + floor(random() * (length(original) + 1))::int FOR floor(random() * 3)::int) END;

CREATE FUNCTION any_number() RETURNS text VOLATILE
RETURN CASE WHEN random() < 0.6 THEN one_of('0', '1', '2', '0.5', '3000') ELSE one_of(
	'-1', '-0', '1e-320', '1e-300', '1e18', '1e300', '1.7e308', '-1.7e308', '2147483648',
	'9223372036854775807', '9223372036854775808', 'NaN', 'Infinity', '-Infinity', NULL) END;

CREATE FUNCTION any_numbers() RETURNS text VOLATILE
RETURN format(
	CASE WHEN random() < 0.8 THEN '{%s,%s}' ELSE one_of('{}', '{%s}', '{%s,%s,1}',
		'{{%s},{%s}}', '[-5:-4]={%s,%s}', '[2147483645:2147483646]={%s,%s}') END,
	coalesce(any_number(), 'NULL'), coalesce(any_number(), 'NULL'));

CREATE FUNCTION any_key() RETURNS text VOLATILE
RETURN format(one_of('%s', '%s::text', '%s / 2', '%s * 1.0', 'ARRAY[%s]', 'ROW(%s, ''x'')',
	'to_jsonb(%s)', 'to_json(%s)', 'point(%s, 0)', 'nullif(%s, 6)', '%s::text::name',
	'int4range(%s, 9)', '%s::oid', '%s > 3', 'int4send(%s)', 'NULL', '''unknown''', 'costs',
	'repeat(%s::text, 9000)', 'ctid', '%s::text::cstring', 'pg_sleep(0)'),
	one_of('worker', 'job'));

CREATE FUNCTION any_cost() RETURNS text VOLATILE
RETURN format(one_of('%1$s', '-%1$s', '%1$s / 7.0', '%1$s::money', '%1$s::text', 'NULL',
	'%1$s * interval ''9999 years''', '%1$s * 1e400', '%1$s * 1e-400', '%1$s * %2$L::float8',
	'CASE WHEN %1$s < 500 THEN %1$s ELSE %2$L::float8 END', '%2$L::numeric', 'ARRAY[%1$s]',
	'ARRAY[%1$s, %2$L::numeric]', 'ARRAY[[%1$s], [1]]', '''{}''::int[]', 'NULL::int[]',
	'array_fill(%1$s, ARRAY[job])'), one_of('c1', 'c2'), any_number());

CREATE FUNCTION any_range() RETURNS text VOLATILE
RETURN mangle(concat(one_of('0', '0', '1', any_number()), one_of('..', '..', '.', '...', ' .. '),
	one_of('', '2', '7', any_number())));

CREATE FUNCTION any_limit() RETURNS text VOLATILE
RETURN mangle(format('SELECT %s%s AS %s FROM costs LIMIT %s',
	one_of('', 'worker, ', 'job, ', 'worker, job, ', 'c1, ', any_key() || ' AS job, '),
	one_of('1', '2', 'c2', quote_nullable(any_number()) || '::float8', any_cost()),
	one_of('at_most', 'at_least', 'c1_at_most', 'c2_at_least', 'job_at_most', '_at_most'),
	one_of('0', '1', '9', 'ALL')));

-- This and option_value() are PL/pgSQL only so that they are planned once.
CREATE FUNCTION any_source() RETURNS text VOLATILE LANGUAGE plpgsql AS $f$ BEGIN
RETURN CASE WHEN random() < 0.5 THEN format(
		'SELECT %s AS worker, %s AS job, %s AS a, %s AS b FROM costs',
		one_of('worker', any_key()), one_of('job', any_key()), any_cost(), any_cost())
	ELSE mangle(one_of('costs', 'public.costs', 'a.b.c.d', '"we""ird; --"', 'TABLE costs;',
		'', '1259', 'pg_am_oid_index', 'vassign_result', 'pg_toast.pg_toast_1255', 'stock',
		'SELECT', 'SELECT 1', '(VALUES (1, 1, 1))', 'TABLE costs; TABLE costs', NULL,
		'TABLE costs FOR UPDATE', 'SELECT * INTO made FROM costs', 'EXPLAIN TABLE costs',
		'DELETE FROM canary RETURNING *', 'WITH d AS (DELETE FROM canary) TABLE costs',
		'COMMIT', 'SHOW ALL', 'FETCH ALL FROM c', 'COPY costs TO STDOUT', 'DROP TABLE canary',
		'DO $$ BEGIN DELETE FROM canary; END $$', 'EXPLAIN ANALYZE DELETE FROM canary',
		'SELECT * FROM vassign_rows(NULL::costs)')) END;
END $f$;

CREATE FUNCTION option_value(option text) RETURNS text VOLATILE LANGUAGE plpgsql AS $f$ BEGIN
RETURN CASE
	WHEN option LIKE '%column' THEN mangle(one_of('worker', 'JOB', 'c1', 'ctid', '', NULL))
	WHEN option = 'cost_columns' THEN one_of(ARRAY[mangle('c1'), mangle('C2')]::text, '{}',
		'{c1,NULL}', '{c1,c1}', '{{c1},{c2}}', '{worker}', array_fill('c1'::text, '{300}')::text)
	WHEN option = 'totals_by' THEN one_of(ARRAY[mangle('worker')]::text, '{job,c1}', '{}',
		'{job,NULL}', '{job,job}', '{{job},{worker}}', '{ctid}', 'worker')
	WHEN option = 'limits' THEN one_of(ARRAY[any_limit()]::text, ARRAY[any_limit(), any_limit()]::text,
		ARRAY[any_source()]::text, '{}', array_fill(any_limit(), ARRAY[one_of('3', '1001')::int])::text)
	WHEN option LIKE '%capacity' THEN one_of(any_number(), mangle('stock'), any_source(),
		any_range(), any_range(), any_range(),
		format('SELECT key, %L::float8, %L::numeric FROM stock', any_number(), any_number()),
		format('SELECT key, %L::%s FROM stock', any_number(), one_of('numeric', 'float8')))
	WHEN option IN ('maximize', 'allow_partial') THEN one_of('true', 'false', NULL)
	WHEN option = 'goal' THEN
		mangle(one_of('minmax', 'regret', 'relative_regret', 'bottleneck', 'sum', 'absolute', NULL))
	WHEN option = 'method' THEN mangle(one_of('exact', 'parametric', NULL))
	WHEN option = 'time_limit' THEN
		one_of('0', '-1 s', '1 us', '2 s', '178000000 years', '1 day -25 hours', NULL)
	WHEN option IN ('max_gap', 'good_enough') THEN any_number()
	ELSE any_numbers() END;
END $f$;

-- One to four different options.
CREATE FUNCTION any_options() RETURNS text[] VOLATILE
RETURN ARRAY(
	SELECT * FROM unnest('{worker_column, job_column, cost_columns, worker_capacity, job_capacity,
		maximize, allow_partial, unassigned_cost, goal, weights, offsets, budgets, method,
		time_limit, max_gap, limits, totals_by, good_enough}'::text[])
	ORDER BY random() LIMIT 1 + floor(random() * random() * 4));

CREATE FUNCTION any_json() RETURNS text VOLATILE
RETURN CASE WHEN random() < 0.05 THEN
		one_of('null', '[]', '7', '"goal"', '{"": 1}', '[{"goal": "regret"}]', NULL)
	ELSE (SELECT '{' || string_agg(to_json(CASE WHEN random() < 0.1 THEN mangle(option)
			ELSE option END) || ': ' || coalesce(one_of(
			to_json(option_value(option))::text, to_json(option_value(option))::text,
			translate(lower(option_value(option)), '{}', '[]'),
			translate(lower(option_value(option)), '{}', '[]'),
			one_of('{}', '[[1], [2]]', '["1", true]', '1e9999', '[1e9999, 1]', '1e-9999',
				repeat('[', 500) || repeat(']', 500))), 'null'), ', ') || '}'
		FROM unnest(any_options()) AS option) END;

CREATE FUNCTION any_call(kind text) RETURNS text VOLATILE
RETURN CASE kind
	WHEN 'source' THEN format('SELECT * FROM vassign_%s%L)', one_of('solve(', 'summary(',
		'curve(', 'pareto(', 'plot(', 'rows(NULL::costs, ', 'rows(NULL::int, ',
		'rows(ROW(1, 2), '), any_source())
	WHEN 'options' THEN format('SELECT * FROM vassign_%s, %s)',
		one_of('solve(''costs''', 'summary(''costs''', 'rows(NULL::costs', 'transport(''costs''',
			'ranked(''costs'', 5'),
		(SELECT string_agg(format('%s => %L', option, option_value(option)), ', ')
		 FROM unnest(any_options()) AS option))
	WHEN 'json' THEN format('SELECT vassign_agg(%s, job, %s, %L) FROM costs',
		one_of('worker', 'worker', any_key()),
		one_of('ARRAY[c1, c2]', 'ARRAY[c1, c2]', quote_literal(any_numbers())), any_json())
	END;

-- How often each SQLSTATE came up, with the shortest call that gave it.
CREATE FUNCTION attempt(kind text, seed int, rounds int)
RETURNS TABLE (code text, count bigint, example text) LANGUAGE plpgsql AS $$
DECLARE
	calls text[];
	codes text[];
BEGIN
	PERFORM setseed(1.0 / seed);
	FOR i IN 1 .. rounds LOOP
		calls[i] := any_call(kind);
		codes[i] := '00000';
		BEGIN
			EXECUTE calls[i];
		EXCEPTION WHEN OTHERS THEN
			codes[i] := SQLSTATE;
		END;
	END LOOP;
	RETURN QUERY
		SELECT t.code, count(*), (array_agg(t.call ORDER BY length(t.call)))[1]
		FROM unnest(codes, calls) AS t (code, call) GROUP BY 1 ORDER BY 1;
END $$;
