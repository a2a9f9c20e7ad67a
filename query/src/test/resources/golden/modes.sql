# The default mode refuses dates that the calendar lacks.
CREATE TABLE d (id INT PRIMARY KEY, d DATE, dt DATETIME(2), ts TIMESTAMP NULL, KEY (d), KEY (dt DESC), KEY (ts))
INSERT INTO d (id, d) VALUES (1, '0000-00-00')
-> error 1292
INSERT INTO d (id, d) VALUES (1, '2020-00-01')
-> error 1292
INSERT INTO d (id, dt) VALUES (1, '2020-02-31')
-> error 1292
INSERT INTO d (id, ts) VALUES (1, 0)
-> error 1292
CREATE TABLE z (d DATE DEFAULT '0000-00-00')
-> error 1067
SELECT DATE '0000-00-00'
-> error 1525
SELECT YEAR('0000-00-00'), MONTH('2020-00-00'), DAY('2020-05-00'), CAST('2020-05-00' AS DATE), LAST_DAY('2020-05-00')
-> NULL, 0, 0, NULL, 2020-05-31; warnings 1292 1292
SELECT STR_TO_DATE('2020', '%Y'), DATE_FORMAT('2020-05-00', '%Y %M')
-> NULL, 2020 May; warnings 1411
INSERT IGNORE INTO d (id, d, dt) VALUES (1, '2020-00-01', 'x')
-> 1 affected; warnings 1264 1265

# The empty mode keeps zero dates and zero parts, and makes any other bad date the zero date.
SET sql_mode = ''
SELECT @@sql_mode
-> $
INSERT INTO d VALUES (2, '2020-00-00', '2020-05-00 10:11:12.555', '0000-00-00'), (3, 20200500, '0000-00-00 10:00:00', 0)
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO d VALUES (4, '2020-04-30', '2020-04-30 23:59:59.99', '2020-04-30'), (5, '2020-05-01', '2020-05-01', '1970-01-02')
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO d VALUES (6, '2019-12-31', '2020-02-31', '2020-05-00'), (7, '0001-01-01', '00-00-00', '1960-01-01')
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 3; warnings 1264 1264 1264
SELECT DATE '0000-00-00', TIMESTAMP '2020-00-01 01:02:03', CAST('2020-05-00' AS DATE), CAST(0 AS DATETIME), STR_TO_DATE('2020', '%Y')
-> 0000-00-00, 2020-00-01 01:02:03, 2020-05-00, 0000-00-00 00:00:00, 2020-00-00
restart
SELECT * FROM d ORDER BY id
-> 1, 0000-00-00, 0000-00-00 00:00:00.00, NULL | 2, 2020-00-00, 2020-05-00 10:11:12.56, 0000-00-00 00:00:00 | 3, 2020-05-00, 0000-00-00 10:00:00.00, 0000-00-00 00:00:00 | 4, 2020-04-30, 2020-04-30 23:59:59.99, 2020-04-30 00:00:00 | 5, 2020-05-01, 2020-05-01 00:00:00.00, 1970-01-02 00:00:00 | 6, 2019-12-31, 0000-00-00 00:00:00.00, 0000-00-00 00:00:00 | 7, 0001-01-01, 0000-00-00 00:00:00.00, 0000-00-00 00:00:00
SET sql_mode = ''
SELECT id FROM d ORDER BY d
-> 1 | 7 | 6 | 2 | 4 | 3 | 5
SELECT id FROM d IGNORE INDEX (d) ORDER BY COALESCE(d, dt) DESC
-> 5 | 3 | 4 | 2 | 6 | 7 | 1
SELECT id FROM d ORDER BY dt, id
-> 1 | 6 | 7 | 3 | 4 | 2 | 5
SELECT id FROM d WHERE d = '0000-00-00'
-> 1
SELECT id FROM d WHERE d = 0
-> 1
SELECT id FROM d WHERE d IN ('2020-05-00', '2020-00-00') ORDER BY id
-> 2 | 3
SELECT id FROM d WHERE d > '2020-04-30' ORDER BY id
-> 3 | 5
SELECT id FROM d WHERE d BETWEEN '2020-00-00' AND '2020-05-00' ORDER BY id
-> 2 | 3 | 4
SELECT id FROM d WHERE dt >= '2020-05-00' AND dt < '2020-05-01' ORDER BY id
-> 2
SELECT id FROM d WHERE ts = '0000-00-00 00:00:00' ORDER BY id
-> 2 | 3 | 6 | 7
SELECT id FROM d WHERE ts > '0000-00-00 00:00:00' ORDER BY id
-> 4 | 5
SELECT ts, COUNT(*), MIN(d), MAX(dt) FROM d GROUP BY ts ORDER BY ts
-> NULL, 1, 0000-00-00, 0000-00-00 00:00:00.00 | 0000-00-00 00:00:00, 4, 0001-01-01, 2020-05-00 10:11:12.56 | 1970-01-02 00:00:00, 1, 2020-05-01, 2020-05-01 00:00:00.00 | 2020-04-30 00:00:00, 1, 2020-04-30, 2020-04-30 23:59:59.99
SELECT YEAR(d), QUARTER(d), MONTH(d), DAY(d), MONTHNAME(d), d + 0, EXTRACT(YEAR_MONTH FROM d), DATE_FORMAT(d, '%Y %c %D') FROM d WHERE id < 4 ORDER BY id
-> 0, 0, 0, 0, NULL, 0, 0, 0000 0 0th | 2020, 0, 0, 0, NULL, 20200000, 202000, 2020 0 0th | 2020, 2, 5, 0, May, 20200500, 202005, 2020 5 0th
SELECT HOUR(dt), TIME(dt), DATE(dt), CAST(d AS DATETIME), UNIX_TIMESTAMP(ts), JSON_ARRAY(d, ts) FROM d WHERE id < 4 ORDER BY id
-> 0, 00:00:00.00, 0000-00-00, 0000-00-00 00:00:00, NULL, ["0000-00-00", null] | 10, 10:11:12.56, 2020-05-00, 2020-00-00 00:00:00, 0, ["2020-00-00", "0000-00-00 00:00:00.000000"] | 10, 10:00:00.00, 0000-00-00, 2020-05-00 00:00:00, 0, ["2020-05-00", "0000-00-00 00:00:00.000000"]
SELECT d + INTERVAL 1 DAY FROM d WHERE id = 1
-> NULL
SELECT DATEDIFF(d, '2020-01-01'), DAYOFWEEK(d), TO_DAYS(d) FROM d WHERE id = 3
-> NULL, NULL, NULL
SET sql_mode = 'TRADITIONAL,ALLOW_INVALID_DATES'
INSERT INTO d (id, d) VALUES (8, '2020-02-31')
-> 1 affected
SELECT id, d FROM d WHERE d > '2020-02-29' AND d < '2020-03-01'
-> 8, 2020-02-31

