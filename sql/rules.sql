-- Rules: groups by contents, distinct values, "or none" and names.
CREATE TEMP TABLE trips (trip text, during int4range, zone text, needs text[], km int);
INSERT INTO trips VALUES ('a', '[8,11)', 'north', '{van}', 30), ('b', '[10,13)', 'north', '{van,lift}', 20),
                         ('c', '[13,15)', 'south', '{lift,lift}', 50), ('d', '[14,16)', 'south', '{}', 10);
CREATE TEMP TABLE runs AS
SELECT driver, trips.*, costs[ascii(trip) - 96] AS cost
FROM (VALUES ('ann', '{1, 1, 1, 2}'::int[]), ('bo', '{2, 4, 5, 4}'), ('cy', '{9, 3, 9, 3}')) AS d (driver, costs), trips;

CREATE FUNCTION pg_temp.under(VARIADIC limits text[], OUT objective float8, OUT status text, OUT pairs text)
LANGUAGE sql AS $$
    SELECT min(objective), min(status), string_agg(worker || ':' || job, ' ' ORDER BY job)
    FROM vassign_solve('runs', 'driver', 'trip', '{cost}', '0..', '1', limits => limits)
$$;
\set SHOW_CONTEXT never

-- each value, element and point
SELECT * FROM pg_temp.under('SELECT true AS each_driver, 3 AS at_most');
SELECT * FROM pg_temp.under('SELECT true AS each_driver, true AS each_during, 1 AS at_most');
SELECT * FROM pg_temp.under('SELECT true AS each_driver, true AS each_needs, 1 AS at_most');
SELECT * FROM pg_temp.under('SELECT true AS each_driver, true AS each_during, 50 AS km_at_most');
SELECT * FROM pg_temp.under('SELECT false AS each_driver, 4 AS at_least');

-- contents
SELECT * FROM pg_temp.under($$SELECT 'ann' AS driver, 10 AS during_has, 0 AS at_most$$);
SELECT * FROM pg_temp.under($$SELECT 'cy' AS driver, 'lift' AS needs_has, 2 AS at_least$$);

-- distinct values, and all or nothing
SELECT * FROM pg_temp.under('SELECT 3 AS distinct_driver_at_least');
SELECT * FROM pg_temp.under('SELECT true AS each_driver, 1 AS distinct_zone_at_most');
SELECT * FROM pg_temp.under('SELECT true AS each_driver, 2 AS at_least, 3 AS at_most, true AS or_none');

-- prices
SELECT * FROM pg_temp.under('SELECT true AS each_driver, 2 AS at_most, 0.75 AS over_cost');
SELECT * FROM pg_temp.under($$SELECT 'cy' AS driver, 2 AS at_least, 1.5 AS under_cost$$);
SELECT * FROM pg_temp.under($$SELECT 'ann' AS driver, 20 AS open_cost$$);
SELECT * FROM pg_temp.under($$SELECT 'ann' AS driver, 100 AS km_at_most, 0.05 AS over_cost$$);
SELECT * FROM pg_temp.under('SELECT true AS each_driver, n AS at_most, 0.75 AS over_cost FROM generate_series(1, 3) n');
SELECT objective, status
FROM vassign_summary('SELECT driver AS worker, trip AS job, during FROM runs', worker_capacity => '0..', job_capacity => '1',
    limits => ARRAY['SELECT true AS each_worker, true AS each_during, 1 AS at_most', 'SELECT true AS each_worker, 1 AS open_cost']);

-- A fifth unit from the cheap depot costs 4 more, and one from the other 3 more: 4 * 4 + 7 + 4 * 5 + 8.
SELECT worker, job, quantity, objective, status
FROM vassign_transport('SELECT w, j, 3 * w + j FROM generate_series(1, 2) w, generate_series(1, 2) j',
    worker_capacity => '0..10', job_capacity => '5', limits => ARRAY['SELECT true AS each_w, true AS each_j, 4 AS at_most, 4 AS over_cost']);

-- Rents where the first prices come from a sample of the jobs; beside it, all sets of sites are tried.
CREATE TEMP TABLE visits AS
SELECT site AS worker, client AS job, (client * (site * site + 6) + site) % 101 AS cost
FROM generate_series(0, 3) site, generate_series(1, 400) client;
SELECT objective, status,
       (SELECT min(400 + 3000 * bit_count(open::bit(4)) + (SELECT sum(least) FROM (
            SELECT min(cost) AS least FROM visits WHERE open >> worker & 1 = 1 GROUP BY job) AS best))
        FROM generate_series(1, 15) open) AS tried
FROM vassign_summary('visits', worker_capacity => '400', limits => ARRAY[
    'SELECT true AS each_worker, 3000 AS open_cost', 'SELECT true AS each_job, 1 AS open_cost']);

-- What is paid outside the totals comes first.
SELECT objective, status
FROM vassign_summary('runs', 'driver', 'trip', '{cost}', '0..', '1', goal => 'bottleneck',
    limits => ARRAY[$$SELECT 'ann' AS driver, 1 AS open_cost$$]);

-- goals in stages
SELECT goal, totals, objective, status
FROM unnest('{lexicographic, leximin}'::text[]) AS goal,
     vassign_summary('SELECT 1, j, c FROM (VALUES (1, ARRAY[1, 9, 9]), (2, ARRAY[1, 8, 9]), (3, ARRAY[5, 5, 4]), (4, ARRAY[5, 2, 3])) v (j, c)',
                     goal => goal);
