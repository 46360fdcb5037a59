-- Send each order from a warehouse that has stock, weighing euros against hours.
-- Run it with: psql -f examples/warehouses.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

CREATE TEMP TABLE warehouses (warehouse text PRIMARY KEY, stock int);
INSERT INTO warehouses VALUES ('Leipzig', 3), ('Lyon', 2), ('Venlo', 3);

CREATE TEMP TABLE orders (order_no int PRIMARY KEY, destination text);
INSERT INTO orders VALUES
    (101, 'Basel'), (102, 'Bremen'), (103, 'Ghent'), (104, 'Graz'),
    (105, 'Nantes'), (106, 'Turin'), (107, 'Ulm');

-- A route that is not listed cannot be used: Leipzig does not ship to Nantes.
CREATE TEMP TABLE routes (
    order_no int REFERENCES orders, warehouse text REFERENCES warehouses,
    euros numeric, hours int);
INSERT INTO routes VALUES
    (101, 'Leipzig', 41.50, 44), (101, 'Lyon', 63.00, 17), (101, 'Venlo', 52.40, 29),
    (102, 'Leipzig', 27.90, 31), (102, 'Lyon', 88.20, 47), (102, 'Venlo', 39.10, 14),
    (103, 'Leipzig', 48.70, 46), (103, 'Lyon', 71.30, 33), (103, 'Venlo', 24.60, 11),
    (104, 'Leipzig', 45.20, 38), (104, 'Lyon', 92.80, 30), (104, 'Venlo', 66.50, 52),
                                 (105, 'Lyon', 58.40, 22), (105, 'Venlo', 49.90, 45),
    (106, 'Leipzig', 54.30, 58), (106, 'Lyon', 61.70, 13), (106, 'Venlo', 73.60, 41),
    (107, 'Leipzig', 33.80, 35), (107, 'Lyon', 69.50, 28), (107, 'Venlo', 47.20, 19);

\echo 'Euros and hours, each as few percent above its own best as can be:'
\echo
SELECT r.order_no, o.destination, r.warehouse, r.euros, r.hours
FROM vassign_rows(NULL::routes, job_capacity => 'warehouses',
                  goal => 'relative_regret') r
JOIN orders o USING (order_no)
ORDER BY r.order_no;

\echo 'The cheapest plan that takes at most 185 hours in all, and the stock it leaves:'
\echo
SELECT w.warehouse, array_agg(r.order_no ORDER BY r.order_no) AS orders,
       sum(r.euros) AS euros, sum(r.hours) AS hours, w.stock - count(*) AS stock_left
FROM vassign_rows(NULL::routes, job_capacity => 'warehouses',
                  weights => '{1, 0}', budgets => '{NULL, 185}') r
JOIN warehouses w USING (warehouse)
GROUP BY w.warehouse
ORDER BY w.warehouse;

\echo 'Every plan that no other beats on both euros and hours:'
\echo
SELECT totals[1] AS euros, totals[2] AS hours, jobs AS warehouse_of_each_order
FROM vassign_pareto('routes', job_capacity => 'warehouses');
