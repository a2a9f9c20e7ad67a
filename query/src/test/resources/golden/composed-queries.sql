# Set operations, recursion, rollup, lateral tables and aggregates of outer queries.
CREATE TABLE a (n INT, s VARCHAR(5))
CREATE TABLE b (n DECIMAL(4,1), s VARCHAR(5))
INSERT INTO a VALUES (1, 'x'), (1, 'X'), (1, 'x'), (2, 'y'), (NULL, NULL), (NULL, NULL), (3, 'z')
-> 7 affected, Records: 7 Duplicates: 0 Warnings: 0
INSERT INTO b VALUES (1, 'x'), (1, 'x'), (NULL, NULL), (4, 'w')
-> 4 affected, Records: 4 Duplicates: 0 Warnings: 0

# EXCEPT and INTERSECT.
TABLE a EXCEPT TABLE b ORDER BY n
-> 2.0, y | 3.0, z
SELECT n FROM a EXCEPT ALL SELECT n FROM b ORDER BY 1
-> NULL | 1.0 | 2.0 | 3.0
TABLE a INTERSECT TABLE b ORDER BY n
-> NULL, NULL | 1.0, x
SELECT n FROM a INTERSECT ALL SELECT n FROM b ORDER BY n DESC
-> 1.0 | 1.0 | NULL
SELECT n FROM a EXCEPT ALL SELECT 1 EXCEPT ALL SELECT 1 EXCEPT ALL SELECT NULL ORDER BY n
-> NULL | 1 | 2 | 3
SELECT n FROM a INTERSECT SELECT 2 INTERSECT SELECT n FROM b
-> no rows
SELECT n FROM a INTERSECT SELECT n FROM b INTERSECT SELECT 1
-> 1.0
SELECT 1 AS n UNION SELECT 2 INTERSECT SELECT 3
-> 1
SELECT 1 AS n UNION ALL SELECT 2 EXCEPT SELECT 1 UNION ALL SELECT 2
-> 2 | 2
(SELECT n FROM a ORDER BY n DESC LIMIT 2) EXCEPT (SELECT 3) LIMIT 1
-> 2
SELECT n FROM a WHERE n IN (SELECT n FROM a EXCEPT SELECT n FROM b) ORDER BY n
-> 2 | 3
SELECT n FROM a WHERE EXISTS (SELECT a.n + 1 INTERSECT SELECT n FROM b)
-> NULL | NULL | 3

#! MySQL tests the condition in each operand, though it tells equal rows apart.
SELECT * FROM (SELECT s FROM a WHERE s = BINARY 'X' EXCEPT SELECT s FROM b) d WHERE s = BINARY 'X'
-> no rows

SELECT n FROM a EXCEPT TABLE b
-> error 1222

# VALUES and TABLE.
#! In a VALUES statement of its own, MySQL does not give the values their column's type.
rows: VALUES ROW(1, 'a'), ROW(2.5, NULL)
-> column_0, column_1
-> 1.0, a
-> 2.5, NULL

SELECT * FROM (VALUES ROW(1, 2), ROW(3, 4)) v (x, y) WHERE x > 1
-> 3, 4
SELECT n FROM a WHERE (n, s) IN (VALUES ROW(2, 'y'), ROW(3, 'q'))
-> 2
SELECT n, (VALUES ROW(n + 1)) FROM a WHERE n > 1 ORDER BY n
-> 2, 3 | 3, 4
VALUES ROW(7) UNION SELECT 7 UNION VALUES ROW(8), ROW((SELECT MAX(n) FROM a)) ORDER BY 1
-> 3 | 7 | 8
TABLE b ORDER BY n DESC LIMIT 1
-> 4.0, w
VALUES ROW(1, 2), ROW(3)
-> error 1136
VALUES ROW()
-> error 3942
VALUES ROW(DEFAULT)
-> error 3943
CREATE VIEW constants AS VALUES ROW(1, 'one'), ROW(2, 'two')
SELECT column_1 FROM constants WHERE column_0 = 2
-> two

