-- Opens a test file's transaction and plan, and makes what most of the files use.

BEGIN;
SET client_min_messages = error;
SELECT no_plan();

-- Its six assignments, with the jobs of ann, bo and cy, and their totals:
--
--     weld  paint sand    4 20        paint sand  weld   14 12
--     weld  sand  paint  16 15        sand  weld  paint  19  9
--     paint weld  sand    8 14        sand  paint weld   13 12
--
-- The last is the optimum, and no weighted sum of the costs prefers it.
CREATE TABLE costs (worker text, job text, euros int, hours int);
INSERT INTO costs VALUES
    ('ann', 'weld', 1, 9), ('ann', 'paint', 5, 4), ('ann', 'sand', 8, 2),
    ('bo',  'weld', 2, 6), ('bo',  'paint', 2, 7), ('bo',  'sand', 6, 5),
    ('cy',  'weld', 3, 3), ('cy',  'paint', 9, 1), ('cy',  'sand', 1, 4);

-- Both ann and bo can only weld.
CREATE TABLE blocked (worker text, job text, euros int, hours int);
INSERT INTO blocked VALUES
    ('ann', 'weld', 3, 4), ('bo', 'weld', 2, 1), ('cy', 'paint', 9, 2), ('cy', 'sand', 7, 8);

-- In these helpers, options are SQL text such as 'maximize => true'.
CREATE FUNCTION call(function text, source text, options text DEFAULT NULL) RETURNS text
RETURN format('SELECT * FROM %s(%s)', function,
              concat_ws(', ', quote_nullable(source), options));

-- The chosen pairs in the order returned, as 'ann=sand bo=paint'.
CREATE FUNCTION pairs(source text, options text DEFAULT NULL, OUT result text)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($q$SELECT string_agg(worker || '=' || job, ' ') FROM (%s) s$q$,
                   call('vassign_solve', source, options)) INTO result;
END $$;

-- The status, the objective and the totals, as 'optimal 13 {13,12}'.
CREATE FUNCTION outcome(source text, options text DEFAULT NULL, OUT result text)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($q$SELECT concat_ws(' ', status, objective, totals) FROM (%s) s$q$,
                   call('vassign_summary', source, options)) INTO result;
END $$;

-- The statement must fail with this SQLSTATE, and its message, DETAIL and HINT together
-- must match the pattern.
CREATE FUNCTION fails(statement text, code text, pattern text, description text)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    detail text;
    hint text;
BEGIN
    EXECUTE statement;
    RETURN fail(description) || E'\n' || diag('no error');
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT;
    RETURN matches(concat_ws(' ', SQLSTATE, SQLERRM, detail, hint),
                   format('^%s .*(%s)', code, pattern), description);
END $$;