# A table with zero dates serves a session in the default mode too.
SET sql_mode = ''
CREATE TABLE z (id INT, n INT NOT NULL, at DATETIME NOT NULL DEFAULT '0000-00-00 00:00:00', y INT AS (YEAR(at)), KEY (y))
INSERT INTO z (id) VALUES (1)
-> 1 affected; warnings 1364
SET sql_mode = DEFAULT
UPDATE z SET n = 2
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
SELECT * FROM z
-> 1, 2, 0000-00-00 00:00:00, 0
INSERT INTO z (id, n) VALUES (2, 2)
-> error 1292
ALTER TABLE d ADD e DATE NOT NULL
-> error 1292
DELETE FROM z
-> 1 affected

# Without a strict mode, a write adjusts its values and warns.
SET sql_mode = ''
CREATE TABLE lax (i TINYINT NOT NULL, s VARCHAR(2) NOT NULL, e ENUM('a', 'b') NOT NULL, d DATE NOT NULL, t TIME NOT NULL)
INSERT INTO lax VALUES (300, 'abc', 'c', 'x', '900:00:00')
-> 1 affected; warnings 1264 1265 1265 1265 1264
INSERT INTO lax VALUES ('1x', 12, 2, '2020-01-02x', 'x')
-> 1 affected; warnings 1265 1265 1265
INSERT INTO lax () VALUES ()
-> 1 affected; warnings 1364 1364 1364 1364
INSERT INTO lax VALUES (NULL, '', 'a', 0, 0)
-> error 1048
INSERT INTO lax VALUES (NULL, NULL, 'a', NULL, NULL), (1, '', 'a', 0, 0)
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 4; warnings 1048 1048 1048 1048
UPDATE lax SET i = NULL WHERE i = 127
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 1; warnings 1048
SELECT * FROM lax
-> 0, ab, , 0000-00-00, 838:59:59 | 1, 12, b, 2020-01-02, 00:00:00 | 0, , a, 0000-00-00, 00:00:00 | 0, , a, 0000-00-00, 00:00:00 | 1, , a, 0000-00-00, 00:00:00
ALTER TABLE lax ADD at DATETIME NOT NULL
SELECT DISTINCT at FROM lax
-> 0000-00-00 00:00:00

