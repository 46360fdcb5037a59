-- Give each paper three reviewers who know its topic.  Every reviewer gets a fair share,
-- every paper a senior, and no paper two reviewers from one lab or any from its own.
-- Run it with: psql -f examples/reviewers.sql

\set QUIET on
CREATE EXTENSION IF NOT EXISTS vassign;

CREATE TEMP TABLE reviewers (reviewer text PRIMARY KEY, lab text, senior boolean,
                             topics text[], most int);
INSERT INTO reviewers VALUES
    ('Abe',  'Kyoto', true,  '{indexes, storage}',           2),
    ('Bea',  'Kyoto', false, '{indexes, planning, joins}',   4),
    ('Carl', 'Lund',  true,  '{locking, recovery}',          3),
    ('Dana', 'Lund',  false, '{planning, joins}',            4),
    ('Emil', 'Porto', false, '{storage, recovery, locking}', 4),
    ('Fay',  'Porto', true,  '{joins}',                      2),
    ('Gus',  'Quito', false, '{graphics}',                   3);

CREATE TEMP TABLE papers (paper int PRIMARY KEY, lab text, topics text[]);
INSERT INTO papers VALUES
    (1, 'Quito', '{indexes, storage}'), (2, 'Lund',  '{planning, joins}'),
    (3, 'Turin', '{locking, recovery}'), (4, 'Kyoto', '{joins, storage}'),
    (5, 'Turin', '{indexes, planning}'), (6, 'Turin', '{recovery, storage}');

-- A conflict of interest is a pair without a row.
CREATE TEMP VIEW bids AS
SELECT r.reviewer, p.paper, r.lab, r.senior,
       (SELECT count(*) FROM unnest(p.topics) AS t WHERE t = ANY (r.topics)) AS shared_topics
FROM reviewers r JOIN papers p ON r.lab <> p.lab;

CREATE TEMP TABLE reviews AS
SELECT * FROM vassign_rows(NULL::bids, maximize => true,
    worker_capacity => 'SELECT reviewer, 2, most FROM reviewers',
    job_capacity => '3',
    limits => ARRAY['SELECT paper, true AS senior, 1 AS at_least FROM papers',
                    'SELECT DISTINCT paper, lab, 1 AS at_most FROM bids']);

\echo 'The reviewers of each paper, with the seniors starred:'
\echo
SELECT paper, string_agg(reviewer || CASE WHEN senior THEN '*' ELSE '' END, ', '
                         ORDER BY reviewer) AS reviewers,
       sum(shared_topics) AS shared_topics
FROM reviews GROUP BY paper ORDER BY paper;

\echo 'The load of each reviewer:'
\echo
SELECT reviewer, count(*) AS papers, most
FROM reviews JOIN reviewers USING (reviewer) GROUP BY reviewer, most ORDER BY reviewer;
