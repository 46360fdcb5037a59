-- Problems that people bring, which come as JSON in the psql variable "cases".  Each has
-- rows of whole numbers, a call, and an optimum or the SQLSTATE of its error.

CREATE TABLE needs AS
SELECT * FROM ROWS FROM (jsonb_to_recordset(:'cases')
	AS (kind text, columns text[], rows jsonb, call text, optimum float8, sqlstate text))
	c(kind, columns, rows, call, optimum, error);

CREATE FUNCTION outcome_of(need needs, OUT outcome text) LANGUAGE plpgsql AS $$
BEGIN
	DROP TABLE costs;
	EXECUTE format('CREATE TABLE costs AS SELECT %s FROM jsonb_array_elements(%L) r',
				   (SELECT string_agg(format('(r ->> %s)::int AS %I', i - 1, name), ', ')
					FROM unnest(need.columns) WITH ORDINALITY c(name, i)), need.rows);
	EXECUTE format($q$SELECT DISTINCT status || ' ' || objective FROM %s$q$, need.call)
	INTO STRICT outcome;
EXCEPTION WHEN OTHERS THEN
	outcome := SQLSTATE;
END $$;
