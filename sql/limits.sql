-- Limits on groups of the chosen rows.
CREATE TEMP TABLE bids (reviewer text, paper int, cost int, senior boolean, lab text, hours numeric);
INSERT INTO bids
SELECT reviewer, paper, costs[paper], senior, lab, hours[paper]
FROM (VALUES ('ann', '{8, 9, 7}'::int[], true, 'north', '{2, 2.5, 3}'::numeric[]),
             ('bo', '{1, 2, 3}', false, 'north', '{4, 4, 4}'),
             ('cy', '{2, 1, 4}', false, 'south', '{1, 0.1, 0.2}'),
             ('di', '{3, 3, 1}', false, NULL, '{5, NULL, 5}')) AS r (reviewer, costs, senior, lab, hours),
     generate_series(1, 3) AS paper;

CREATE FUNCTION pg_temp.under(VARIADIC limits text[], OUT objective float8, OUT status text, OUT pairs text)
LANGUAGE sql AS $$
    SELECT min(objective), min(status), string_agg(worker || job, ' ')
    FROM vassign_solve('bids', 'reviewer', 'paper', '{cost}', '0..3', '2', limits => limits)
$$;

-- counts
SELECT * FROM pg_temp.under(VARIADIC '{}');
SELECT * FROM pg_temp.under('SELECT generate_series(1, 3) AS paper, true AS senior, 1 AS at_least');
SELECT * FROM pg_temp.under($$SELECT 'north' AS lab, 1 AS at_most$$);
SELECT * FROM pg_temp.under($$SELECT 'ann' AS reviewer, 2 AS paper, 1 AS at_least$$);
SELECT * FROM pg_temp.under($$SELECT 'bo' AS reviewer, 1 AS paper, 0 AS at_most$$);
SELECT n_assigned, objective
FROM vassign_summary('bids', 'reviewer', 'paper', '{cost}', '0..1', '0..1',
                     limits => ARRAY['SELECT 2 AS at_least, 2 AS at_most']);

-- groups that cross each other, and several rows for one group
SELECT * FROM pg_temp.under($$SELECT 'north' AS lab, 2 AS at_most$$, 'SELECT false AS senior, 5 AS at_most',
                            $$SELECT DISTINCT paper, lab, 1 AS at_most FROM bids WHERE lab IS NOT NULL$$);
SELECT * FROM pg_temp.under($$SELECT 'bo' AS reviewer, * FROM (VALUES (NULL, 3), (1, NULL), (0, 1)) AS b (at_least, at_most)$$);

-- sums, which are exact, and to which a NULL adds nothing
SELECT * FROM pg_temp.under('SELECT DISTINCT reviewer, 5 AS hours_at_most FROM bids');
SELECT * FROM pg_temp.under($$SELECT 'cy' AS reviewer, 0.3 AS hours_at_least, 0.3 AS hours_at_most$$);
SELECT * FROM pg_temp.under('SELECT 20 AS cost_at_least');
SELECT objective FROM vassign_summary(
    $$SELECT reviewer, paper, cost, hours * interval '1 hour' AS took FROM bids$$,
    worker_capacity => '0..3', job_capacity => '2',
    limits => ARRAY[$$SELECT DISTINCT reviewer, interval '5 hours' AS took_at_most FROM bids$$]);

-- a column that a limit uses is no cost, unless there is no other
SELECT cost_columns FROM vassign_summary('SELECT reviewer, paper, cost, hours FROM bids',
                                         limits => ARRAY['SELECT 9 AS hours_at_most']);
SELECT cost_columns FROM vassign_summary('SELECT reviewer, paper, hours FROM bids',
                                         limits => ARRAY['SELECT 9 AS hours_at_most']);

-- values compare as the source's type does
SELECT * FROM pg_temp.under($$SELECT 'ann'::varchar AS reviewer, 2.0 AS paper, 1::bigint AS at_least$$);
SELECT * FROM pg_temp.under($$SELECT 'ann' AS reviewer, '2' AS paper, 1 AS at_least$$);
SELECT * FROM pg_temp.under($$SELECT 2.5 AS paper, 0 AS at_most$$);

-- with the other goals, and in vassign_rows
SELECT goal, objective
FROM unnest('{minmax, sum, regret, bottleneck, absolute}'::text[]) AS goal,
     vassign_summary('SELECT reviewer, paper, cost, 10 - cost AS other, hours FROM bids',
                     'reviewer', 'paper', '{cost, other}', '0..3', '2', goal => goal,
                     limits => ARRAY['SELECT DISTINCT reviewer, 5 AS hours_at_most FROM bids']);
SELECT * FROM vassign_rows(NULL::bids, NULL, 'reviewer', 'paper', '{cost}',
                           limits => ARRAY['SELECT true AS senior, 1 AS at_least']);

-- nothing fits
\set SHOW_CONTEXT never
SELECT pg_temp.under($$SELECT 'west' AS lab, 1 AS at_least$$);
SELECT pg_temp.under($$SELECT 'west' AS lab, 1 AS hours_at_least$$);
SELECT pg_temp.under('SELECT 1 AS paper, true AS senior, 2 AS at_least');
SELECT pg_temp.under('SELECT 1 AS paper, 3 AS at_least');
SELECT pg_temp.under($$SELECT 'ann' AS reviewer, 2 AS at_least, 1 AS at_most$$);
SELECT pg_temp.under('SELECT generate_series(1, 3) AS paper, true AS senior, 1 AS at_least',
                     $$SELECT 'ann' AS reviewer, 1 AS at_most$$);
SELECT pg_temp.under($$SELECT 'ann' AS reviewer, 8 AS hours_at_least$$);
SELECT pg_temp.under('SELECT DISTINCT reviewer, 2 AS hours_at_most FROM bids');
SELECT pg_temp.under($$SELECT 'bo' AS reviewer, 5 AS hours_at_least, 7 AS hours_at_most$$);

-- bad limits
SELECT pg_temp.under('SELECT 1 AS paper');
SELECT pg_temp.under('SELECT 1 AS papr, 1 AS at_most');
SELECT pg_temp.under('SELECT 1 AS paper, 1 AS atmost');
SELECT pg_temp.under('SELECT 1 AS hour_at_most');
SELECT pg_temp.under('SELECT 1 AS lab_at_most');
SELECT pg_temp.under('SELECT true AS at_most');
SELECT pg_temp.under('SELECT 1 AS at_most, 2 AS at_most');
SELECT pg_temp.under('SELECT current_date AS paper, 1 AS at_most');
SELECT pg_temp.under($$SELECT 'one' AS paper, 1 AS at_most$$);
SELECT pg_temp.under('SELECT NULL::int AS paper, 1 AS at_most');
SELECT pg_temp.under($$SELECT 'NaN'::float8 AS hours_at_most$$);
SELECT pg_temp.under($$SELECT interval '1 day' AS hours_at_most$$);
SELECT vassign_solve($$SELECT 1, 1, 1, interval '1 hour' AS took$$, limits => ARRAY['SELECT 40 AS took_at_most']);
SELECT pg_temp.under('SELECT 1 AS at_least', NULL);
SELECT pg_temp.under('no_such_table');
SELECT pg_temp.under('DELETE FROM bids RETURNING 1 AS at_most');
SELECT vassign_agg(1, 1, '{1}', '{"limits": ["bids"]}');
