-- Capacities with a least.
CREATE TEMP TABLE bids (reviewer text, paper int, cost int);
INSERT INTO bids VALUES
    ('ann', 1, 1), ('ann', 2, 1), ('ann', 3, 1), ('ann', 4, 1),
    ('bo', 1, 5), ('bo', 2, 6), ('bo', 3, 7), ('bo', 4, 8),
    ('cy', 1, 9), ('cy', 2, 7);

-- a range on one side: the other is used in full
SELECT worker, job, objective FROM vassign_solve('bids', worker_capacity => '0..4');
SELECT worker, job, objective FROM vassign_solve('bids', worker_capacity => '1..');
SELECT worker, job, objective FROM vassign_solve('bids', worker_capacity => ' 1 .. 2 ', job_capacity => '1');

-- on both: the goal decides how many
SELECT n_assigned, objective FROM vassign_summary('bids', worker_capacity => '1..3', job_capacity => '0..1');
SELECT n_assigned, objective
FROM vassign_summary('bids', worker_capacity => '1..3', job_capacity => '0..1', maximize => true);
SELECT status, n_assigned, objective FROM vassign_summary('bids', worker_capacity => '0..3', job_capacity => '0..1');

-- a least holds under allow_partial and unassigned_cost
SELECT n_assigned, objective
FROM vassign_summary('bids', worker_capacity => '1..2', job_capacity => '0..3', allow_partial => true);
SELECT n_assigned, objective
FROM vassign_summary('bids', worker_capacity => '1..2', job_capacity => '0..3', unassigned_cost => '{2}');
SELECT vassign_solve('bids', worker_capacity => '1..', unassigned_cost => '{2}');

-- as a source; NULL leaves an end open
SELECT worker, job FROM vassign_solve('bids',
    worker_capacity => $$VALUES ('ann', NULL, 1), ('bo', 0, NULL), ('cy', 2, 2), ('di', 0, 9)$$);

-- in the other functions
SELECT * FROM vassign_rows(NULL::bids, worker_capacity => '1..2') ORDER BY paper;
SELECT totals FROM vassign_pareto('bids', worker_capacity => '1..2');
SELECT * FROM vassign_curve('SELECT *, 10 - cost AS other FROM bids', worker_capacity => '1..2');
SELECT (vassign_agg(reviewer, paper, ARRAY[cost], '{"worker_capacity": "1..2"}')).objective FROM bids;

-- nothing fits
SELECT vassign_solve('bids', worker_capacity => '2..4');
SELECT vassign_solve('bids', worker_capacity => '3..4', job_capacity => '0..3');
SELECT vassign_solve('bids', worker_capacity => '0..1');
SELECT vassign_solve('bids', worker_capacity => '3', job_capacity => '1..2');
SELECT vassign_solve('bids', worker_capacity => '0..4', job_capacity => '3..3');
SELECT vassign_solve('bids', worker_capacity => $$VALUES ('ann', 0, 4), ('bo', 0, 4), ('cy', 0, 4), ('di', 1, 4)$$);
SELECT status FROM vassign_summary('bids', worker_capacity => '2..4', allow_partial => true);
SELECT vassign_solve('SELECT * FROM bids WHERE false', worker_capacity => $$VALUES ('ann', 1, 4)$$);

-- bad ranges
SELECT vassign_solve('bids', worker_capacity => '5..2');
SELECT vassign_solve('bids', worker_capacity => '-1..');
SELECT vassign_solve('bids', worker_capacity => '2-5');
SELECT vassign_solve('bids', worker_capacity => '..');
SELECT vassign_solve('bids', worker_capacity => '1...3');
SELECT vassign_solve('bids', worker_capacity => '0.5..2');
SELECT vassign_solve('bids', worker_capacity => '1..99999999999999999999');
SELECT vassign_solve('bids', worker_capacity => $$VALUES ('ann', 3, 1), ('bo', 0, 4), ('cy', 0, 4)$$);
SELECT vassign_solve('bids', worker_capacity => $$VALUES ('ann', -1, 1), ('bo', 0, 4), ('cy', 0, 4)$$);
SELECT vassign_agg(1, 1, '{1}', '{"job_capacity": "3..1"}');
