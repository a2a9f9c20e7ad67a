# Schemas.
CREATE DATABASE rowlock_script
-> error 1007
CREATE DATABASE IF NOT EXISTS rowlock_script
-> warnings 1007
DROP DATABASE rowlock_script_none
-> error 1008
DROP DATABASE IF EXISTS rowlock_script_none
-> warnings 1008
CREATE DATABASE ``
-> error 1102
USE rowlock_script_none
-> error 1049
CREATE TABLE rowlock_script_none.t (a INT)
-> error 1049
SELECT * FROM rowlock_script_none.t
-> error 1049
# What CREATE TABLE refuses.
CREATE TABLE t (a INT, A INT)
-> error 1060
CREATE TABLE t (a INT PRIMARY KEY, b INT PRIMARY KEY)
-> error 1068
CREATE TABLE t (a INT NULL PRIMARY KEY)
-> error 1171
CREATE TABLE t (a INT, KEY (b))
-> error 1072
CREATE TABLE t (a INT, KEY k (a), KEY k (a))
-> error 1061
CREATE TABLE t (a INT, KEY (a, a))
-> error 1060
CREATE TABLE t (a INT AUTO_INCREMENT)
-> error 1075
CREATE TABLE t (a VARCHAR(5) AUTO_INCREMENT PRIMARY KEY)
-> error 1063
CREATE TABLE t (a INT AUTO_INCREMENT DEFAULT 1 PRIMARY KEY)
-> error 1067
CREATE TABLE t (a TEXT, KEY (a))
-> error 1170
CREATE TABLE t (a JSON, KEY (a))
-> error 3152
CREATE TABLE t (a INT, KEY (a(2)))
-> error 1089
CREATE TABLE t (a VARCHAR(1000), KEY (a))
-> error 1071
CREATE TABLE t (a VARCHAR(20000))
-> error 1074
CREATE TABLE t (a DECIMAL(3,4))
-> error 1427
CREATE TABLE t (a ENUM('x','X'))
-> error 1291
CREATE TABLE t (a INT DEFAULT 'x')
-> error 1067
CREATE TABLE t (a INT NOT NULL DEFAULT NULL)
-> error 1067
CREATE TABLE t (a CHAR(1) DEFAULT 'xy')
-> error 1067
CREATE TABLE t (a TEXT DEFAULT 'x')
-> error 1101
CREATE TABLE t1 (a INT DEFAULT CURRENT_TIMESTAMP)
-> error 1067
CREATE TABLE t2 (a DATETIME(3) DEFAULT CURRENT_TIMESTAMP)
-> error 1067
CREATE TABLE t3 (a INT ON UPDATE CURRENT_TIMESTAMP)
-> error 1294
CREATE TABLE t4 (a INT DEFAULT (b + 1), b INT DEFAULT (1 + 1))
-> error 3767
CREATE TABLE t5 (a INT AUTO_INCREMENT PRIMARY KEY, b INT DEFAULT (a + 1))
-> error 3768
CREATE TABLE t6 (a INT DEFAULT (@x))
-> error 3772
CREATE TABLE t7 (a INT DEFAULT ((SELECT 1)))
-> error 3769
CREATE TABLE t8 (a INT DEFAULT (nope))
-> error 1054
CREATE TABLE t9 (a INT, b INT AS (a + RAND()))
-> error 3763
CREATE TABLE t10 (a INT, b DATETIME AS (NOW()))
-> error 3763
CREATE TABLE t11 (a INT, b INT AS (c), c INT AS (a))
-> error 3107
CREATE TABLE t12 (a INT, b INT AS (@x))
-> error 3772
CREATE TABLE t13 (a INT, b INT AS ((SELECT 1)))
-> error 3102
CREATE TABLE t14 (a INT, b INT AS (SUM(a)))
-> error 1111
CREATE TABLE t15 (a INT AUTO_INCREMENT PRIMARY KEY, b INT AS (a))
-> error 3109
CREATE TABLE t16 (a INT, b INT AS (a) PRIMARY KEY)
-> error 3106

#! MySQL gives 3763.
CREATE TABLE t17 (a INT, b INT AS (CONNECTION_ID()))
-> error 3102

