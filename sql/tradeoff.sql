-- The curve, the front and the plot.
CREATE TEMP TABLE offers (worker text, job text, coma int, tilt int);
INSERT INTO offers VALUES
    ('ann', 'a', 0, 12), ('ann', 'b', 2, 6), ('ann', 'c', 5, 5), ('ann', 'd', 8, 0), ('ann', 'e', 9, 9);

SELECT * FROM vassign_curve('offers');
SELECT * FROM vassign_pareto('offers');

-- with input options
SELECT * FROM vassign_curve('offers', maximize => true);
SELECT * FROM vassign_pareto('offers', worker_capacity => '4', cost_columns => '{tilt, coma}');

-- the plot's axes carry the costs' names, as text
SELECT svg LIKE '<svg%</svg>%' AS whole, svg LIKE '%&lt;b&gt;[2]%' AS named, svg LIKE '%<b>%' AS raw
FROM vassign_plot('SELECT worker, job, ARRAY[coma, tilt] AS "<b>" FROM offers') AS svg;

-- a front that time cut short
CREATE TEMP VIEW opposed AS
SELECT w, j, c, 1000 - c + abs(hashint4(c + w) % 200)
FROM generate_series(1, 60) w, generate_series(1, 60) j, abs(hashint4(100 * w + j) % 1000) AS c;
SELECT DISTINCT complete FROM vassign_pareto('opposed', time_limit => '0');

-- they take two costs, and need an assignment
SELECT vassign_curve('offers', cost_columns => '{coma}');
SELECT vassign_curve('SELECT *, 1 FROM offers');
SELECT vassign_plot('SELECT worker, job, ARRAY[coma, tilt, 1] FROM offers');
SELECT vassign_curve('SELECT worker, job, coma, NULL::int FROM offers');
SELECT vassign_pareto('SELECT worker, job, NULL::int[] FROM offers');
SELECT vassign_plot('SELECT worker, job, coma, NULL::int FROM offers');
