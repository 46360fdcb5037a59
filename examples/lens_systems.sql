-- Build lens systems from an inventory: each takes one lens from every tray, and their
-- aberrations should cancel.
-- Run it with: psql -f examples/lens_systems.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

-- Four trays of six lenses, with their measured errors in nanometres.
CREATE TEMP TABLE inventory (
    serial_no text PRIMARY KEY, tray text, shelf int, coma int, astigmatism int, spherical int);
INSERT INTO inventory
SELECT upper(left(tray, 1)) || i, tray, 10 * t + (i + 1) / 2,
       (i * i * 37 + t * 53) % 61 - 30, (i * 29 + t * t * 41 + i * t * 7) % 61 - 30,
       (i * i * t * 13 + i * 17) % 61 - 30
FROM unnest('{front,middle,rear,tube}'::text[]) WITH ORDINALITY AS trays (tray, t),
     generate_series(1, 6) i;

\echo 'Five systems as they come off the trays:'
\echo
SELECT right(serial_no, 1) AS system, sum(coma) AS coma, sum(astigmatism) AS astigmatism,
       sum(spherical) AS spherical
FROM inventory WHERE right(serial_no, 1) <= '5' GROUP BY 1 ORDER BY 1;

CREATE TEMP TABLE systems AS
SELECT kit AS system, (part).serial_no, sums, error, status
FROM vassign_kits(NULL::inventory, bin_column => 'tray',
                  value_columns => '{coma,astigmatism,spherical}', kits => 5);

\echo 'The five whose worst aberration is least:'
\echo
SELECT system, string_agg(serial_no, ' ' ORDER BY serial_no) AS lenses, sums, error, status
FROM systems GROUP BY system, sums, error, status ORDER BY system;

\echo 'Joined to the inventory, the first is a pick list:'
\echo
SELECT shelf, tray, serial_no FROM systems JOIN inventory USING (serial_no)
WHERE system = 1 ORDER BY shelf;

\echo 'These stay in stock:'
\echo
SELECT tray, serial_no FROM inventory LEFT JOIN systems USING (serial_no)
WHERE system IS NULL ORDER BY tray;

\echo 'If a system passes with an RMS error of 8, so many can be shipped:'
\echo
SELECT DISTINCT objective AS systems, status
FROM vassign_kits(NULL::inventory, bin_column => 'tray',
                  value_columns => '{coma,astigmatism,spherical}',
                  goal => 'yield', norm => 'rms', tolerance => 8);
