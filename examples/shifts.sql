-- Staff the shifts before it is known what kind of day it will be, so that the worst
-- scenario goes as well as it can.
-- Run it with: psql -f examples/shifts.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

CREATE TEMP TABLE shifts (shift text PRIMARY KEY, starts time, places int);
INSERT INTO shifts VALUES ('early', '06:00', 2), ('day', '10:00', 2), ('late', '15:00', 1);

CREATE TEMP TABLE scenarios (n int PRIMARY KEY, scenario text);
INSERT INTO scenarios VALUES (1, 'morning rush'), (2, 'evening rush'), (3, 'tills down');

-- Minutes of overtime under each scenario.  Every element of the array is a cost.
CREATE TEMP TABLE overtime (person text, shift text REFERENCES shifts, minutes int[]);
INSERT INTO overtime VALUES
    ('Ada',  'early', '{35,  5, 20}'), ('Ada',  'day', '{15, 25, 50}'),
    ('Ada',  'late',  '{ 0, 55, 15}'),
    ('Ben',  'early', '{70, 10, 15}'), ('Ben',  'day', '{20, 30, 25}'),
    ('Cleo', 'early', '{45,  0, 40}'), ('Cleo', 'day', '{25, 20, 20}'),
    ('Cleo', 'late',  '{ 5, 40, 45}'),
    ('Dev',  'early', '{30, 15, 55}'), ('Dev',  'day', '{10, 45, 30}'),
    ('Dev',  'late',  '{10, 75, 10}'),
    ('Eli',  'early', '{60,  5, 10}'), ('Eli',  'day', '{30, 15, 45}'),
    ('Eli',  'late',  '{15, 35, 35}');

CREATE TEMP TABLE rota AS
SELECT * FROM vassign_rows(NULL::overtime,
                           job_capacity => 'SELECT shift, places FROM shifts');

\echo 'The rota with the least overtime in its worst scenario:'
\echo
SELECT s.shift, s.starts, string_agg(r.person, ', ' ORDER BY r.person) AS staff
FROM rota r JOIN shifts s USING (shift)
GROUP BY s.shift
ORDER BY s.starts;

\echo 'Its overtime in each scenario:'
\echo
SELECT s.scenario, sum(r.minutes[s.n]) AS minutes
FROM rota r CROSS JOIN scenarios s
GROUP BY s.n
ORDER BY s.n;