SELECT * FROM vassign_summary('runs', 'driver', 'trip', '{cost, km}', goal => 'lexicographic', offsets => '{1, 2}');

-- one pool
CREATE TEMP VIEW couples AS
SELECT a AS worker, b AS job, ARRAY[a, b] AS members, (b - a) ^ 2 + a * b AS cost
FROM generate_series(1, 4) a, generate_series(1, 4) b WHERE a < b;
SELECT worker, job FROM vassign_solve('couples', cost_columns => '{cost}');
SELECT worker, job FROM vassign_solve('couples', allow_partial => true, limits => '{"SELECT true AS each_members, 1 AS at_most"}');

-- A message names the rule.
SELECT * FROM pg_temp.under($$SELECT 'short days' AS rule, true AS each_driver, 200 AS km_at_least$$);
SELECT * FROM pg_temp.under($$SELECT 'rent' AS rule, true AS each_driver, -1 AS open_cost$$);
SELECT objective FROM vassign_summary('runs', 'driver', 'trip', '{cost}',
    limits => ARRAY[$$SELECT 'no overlap' AS rule, true AS each_driver, true AS each_during, 1 AS at_most$$]);

-- A column of the source keeps its name.
SELECT worker, job, objective
FROM vassign_solve($$SELECT *, zone AS rule, km > 20 AS each_driver FROM runs$$, 'driver', 'trip', '{cost}', '0..', '1',
    limits => ARRAY[$$SELECT 'ann' AS driver, 'north' AS rule, true AS each_driver, 0 AS at_most$$]);
SELECT worker, job FROM vassign_solve('SELECT driver, trip, cost, km AS open_cost FROM runs', limits => ARRAY[$$SELECT 'ann' AS driver, 5 AS open_cost$$]);
SELECT objective FROM vassign_summary('SELECT driver, trip, cost, km AS open_cost FROM runs', limits => ARRAY['SELECT 5 AS open_cost, 2 AS at_most']);

-- what may not be meant
SELECT * FROM pg_temp.under($$SELECT 'anne' AS driver, 1 AS at_least, 50 AS under_cost$$);
SELECT * FROM pg_temp.under($$SELECT 'Ann' AS driver, 1 AS at_least, 50 AS under_cost$$);
SELECT objective
FROM vassign_summary('SELECT driver, trip, cost, int4range(km, km) AS during, NULL::text AS zone FROM runs', worker_capacity => '0..',
    limits => ARRAY['SELECT true AS each_during, 1 AS at_most', 'SELECT true AS each_zone, 1 AS at_least']);
SELECT objective
FROM vassign_summary('SELECT driver, trip, km FROM runs', worker_capacity => '0..',
    limits => ARRAY['SELECT true AS each_driver, 60 AS km_at_most', 'SELECT true AS each_driver, 1 AS open_cost']);
SELECT * FROM vassign_solve('runs', 'driver', 'trip', '{cost}', limits => ARRAY['SELECT 1 AS distinct_driver_at_most']);

-- slips
SELECT * FROM pg_temp.under('SELECT int4range(8, 10) AS during_has, 1 AS at_most');
SELECT * FROM pg_temp.under('SELECT true AS each_drivr, 1 AS at_most');
SELECT * FROM pg_temp.under('SELECT 1 AS each_driver, 1 AS at_most');
SELECT * FROM pg_temp.under($$SELECT 'north' AS zone_has, 1 AS at_most$$);
SELECT * FROM pg_temp.under('SELECT true AS during_has, 1 AS at_most');
SELECT * FROM pg_temp.under('SELECT 1 AS distinct_zones_at_most');
SELECT * FROM pg_temp.under('SELECT 1 AS distinct_needs_at_most');
SELECT * FROM pg_temp.under('SELECT 1 AS at_least, true AS ornone');
SELECT * FROM pg_temp.under('SELECT true AS each_during, 1 AS at_least');
SELECT * FROM pg_temp.under('SELECT 1 AS at_most, 5 AS overcost');
SELECT * FROM pg_temp.under('SELECT 1 AS at_most, 5 AS under_cost');
SELECT * FROM pg_temp.under('SELECT 1 AS at_most, ARRAY[5, 6] AS over_cost');
SELECT * FROM pg_temp.under('SELECT 1 AS at_most, 9 AS km_at_most, 5 AS over_cost');
SELECT objective
FROM vassign_summary('SELECT 1 AS worker, 1 AS job, 1 AS cost, ' || (SELECT string_agg('0 AS c' || i, ', ') FROM generate_series(1, 9) i),
    limits => ARRAY['SELECT 1 AS at_most, ' || (SELECT string_agg('true AS each_c' || i, ', ') FROM generate_series(1, 9) i)]);

-- exports
SELECT * FROM vassign_export($$SELECT * FROM runs WHERE trip = 'a'$$, 'driver', 'trip', '{cost}', '0..', '1',
    limits => ARRAY[$$SELECT 'ann' AS driver, 20 AS open_cost$$, $$SELECT 'cy' AS driver, 1 AS at_least, 3 AS under_cost$$]);
SELECT * FROM vassign_export('runs', 'driver', 'trip', '{cost, km}', goal => 'leximin');
