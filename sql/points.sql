\set VERBOSITY default
\pset footer off
SELECT metric, round(vassign_distance('{3,4}', '{6,8}', metric)::numeric, 3) AS distance
FROM unnest('{euclidean,squared,manhattan,cosine,great_circle}'::text[]) metric;
SELECT vassign_distance('{1,0}', '{0,1e-300}', 'cosine') AS across,
       vassign_distance('{1e300,0}', '{-2,0}', 'cosine') AS opposite,
       vassign_distance('{10,180}', '{10,-180}', 'great_circle') AS date_line,
       vassign_distance('{90,0}', '{90,77}', 'great_circle') AS pole,
       round(vassign_distance('{30,20}', '{-30,-160}', 'great_circle')::numeric, 3) AS antipode,
       vassign_distance('{}', '{}') AS nothing, vassign_distance('{1}', NULL) AS unknown;
SELECT vassign_distance(array_fill(1, '{41}'), array_fill(4, '{41}'), metric)
FROM unnest('{squared,manhattan,cosine}'::text[]) metric;

SELECT vassign_distance('{1,2}', '{1}');
SELECT vassign_distance('{1,NULL}', '{1,2}');
SELECT vassign_distance('{1,2}', '{NaN,2}');
SELECT vassign_distance('{0,0}', '{1,2}', 'cosine');
SELECT vassign_distance('{1,2}', '{91,2}', 'great_circle');
SELECT vassign_distance('{1,2,3}', '{1,2,3}', 'great_circle');
SELECT vassign_distance('{1e200}', '{0}');
SELECT vassign_distance('{1}', '{0}', 'l2');

-- The pairs of these would need far more memory.
CREATE TABLE dots AS SELECT id, point(id % 55, id / 55) AS at FROM generate_series(0, 3024) id;
CREATE VIEW hops AS SELECT a.id AS worker, b.id AS job, a.at <-> (b.at + point(0, 0.25)) AS cost FROM dots a, dots b;
SET vassign.max_memory = '20MB';
SELECT status, round(objective::numeric, 6) AS objective, n_assigned, n_pairs FROM vassign_summary('hops');
SELECT status, n_pairs FROM vassign_summary('SELECT * FROM hops WHERE job < 3000', worker_capacity => '1..1');
SELECT count(*) FROM vassign_solve('SELECT * FROM hops WHERE job < 3000', worker_capacity => '1..1', job_capacity => '0..1');
SELECT count(*) FROM vassign_solve('hops', limits => ARRAY['SELECT -1 AS worker, 1 AS at_least']);

-- A large source that misses the form says why.
SELECT count(*) FROM vassign_solve('SELECT * FROM hops WHERE worker < job + 2000');
SELECT count(*) FROM vassign_ranked('hops', 1);
RESET vassign.max_memory;

DROP TABLE dots CASCADE;
