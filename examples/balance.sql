-- Share a day's repairs among a crew, so that the last one home is home as early as can be.
-- Each van carries only so many kilograms of parts.
-- Run it with: psql -f examples/balance.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

-- "pace" is the share of the usual time that a fitter needs.
CREATE TEMP TABLE fitters (fitter text PRIMARY KEY, pace numeric, trades text[], van_kg int);
INSERT INTO fitters VALUES
    ('Ada', 0.8, '{gas, water}', 90), ('Ben', 1.0, '{water, power}', 150),
    ('Cleo', 1.2, '{gas, water, power}', 150);

CREATE TEMP TABLE repairs (repair text PRIMARY KEY, trade text, usual_minutes int, kg int);
INSERT INTO repairs VALUES
    ('boiler', 'gas', 180, 70), ('hob', 'gas', 60, 15), ('flue', 'gas', 90, 20),
    ('tank', 'water', 150, 60), ('drain', 'water', 75, 5), ('tap', 'water', 30, 2),
    ('pump', 'water', 105, 25), ('shower', 'water', 120, 30), ('fuse box', 'power', 135, 10),
    ('socket', 'power', 25, 1), ('heater', 'power', 80, 35);

CREATE TEMP VIEW offers AS
SELECT fitter, repair, round(usual_minutes * pace) AS minutes, kg
FROM fitters JOIN repairs ON trade = ANY (trades);

CREATE TEMP VIEW vans AS SELECT fitter, van_kg AS kg_at_most FROM fitters;

\echo 'With the least work in all:'
\echo
SELECT fitter, sum(minutes) AS minutes, sum(kg) AS kg, string_agg(repair, ', ' ORDER BY repair) AS repairs
FROM vassign_rows(NULL::offers, worker_capacity => '0..', limits => '{vans}')
GROUP BY fitter ORDER BY fitter;

\echo 'With the shortest longest day:'
\echo
SELECT fitter, sum(minutes) AS minutes, sum(kg) AS kg, string_agg(repair, ', ' ORDER BY repair) AS repairs
FROM vassign_rows(NULL::offers, worker_capacity => '0..', limits => '{vans}', totals_by => '{fitter}')
GROUP BY fitter ORDER BY fitter;
