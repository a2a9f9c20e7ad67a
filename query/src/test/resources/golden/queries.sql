CREATE TABLE dept (id INT PRIMARY KEY, name VARCHAR(10) NOT NULL, UNIQUE (name))
CREATE TABLE emp (id INT PRIMARY KEY, dept INT, name VARCHAR(10), pay DECIMAL(6,2), boss INT, KEY (dept))
INSERT INTO dept VALUES (1, 'dev'), (2, 'ops'), (3, 'law')
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO emp VALUES (1, 1, 'Ann', 100, NULL), (2, 1, 'bob', 80, 1), (3, 2, 'Cy', 80, 1), (4, NULL, 'ann', NULL, 3)
-> 4 affected, Records: 4 Duplicates: 0 Warnings: 0
# Names.
columns: SELECT id, e.name, pay AS p, pay  +  1, 'text', NULL, 1.50, COUNT(*), TRUE, -id, (id) FROM emp e GROUP BY id
-> id, name, p, pay  +  1, text, NULL, 1.50, COUNT(*), TRUE, -id, id
columns: SELECT ID, emp.Name FROM emp
-> ID, Name
columns: SELECT * FROM emp JOIN dept USING (name, id)
-> id, name, dept, pay, boss
SELECT nope FROM emp
-> error 1054
SELECT id FROM emp, dept
-> error 1052
SELECT 1 FROM emp, emp
-> error 1066
SELECT x.* FROM emp
-> error 1051
SELECT *
-> error 1096
SELECT emp.id FROM emp e
-> error 1054
SELECT pay AS p FROM emp WHERE p > 1
-> error 1054
SELECT 1 FROM emp a, emp b JOIN dept d ON d.id = a.dept
-> error 1054
SELECT rowlock_script.emp.id FROM rowlock_script.emp ORDER BY 1 DESC LIMIT 1
-> 4
SELECT nope(1)
-> error 1305
SELECT 1 FROM DUAL WHERE 0
-> no rows
# Joins.
SELECT e.id, d.name FROM emp e JOIN dept d ON d.id = e.dept ORDER BY 1
-> 1, dev | 2, dev | 3, ops
SELECT e.id, d.name FROM emp e LEFT JOIN dept d ON d.id = e.dept AND d.name <> 'ops' ORDER BY 1
-> 1, dev | 2, dev | 3, NULL | 4, NULL
SELECT e.id, d.name FROM emp e RIGHT JOIN dept d ON d.id = e.dept ORDER BY 2, 1
-> 1, dev | 2, dev | NULL, law | 3, ops
SELECT d.name FROM dept d LEFT JOIN emp e ON e.dept = d.id WHERE e.id IS NULL
-> law
SELECT d.id, e.id, b.id FROM dept d LEFT JOIN (emp e JOIN emp b ON b.id = e.boss) ON e.dept = d.id ORDER BY 1
-> 1, 2, 1 | 2, 3, 1 | 3, NULL, NULL
SELECT d.id, x.one FROM dept d LEFT JOIN (SELECT dept, 1 AS one FROM emp WHERE id = 3) x ON x.dept = d.id ORDER BY 1
-> 1, NULL | 2, 1 | 3, NULL
SELECT id, emp.name, dept.name FROM dept RIGHT JOIN emp USING (id) ORDER BY id
-> 1, Ann, dev | 2, bob, ops | 3, Cy, law | 4, ann, NULL
SELECT COUNT(*) FROM emp NATURAL JOIN dept
-> 0
SELECT COUNT(*) FROM emp CROSS JOIN dept STRAIGHT_JOIN dept d2
-> 36
SELECT a.id, b.id FROM emp a JOIN emp b ON a.name = b.name AND a.id < b.id
-> 1, 4
# Subqueries.
SELECT name, (SELECT COUNT(*) FROM emp WHERE dept = d.id) FROM dept d ORDER BY id
-> dev, 2 | ops, 1 | law, 0
SELECT id FROM emp e WHERE pay = (SELECT MAX(pay) FROM emp WHERE dept = e.dept) ORDER BY 1
-> 1 | 3
SELECT id FROM dept WHERE id NOT IN (SELECT dept FROM emp)
-> no rows
SELECT id, id IN (SELECT dept FROM emp), id > ALL (SELECT dept FROM emp WHERE dept), id = ANY (SELECT 1 FROM emp WHERE 0) FROM dept ORDER BY 1
-> 1, 1, 0, 0 | 2, 1, 0, 0 | 3, NULL, 1, 0
SELECT id FROM dept d WHERE NOT EXISTS (SELECT * FROM emp WHERE dept = d.id)
-> 3
SELECT id FROM emp e WHERE boss IN (SELECT id FROM emp b WHERE b.dept = e.dept)
-> 2
SELECT id FROM emp WHERE (dept, pay) IN (SELECT dept, MIN(pay) FROM emp GROUP BY dept) ORDER BY 1
-> 2 | 3
SELECT id FROM emp WHERE (dept, id) IN ((1, 2), (2, 3)) AND (pay, id) > (80, 2)
-> 3
SELECT (SELECT id FROM emp)
-> error 1242
SELECT (SELECT id, pay FROM emp LIMIT 1)
-> error 1241
SELECT 1 IN (SELECT id, pay FROM emp)
-> error 1241
SELECT id FROM dept d WHERE EXISTS (SELECT 1 FROM emp e WHERE EXISTS (SELECT 1 FROM emp WHERE boss = e.id AND dept = d.id)) ORDER BY 1
-> 1 | 2