#! MySQL passes over the order of a VALUES statement.
VALUES ROW(1), ROW(2) ORDER BY column_0 DESC LIMIT 1
-> 2

# WITH RECURSIVE.
CREATE TABLE part (id INT PRIMARY KEY, parent INT, name VARCHAR(9), KEY (parent))
INSERT INTO part VALUES (1, NULL, 'bike'), (2, 1, 'wheel'), (3, 1, 'frame'), (4, 2, 'spoke'), (5, 6, 'egg'), (6, 5, 'hen')
-> 6 affected, Records: 6 Duplicates: 0 Warnings: 0
CREATE VIEW paths AS WITH RECURSIVE p (id, path) AS (SELECT id, CAST(name AS CHAR(99)) FROM part WHERE parent IS NULL UNION ALL SELECT part.id, CONCAT(path, '/', name) FROM part JOIN p ON part.parent = p.id) SELECT * FROM p
restart
SELECT * FROM paths ORDER BY id
-> 1, bike | 2, bike/wheel | 3, bike/frame | 4, bike/wheel/spoke
SELECT path FROM paths WHERE id = 4
-> bike/wheel/spoke
WITH RECURSIVE c AS (SELECT 5 AS id UNION SELECT parent FROM c JOIN part USING (id)) SELECT * FROM c ORDER BY id
-> 5 | 6
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT 1 UNION SELECT n + 2 FROM c WHERE n < 4 UNION SELECT n * 2 FROM c WHERE n < 4) SELECT * FROM c ORDER BY n
-> 1 | 2 | 3 | 4 | 5 | 6
WITH RECURSIVE f (a, b) AS (SELECT 0, 1 UNION ALL SELECT b, a + b FROM f LIMIT 3 OFFSET 50) SELECT a FROM f
-> 12586269025 | 20365011074 | 32951280099
WITH RECURSIVE plain AS (SELECT 2 AS k), c (n) AS (SELECT k FROM plain UNION ALL SELECT n + k FROM c, plain WHERE n < 6) SELECT x.n, y.n FROM c x JOIN c y ON y.n = x.n + 2 ORDER BY 1
-> 2, 4 | 4, 6
WITH RECURSIVE c (d) AS (SELECT DATE '2020-02-28' UNION ALL SELECT d + INTERVAL 1 DAY FROM c WHERE d < '2020-03-01') SELECT * FROM c
-> 2020-02-28 | 2020-02-29 | 2020-03-01
WITH RECURSIVE c (n, name) AS (SELECT 5, CAST(NULL AS CHAR(9)) UNION ALL SELECT n + 1, part.name FROM c LEFT JOIN part ON id = n WHERE n < 8) SELECT * FROM c
-> 5, NULL | 6, egg | 7, hen | 8, NULL
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT (SELECT MIN(id) FROM part WHERE id > n + 1) FROM c WHERE n IS NOT NULL) SELECT * FROM c
-> 1 | 3 | 5 | NULL
SELECT id, (WITH RECURSIVE up (k) AS (SELECT part.parent UNION SELECT parent FROM part p JOIN up ON p.id = k) SELECT COUNT(k) FROM up) FROM part ORDER BY id
-> 1, 0 | 2, 1 | 3, 1 | 4, 2 | 5, 2 | 6, 2
SELECT id, (WITH c AS (SELECT part.id * 2 AS k) SELECT (SELECT MAX(k) FROM c) + k FROM c) FROM part WHERE id < 3 ORDER BY id
-> 1, 4 | 2, 8
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 1000) SELECT COUNT(*) FROM c
-> 1000
message: WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 1001) SELECT COUNT(*) FROM c
-> error 3636: Recursive query aborted after 1001 iterations. Try increasing @@cte_max_recursion_depth to a larger value.
SET cte_max_recursion_depth = 2
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 1000) SELECT COUNT(*) FROM c
-> error 3636
SELECT * FROM paths
-> error 3636
SET cte_max_recursion_depth = DEFAULT
WITH RECURSIVE c (s) AS (SELECT 'a' UNION ALL SELECT CONCAT(s, 'b') FROM c WHERE LENGTH(s) < 3) SELECT * FROM c
-> error 1406
WITH RECURSIVE c AS (SELECT n FROM c) SELECT * FROM c
-> error 3573
WITH RECURSIVE c AS (SELECT n FROM c UNION ALL SELECT 1) SELECT * FROM c
-> error 3574
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n FROM c WHERE 0 UNION ALL SELECT 5) SELECT * FROM c
-> error 3574
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT MAX(n) FROM c) SELECT * FROM c
-> error 3575
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT RANK() OVER () FROM c) SELECT * FROM c
-> error 3575
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT c.n FROM c, c d) SELECT * FROM c
-> error 3577
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT (SELECT n FROM c)) SELECT * FROM c
-> error 3577
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT id FROM part LEFT JOIN c ON 0) SELECT * FROM c
-> error 3576
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c ORDER BY n) SELECT * FROM c
-> error 1235
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT DISTINCT n FROM c) SELECT * FROM c
-> error 1235
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n, n FROM c) SELECT * FROM c
-> error 1222
CREATE TABLE numbers (n INT PRIMARY KEY, seen INT)
INSERT INTO numbers WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 6) SELECT n, 0 FROM c
-> 6 affected, Records: 6 Duplicates: 0 Warnings: 0
WITH RECURSIVE c (n) AS (SELECT 2 UNION ALL SELECT id FROM part JOIN c ON parent = n) UPDATE numbers JOIN c USING (n) SET seen = 1
-> 2 affected, Rows matched: 2 Changed: 2 Warnings: 0
WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 2 FROM c WHERE n < 5) DELETE FROM numbers WHERE n IN (TABLE c)
-> 3 affected
TABLE numbers ORDER BY n
-> 2, 1 | 4, 1 | 6, 0