# Division by zero.
CREATE TABLE q (n INT)
INSERT INTO q VALUES (1 / 0)
-> 1 affected
SELECT 1 / 0, 1 DIV 0, 1 % 0
-> NULL, NULL, NULL
SET sql_mode = 'TRADITIONAL'
SELECT @@sql_mode
-> STRICT_TRANS_TABLES,STRICT_ALL_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,TRADITIONAL,NO_ENGINE_SUBSTITUTION
INSERT INTO q VALUES (1 / 0)
-> error 1365
SELECT 1 / 0
-> NULL; warnings 1365

# ONLY_FULL_GROUP_BY and NO_AUTO_VALUE_ON_ZERO.
CREATE TABLE g (id INT AUTO_INCREMENT PRIMARY KEY, k INT, v INT)
SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO'
INSERT INTO g VALUES (0, 1, 5), (NULL, 1, 5)
-> 2 affected, id 1, Records: 2 Duplicates: 0 Warnings: 0
SELECT k, v, MIN(id) FROM g GROUP BY k
-> 1, 5, 0
SET sql_mode = 'ANSI'
SELECT k, v, MIN(id) FROM g GROUP BY k
-> error 1055

# What is defined in one mode keeps its meaning in another.
SET sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES'
SELECT @@sql_mode
-> REAL_AS_FLOAT,PIPES_AS_CONCAT,ANSI_QUOTES,IGNORE_SPACE,ONLY_FULL_GROUP_BY,ANSI,NO_BACKSLASH_ESCAPES
CREATE TABLE "a" ("s" VARCHAR(9) DEFAULT 'x\', r REAL, j VARCHAR(20) AS ("s" || '\n'), CHECK ("s" || '' <> '\t'))
CREATE VIEW v AS SELECT "s" || '\' AS c, COUNT (*) AS n FROM "a" GROUP BY "s"
CREATE PROCEDURE p() SELECT "s" || '\', @@sql_mode, 1 / 0 FROM "a"
CREATE PROCEDURE zero() INSERT INTO z (id) VALUES (3)
restart
INSERT INTO a (r) VALUES (1.23456789)
-> 1 affected
INSERT INTO a (s) VALUES ('\\t')
-> error 3819
SELECT s, r, j, "s" || 0 FROM a WHERE FALSE
-> no rows
SELECT * FROM a
-> x\, 1.23457, x\\n
SELECT * FROM v
-> x\\, 1
CALL p()
-> x\\, REAL_AS_FLOAT,PIPES_AS_CONCAT,ANSI_QUOTES,IGNORE_SPACE,ONLY_FULL_GROUP_BY,ANSI,NO_BACKSLASH_ESCAPES, NULL
CALL zero()
-> 1 affected; warnings 1364
SELECT * FROM z
-> 3, 0, 0000-00-00 00:00:00, 0
SELECT @@sql_mode
-> ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION
SET sql_mode = 'HIGH_NOT_PRECEDENCE'
SELECT NOT 1 BETWEEN -5 AND 5
-> 1
SET sql_mode = 'NO_SUCH_MODE'
-> error 1231

#! Rowlock lacks four of MySQL's modes.
SET sql_mode = 'PAD_CHAR_TO_FULL_LENGTH'
-> error 1235

# The number 0 finds zero dates in any mode.
SET sql_mode = DEFAULT
SELECT id FROM d WHERE d = '0000-00-00'
-> error 1525
SELECT id FROM d WHERE d = 0
-> 1
SELECT id FROM d WHERE ts = 0 ORDER BY id
-> 2 | 3 | 6 | 7

#! A generated column is computed alike in every mode. MySQL fails the UPDATE with error 1292.
SET sql_mode = ''
CREATE TABLE gen (n INT, at DATETIME, day DATE AS (DATE(at)), KEY (day))
INSERT INTO gen (n, at) VALUES (1, '2020-05-00 01:02:03')
-> 1 affected
SET sql_mode = DEFAULT
UPDATE gen SET n = 2
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
SELECT * FROM gen WHERE day = 20200500
-> 2, 2020-05-00 01:02:03, 2020-05-00