SELECT dept, (SELECT name FROM dept WHERE id = MAX(emp.id)) FROM emp GROUP BY dept ORDER BY 1
-> NULL, NULL | 1, ops | 2, law

SELECT id AS k, (SELECT name FROM dept WHERE id = k) FROM emp ORDER BY 1
-> 1, dev | 2, ops | 3, law | 4, NULL
SELECT pay AS p FROM emp HAVING EXISTS (SELECT 1 FROM dept WHERE id * 100 = p)
-> 100.00
# Derived tables, WITH and UNION.
SELECT n, COUNT(*) FROM (SELECT dept, COUNT(*) n FROM emp GROUP BY dept) x GROUP BY n ORDER BY n
-> 1, 2 | 2, 1
SELECT * FROM (SELECT id FROM emp ORDER BY id DESC LIMIT 2) x (k) ORDER BY k
-> 3 | 4
SELECT * FROM (SELECT 1)
-> error 1248
SELECT * FROM (SELECT id, id FROM emp) x
-> error 1060
WITH a AS (SELECT * FROM emp WHERE pay < 100), b (n) AS (SELECT COUNT(*) FROM a) SELECT a.id, n FROM a, b ORDER BY 1
-> 2, 2 | 3, 2
WITH emp AS (SELECT 7 id) SELECT x.id, y.id FROM emp x, emp y
-> 7, 7
SELECT name FROM emp UNION SELECT name FROM dept ORDER BY name LIMIT 1, 3
-> bob | Cy | dev
SELECT 1 UNION ALL SELECT 1.5 UNION ALL SELECT NULL
-> 1.0 | 1.5 | NULL
SELECT 1 UNION SELECT 1 UNION ALL SELECT 1
-> 1 | 1
SELECT 1 UNION SELECT 'a'
-> 1 | a
(SELECT id FROM emp ORDER BY id DESC LIMIT 1) UNION ALL (SELECT id FROM dept ORDER BY id LIMIT 1)
-> 4 | 1
SELECT 1 UNION SELECT 1, 2
-> error 1222
SELECT id FROM emp UNION SELECT id FROM dept ORDER BY emp.id
-> error 1250
# Groups.
SELECT dept, COUNT(*), COUNT(pay), SUM(pay), AVG(pay), MIN(name), MAX(id) FROM emp GROUP BY dept ORDER BY dept
-> NULL, 1, 0, NULL, NULL, ann, 4 | 1, 2, 2, 180.00, 90.000000, Ann, 2 | 2, 1, 1, 80.00, 80.000000, Cy, 3
SELECT COUNT(*), SUM(pay), MAX(id), GROUP_CONCAT(id) FROM emp WHERE id > 9
-> 0, NULL, NULL, NULL
SELECT COUNT(DISTINCT name), SUM(DISTINCT pay), COUNT(DISTINCT dept, pay) FROM emp
-> 3, 180.00, 3
SELECT GROUP_CONCAT(DISTINCT pay ORDER BY pay DESC SEPARATOR '/'), GROUP_CONCAT(id, name ORDER BY id) FROM emp
-> 100.00/80.00, 1Ann,2bob,3Cy,4ann
SELECT dept, name FROM emp GROUP BY dept
-> error 1055
SELECT name, COUNT(*) FROM emp
-> error 1140
SELECT d.name, COUNT(e.id) FROM dept d LEFT JOIN emp e ON e.dept = d.id GROUP BY d.id ORDER BY COUNT(e.id) DESC
-> dev, 2 | ops, 1 | law, 0
SELECT d.name FROM emp e JOIN dept d ON e.dept = d.id GROUP BY e.dept ORDER BY 1
-> dev | ops
SELECT pay > 90 AS rich, COUNT(*) n FROM emp GROUP BY rich HAVING n > 1
-> 0, 2
SELECT dept + 1, COUNT(*) FROM emp GROUP BY dept + 1 ORDER BY 1
-> NULL, 1 | 2, 2 | 3, 1
SELECT dept FROM emp GROUP BY 1 HAVING SUM(pay) > 100
-> 1
SELECT dept FROM emp GROUP BY dept HAVING pay > 1
-> error 1054
SELECT SUM(pay) AS pay FROM emp GROUP BY dept HAVING pay > 100
-> 180.00

