-- Make two weeks' roster for a ward: cover, rest, hours, five days in any seven, and wishes.
-- Run it with: psql -f examples/roster.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

CREATE TEMP TABLE nurses (n int PRIMARY KEY, nurse text, is_senior boolean, weekly_hours int);
INSERT INTO nurses VALUES
    (1, 'Ada', true, 40), (2, 'Ben', true, 40), (3, 'Cleo', true, 32), (4, 'Dev', false, 40),
    (5, 'Eli', false, 40), (6, 'Fay', false, 32), (7, 'Gus', false, 24), (8, 'Hal', false, 40);

CREATE TEMP TABLE kinds (k int PRIMARY KEY, kind text, starts time, places int);
INSERT INTO kinds VALUES (1, 'E', '06:00', 2), (2, 'L', '14:00', 2), (3, 'N', '22:00', 1);

CREATE TEMP VIEW shifts AS
SELECT day || ' ' || kind AS shift, day, kinds.*
FROM (SELECT date '2026-03-02' + generate_series(0, 13)) AS days (day), kinds;

-- "dislike" stands in for the wishes that the nurses hand in.
CREATE TEMP VIEW options AS
SELECT nurse, shift, day, kind, is_senior, 8 AS hours, extract(week FROM day) AS week,
       tsrange(day + starts, day + starts + interval '8 hours' + interval '11 hours') AS with_rest,
       daterange(day, day + 7) AS week_ahead,
       (n * 37 + k * 11 + extract(day FROM day)::int * (n + k) * 7) % 10 AS dislike
FROM nurses, shifts;

CREATE TEMP TABLE roster AS
SELECT * FROM vassign_rows(NULL::options, cost_columns => '{dislike}',
    worker_capacity => '0..', job_capacity => 'SELECT shift, places FROM shifts',
    limits => ARRAY[
        $$SELECT 'eleven hours of rest' AS rule, true AS each_nurse, true AS each_with_rest, 1 AS at_most$$,
        $$SELECT 'five days in seven' AS rule, true AS each_nurse, true AS each_week_ahead, 5 AS at_most$$,
        $$SELECT 'contract' AS rule, nurse, true AS each_week, weekly_hours AS hours_at_most, 2 AS over_cost
          FROM nurses$$,
        $$SELECT 'a senior every day' AS rule, true AS each_day, true AS is_senior, 1 AS at_least$$,
        $$SELECT 'few nights' AS rule, true AS each_nurse, 'N' AS kind, 3 AS at_most, 5 AS over_cost$$]);

\echo 'The roster: E is early, L is late, and N is night.'
\echo
SELECT nurse, string_agg(coalesce(kind, '.'), ' ' ORDER BY day) AS "2 to 15 March", sum(hours) AS hours
FROM (SELECT DISTINCT nurse, day FROM options) AS cells LEFT JOIN roster USING (nurse, day)
GROUP BY nurse
ORDER BY nurse;
