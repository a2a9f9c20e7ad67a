CREATE TABLE t (id INT PRIMARY KEY, g INT, v INT DEFAULT 5)
INSERT INTO t VALUES (1, 1, 10), (2, 1, 20), (3, 2, 30)
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
CREATE VIEW plain AS SELECT * FROM t WHERE g = 1
CREATE VIEW sums (g, total) AS SELECT g, SUM(v) FROM t GROUP BY g
CREATE VIEW calc AS SELECT id, v * 2, g FROM plain WHERE v < 100 WITH CHECK OPTION
CREATE VIEW sorted AS SELECT id, v FROM t ORDER BY v DESC
CREATE VIEW joined AS SELECT a.id, a.v, b.id AS other FROM t a JOIN t b ON b.id = a.g
CREATE VIEW plain AS SELECT 1
-> error 1050
CREATE VIEW bad (a, b) AS SELECT 1
-> error 1353
CREATE VIEW bad AS SELECT id, id FROM t
-> error 1060
CREATE VIEW bad AS SELECT * FROM nope
-> error 1146
CREATE VIEW bad AS SELECT @x
-> error 1351
CREATE VIEW bad AS SELECT COUNT(*) FROM t WITH CHECK OPTION
-> error 1368
CREATE OR REPLACE VIEW t AS SELECT 1
-> error 1347

#! MySQL gives 1146.
CREATE OR REPLACE VIEW plain AS SELECT * FROM calc
-> error 1462

ALTER TABLE t ADD extra INT
restart
SELECT * FROM plain
-> 1, 1, 10 | 2, 1, 20
columns: SELECT * FROM calc
-> id, v * 2, g
SELECT * FROM sorted
-> 3, 30 | 2, 20 | 1, 10
SELECT t.id, total FROM t LEFT JOIN sums ON sums.g = t.id ORDER BY 1
-> 1, 30 | 2, 30 | 3, NULL
UPDATE plain SET v = v + 1
-> 2 affected, Rows matched: 2 Changed: 2 Warnings: 0
UPDATE sorted SET v = v + 1 WHERE id = 3
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
UPDATE sums SET g = 1
-> error 1288
INSERT INTO sums VALUES (1, 1)
-> error 1471
DELETE FROM sums
-> error 1288
UPDATE calc SET `v * 2` = 1
-> error 1348
UPDATE calc SET g = 2
-> error 1369
INSERT INTO plain (id, g) VALUES (4, 9)
-> 1 affected
DELETE FROM plain WHERE id > 1
-> 1 affected
UPDATE joined SET v = 0 WHERE id = 1
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
DELETE FROM joined
-> error 1395
SELECT * FROM t
-> 1, 1, 0, NULL | 3, 2, 31, NULL | 4, 9, 5, NULL
SHOW FULL TABLES
-> calc, VIEW | joined, VIEW | plain, VIEW | sorted, VIEW | sums, VIEW | t, BASE TABLE
SELECT TABLE_NAME, CHECK_OPTION, IS_UPDATABLE FROM information_schema.VIEWS WHERE TABLE_SCHEMA = DATABASE() ORDER BY 1
-> calc, CASCADED, YES | joined, NONE, YES | plain, NONE, YES | sorted, NONE, YES | sums, NONE, NO
DROP TABLE plain
-> error 1051
DROP VIEW t
-> error 1347
DROP VIEW plain
SELECT * FROM calc
-> error 1356
DROP VIEW IF EXISTS plain, calc
-> warnings 1051
TRUNCATE sums
-> error 1146
# Procedures.
CREATE PROCEDURE p(IN wanted INT, label VARCHAR(3)) BEGIN SELECT id, label FROM t WHERE id = wanted; UPDATE t SET v = wanted; SELECT v FROM t ORDER BY id LIMIT wanted; END
CREATE PROCEDURE p() SELECT 1
-> error 1304
CREATE PROCEDURE add_row(id INT) INSERT INTO t (id) VALUES (id), (id + 1)
CREATE PROCEDURE outer_one() BEGIN CALL add_row(10); SELECT COUNT(*) INTO @n FROM t; END
CREATE PROCEDURE itself() CALL itself()
restart
CALL p(1, 'abc')
-> 1, abc; 1
CALL p(1)
-> error 1318
CALL p(1, 'long')
-> error 1406
CALL nope()
-> error 1305
CALL add_row(20)
-> 2 affected
CALL outer_one
-> 1 affected
SELECT @n
-> 7
CALL outer_one
-> error 1062
CALL itself()
-> error 1456
SELECT ROUTINE_NAME, ROUTINE_TYPE FROM information_schema.ROUTINES WHERE ROUTINE_SCHEMA = DATABASE() ORDER BY 1
-> add_row, PROCEDURE | itself, PROCEDURE | outer_one, PROCEDURE | p, PROCEDURE
DROP PROCEDURE P
DROP PROCEDURE p
-> error 1305
DROP PROCEDURE IF EXISTS p
-> warnings 1305

#! Not supported.
CREATE PROCEDURE q(OUT a INT) SELECT 1
-> error 1235
CREATE PROCEDURE r() BEGIN IF 1 THEN SELECT 1; END IF; END
-> error 1235
CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW SET @a = 1
-> error 1235
CREATE TABLE f (t TEXT, FULLTEXT (t))
-> error 1235
CREATE TABLE s (g GEOMETRY)
-> error 1235