# WITH ROLLUP.
CREATE TABLE sale (id INT PRIMARY KEY, land CHAR(2) NOT NULL, city VARCHAR(9), amount DECIMAL(6,2), KEY (land))
INSERT INTO sale VALUES (1, 'fr', 'Paris', 1), (2, 'de', 'Bonn', 2), (3, 'fr', NULL, 4), (4, 'fr', 'Paris', 1), (5, 'de', 'Ulm', 2)
-> 5 affected, Records: 5 Duplicates: 0 Warnings: 0
SELECT land, city, SUM(amount), COUNT(DISTINCT amount), COUNT(city), GROUPING(city), GROUPING(land, city) FROM sale GROUP BY land, city WITH ROLLUP
-> de, Bonn, 2.00, 1, 1, 0, 0 | de, Ulm, 2.00, 1, 1, 0, 0 | de, NULL, 4.00, 1, 2, 1, 1 | fr, NULL, 4.00, 1, 0, 0, 0 | fr, Paris, 2.00, 1, 2, 0, 0 | fr, NULL, 6.00, 2, 2, 1, 1 | NULL, NULL, 10.00, 3, 4, 1, 3
SELECT IFNULL(land, 'all'), land IS NULL, GROUP_CONCAT(id ORDER BY id DESC) FROM sale GROUP BY ROLLUP (land)
-> de, 0, 5,2 | fr, 0, 4,3,1 | all, 1, 5,4,3,2,1
SELECT id % 2 AS odd, AVG(amount) FROM sale GROUP BY odd WITH ROLLUP ORDER BY GROUPING(odd) DESC, 1 DESC
-> NULL, 2.000000 | 1, 2.333333 | 0, 1.500000
SELECT land, COUNT(*) FROM sale GROUP BY 1 WITH ROLLUP HAVING land IS NULL OR land = 'fr'
-> fr, 3 | NULL, 5
SELECT land, city FROM sale GROUP BY land, city WITH ROLLUP HAVING GROUPING(city) = 1 LIMIT 2
-> de, NULL | fr, NULL
SELECT DISTINCT land FROM sale GROUP BY land, city WITH ROLLUP ORDER BY land
-> NULL | de | fr
SELECT land, (SELECT land), RANK() OVER (ORDER BY SUM(amount)) FROM sale GROUP BY land WITH ROLLUP ORDER BY 3
-> de, de, 1 | fr, fr, 2 | NULL, NULL, 3
SELECT land, COUNT(*) FROM sale WHERE land = 'de' GROUP BY land WITH ROLLUP
-> de, 2 | NULL, 2
SELECT land, COUNT(*) FROM sale WHERE id > 9 GROUP BY land WITH ROLLUP
-> NULL, 0
SELECT * FROM (SELECT land, COUNT(*) n FROM sale GROUP BY land WITH ROLLUP) r WHERE land IS NULL
-> NULL, 5
SELECT id, city FROM sale GROUP BY id WITH ROLLUP
-> error 1055
SELECT GROUPING(city) FROM sale GROUP BY land WITH ROLLUP
-> error 3602
SELECT land FROM sale WHERE GROUPING(land) GROUP BY land WITH ROLLUP
-> error 1111