CREATE TABLE t18 (a INT, KEY ((a + RAND())))
-> error 3758
SHOW TABLES
-> no rows
DROP TABLE t
-> error 1051
DROP TABLE IF EXISTS t, u
-> warnings 1051 1051
# AUTO_INCREMENT.
CREATE TABLE a (id TINYINT AUTO_INCREMENT PRIMARY KEY, v INT, UNIQUE (v)) AUTO_INCREMENT = 5
CREATE TABLE a (id INT)
-> error 1050
CREATE TABLE IF NOT EXISTS a (id INT)
-> warnings 1050
INSERT INTO a (v) VALUES (1), (2)
-> 2 affected, id 5, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO a VALUES (0, 3), (NULL, 4), (DEFAULT, 5)
-> 3 affected, id 7, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO a VALUES (20, 6)
-> 1 affected, id 20
SELECT LAST_INSERT_ID()
-> 7
INSERT INTO a (v) VALUES (6)
-> error 1062
INSERT INTO a (v) VALUES (7)
-> 1 affected, id 22
UPDATE a SET id = 30 WHERE v = 1
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
DELETE FROM a WHERE id = 30
-> 1 affected
restart
INSERT INTO a (v) VALUES (8)
-> 1 affected, id 31
ALTER TABLE a AUTO_INCREMENT = 100
INSERT INTO a (v) VALUES (9)
-> 1 affected, id 100
DELETE FROM a WHERE id > 30
-> 2 affected
ALTER TABLE a AUTO_INCREMENT = 1
INSERT INTO a (v) VALUES (10)
-> 1 affected, id 23
INSERT INTO a VALUES (127, 11)
-> 1 affected, id 127

#! MySQL gives out the last value again, and so reports a duplicate.
INSERT INTO a (v) VALUES (12)
-> error 1467

