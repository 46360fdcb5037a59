-- Quantities.
CREATE TEMP TABLE lanes (plant text, shop text, euros int, hours int);
INSERT INTO lanes VALUES
    ('Ely', 'Bath', 2, 9), ('Ely', 'Hull', 4, 3), ('Ely', 'York', 5, 2),
    ('Rye', 'Bath', 3, 1), ('Rye', 'Hull', 1, 8), ('Rye', 'York', 7, 7);
CREATE TEMP TABLE supply AS VALUES ('Ely', 500), ('Rye', 400);
CREATE TEMP TABLE demand AS VALUES ('Bath', 300), ('Hull', 350), ('York', 250);

SELECT * FROM vassign_transport('lanes', cost_columns => '{euros}', worker_capacity => 'supply', job_capacity => 'demand');
SELECT goal, objective, status, sum(quantity)
FROM unnest('{minmax, sum, regret, bottleneck, absolute}'::text[]) AS goal,
     vassign_transport('lanes', worker_capacity => 'supply', job_capacity => 'demand', goal => goal)
GROUP BY 1, 2, 3 ORDER BY 1;

-- a limit counts units
SELECT worker, job, quantity
FROM vassign_transport('lanes', cost_columns => '{euros}', worker_capacity => 'supply', job_capacity => 'demand',
                       limits => ARRAY[$$SELECT 'Rye' AS plant, 'Hull' AS shop, 200 AS at_most$$]);
SELECT DISTINCT objective, status
FROM vassign_transport('lanes', NULL, NULL, '{euros, hours}', 'supply', 'demand',
                       limits => ARRAY['SELECT plant, 2000 AS hours_at_most FROM lanes']);

-- the largest quantities, and open ends
SELECT worker, job, quantity, objective
FROM vassign_transport('lanes', cost_columns => '{euros}', worker_capacity => '0..', job_capacity => '333333333333333');
SELECT vassign_transport('lanes', worker_capacity => '1000000000000000', job_capacity => '0..');
SELECT vassign_transport('lanes', worker_capacity => '1..', job_capacity => '1..');
SELECT sum(quantity) FROM vassign_transport('lanes', job_capacity => 'demand');

-- too little, and fractions
SELECT vassign_transport('lanes', worker_capacity => '0..100', job_capacity => 'demand');
SELECT vassign_transport('lanes', worker_capacity => '0.5');
SELECT vassign_transport('lanes', worker_capacity => $$VALUES ('Ely', 1.5), ('Rye', 2)$$);
