-- vassign_curve and vassign_pareto.  random.sql compares them with brute force.
\ir include/begin.sql

CREATE FUNCTION curve(source text, options text DEFAULT NULL, OUT result text)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($q$SELECT string_agg(concat_ws(' ', t::real, value::real, totals), '; ')
                      FROM (%s) s$q$, call('vassign_curve', source, options)) INTO result;
END $$;

-- Unsupported points have a star.
CREATE FUNCTION front(source text, options text DEFAULT NULL, OUT result text)
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($q$SELECT string_agg(concat(totals, CASE WHEN NOT supported THEN '*' END), ' ')
                      FROM (%s) s$q$, call('vassign_pareto', source, options)) INTO result;
END $$;

SELECT is(curve('costs'), '0 9 {19,9}; 0.3125 12.125 {8,14}; 0.6 10.4 {4,20}; 1 4 {4,20}',
          'curve: every breakpoint');
SELECT is(curve('costs', 'maximize => true'),
          '0 20 {4,20}; 0.29411766 15.294118 {16,15}; 0.6666667 15.666667 {19,9}; 1 19 {19,9}',
          'curve: under maximize');
SELECT is(curve('VALUES (1, 1, 3, 5)'), '0 5 {3,5}; 1 3 {3,5}', 'curve: a single line');
SELECT is(curve('VALUES (1, 1, 0, 8), (1, 2, 4, 4), (1, 3, 8, 0)'),
          '0 0 {8,0}; 0.5 4 {0,8}; 1 0 {0,8}', 'curve: three lines through one point');
SELECT is(curve('VALUES (1, 1, 7, 2), (1, 2, 3, 2), (1, 3, 3, 6)'), '0 2 {3,2}; 1 3 {3,2}',
          'curve: lines that only touch it at its ends');
SELECT is(curve('TABLE costs LIMIT 0'), NULL, 'curve: an empty source');

SELECT results_eq(
    call('vassign_pareto', 'costs'),
    $$VALUES ('{4,20}'::float8[], true, '{ann,bo,cy}'::text[], '{weld,paint,sand}'::text[], true),
             ('{8,14}', true, '{ann,bo,cy}', '{paint,weld,sand}', true),
             ('{13,12}', false, '{ann,bo,cy}', '{sand,paint,weld}', true),
             ('{19,9}', true, '{ann,bo,cy}', '{sand,weld,paint}', true)$$,
    'front: every point, with its assignment');
SELECT is(front('costs', 'maximize => true'), '{4,20} {16,15} {19,9}', 'front: under maximize');
SELECT is(front('costs', $$cost_columns => '{hours,euros}'$$), '{9,19} {12,13}* {14,8} {20,4}',
          'front: the order of the costs');
SELECT is(front('blocked', 'allow_partial => true'), '{9,9} {11,3}', 'front: allow_partial');
SELECT is(front('VALUES (1, 1, 0, 8), (1, 2, 4, 4), (1, 3, 8, 0), (1, 4, 4, 4)'),
          '{0,8} {4,4} {8,0}', 'front: a point on an edge is supported, and comes once');
SELECT is(front('VALUES (1, 1, 0.1, 0.7), (1, 2, 0.2, 0.4), (1, 3, 0.3, 0.1)'),
          '{0.1,0.7} {0.2,0.4} {0.3,0.1}', 'front: with decimals too');
SELECT is(front('TABLE costs LIMIT 0'), NULL, 'front: an empty source');

-- Each of the 2^40 assignments is a point of the front.
CREATE VIEW endless AS
SELECT i AS worker, i AS job, side * 2 ^ i AS a, (1 - side) * 2 ^ i AS b
FROM generate_series(0, 39) i, generate_series(0, 1) side;

SELECT ok(NOT bool_or(complete) AND every(totals[1] + totals[2] = 2 ^ 40 - 1),
          'front: time_limit returns some points, all marked incomplete')
FROM vassign_pareto('endless', time_limit => '20 ms');

\ir include/end.sql
