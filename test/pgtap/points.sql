-- A join of two tables of points means the same by the short way as behind OFFSET 0.
\ir include/begin.sql
SET LOCAL track_functions = 'all';
SET LOCAL client_min_messages = warning;
SET LOCAL jit = off;

CREATE FUNCTION dice(seed int, what text, count int, i int DEFAULT 0) RETURNS int IMMUTABLE
RETURN abs(hashtextextended(what, 100000::bigint * seed + i) % count);

CREATE FUNCTION pick(seed int, what text, VARIADIC choices text[]) RETURNS text IMMUTABLE
RETURN choices[1 + dice(seed, what, cardinality(choices))];

CREATE TABLE vans (id int PRIMARY KEY, at float8[], spot point, region text, firm int, fee numeric, reach real);
CREATE TABLE orders (id text, at float8[], spot point, region varchar(9), firm bigint, bonus int, zone int);

CREATE FUNCTION fill(seed int) RETURNS void
BEGIN ATOMIC
    DELETE FROM vans;
    DELETE FROM orders;
    INSERT INTO vans
    SELECT i, nullif(ARRAY[x, y], '{3,3}'), point(x, y), nullif('r' || dice(seed, 'r', 3, i), 'r' || seed % 40),
           dice(seed, 'f', 4, i), nullif(dice(seed, 'c', 90, i), 7) / 10.0, dice(seed, 'm', 14, i)
    FROM generate_series(1, 1 + dice(seed, 'n', 70)) i,
         LATERAL (SELECT 1 + dice(seed, 'x', 15, i), dice(seed, 'y', 15, i)) AS p (x, y);
    INSERT INTO orders
    SELECT 'o' || i, ARRAY[x, y], point(x, y), 'r' || dice(seed, 'R', 4, i), nullif(dice(seed, 'F', 30, i), 29) % 4,
           dice(seed, 'B', 9, i), dice(seed, 'Z', 5, i)
    FROM generate_series(1, 1 + dice(seed, 'N', 70)) i,
         LATERAL (SELECT 1 + dice(seed, 'X', 15, i) + seed % 3 * 0.1, dice(seed, 'Y', 15, i)) AS p (x, y);
END;

CREATE FUNCTION seeded_source(seed int) RETURNS text
RETURN (SELECT format('SELECT %s, %s AS cost, o.zone, o.zone / 2 AS area, v.firm FROM vans v JOIN orders o ON %s AND %s',
                      pick(seed, 'keys', 'v.id AS worker, o.id AS job', 'o.id AS worker, v.id + 1 AS job'),
                      format(pick(seed, 'cost', '%s', '%s', '2.5 * %s', '%s / 4 + v.fee', 'v.fee - (o.bonus - %s) * 3'), d),
                      pick(seed, 'join', 'true', 'true', 'v.region = o.region', 'v.firm <> o.firm',
                           'o.firm = v.firm AND v.id % 3 <> o.zone', 'o.bonus IN (SELECT firm * 2 FROM vans)'),
                      format(pick(seed, 'near', 'true', 'true', '%s <= 5', 'v.reach > %s', '%1$s < 300000 AND %1$s <= o.bonus * 9e4'), d))
        FROM pick(seed, 'metric', '(v.spot <-> o.spot)', 'vassign_distance(o.at, v.at)',
                  'vassign_distance(v.at, o.at, ''squared'')', 'vassign_distance(v.at, o.at, ''manhattan'')',
                  'vassign_distance(v.at, o.at, ''cosine'')', 'vassign_distance(v.at, o.at, ''great_circle'')') AS d);

CREATE FUNCTION seeded_options(seed int) RETURNS text
RETURN concat_ws(', ', $$cost_columns => '{cost}'$$,
    pick(seed, 'workers', NULL, NULL, $$worker_capacity => '2'$$, $$worker_capacity => '0..3'$$),
    pick(seed, 'jobs', NULL, NULL, $$job_capacity => '3'$$, $$job_capacity => '0..'$$, $$job_capacity => '1..4'$$),
    pick(seed, 'rows', NULL, 'allow_partial => true', 'allow_partial => true', $$unassigned_cost => '{6}'$$),
    pick(seed, 'limits', NULL, NULL, $$limits => ARRAY['SELECT true AS each_zone, 4 AS at_most']$$,
         $$limits => ARRAY['SELECT 1 AS zone, 2 AS at_least', 'SELECT 0 AS area, 5 AS at_most',
                           'SELECT true AS each_firm, 6 AS at_most', 'SELECT 14 AS at_most']$$));

