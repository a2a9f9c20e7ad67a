CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, k VARCHAR(5), n INT NOT NULL DEFAULT 0, UNIQUE (k))
CREATE TABLE s (id INT PRIMARY KEY, k VARCHAR(5), n INT)
# INSERT.
INSERT INTO t (k) VALUES ('a')
-> 1 affected, id 1
INSERT INTO t (k, n) VALUES ('b', 1), ('c', 2)
-> 2 affected, id 2, Records: 2 Duplicates: 0 Warnings: 0
INSERT t SET k = 'd', n = LENGTH(k) + 2
-> 1 affected, id 4
INSERT INTO t VALUES (1)
-> error 1136
INSERT INTO t (k) VALUES ('x'), ('y', 1)
-> error 1136
INSERT INTO t (k, k) VALUES (1, 1)
-> error 1110
INSERT INTO t (nope) VALUES (1)
-> error 1054
INSERT INTO t VALUES (10, 'x', 0), (11, 'A', 0)
-> error 1062
SELECT ROW_COUNT(), COUNT(*) FROM t
-> -1, 4

#! MySQL reports the id of the last row, though it left that out.
INSERT IGNORE INTO t VALUES (20, 'a', 0), (21, 'e', NULL), (1, 'f', 0)
-> 1 affected, id 21, Records: 3 Duplicates: 2 Warnings: 3; warnings 1062 1048 1062

