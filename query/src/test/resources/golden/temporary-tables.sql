# A temporary table hides another of its name, but not from a view or a foreign key.
CREATE TABLE t (id INT PRIMARY KEY)
CREATE TABLE child (id INT, FOREIGN KEY (id) REFERENCES t (id) ON DELETE CASCADE)
CREATE VIEW v AS SELECT id FROM t
INSERT INTO t VALUES (1)
-> 1 affected
INSERT INTO child VALUES (1)
-> 1 affected
CREATE TEMPORARY TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, s VARCHAR(9), UNIQUE (s))
CREATE TEMPORARY TABLE t (id INT)
-> error 1050
CREATE TEMPORARY TABLE IF NOT EXISTS t (id INT)
-> warnings 1050
INSERT INTO t (s) VALUES ('a'), ('b'), ('c')
-> 3 affected, id 1, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO t (s) VALUES ('d'), ('A')
-> error 1062
DELETE FROM t WHERE id = 1
-> 1 affected
UPDATE t SET s = 'z' WHERE s = 'b'
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
SELECT * FROM t ORDER BY s DESC
-> 2, z | 3, c
SELECT COUNT(*) FROM t
-> 2
SELECT * FROM v JOIN child USING (id)
-> 1
SHOW CREATE TABLE t
-> t, CREATE TEMPORARY TABLE `t` (\n  `id` int NOT NULL AUTO_INCREMENT,\n  `s` varchar(9) DEFAULT NULL,\n  PRIMARY KEY (`id`),\n  UNIQUE KEY `s` (`s`)\n) ENGINE=InnoDB AUTO_INCREMENT=6 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci

#! MySQL gives NULL for the empty Extra of a temporary table.
DESCRIBE t
-> id, int, NO, PRI, NULL, auto_increment | s, varchar(9), YES, UNI, NULL, $

CREATE VIEW w AS SELECT id FROM t
-> error 1352
CREATE TEMPORARY TABLE f (id INT, FOREIGN KEY (id) REFERENCES child (id))
-> error 1215
CREATE TEMPORARY TABLE nowhere.f (id INT)
-> error 1049
# It is altered like any other.
ALTER TABLE t ADD n INT NOT NULL DEFAULT 7 FIRST
CREATE UNIQUE INDEX by_n ON t (n)
-> error 1062
CREATE INDEX by_n ON t (n, s)
SELECT s FROM t WHERE n = 7 ORDER BY s
-> c | z
DROP INDEX by_n ON t
ALTER TABLE t RENAME TO u
SELECT * FROM t
-> 1
SELECT COUNT(*) FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = 'u'
-> 0
CHECK TABLE u
-> rowlock_script.u, check, status, OK
CREATE TABLE kept AS SELECT s FROM u
CREATE TABLE empty_copy LIKE u
TRUNCATE u
INSERT INTO u (s) VALUES ('e')
-> 1 affected, id 1
# Making and dropping one commits nothing and is not undone, but its rows roll back.
BEGIN
INSERT INTO t VALUES (2)
-> 1 affected
CREATE TEMPORARY TABLE copy AS SELECT id FROM t
CREATE TEMPORARY TABLE other LIKE t
INSERT INTO other VALUES (5)
-> 1 affected
SAVEPOINT one
INSERT INTO other VALUES (6)
-> 1 affected
DELETE FROM u
-> 1 affected

#! MySQL warns that it cannot undo the CREATE.
ROLLBACK TO one

SELECT * FROM copy JOIN other JOIN u ORDER BY copy.id
-> 1, 5, 7, 1, e | 2, 5, 7, 1, e
DROP TEMPORARY TABLE other

#! MySQL warns that it cannot undo the CREATE and the DROP.
ROLLBACK

SELECT * FROM t
-> 1
SELECT * FROM copy
-> no rows
SELECT * FROM other
-> error 1146
# Neither a read-only transaction nor table locks keep a session from its own tables.
START TRANSACTION READ ONLY
INSERT INTO copy VALUES (8)
-> 1 affected
DROP TEMPORARY TABLE copy
-> error 1792
COMMIT
LOCK TABLES t READ, copy READ
INSERT INTO copy SELECT id FROM t
-> 1 affected, Records: 1 Duplicates: 0 Warnings: 0
CREATE TEMPORARY TABLE more (id INT)
UNLOCK TABLES
SELECT id FROM copy ORDER BY id
-> 1 | 8
DROP TEMPORARY TABLE t
-> error 1051
DROP TEMPORARY TABLE more, missing
-> error 1051
DROP TABLE more, missing
-> error 1051
DROP TABLE more, empty_copy
SELECT * FROM more
-> error 1146
restart
SELECT * FROM copy
-> error 1146
SELECT s FROM kept ORDER BY s
-> c | z