-- What a call gives, to nine digits.  Without allow_partial, ties may differ in size.
CREATE FUNCTION gist(source text, options text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE format('SELECT ROW(status, to_char(round(objective::numeric, 7), ''9.99999999EEEE''), n_workers, n_jobs, n_pairs, %s)
                    FROM vassign_summary($1, %s)',
                   CASE WHEN options ~ 'allow_partial' THEN 'n_assigned' ELSE '0' END, options)
    INTO result USING source;
    RETURN result;
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE || ' ' || SQLERRM;
END $$;

CREATE FUNCTION distances() RETURNS bigint
RETURN coalesce(pg_stat_get_xact_function_calls('vassign_distance'::regproc), 0);

-- "short" or "long", by the distances that were measured; or else how the two ways differ.
CREATE FUNCTION way(source text, options text DEFAULT 'allow_partial => true') RETURNS text
LANGUAGE plpgsql AS $$
DECLARE
    before bigint = distances();
    got text = gist(source, options);
    between bigint = distances();
    wanted text = gist(source || ' OFFSET 0', options);
BEGIN
    RETURN CASE WHEN got <> wanted THEN got || ' for ' || wanted
                WHEN between - before < (distances() - between) / 2 THEN 'short' ELSE 'long' END;
END $$;

CREATE TABLE runs AS
SELECT seed, (SELECT way(seeded_source(seed), seeded_options(seed)) FROM fill(seed)) AS way
FROM generate_series(1, 600) seed;

SELECT is_empty($$SELECT * FROM runs WHERE way NOT IN ('short', 'long')$$, 'seeded sources mean the same both ways');
SELECT cmp_ok(count(*), '>', 300::bigint, 'and most are seen to go the short way') FROM runs WHERE way = 'short';

SELECT fill(5);
CREATE VIEW trips AS
SELECT v.id AS worker, o.id AS job, vassign_distance(v.at, o.at) AS cost FROM vans v, orders o;
CREATE VIEW near_trips AS SELECT * FROM trips WHERE cost < 9;
CREATE VIEW sealed WITH (security_barrier) AS TABLE trips;
CREATE VIEW sealed_vans WITH (security_barrier) AS SELECT * FROM vans WHERE firm > 0;
CREATE FUNCTION metres(float8[], float8[]) RETURNS float8 IMMUTABLE RETURN 1000 * vassign_distance($1, $2);

\set keys 'SELECT v.id AS worker, o.id AS job, '
\set d 'vassign_distance(v.at, o.at)'
\set both ' AS cost FROM vans v, orders o'
SELECT is(way(source), wanted, wanted || ': ' || source)
FROM (VALUES
    ('short', 'SELECT * FROM near_trips WHERE worker > 3'),
    ('short', 'SELECT worker, job, cost + worker AS cost FROM trips t WHERE EXISTS (SELECT FROM vans WHERE id = t.worker + 2) ORDER BY 3'),
    ('short', :'keys' || 'metres(v.at, o.at)' || :'both'),
    ('short', :'keys' || :'d' || ' AS cost FROM sealed_vans v JOIN orders o USING (firm)'),
    ('short', 'WITH v AS MATERIALIZED (TABLE vans), o AS (SELECT * FROM orders LIMIT 20) ' || :'keys' || :'d' || ' AS cost FROM v, o'),
    ('short', :'keys' || :'d' || ' AS cost FROM vans v, vans o WHERE v.id <> o.id'),
    ('short', :'keys' || $$vassign_distance(metric => 'Squared', b => v.at, a => ARRAY[o.id, 1]) AS cost FROM vans v, generate_series(1, 30) o (id)$$),
    ('short', :'keys' || :'d' || :'both' || $$ WHERE $$ || :'d' || $$ < 'NaN'$$),
    ('long', 'SELECT * FROM sealed'),
    ('long', :'keys' || '-' || :'d' || :'both'),
    ('long', :'keys' || :'d' || ' * -2' || :'both'),
    ('long', :'keys' || :'d' || ' * v.firm' || :'both'),
    ('long', :'keys' || '9 / (1 + ' || :'d' || ')' || :'both'),
    ('long', :'keys' || 'round(' || :'d' || ')' || :'both'),
    ('long', :'keys' || :'d' || ' + ' || :'d' || :'both'),
    ('long', :'keys' || :'d' || ' + v.firm * o.firm' || :'both'),
    ('long', :'keys' || :'d' || ' + 0 * random()' || :'both'),
    ('long', :'keys' || :'d' || ', v.firm' || :'both'),
    ('long', :'keys' || :'d' || :'both' || ' WHERE v.firm < o.firm'),
    ('long', :'keys' || :'d' || :'both' || ' WHERE v.firm = o.firm OR o.zone = 1'),
    ('long', :'keys' || :'d' || :'both' || ' WHERE v.firm IS DISTINCT FROM o.firm'),
    ('long', :'keys' || :'d' || :'both' || ' WHERE ' || :'d' || ' > 3'),
    ('long', :'keys' || :'d' || :'both' || ' WHERE ' || :'d' || ' < v.reach + o.zone'),
    ('long', :'keys' || :'d' || :'both' || $$ WHERE vassign_distance(v.at, o.at, 'squared') < 30$$),
    ('long', :'keys' || :'d' || ' AS cost FROM vans v LEFT JOIN orders o ON true'),
    ('long', :'keys' || :'d' || ' AS cost FROM vans v, LATERAL (SELECT * FROM orders WHERE zone <> v.firm) o'),
    ('long', :'keys' || :'d' || :'both' || ', generate_series(1, 1)'),
    ('long', 'SELECT v.firm AS worker, o.id AS job, ' || :'d' || :'both'),
    ('long', 'SELECT nullif(v.id, 2) AS worker, o.id AS job, ' || :'d' || :'both' || ' WHERE v.id > 1 AND v.id < 3'),
    ('long', 'SELECT v.id + o.zone AS worker, o.id AS job, ' || :'d' || :'both'),
    ('long', :'keys' || 'vassign_distance(v.at || 1::float8, o.at)' || :'both'),
    ('long', :'keys' || :'d' || $$ + v.reach * 'NaN'$$ || :'both')
) AS cases (wanted, source);

SELECT is(way(:'keys' || :'d' || ' AS cost, o.zone, o.firm, v.reach FROM vans v, orders o',
              $$cost_columns => '{cost}', allow_partial => true, $$ || options), 'long', 'long: ' || options)
FROM unnest(ARRAY['maximize => true', $$goal => 'bottleneck'$$, $$totals_by => '{zone}', good_enough => 1e9$$,
                  $$limits => ARRAY['SELECT 5 AS reach_at_most']$$,
                  $$limits => ARRAY['SELECT 1 AS at_most, 1 AS zone, 3 AS reach']$$,
                  $$limits => ARRAY['SELECT true AS each_zone, 1 AS at_most', 'SELECT true AS each_firm, 1 AS at_most']$$,
                  $$limits => ARRAY['SELECT 1 AS zone, 1 AS at_most, 2 AS over_cost']$$]) AS options;

CREATE VIEW wide_trips AS
SELECT v.id AS worker, o.id AS job, vassign_distance(v.at, o.at) AS cost, v AS van, v.region || o.id AS label,
       CASE WHEN v.firm > 9 + o.firm THEN 1 / (o.zone - o.zone) END AS guarded
FROM vans v, orders o;
SELECT is_empty($$SELECT r::text FROM vassign_rows(NULL::wide_trips, cost_columns => '{cost}', allow_partial => true) r
                  EXCEPT SELECT w::text FROM wide_trips w$$, 'vassign_rows has all columns of the join');

CREATE ROLE driver;
GRANT SELECT ON vans, trips TO driver;
GRANT SELECT (id, at) ON orders TO driver;
ALTER TABLE vans ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON vans USING (firm = 1);
SELECT count(*) AS n_vans, count(*) FILTER (WHERE firm = 1) AS n_own FROM vans \gset
SET ROLE driver;
SELECT is(way(:'keys' || :'d' || :'both'), 'short', 'rights on the columns in use are enough');
SELECT is(n_workers, :n_own::bigint, 'a policy hides points') FROM vassign_summary(:'keys' || :'d' || :'both');
SELECT is(n_workers, :n_vans::bigint, 'but not from a view of the owner''s') FROM vassign_summary('trips');
SELECT matches(gist(:'keys' || :'d' || ' + o.bonus' || :'both', 'allow_partial => true'), '^42501', 'another column needs its right');
SELECT matches(gist('near_trips', 'allow_partial => true'), '^42501', 'and so does a view');
RESET ROLE;

\ir include/end.sql
