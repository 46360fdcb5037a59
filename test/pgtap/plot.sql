-- vassign_plot, read back with the server's XML parser.
\ir include/begin.sql

CREATE FUNCTION find(svg text, path text) RETURNS text[]
RETURN xpath(path, xmlparse(DOCUMENT svg), '{{s,http://www.w3.org/2000/svg}}')::text[];

CREATE FUNCTION count_of(svg text, path text) RETURNS int
RETURN cardinality(find(svg, path));

CREATE FUNCTION labels(svg text) RETURNS text[]
RETURN find(svg, '//s:text/text()');

SELECT vassign_plot('costs') AS svg \gset
SELECT is(count_of(:'svg', '/s:svg[@viewBox]'), 1, 'an SVG document');
SELECT is(count_of(:'svg', '//s:script | //s:image | //@*[contains(name(), "href")]'), 0,
          'it runs and loads nothing');
SELECT is(find(:'svg', '(//s:g[@class="supported"])[1]//s:title/text()'),
          ARRAY['(4, 20)', '(8, 14)', '(19, 9)'], 'the supported points');
SELECT is(find(:'svg', '//s:g[@class="unsupported"]//s:title/text()'), ARRAY['(13, 12)'],
          'the unsupported point');
SELECT ok(label = ANY (labels(:'svg')), 'the label ' || label)
FROM unnest(ARRAY['euros', 'hours', 't, the weight of euros', 'Front: 4 non-dominated points',
                  'min-max answer (13, 12)', 'maximum 12.125 at t = 0.3125']) AS label;
SELECT is(find(:'svg', '(//s:g[@font-size="11"])[1]/s:text[not(@text-anchor)]/text()'),
          '{5,10,15}', 'round ticks');
SELECT ok(x[1] < x[2] AND y[1] < y[2], 'the first cost rises to the right, the second upwards')
FROM CAST(find(:'svg', '(//s:g[@class="supported"])[1]/s:circle/@cx') AS real[]) AS x,
     CAST(find(:'svg', '(//s:g[@class="supported"])[1]/s:circle/@cy') AS real[]) AS y;

SELECT ok(labels(vassign_plot('costs', maximize => true))
              @> ARRAY['max-min answer (16, 15)', 'minimum 15.2941 at t = 0.2941'],
          'under maximize');
SELECT ok(labels(vassign_plot('SELECT worker, job, ARRAY[euros, hours] AS c FROM costs'))
              @> ARRAY['c[1]', 'c[2]'], 'the elements of an array have names');
SELECT ok('min-max answer (7245123, 98765432)'
              = ANY (labels(vassign_plot('VALUES (1, 1, 7245123, 98765432), (1, 2, 2e8, 1)'))),
          'large totals keep their digits');
SELECT is(labels(vassign_plot('TABLE costs LIMIT 0')), ARRAY['The source is empty.'],
          'an empty source');

-- The name must come back from the parser as it went in, and add no element.
SELECT ok(title = format('Trade-off between %s and hours', coalesce(shown, name))
          AND count_of(svg, '//*') = count_of(:'svg', '//*') AND svg ~ '^[\n -~]*$',
          'the name ' || to_json(name))
FROM (VALUES ('</text><script>alert(1)</script>', NULL), ($$" onload='x' &amp; ]]> <!--$$, NULL),
             ('%s%n', NULL), ('Größe 費用 💶', NULL), (repeat('W', 63), NULL),
             (E'a\x01b\uFFFF', E'a\uFFFDb\uFFFD')) AS names (name, shown),
     vassign_plot(format('SELECT worker, job, euros AS %I, hours FROM costs', name)) AS svg,
     XMLTABLE('/*/*[1]' PASSING xmlparse(DOCUMENT svg) COLUMNS title text PATH '.');

SELECT ok(svg !~* '\m(nan|inf|infinity)\M'
          AND count_of(svg, '//s:circle[@cx < 0 or @cx > 900 or @cy < 0 or @cy > 480]') = 0
          AND count_of(svg, '//s:g[@font-size="11"]/s:text') >= 8,
          'marks on the page and ticks on the axes: ' || description)
FROM (VALUES
    ('VALUES (1, 1, 3, 5)', 'one point'),
    ('VALUES (1, 1, 0, 0)', 'one point at zero'),
    ('VALUES (1, 1, -3, -5), (1, 2, -5, -3)', 'negative totals'),
    ('VALUES (1, 1, 1e-300, 3e-300), (1, 2, 3e-300, 1e-300)', 'tiny totals'),
    ('VALUES (1, 1, -1e307, 1e307), (1, 2, 1e307, -1e307)', 'huge totals'),
    ('VALUES (1, 1, 1e15, 1e15 + 2), (1, 2, 1e15 + 2, 1e15)', 'totals that barely differ')
) AS cases (source, description), vassign_plot(source) AS svg;

-- Each of the 2^n assignments is a point of the front.
CREATE FUNCTION doubling(n int) RETURNS text
RETURN format('SELECT i AS worker, i AS job, side * 2 ^ i AS a, (1 - side) * 2 ^ i AS b '
              'FROM generate_series(0, %s) i, generate_series(0, 1) side', n - 1);

SELECT is(count_of(vassign_plot(doubling(10), time_limit => NULL),
                   '(//s:g[@class="supported"])[1]/s:circle'), 1024, 'every point of a large front');
SELECT matches(vassign_plot(doubling(40), time_limit => '20 ms'), '>Incomplete front',
               'the heading tells when time ran out');

\ir include/end.sql
