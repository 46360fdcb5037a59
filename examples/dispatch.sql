-- Dispatch one day's rides.  No driver is in two places at once, a driver who comes in is
-- paid for that, and overtime costs extra.
-- Run it with: psql -f examples/dispatch.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

CREATE TEMP TABLE drivers (driver text PRIMARY KEY, has_ramp boolean, callout int, hourly int);
INSERT INTO drivers VALUES
    ('Ada', true, 40, 26), ('Ben', false, 35, 22), ('Cleo', false, 30, 24),
    ('Dev', true, 60, 28), ('Eli', false, 55, 20);

CREATE TEMP TABLE rides (ride text PRIMARY KEY, leaves time, minutes int, needs_ramp boolean);
INSERT INTO rides VALUES
    ('airport',  '06:30', 120, false), ('school',   '07:30',  45, true),
    ('station',  '08:00',  30, false), ('dialysis', '09:00',  90, true),
    ('market',   '09:15',  60, false), ('coast',    '10:00', 180, false),
    ('clinic',   '11:30',  60, true),  ('museum',   '13:30',  90, false),
    ('home',     '15:00',  45, true),  ('harbour',  '15:15', 120, false),
    ('theatre',  '18:30',  60, false), ('hotel',    '19:00',  30, false);

-- A ride keeps its driver until a quarter of an hour after its end.
CREATE TEMP VIEW offers AS
SELECT driver, ride, minutes, hourly * minutes / 60.0 AS euros,
       tsrange(date '2026-03-02' + leaves,
               date '2026-03-02' + leaves + (minutes + 15) * interval '1 minute') AS busy
FROM drivers JOIN rides ON has_ramp OR NOT needs_ramp;

CREATE TEMP TABLE plan AS
SELECT * FROM vassign_rows(NULL::offers, worker_capacity => '0..', limits => ARRAY[
    $$SELECT 'one ride at a time' AS rule, true AS each_driver, true AS each_busy, 1 AS at_most$$,
    $$SELECT 'callout' AS rule, driver, callout AS open_cost FROM drivers$$,
    $$SELECT 'overtime' AS rule, true AS each_driver, 360 AS minutes_at_most, 0.25 AS over_cost$$]);

\echo 'The cheapest day:'
\echo
SELECT driver, sum(minutes) AS minutes,
       string_agg(to_char(lower(busy), 'HH24:MI ') || ride, ', ' ORDER BY busy) AS rides
FROM plan
GROUP BY driver
ORDER BY driver;