#! MySQL also warns that the name is ambiguous.
SELECT COUNT(*) AS dept FROM emp GROUP BY dept HAVING dept = 2
-> 1

SELECT SUM(pay) s FROM emp GROUP BY dept ORDER BY s + 1 DESC
-> 180.00 | 80.00 | NULL

SELECT pay * 2 AS twice FROM emp GROUP BY twice HAVING MAX(twice) > 160
-> 200.00
SELECT id FROM emp WHERE COUNT(*) > 1
-> error 1111
SELECT SUM(COUNT(*)) FROM emp
-> error 1111
SELECT COUNT(*) c FROM emp GROUP BY c
-> error 1056
SELECT COUNT(*) FROM emp GROUP BY COUNT(*)
-> error 1056
SELECT COUNT(*) FROM emp ORDER BY id
-> 4
SELECT id FROM emp ORDER BY COUNT(*)
-> error 3029
SELECT ANY_VALUE(pay) FROM emp WHERE id < 4 GROUP BY pay, boss ORDER BY 1
-> 80.00 | 100.00
# DISTINCT, order and limits.
SELECT DISTINCT pay FROM emp ORDER BY pay DESC
-> 100.00 | 80.00 | NULL
SELECT DISTINCT pay FROM emp ORDER BY id
-> error 3065
SELECT COUNT(*) FROM (SELECT DISTINCT name FROM emp) x
-> 3
SELECT id FROM emp ORDER BY pay, name DESC
-> 4 | 3 | 2 | 1
SELECT -id AS id FROM emp ORDER BY id
-> -4 | -3 | -2 | -1
SELECT -id AS id FROM emp ORDER BY id + 0
-> -1 | -2 | -3 | -4
SELECT id FROM emp ORDER BY 2
-> error 1054
SELECT id FROM emp ORDER BY FIELD(id, 3, 1) DESC, id LIMIT 2 OFFSET 1
-> 3 | 2
SELECT id FROM emp LIMIT 0
-> no rows
SELECT id FROM emp ORDER BY id LIMIT 3, 18446744073709551615
-> 4
SELECT id FROM emp USE INDEX (nope)
-> error 1176
SELECT id FROM emp FORCE INDEX (dept) WHERE dept = 2
-> 3

# Locking clauses.
SELECT e.id FROM emp e JOIN dept d ON d.id = e.dept ORDER BY 1 LIMIT 1 FOR UPDATE OF e SKIP LOCKED FOR SHARE OF d NOWAIT
-> 1
SELECT id FROM emp WHERE id IN (SELECT id FROM dept FOR SHARE) ORDER BY 1 LOCK IN SHARE MODE
-> 1 | 2 | 3
SELECT id FROM emp FOR UPDATE OF nope
-> error 3568
SELECT COUNT(*) FROM emp FOR UPDATE
-> 4
SELECT 1 / 0, 'x' + 1
-> NULL, 1; warnings 1365 1292

WITH c AS (SELECT id, COUNT(*) n FROM dept GROUP BY id) SELECT MIN(id) = (SELECT MIN(id) FROM dept) FROM c WHERE n >= (SELECT AVG(n) FROM c)
-> 1