TRUNCATE a
INSERT INTO a (v) VALUES (1)
-> 1 affected, id 1
SET sql_mode = CONCAT(@@sql_mode, ',NO_AUTO_VALUE_ON_ZERO')
INSERT INTO a VALUES (0, 0)
-> 1 affected
SELECT * FROM a ORDER BY id
-> 0, 0 | 1, 1
# Defaults and generated columns.
CREATE TABLE d (id INT PRIMARY KEY, n INT NOT NULL DEFAULT 7, r INT NOT NULL, e INT DEFAULT (id * 2), j JSON DEFAULT (JSON_ARRAY()), made DATETIME(6) DEFAULT CURRENT_TIMESTAMP(6), changed DATETIME DEFAULT '2000-01-01' ON UPDATE CURRENT_TIMESTAMP, v INT AS (n + r), s VARCHAR(3) AS (CONCAT(v, '!')) STORED, UNIQUE (v))
INSERT INTO d (id) VALUES (1)
-> error 1364
INSERT INTO d (id, r) VALUES (1, NULL)
-> error 1048
INSERT INTO d (id, r, v) VALUES (1, 1, 1)
-> error 3105
INSERT INTO d (id, r, v) VALUES (1, 1, DEFAULT), (2, DEFAULT(n), DEFAULT)
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO d (id, r) VALUES (3, 1)
-> error 1062
INSERT INTO d (id, r) VALUES (3, 100)
-> error 1406
UPDATE d SET r = 1, n = DEFAULT
-> error 1062
UPDATE d SET r = 7
-> error 1062
UPDATE d SET r = r + 1 WHERE v = 14
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
UPDATE d SET v = 1
-> error 3105
restart
SELECT id, n, r, e, j, made > '2020-01-01', changed > '2020-01-01', v, s FROM d
-> 1, 7, 1, 2, [], 1, 0, 8, 8! | 2, 7, 8, 4, [], 1, 1, 15, 15!
ALTER TABLE d DROP COLUMN r
-> error 3108
# ALTER TABLE.
CREATE TABLE t (a INT, b VARCHAR(10))
INSERT INTO t VALUES (2, '20'), (1, '10'), (1, NULL)
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
ALTER TABLE t ADD c INT NOT NULL, ADD d CHAR(2) DEFAULT 'x' FIRST, ADD e INT AFTER a
SELECT * FROM t
-> x, 2, NULL, 20, 0 | x, 1, NULL, 10, 0 | x, 1, NULL, NULL, 0
ALTER TABLE t ADD PRIMARY KEY (a)
-> error 1062
ALTER TABLE t ADD UNIQUE (c)
-> error 1062
ALTER TABLE t MODIFY b VARCHAR(10) NOT NULL
-> error 1138
ALTER TABLE t MODIFY b CHAR(1)
-> error 1406
ALTER TABLE t ADD a INT
-> error 1060
ALTER TABLE t ADD z DATE NOT NULL
-> error 1292
ALTER TABLE t DROP nope
-> error 1091
ALTER TABLE t DROP INDEX nope
-> error 1091
ALTER TABLE t CHANGE nope x INT
-> error 1054
ALTER TABLE t DROP PRIMARY KEY
-> error 1091
ALTER TABLE t CHANGE b bb INT, DROP e, RENAME COLUMN d TO dd, ALTER c SET DEFAULT 9
ALTER TABLE t ADD id INT AUTO_INCREMENT PRIMARY KEY FIRST
INSERT INTO t (a) VALUES (5)
-> 1 affected, id 4
CREATE UNIQUE INDEX k ON t (a DESC, bb)
CREATE INDEX k ON t (a)
-> error 1061
INSERT INTO t (a, bb) VALUES (2, 20)
-> error 1062
ALTER TABLE t RENAME INDEX k TO kk
ALTER TABLE t DROP PRIMARY KEY
-> error 1075
ALTER TABLE t DROP bb
-> error 1062
DROP INDEX kk ON t
ALTER TABLE t DROP dd, ADD dd INT DEFAULT 3
ALTER TABLE t ADD INDEX i (a), DROP INDEX i
-> error 1091
ALTER TABLE t FORCE
ALTER TABLE t CONVERT TO CHARACTER SET latin1
restart
columns: SELECT * FROM t
-> id, a, bb, c, dd
SELECT * FROM t
-> 1, 2, 20, 0, 3 | 2, 1, 10, 0, 3 | 3, 1, NULL, 0, 3 | 4, 5, NULL, 9, 3
# RENAME, and copies.
CREATE TABLE l LIKE t
CREATE TABLE c AS SELECT id, a + 1 AS b FROM t WHERE id < 3
RENAME TABLE l TO x, c TO l, x TO c
RENAME TABLE l TO x, c TO t
-> error 1050
RENAME TABLE nope TO x
-> error 1146
ALTER TABLE l RENAME TO m
SELECT * FROM m
-> 1, 3 | 2, 2
INSERT INTO c () VALUES ()
-> 1 affected, id 1
SELECT * FROM c
-> 1, NULL, NULL, 9, 3
DROP TABLE m, nope
-> error 1051
TRUNCATE nope
-> error 1146
SHOW TABLES
-> a | c | d | m | t
# DDL commits the transaction before it.
BEGIN
DELETE FROM m
-> 2 affected
CREATE TABLE n (a INT)
ROLLBACK
SELECT COUNT(*) FROM m
-> 0

#! MySQL enforces CHECK from 8.0.16 on.
CREATE TABLE k (a INT CHECK (a > 0), b INT, CONSTRAINT less CHECK (a < b))
INSERT INTO k VALUES (1, 2), (NULL, 0)
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO k VALUES (0, 2)
-> error 3819
UPDATE k SET b = 1
-> error 3819
INSERT IGNORE INTO k VALUES (3, 2), (3, 4)
-> 1 affected, Records: 2 Duplicates: 1 Warnings: 1; warnings 3819
ALTER TABLE k ADD CHECK (b > 0)
-> error 3819
ALTER TABLE k ADD CHECK (b > RAND())
-> error 3763
ALTER TABLE k ALTER CHECK less NOT ENFORCED
restart
INSERT INTO k VALUES (3, 2)
-> 1 affected
INSERT INTO k VALUES (-3, 2)
-> error 3819
ALTER TABLE k ALTER CHECK less ENFORCED
-> error 3819
ALTER TABLE k DROP CHECK k_chk_1
INSERT INTO k VALUES (-3, 2)
-> 1 affected
