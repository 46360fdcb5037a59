-- Seeded rules: prices against solving again, conflicts by dropping each member, states
-- against plain SQL, starts against the optimum, and fronts against all assignments.
\ir include/begin.sql
SET LOCAL jit = off;

CREATE FUNCTION dice(seed int, what text, count int, i int DEFAULT 0) RETURNS int IMMUTABLE
RETURN abs(hashtextextended(what, 100000::bigint * seed + i) % count);

CREATE TABLE offers (worker int, job int, euros numeric, hours int, size numeric, region int, team int, slot int, during int4range);
CREATE TABLE rules (rule text, kind text, key int, low numeric, high numeric, fine numeric, holds boolean DEFAULT true);
CREATE VIEW held AS SELECT * FROM rules WHERE holds;

-- A slot is a part of one job's rows, and a region is some jobs, so the first five kinds nest.
CREATE FUNCTION fill(seed int, kinds text[]) RETURNS void
BEGIN ATOMIC
    DELETE FROM offers;
    DELETE FROM rules;
    INSERT INTO offers
    SELECT w, j, (dice(seed, 'e', 40, n) - 8) / (1.0 + 9 * (seed % 2)), dice(seed, 'h', 9, n), (1 + dice(seed, 's', 5, j)) / 10.0,
           j % 2, w % 2, 2 * j + dice(seed, 'l', 2, n), int4range(t, t + 1 + dice(seed, 'd', 3, j))
    FROM generate_series(0, 2 + dice(seed, 'w', 2)) w, generate_series(0, 2 + dice(seed, 'j', 3)) j,
         LATERAL (SELECT 10 * w + j, dice(seed, 't', 6, j)) AS p (n, t)
    WHERE dice(seed, 'p', 5, n) > 0;
    INSERT INTO rules
    SELECT kind || key, kind, key, low * unit, (low + dice(seed, kind || 'h', 3, key) + (low = 0)::int) * unit,
           CASE WHEN kind IN ('team', 'slot') AND dice(seed, kind || 'f', 2, key) = 0 THEN 1 + dice(seed, kind, 9, key) END
    FROM (SELECT DISTINCT kind, key FROM offers, LATERAL (VALUES ('worker', worker), ('job', job), ('region', region), ('team', team),
              ('slot', slot), ('size', worker), ('variety', worker), ('overlap', 0)) AS k (kind, key)) k,
         LATERAL (SELECT CASE kind WHEN 'overlap' THEN 0 WHEN 'slot' THEN dice(seed, kind, 12, key) / 11 WHEN 'region' THEN dice(seed, kind, 3, key)
                                   ELSE dice(seed, kind, 3, key) / 2 END,
                         CASE kind WHEN 'size' THEN 0.3 ELSE 1 END) AS b (low, unit)
    WHERE kind = ANY (kinds || '{worker,job}');
END;

CREATE FUNCTION limits(n_costs int DEFAULT 1) RETURNS text RETURN format('limits => %L', ARRAY(
    SELECT format($$SELECT rule, key AS %s, low AS at_least, high AS at_most, price AS under_cost, price AS over_cost
                    FROM held, LATERAL (SELECT CASE WHEN fine > 0 THEN array_fill(fine, '{%s}') END) AS p (price) WHERE kind = %1$L$$, kind, n_costs)
    FROM unnest('{region,slot,team}'::text[]) kind) || ARRAY[
    $$SELECT rule, key AS worker, low AS size_at_least, high AS size_at_most FROM held WHERE kind = 'size'$$,
    $$SELECT rule, key AS worker, high AS distinct_region_at_most, low AS distinct_region_at_least FROM held WHERE kind = 'variety'$$,
    $$SELECT rule, true AS each_worker, true AS each_during, high AS at_most FROM held WHERE kind = 'overlap'$$]);

CREATE FUNCTION ranges() RETURNS text RETURN (
    SELECT string_agg(format('%s_capacity => %L', side, format(
        'SELECT key, CASE WHEN holds THEN greatest(low, 0) ELSE 0 END, CASE WHEN holds THEN high ELSE 99 END FROM rules WHERE kind = %L', side)), ', ')
    FROM unnest('{worker,job}'::text[]) side);

