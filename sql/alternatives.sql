-- Rankings, and fronts of any number of costs.
CREATE TEMP TABLE offers (worker text, job int, a int, b int, c int);
INSERT INTO offers VALUES
    ('ann', 1, 1, 6, 4), ('ann', 2, 4, 2, 5), ('ann', 3, 3, 3, 1),
    ('bo', 1, 2, 5, 1), ('bo', 2, 6, 1, 2), ('bo', 3, 2, 4, 6),
    ('cy', 1, 5, 1, 3), ('cy', 2, 3, 4, 4), ('cy', 3, 1, 5, 2);

SELECT * FROM vassign_ranked('offers', 3);
SELECT * FROM vassign_ranked('offers', 2147483647, cost_columns => '{a}');
SELECT rank, objective FROM vassign_ranked('offers', 3, maximize => true);
SELECT rank, objective FROM vassign_ranked('offers', 9, goal => 'bottleneck');
SELECT rank, objective, totals FROM vassign_ranked('offers', 9, goal => 'sum', budgets => '{9, NULL, NULL}');
SELECT rank, jobs FROM vassign_ranked('offers', 9, limits => ARRAY[$$SELECT 'bo' AS worker, 2 AS job, 1 AS at_least$$]);

-- Ties have a fixed order, and rows that are alike make no second assignment.
SELECT rank, jobs FROM vassign_ranked('SELECT worker, job, 1 FROM offers', 4);
SELECT rank, jobs FROM vassign_ranked('SELECT worker, job, 1 FROM offers ORDER BY a, b DESC', 4);
SELECT count(*) FROM vassign_ranked('TABLE offers UNION ALL TABLE offers', 99, 'worker', 'job');

SELECT vassign_ranked('offers', 0);
SELECT vassign_ranked('offers', NULL);
SELECT vassign_ranked('offers', 2, budgets => '{1, 1, 1}');
SELECT * FROM vassign_ranked('SELECT * FROM offers WHERE false', 2);

SELECT * FROM vassign_pareto('offers');
SELECT totals, supported FROM vassign_pareto('offers', maximize => true);
SELECT * FROM vassign_pareto('offers', cost_columns => '{b}');