# LATERAL.
SELECT p.id, c.name FROM part p, LATERAL (SELECT name FROM part WHERE parent = p.id ORDER BY id DESC LIMIT 1) c ORDER BY 1
-> 1, frame | 2, spoke | 5, hen | 6, egg
SELECT p.id, c.k FROM part p LEFT JOIN LATERAL (SELECT id + p.id AS k FROM part WHERE parent = p.id) c ON c.k > 3 WHERE p.id < 4 ORDER BY 1
-> 1, 4 | 2, 6 | 3, NULL
SELECT id, x, y FROM part JOIN LATERAL (SELECT id * 2 AS x) d JOIN LATERAL (SELECT x + id AS y UNION SELECT 3) e ON y < 7 WHERE id < 3 ORDER BY 1, 3
-> 1, 2, 3 | 2, 4, 3 | 2, 4, 6
SELECT p.id, n FROM LATERAL (SELECT 1) one, part p, LATERAL (SELECT COUNT(*) n FROM part WHERE parent = p.id) c WHERE n > 1
-> 1, 2
SELECT a.id, b.id, k FROM part a LEFT JOIN (part b JOIN LATERAL (SELECT a.id + b.id AS k) s) ON b.parent = a.id WHERE a.id < 4 ORDER BY 1, 2
-> 1, 2, 3 | 1, 3, 4 | 2, 4, 6 | 3, NULL, NULL

#! MySQL says that the table is unknown, with 1109.
SELECT * FROM part p, (SELECT p.id) d
-> error 1054

SELECT * FROM part p RIGHT JOIN LATERAL (SELECT p.id) d ON 1
-> error 1054
UPDATE numbers, LATERAL (SELECT COUNT(*) k FROM part WHERE parent = n) c SET seen = k + 5
-> 3 affected, Rows matched: 3 Changed: 3 Warnings: 0
TABLE numbers ORDER BY n
-> 2, 6 | 4, 5 | 6, 6