CREATE FUNCTION value_of(expression text, function text, options text, OUT result text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT %s FROM (%s) s', expression, call(function, 'offers', options)) INTO result;
END $$;

CREATE TABLE lines AS SELECT ''::text AS name, * FROM vassign_explain('costs') LIMIT 0;
CREATE FUNCTION explain(options text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM lines;
    EXECUTE format($q$INSERT INTO lines SELECT CASE rule WHEN 'worker_capacity' THEN 'worker' || (keys ->> 'worker')
                      WHEN 'job_capacity' THEN 'job' || (keys ->> 'job') ELSE rule END, * FROM (%s) s$q$,
                   call('vassign_explain', 'offers', options));
END $$;

CREATE FUNCTION prices(seed int) RETURNS TABLE (given float8, wanted float8) LANGUAGE plpgsql AS $$
DECLARE
    maximize boolean = dice(seed, 'max', 3) = 0;
    n_costs int = 1 + dice(seed, 'k', 3) / 2;
    options text = concat_ws(', ', ranges(), limits(n_costs), 'maximize => ' || maximize, 'quantities => ' || (dice(seed, 'q', 3) = 0),
        (ARRAY[$o$cost_columns => '{euros}'$o$, $o$cost_columns => '{euros,hours}', goal => 'sum', weights => '{2,0.5}'$o$])[n_costs],
        (ARRAY[NULL, 'allow_partial => true', format('unassigned_cost => %L', array_fill(3, ARRAY[n_costs]))])[1 + dice(seed, 'u', 3)]);
    before float8;
    line lines;
BEGIN
    PERFORM fill(seed, (ARRAY['region', 'team', 'slot'])[1:dice(seed, 'n', 4)]);
    before = value_of('objective', 'vassign_summary', options);
    PERFORM explain(options) WHERE before IS NOT NULL;
    FOR line IN SELECT * FROM lines WHERE before IS NOT NULL AND state <> 'slack' LOOP
        UPDATE rules SET low = low - 1, high = high + 1 WHERE rule = line.name;
        given = line.price;
        wanted = (before - value_of('objective', 'vassign_summary', options)::float8) * CASE WHEN maximize THEN -1 ELSE 1 END;
        UPDATE rules SET low = low + 1, high = high - 1 WHERE rule = line.name;
        RETURN NEXT;
    END LOOP;
END $$;

CREATE TABLE priced AS SELECT * FROM generate_series(1, 150) seed, prices(seed);
SELECT is_empty('SELECT * FROM priced WHERE (abs(given - wanted) < 1e-9) IS NOT TRUE', 'a price is what solving again gains');
SELECT cmp_ok(count(*), '>', 100::bigint, 'many prices are not 0') FROM priced WHERE wanted <> 0;

-- The overlap has an entry for each set of rows that meet, so the rules here lack it.
CREATE FUNCTION conflict(seed int, OUT size int, OUT statuses text[]) LANGUAGE plpgsql AS $$
DECLARE
    options text = concat_ws(', ', ranges(), limits(), $o$cost_columns => '{hours}'$o$, 'quantities => ' || (seed % 5 = 0));
    budget text = format(', budgets => ARRAY[%s]', CASE WHEN seed % 3 = 0 THEN '9' ELSE 'NULL::int' END);
    member text;
BEGIN
    PERFORM fill(seed, '{region,size,variety,team}');
    PERFORM explain(options || budget);
    SELECT count(*) INTO size FROM lines WHERE state = 'conflict';
    FOR member IN SELECT '' WHERE size > 0 UNION ALL SELECT name FROM lines WHERE size > 0 LOOP
        UPDATE rules SET holds = rule IN (SELECT name FROM lines) AND rule <> member;
        statuses = statuses || value_of('status', 'vassign_summary', options ||
            CASE WHEN member <> 'budgets' AND 'budgets' IN (SELECT name FROM lines) THEN budget ELSE '' END);
    END LOOP;
END $$;

CREATE TABLE conflicts AS SELECT * FROM generate_series(1, 150) seed, conflict(seed) WHERE size > 0;
SELECT is_empty($$SELECT * FROM conflicts WHERE statuses <> 'infeasible'::text || array_fill('optimal'::text, ARRAY[size])$$,
                'a conflict has no assignment, and has one without any member');
SELECT cmp_ok(count(*), '>', 15::bigint, 'many conflicts have several members') FROM conflicts WHERE size > 2;

CREATE TABLE chosen (LIKE offers);
CREATE VIEW audit AS
SELECT rule AS name, value::float8,
       CASE WHEN value NOT BETWEEN low AND high THEN CASE WHEN fine > 0 THEN 'paid' ELSE 'broken' END
            WHEN value = high OR (value = low AND (low > 0 OR kind = 'size')) THEN 'tight' ELSE 'slack' END AS state,
       CASE WHEN fine > 0 AND value NOT BETWEEN low AND high THEN ARRAY[fine * greatest(low - value, value - high)]::float8[] END AS penalty
FROM rules, LATERAL (
    SELECT CASE kind WHEN 'size' THEN coalesce(sum(size), 0) WHEN 'variety' THEN count(DISTINCT region) ELSE count(*) END AS value FROM chosen
    WHERE key = CASE kind WHEN 'job' THEN job WHEN 'region' THEN region WHEN 'team' THEN team WHEN 'slot' THEN slot ELSE worker END) v
WHERE kind <> 'overlap';

CREATE FUNCTION wrong_states(seed int) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    PERFORM fill(seed, '{region,team,slot,size,variety,overlap}');
    DELETE FROM chosen;
    INSERT INTO chosen SELECT * FROM offers WHERE dice(seed, 'c', 4, 10 * worker + job) < seed % 4;
    PERFORM explain(concat_ws(', ', ranges(), limits(), $o$cost_columns => '{euros}', plan => 'chosen'$o$));
    RETURN (SELECT count(*) FROM audit a FULL JOIN (SELECT * FROM lines WHERE name <> 'overlap0') l USING (name)
            WHERE (a.value, a.state, a.penalty) IS DISTINCT FROM (l.value, l.state, l.penalty))
         + (SELECT count(*) FROM lines, LATERAL (
                SELECT range_intersect_agg(during) AS shared FROM offers
                WHERE worker = (keys ->> 'worker')::int AND during && (keys ->> 'during')::int4range) r
            WHERE name = 'overlap0' AND (shared::text, value) IS DISTINCT FROM
                (keys ->> 'during', (SELECT count(*) FROM chosen WHERE worker = (keys ->> 'worker')::int AND during @> shared)::float8));
END $$;

SELECT is_empty('SELECT seed FROM generate_series(1, 60) seed WHERE wrong_states(seed) > 0', 'the figures and states of any plan');

CREATE FUNCTION restart(seed int, OUT best text, OUT at_once text, OUT repaired text) LANGUAGE plpgsql AS $$
DECLARE
    goal text = (ARRAY['minmax', 'sum', 'bottleneck', 'absolute', 'lexicographic', 'leximin'])[1 + seed % 6];
    options text = concat_ws(', ', ranges(), limits(CASE WHEN goal IN ('bottleneck', 'absolute') THEN 1 ELSE 2 END),
                             $o$cost_columns => '{euros,hours}'$o$, format('goal => %L', goal), 'allow_partial => ' || (seed % 5 < 2));
BEGIN
    PERFORM fill(seed, '{size,overlap,team}');
    DELETE FROM chosen;
    EXECUTE format('INSERT INTO chosen SELECT (chosen).* FROM vassign_plan(NULL::offers, %s) WHERE quantity > 0', options);
    best = value_of('objective', 'vassign_summary', options) WHERE EXISTS (TABLE chosen);
    at_once = value_of('objective', 'vassign_summary', options || $o$, start => 'chosen', time_limit => '0'$o$);
    repaired = value_of('objective', 'vassign_summary', options || $o$, start => 'SELECT * FROM offers WHERE hours < 4'$o$);
END $$;

CREATE TABLE restarts AS SELECT * FROM generate_series(1, 240) seed, restart(seed) WHERE best IS NOT NULL;
SELECT is_empty('SELECT * FROM restarts WHERE at_once IS DISTINCT FROM best', 'an optimal start is not lost, even without any time');
SELECT is_empty('SELECT * FROM restarts WHERE repaired IS DISTINCT FROM best', 'any start leads to the optimum');
SELECT cmp_ok(count(*), '>', 80::bigint, 'many of those have an assignment') FROM restarts;

-- A point of two costs is supported unless it lies beyond the line between two others.
CREATE FUNCTION fronts(seed int, OUT given text, OUT wanted text) LANGUAGE plpgsql AS $$
DECLARE
    sign int = 1 - 2 * (seed % 4 / 3);
    n_costs int = 2 + seed % 3 / 2;
    options text = concat_ws(', ', ranges(), limits(n_costs), 'maximize => ' || (sign < 0), 'allow_partial => ' || (seed % 5 < 2),
        format('cost_columns => %L', ('{euros,hours,slot}'::text[])[1:n_costs]),
        CASE WHEN seed % 7 < 2 THEN format('budgets => %L', ('{NULL,12,NULL}'::int[])[1:n_costs]) END);
BEGIN
    PERFORM fill(seed, ('{region,team,size,overlap}'::text[])[1 + seed % 2:dice(seed, 'n', 5)]);
    IF value_of('status', 'vassign_summary', options) = 'infeasible' THEN
        RETURN;
    END IF;
    given = value_of(format($e$string_agg(concat(totals, complete, supported OR %s > 2), ' ')$e$, n_costs), 'vassign_pareto', options);
    EXECUTE format($q$
        WITH plans AS (SELECT DISTINCT totals, %1$s * totals[1]::numeric AS x, %1$s * totals[2]::numeric AS y, %1$s * coalesce(totals[3], 0) AS z
                       FROM vassign_ranked('offers', 100000, %2$s)),
             front AS (SELECT * FROM plans p WHERE NOT EXISTS (SELECT FROM plans q WHERE q.totals <> p.totals AND q.x <= p.x AND q.y <= p.y AND q.z <= p.z))
        SELECT string_agg(concat(totals, true, %3$s > 2 OR NOT EXISTS (
                   SELECT FROM front a, front b WHERE a.x < p.x AND p.x < b.x AND (p.y - a.y) * (b.x - a.x) > (b.y - a.y) * (p.x - a.x))), ' ' ORDER BY totals)
        FROM front p$q$, sign, options, n_costs) INTO wanted;
END $$;

CREATE TABLE outcomes AS SELECT * FROM generate_series(1, 120) seed, fronts(seed) WHERE wanted IS NOT NULL;
SELECT is_empty('SELECT * FROM outcomes WHERE given IS DISTINCT FROM wanted', 'a front under limits and budgets has all that nothing dominates');
SELECT cmp_ok(count(*), '>', 30::bigint, 'many fronts have several points') FROM outcomes WHERE wanted LIKE '% % %';

\ir include/end.sql