INSERT IGNORE INTO t VALUES (1, 'a', 0)
-> warnings 1062
INSERT INTO s SELECT * FROM t WHERE id < 4
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO s SELECT id + 100, k, n FROM s
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO s SELECT * FROM t WHERE 0
-> 0 affected, Records: 0 Duplicates: 0 Warnings: 0
INSERT INTO s (id) SELECT 1, 2
-> error 1136
INSERT INTO s (id) WITH x AS (SELECT 200 a) SELECT a FROM x UNION SELECT 201
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO s (id, n) VALUES (300, 1 / 0)
-> error 1365
INSERT INTO s (id, n) VALUES (300, (SELECT MAX(n) FROM t))
-> 1 affected
DELETE FROM s WHERE id > 100
-> 6 affected
# ON DUPLICATE KEY UPDATE counts 1 for a new row, 2 for a changed one, and 1 for one left as it was.
INSERT INTO t VALUES (30, 'g', 1) ON DUPLICATE KEY UPDATE n = n + 1
-> 1 affected, id 30
INSERT INTO t VALUES (31, 'g', 5) ON DUPLICATE KEY UPDATE n = n + VALUES(n)
-> 2 affected, id 30
INSERT INTO t VALUES (31, 'g', 5) ON DUPLICATE KEY UPDATE n = n
-> 1 affected
INSERT INTO t VALUES (31, 'g', 5) ON DUPLICATE KEY UPDATE id = LAST_INSERT_ID(id)
-> 1 affected, id 30
SELECT LAST_INSERT_ID()
-> 30
INSERT INTO t VALUES (1, 'z', 0), (2, 'z', 7), (32, 'h', 0), (32, 'h', 4) ON DUPLICATE KEY UPDATE n = VALUES(n)
-> 6 affected, id 32, Records: 4 Duplicates: 3 Warnings: 0
INSERT INTO t VALUES (1, 'z', 0) ON DUPLICATE KEY UPDATE k = 'b'
-> error 1062
INSERT IGNORE INTO t VALUES (1, 'z', 0) ON DUPLICATE KEY UPDATE k = 'b'
-> 1 affected; warnings 1062
INSERT INTO t SELECT * FROM s ON DUPLICATE KEY UPDATE n = t.n + s.n
-> 5 affected, Records: 3 Duplicates: 2 Warnings: 0
INSERT INTO t (id, k) SELECT id, k FROM s ON DUPLICATE KEY UPDATE t.n = t.n + s.n
-> 5 affected, Records: 3 Duplicates: 2 Warnings: 0
INSERT INTO t (id, k) SELECT * FROM (SELECT 1 a, 'q' b) x ON DUPLICATE KEY UPDATE n = a + 40
-> 2 affected, Records: 1 Duplicates: 1 Warnings: 0
SELECT * FROM t ORDER BY id
-> 1, a, 41 | 2, b, 9 | 3, c, 6 | 4, d, 3 | 21, e, 0 | 30, g, 6 | 32, h, 4
# REPLACE.
REPLACE INTO t VALUES (40, 'i', 0)
-> 1 affected, id 40
REPLACE INTO t VALUES (40, 'i', 1)
-> 2 affected, id 40
REPLACE INTO t VALUES (40, 'i', 1)
-> 2 affected, id 40
REPLACE INTO t VALUES (40, 'h', 2), (41, 'j', 2)
-> 4 affected, id 41, Records: 2 Duplicates: 2 Warnings: 0
REPLACE INTO s SELECT * FROM t WHERE id IN (1, 41)
-> 3 affected, Records: 2 Duplicates: 1 Warnings: 0
REPLACE INTO s SELECT * FROM t WHERE id IN (1, 41)
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
REPLACE s SET id = 41
-> 2 affected
# UPDATE.
UPDATE t SET n = 2 WHERE id >= 40 OR id = 1
-> 3 affected, Rows matched: 3 Changed: 1 Warnings: 0
SELECT ROW_COUNT()
-> 3
UPDATE t SET n = n + 1, k = CONCAT(k, n) WHERE id = 1
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
UPDATE t SET id = id + 1 WHERE id < 5
-> error 1062
UPDATE t SET id = id + 1 WHERE id < 5 ORDER BY id DESC
-> 4 affected, Rows matched: 4 Changed: 4 Warnings: 0
UPDATE t SET n = -1 ORDER BY k DESC LIMIT 2
-> 2 affected, Rows matched: 2 Changed: 2 Warnings: 0
UPDATE t SET n = NULL
-> error 1048
UPDATE t SET k = 'same'
-> error 1062
UPDATE IGNORE t SET k = 'same', n = NULL WHERE id IN (2, 3)
-> 2 affected, Rows matched: 2 Changed: 1 Warnings: 3; warnings 1048 1048 1062
UPDATE t SET n = 1 WHERE k = 1
-> error 1292
UPDATE t SET n = LAST_INSERT_ID(n + 9) WHERE id = 2
-> 1 affected, id 9, Rows matched: 1 Changed: 1 Warnings: 0
UPDATE t SET n = (SELECT COUNT(*) FROM s WHERE s.id < t.id) WHERE id IN (SELECT id FROM s)
-> 3 affected, Rows matched: 3 Changed: 3 Warnings: 0
UPDATE t JOIN s ON s.id = t.id SET t.n = 50, s.k = 'both'
-> 6 affected, Rows matched: 6 Changed: 6 Warnings: 0
UPDATE t, s SET t.n = t.n + 1 WHERE t.id = 2
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
UPDATE t LEFT JOIN s ON s.id = t.id SET t.n = 0, s.n = 0 WHERE t.id > 30
-> 3 affected, Rows matched: 3 Changed: 3 Warnings: 0
UPDATE t JOIN (SELECT MAX(id) m FROM t) x ON id = m SET n = 99
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
UPDATE t JOIN (SELECT MAX(id) m FROM t) x ON id = m SET m = 99
-> error 1288
UPDATE t, s SET n = 1
-> error 1052
UPDATE t, s SET t.n = 1 LIMIT 1
-> error 1221
WITH x AS (SELECT 4 a) UPDATE t SET n = 4 WHERE id IN (SELECT a FROM x)
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
SELECT * FROM t ORDER BY id
-> 2, same, 51 | 3, b, 50 | 4, c, 4 | 5, d, 3 | 21, e, 0 | 30, g, 6 | 40, h, 0 | 41, j, 99
SELECT * FROM s
-> 1, a, 41 | 2, both, 1 | 3, both, 2 | 41, both, 0
# DELETE.
DELETE FROM t ORDER BY id DESC LIMIT 1
-> 1 affected
DELETE t FROM t LEFT JOIN s ON s.id = t.id WHERE s.id IS NULL AND t.id > 20
-> 3 affected
DELETE FROM a, b USING t a JOIN s b ON a.id = b.id WHERE a.id = 2
-> 2 affected
DELETE nope FROM t
-> error 1109
DELETE FROM t WHERE EXISTS (SELECT 1 FROM s WHERE s.id = t.id)
-> 1 affected
SELECT id FROM t ORDER BY id
-> 4 | 5
# Transactions.
BEGIN
INSERT INTO s (id) VALUES (50)
-> 1 affected
SAVEPOINT a
INSERT INTO s (id) VALUES (51)
-> 1 affected
INSERT INTO s (id) VALUES (52), (50)
-> error 1062
SELECT id FROM s WHERE id >= 50
-> 50 | 51
ROLLBACK TO a
RELEASE SAVEPOINT a
ROLLBACK TO a
-> error 1305
SET TRANSACTION ISOLATION LEVEL SERIALIZABLE
-> error 1568
COMMIT
SET autocommit = 0
DELETE FROM s
-> 4 affected
ROLLBACK
START TRANSACTION READ ONLY
DELETE FROM s
-> error 1792
COMMIT
DELETE FROM s WHERE id = 1
-> 1 affected
restart
SELECT id FROM s
-> 1 | 3 | 41 | 50

