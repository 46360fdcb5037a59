-- Capacities, as a number or from an inventory.
CREATE TEMP TABLE routes (order_no int, depot text, euros int);
INSERT INTO routes VALUES
    (1, 'north', 1), (1, 'south', 10), (2, 'north', 2), (2, 'south', 30),
    (3, 'north', 4), (3, 'south', 70);
CREATE TEMP TABLE stock (depot varchar(9), quantity numeric);
INSERT INTO stock VALUES ('north', 2.0), ('south', 5);

SELECT capacity, n_assigned, objective FROM unnest(ARRAY[
    '0', '1', ' 2 ', '3.0', '1e15', '9223372036854775807', 'stock',
    $$VALUES ('north', 0::real), ('south', 3)$$,
    $$TABLE stock UNION ALL VALUES ('east', -1), ('east', NULL), (NULL, 1)$$
]) AS capacity, vassign_summary('routes', job_capacity => capacity);

-- the inventory's keys may have another type
SELECT capacity, totals FROM unnest(ARRAY[
    'VALUES (1::smallint, 0), (2::smallint, 1), (3::smallint, 1)',
    'VALUES (1, 0), (2, 1), (3, 1), (4294967297, 9)',
    'VALUES (1.0, 0), (2, 1), (3, 1), (1.4, 9)',
    $$VALUES ('1', 0), ('2', 1), ('3', 1), ('none', 9)$$
]) AS capacity, vassign_summary('routes', worker_capacity => capacity);
SELECT totals FROM vassign_summary('SELECT order_no::text, depot, euros FROM routes',
                                   worker_capacity => 'VALUES (1, 0), (2, 1), (3, 1)');

-- each row is chosen once at most
SELECT * FROM vassign_solve('TABLE routes UNION ALL SELECT 1, ''north'', 3', 'order_no', 'depot',
                            worker_capacity => 'VALUES (1, 2), (2, 0), (3, 0)', job_capacity => '9');
SELECT vassign_solve('routes', worker_capacity => 'VALUES (1, 3), (2, 0), (3, 0)', job_capacity => '9');

-- bad numbers
SELECT vassign_solve('routes', job_capacity => '-1');
SELECT vassign_solve('routes', job_capacity => '1.5');
SELECT vassign_solve('routes', job_capacity => '1e19');
SELECT vassign_solve('routes', job_capacity => '');

-- bad inventories
SELECT vassign_solve('routes', job_capacity => 'routes');
SELECT vassign_solve('routes', job_capacity => 'SELECT quantity, depot FROM stock');
SELECT vassign_solve('routes', worker_capacity => 'SELECT current_date, 1');
SELECT vassign_solve('routes', job_capacity => 'TABLE stock LIMIT 1');
SELECT vassign_solve('routes', job_capacity => 'TABLE stock UNION ALL TABLE stock');
SELECT vassign_solve('routes', job_capacity => 'SELECT depot, quantity::float8 / 4 FROM stock');
SELECT vassign_solve('routes', job_capacity => 'SELECT depot, NULL::int FROM stock');
SELECT vassign_solve('routes', job_capacity => 'DELETE FROM stock RETURNING *');