# JSON_TABLE.
SELECT * FROM JSON_TABLE('[1, "x", [1], null, {"a": 1}, 1.6, true, 300, "12"]', '$[*]' COLUMNS (o FOR ORDINALITY, a TINYINT PATH '$', b VARCHAR(2) PATH '$', c JSON PATH '$', d INT EXISTS PATH '$.a', e TINYINT PATH '$' DEFAULT '8' ON ERROR, f INT PATH '$.a' DEFAULT '7' ON EMPTY)) j
-> 1, 1, 1, 1, 0, 1, 7 | 2, NULL, x, "x", 0, 8, 7 | 3, NULL, NULL, [1], 0, 8, 7 | 4, NULL, NULL, NULL, 0, NULL, 7 | 5, NULL, NULL, {"a": 1}, 1, 8, 1 | 6, 2, NULL, 1.6, 0, 2, 7 | 7, 1, NULL, true, 0, 1, 7 | 8, NULL, NULL, 300, 0, 8, 7 | 9, 12, 12, "12", 0, 12, 7
SELECT * FROM JSON_TABLE('[{"k": 1, "a": [1, 2], "b": [[3], []]}, {"k": 2}]', '$[*]' COLUMNS (NESTED PATH '$.a[*]' COLUMNS (i FOR ORDINALITY, a INT PATH '$'), k INT PATH '$.k', NESTED PATH '$.b[*]' COLUMNS (j FOR ORDINALITY, NESTED PATH '$[*]' COLUMNS (b INT PATH '$')))) j
-> 1, 1, 1, NULL, NULL | 2, 2, 1, NULL, NULL | NULL, NULL, 1, 1, 3 | NULL, NULL, 1, 2, NULL | NULL, NULL, 2, NULL, NULL
SELECT * FROM JSON_TABLE('[[1, 2], [3]]', '$[*]' COLUMNS (a JSON PATH '$[*]', b INT PATH '$[*]')) j
-> [1, 2], NULL | 3, 3
SELECT * FROM JSON_TABLE('{"d": "2020-02-03", "x": 1.25}', '$' COLUMNS (d DATE PATH '$.d', t DATETIME PATH '$.d', x DECIMAL(5,2) PATH '$.x', f DOUBLE PATH '$.x', s TEXT PATH '$.x')) j
-> 2020-02-03, 2020-02-03 00:00:00, 1.25, 1.25, 1.25
SELECT * FROM JSON_TABLE(NULL, '$' COLUMNS (a INT PATH '$')) j
-> no rows
CREATE TABLE basket (id INT PRIMARY KEY, doc JSON)
INSERT INTO basket VALUES (1, '[2, 4]'), (2, '[]'), (3, NULL), (4, '[4]')
-> 4 affected, Records: 4 Duplicates: 0 Warnings: 0
CREATE VIEW items AS SELECT id, item FROM basket LEFT JOIN JSON_TABLE(doc, '$[*]' COLUMNS (item INT PATH '$' ERROR ON ERROR)) j ON TRUE
restart
SELECT * FROM items ORDER BY 1, 2
-> 1, 2 | 1, 4 | 2, NULL | 3, NULL | 4, 4
SELECT b.id, name FROM basket b, JSON_TABLE(b.doc, '$[*]' COLUMNS (k INT PATH '$')) j JOIN part ON part.id = j.k ORDER BY 1, 2
-> 1, spoke | 1, wheel | 4, spoke
SELECT id FROM basket WHERE 4 IN (SELECT k FROM JSON_TABLE(doc, '$[*]' COLUMNS (k INT PATH '$')) j) ORDER BY id
-> 1 | 4
UPDATE numbers JOIN JSON_TABLE('[2, 6]', '$[*]' COLUMNS (n INT PATH '$')) j USING (n) SET seen = 9
-> 2 affected, Rows matched: 2 Changed: 2 Warnings: 0
DELETE numbers FROM numbers JOIN JSON_TABLE('[4]', '$[*]' COLUMNS (n INT PATH '$')) j USING (n)
-> 1 affected
TABLE numbers ORDER BY n
-> 2, 9 | 6, 9
UPDATE JSON_TABLE('[4]', '$[*]' COLUMNS (n INT PATH '$')) j SET n = 1
-> error 1288
SELECT * FROM JSON_TABLE('["x"]', '$[*]' COLUMNS (a INT PATH '$' ERROR ON ERROR)) j
-> error 3156
SELECT * FROM JSON_TABLE('[300]', '$[*]' COLUMNS (a TINYINT PATH '$' ERROR ON ERROR)) j
-> error 3669
SELECT * FROM JSON_TABLE('[[1]]', '$[*]' COLUMNS (a INT PATH '$' ERROR ON ERROR)) j
-> error 3666
SELECT * FROM JSON_TABLE('[1]', '$[*]' COLUMNS (a INT PATH '$.a' ERROR ON EMPTY)) j
-> error 3665
SELECT * FROM JSON_TABLE('[1]', '$[*]' COLUMNS (a INT PATH '$.a' DEFAULT '[1]' ON EMPTY)) j
-> error 1067
SELECT * FROM JSON_TABLE('[1]', '$[*]' COLUMNS (a INT PATH '$', a INT PATH '$')) j
-> error 1060
SELECT * FROM JSON_TABLE('[1', '$[*]' COLUMNS (a INT PATH '$')) j
-> error 3141
SELECT * FROM JSON_TABLE(1, '$[*]' COLUMNS (a INT PATH '$')) j
-> error 3146

