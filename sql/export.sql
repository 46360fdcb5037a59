-- vassign_export.  test/mip has other solvers read its output.
CREATE TEMP TABLE offers (worker text, job text, euros numeric, hours int);
INSERT INTO offers VALUES
    (E'ann\nEnd', 'weld', 1.5, 9), (E'ann\nEnd', 'paint', NULL, 4), (E'ann\nEnd', 'sand', 8, -2),
    ('bo', 'weld', 2, 6), ('bo', 'paint', 2, 7);

-- the forbidden second row has no variable, and no key is in the file
SELECT * FROM vassign_export('offers');
SELECT * FROM vassign_export('offers', cost_columns => '{hours}', maximize => true,
    worker_capacity => '5', job_capacity => '2..6', quantities => true,
    limits => ARRAY['SELECT 20 AS euros_at_most']);

-- problems that are solved in stages
SELECT * FROM vassign_export('offers', allow_partial => true);
SELECT * FROM vassign_export('offers', goal => 'regret');
