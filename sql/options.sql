-- The model and search options.  test/pgtap compares their mixes with brute force.
CREATE TEMP TABLE trips (driver text, route text, euros int, hours int);
INSERT INTO trips VALUES
    ('ann', 'coast', 12, 9), ('ann', 'hills', 21, 4), ('ann', 'town', 16, 5),
    ('bo',  'coast', 19, 5), ('bo',  'hills', 14, 8), ('bo',  'town', 17, 6),
    ('cy',  'coast', 15, 6), ('cy',  'hills', 23, 3), ('cy',  'town', 11, 7);

-- Its six assignments have the totals 37/24, 45/19, 51/16, 52/18, 53/16 and 58/13.
CREATE FUNCTION pg_temp.outcome(options text, OUT status text, OUT objective numeric,
                                OUT totals float8[]) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($q$SELECT status, round(objective::numeric, 3), totals
                      FROM vassign_summary('trips', %s)$q$, options) INTO status, objective, totals;
END $$;

SELECT options, o.* FROM unnest(ARRAY[
    'goal => NULL, method => NULL, maximize => NULL, max_gap => NULL, time_limit => NULL',
    'maximize => true',
    $$weights => '{1, 3}'$$,
    $$offsets => '{0, 33}'$$,
    $$goal => 'regret'$$,
    $$goal => 'Relative_Regret'$$,
    $$goal => 'bottleneck', weights => '{0, 1}'$$,
    $$budgets => '{NULL, 17}'$$,
    $$budgets => '{Infinity, 17}'$$,
    $$budgets => '{-Infinity, 20}', maximize => true$$,
    $$budgets => '{44, 23}'$$,
    $$unassigned_cost => '{13, 0}'$$,
    $$method => 'parametric'$$]) AS options, pg_temp.outcome(options) AS o;

-- Five loads go to one side or the other.  Only fractions of them could split evenly.
CREATE TEMP VIEW loads AS
SELECT size AS worker, 2 * size + side AS job, side * size AS port, (1 - side) * size AS starboard
FROM generate_series(10, 14) size, generate_series(0, 1) side;
SELECT status, objective >= 33 AS valid, bound, gap = (objective - bound) / objective AS gap,
       multipliers, iterations > 0 AS iterated
FROM vassign_summary('loads', method => 'parametric');
SELECT status, objective, bound, gap FROM vassign_summary('loads');

-- no answer: errors, or a status
SELECT vassign_solve('trips', budgets => '{44, 23}');
SELECT vassign_solve('trips', budgets => '{NULL, 25}', maximize => true);
SELECT vassign_solve('loads', budgets => '{32, 32}', method => 'parametric');
SELECT method, status, objective, bound, gap, totals, multipliers, n_assigned, n_pairs
FROM unnest('{parametric, exact}'::text[]) AS method,
     vassign_summary('loads', budgets => '{32, 32}', method => method);
SELECT vassign_summary('SELECT driver, route, euros, 0 AS tolls FROM trips', goal => 'relative_regret');

-- who blocks whom
CREATE TEMP VIEW skills AS
SELECT w AS worker, j AS job, 1 AS cost FROM generate_series(1, 20) w, generate_series(1, 20) j;
SELECT vassign_solve('SELECT * FROM skills WHERE job <= 10 AND (job > 2 OR worker = 7)');
SELECT vassign_solve('SELECT * FROM skills WHERE worker > 9 OR job <= 8');
SELECT n_assigned
FROM vassign_summary('SELECT * FROM skills WHERE worker > 9 OR job <= 2', allow_partial => true);

-- bad values
SELECT vassign_solve('trips', goal => 'cheapest');
SELECT vassign_solve('trips', method => 'greedy');
SELECT vassign_solve('trips', cost_columns => '{}');
SELECT vassign_solve('trips', cost_columns => '{euros, NULL}');
SELECT vassign_solve('trips', weights => '{1}');
SELECT vassign_solve('trips', weights => '{{1}, {2}}');
SELECT vassign_solve('trips', weights => '{1, -2}');
SELECT vassign_solve('trips', weights => '{0, 0}');
SELECT vassign_solve('trips', weights => array_fill(1, '{257}'));
SELECT vassign_solve('trips', offsets => '{1, NULL}');
SELECT vassign_solve('trips', unassigned_cost => '{Infinity, 1}');
SELECT vassign_solve('trips', budgets => '{1, NaN}');
SELECT vassign_solve('trips', budgets => '{1, -Infinity}');
SELECT vassign_solve('trips', time_limit => '-1 s');
SELECT vassign_solve('trips', max_gap => 'NaN');

-- refused combinations
SELECT vassign_solve('trips', goal => 'regret', offsets => '{1, 1}');
SELECT vassign_solve('trips', goal => 'bottleneck', budgets => '{99, 99}');
SELECT vassign_solve('trips', goal => 'bottleneck', unassigned_cost => '{9, 9}');