#! MySQL names the new row from 8.0.19 on.
INSERT INTO s VALUES (1, 'new', 5) AS new ON DUPLICATE KEY UPDATE k = new.k, n = s.n + new.n
-> 2 affected

#! MySQL refuses, with 1093, to read the table that it writes.
UPDATE s SET n = 7 WHERE id IN (SELECT MIN(id) FROM s)
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0

#! MySQL has no RETURNING and no MERGE.
CREATE TABLE jobs (id INT AUTO_INCREMENT PRIMARY KEY, state VARCHAR(9) DEFAULT 'new', twice INT AS (id2 * 2), id2 INT)
INSERT INTO jobs (id2) VALUES (1), (2), (3) RETURNING *
-> 1, new, 2, 1 | 2, new, 4, 2 | 3, new, 6, 3; 3 affected, id 1, Records: 3 Duplicates: 0 Warnings: 0
UPDATE jobs SET state = 'taken' WHERE id IN (SELECT id FROM jobs WHERE state = 'new' ORDER BY id LIMIT 2 FOR UPDATE SKIP LOCKED) RETURNING id, UPPER(state)
-> 1, TAKEN | 2, TAKEN; 2 affected, Rows matched: 2 Changed: 2 Warnings: 0
INSERT INTO jobs (id, id2) VALUES (1, 9) ON DUPLICATE KEY UPDATE id2 = 10 RETURNING id, twice
-> 1, 20; 2 affected, id 1
DELETE FROM jobs WHERE state = 'taken' ORDER BY id DESC LIMIT 1 RETURNING id, state
-> 2, taken; 1 affected
DELETE FROM jobs WHERE 0 RETURNING id
-> no rows
DELETE FROM jobs RETURNING COUNT(*)
-> error 1111
MERGE INTO jobs j USING (SELECT 1 k UNION SELECT 3 UNION SELECT 7) x ON j.id = x.k WHEN MATCHED AND k = 1 THEN DELETE WHEN MATCHED THEN UPDATE SET state = 'met' WHEN NOT MATCHED THEN INSERT (id, id2) VALUES (k, k)
-> 3 affected
MERGE INTO jobs j USING (SELECT 3 k UNION ALL SELECT 3) x ON j.id = x.k WHEN MATCHED THEN DELETE
-> error 1242
MERGE INTO jobs (id, state) VALUES (7, 'again'), (8, 'first')
-> 3 affected, id 8, Records: 2 Duplicates: 1 Warnings: 0
SELECT * FROM jobs
-> 3, met, 6, 3 | 7, again, 14, 7 | 8, first, NULL, NULL