# An aggregate of only outer columns belongs to the outer query.
SELECT land, (SELECT city FROM sale last WHERE last.id = MAX(sale.id)) FROM sale GROUP BY land ORDER BY land
-> de, Ulm | fr, Paris
SELECT (SELECT MAX(sale.id)) FROM sale
-> 5
SELECT (SELECT (SELECT COUNT(sale.id) + COUNT(*) FROM b)) FROM sale
-> 9
SELECT land FROM sale GROUP BY land HAVING EXISTS (SELECT 1 FROM part WHERE id = SUM(amount) + 2)
-> de
SELECT land FROM sale GROUP BY land ORDER BY (SELECT -MAX(amount))
-> fr | de
SELECT id, (SELECT SUM(sale.id + part.id) FROM part) FROM sale WHERE id < 3 ORDER BY id
-> 1, 27 | 2, 33
SELECT id FROM sale WHERE (SELECT MAX(sale.id)) > 3 ORDER BY id
-> 4 | 5
SELECT id, (SELECT MAX(sale.id)) FROM sale
-> error 1140
SELECT SUM((SELECT MAX(sale.id))) FROM sale
-> error 1111

# SQL_CALC_FOUND_ROWS.
SELECT SQL_CALC_FOUND_ROWS id FROM sale ORDER BY amount, id LIMIT 1, 2
-> 4 | 2
SELECT FOUND_ROWS()
-> 5
SELECT SQL_CALC_FOUND_ROWS DISTINCT land FROM sale LIMIT 0
-> no rows
SELECT FOUND_ROWS()
-> 2
SELECT SQL_CALC_FOUND_ROWS id FROM sale UNION SELECT id FROM part ORDER BY 1 LIMIT 1
-> 1
SELECT FOUND_ROWS()
-> 6
WITH s AS (TABLE sale) SELECT SQL_CALC_FOUND_ROWS id FROM s WHERE id > 1 LIMIT 9, 1
-> no rows
SELECT FOUND_ROWS()
-> 4
SELECT SQL_CALC_FOUND_ROWS id FROM sale WHERE id = 1
-> 1
SELECT FOUND_ROWS()
-> 1

# Hints change no result.
SELECT /*+ JOIN_ORDER(c, p) INDEX(c parent) NO_INDEX(p) */ c.id FROM part p JOIN part c ON c.parent = p.id WHERE p.id = 1 ORDER BY 1
-> 2 | 3
SELECT STRAIGHT_JOIN c.id FROM part p STRAIGHT_JOIN part c ON c.parent = p.id LEFT JOIN part g ON g.parent = c.id WHERE g.id = 4
-> 2
SELECT /*+ MAX_EXECUTION_TIME(5) */ COUNT(*) FROM part a, part b, part c, part d, part e, part f, part g, part h, part i, part j, part k, part l WHERE a.id + l.id + RAND() > 0
-> error 3024
SELECT /*+ JOIN_PREFIX(nothing) */ id FROM part WHERE id = 1
-> 1; warnings 3128
SELECT /*+ INDEX(part nothing) */ id FROM part WHERE id = 1
-> 1; warnings 3128
SELECT (SELECT /*+ MAX_EXECUTION_TIME(5) */ 1)
-> 1; warnings 3125
