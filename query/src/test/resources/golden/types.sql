# Integers keep their ranges.
CREATE TABLE i (t TINYINT, tu TINYINT UNSIGNED, s SMALLINT, m MEDIUMINT UNSIGNED, n INT, b BIGINT, bu BIGINT UNSIGNED, f BOOLEAN)
INSERT INTO i VALUES (-128, 255, -32768, 16777215, 2147483647, -9223372036854775808, 18446744073709551615, TRUE)
-> 1 affected
INSERT INTO i (t) VALUES (128)
-> error 1264
INSERT INTO i (tu) VALUES (-1)
-> error 1264
INSERT INTO i (n) VALUES ('abc')
-> error 1366
INSERT INTO i (n) VALUES ('12abc')
-> error 1265
INSERT INTO i (n, s) VALUES (' 12', 1.5)
-> 1 affected
INSERT IGNORE INTO i (t, tu, n) VALUES (300, -5, 'x')
-> 1 affected; warnings 1264 1264 1366
SELECT * FROM i
-> -128, 255, -32768, 16777215, 2147483647, -9223372036854775808, 18446744073709551615, 1 | NULL, NULL, 2, NULL, 12, NULL, NULL, NULL | 127, 0, NULL, NULL, 0, NULL, NULL, NULL
SELECT bu + 1 FROM i
-> error 1690
SELECT tu - 256 FROM i
-> error 1690
UPDATE i SET n = n + 1
-> error 1264
# Exact and approximate numbers.
CREATE TABLE d (a DECIMAL(5,2), b DECIMAL(65,30), f FLOAT, g DOUBLE, h BIT(10), y YEAR)
INSERT INTO d VALUES (1.005, 0.1, 1.1, 1e100, b'101', 2020)
-> 1 affected; warnings 1265
INSERT INTO d (a) VALUES (1000)
-> error 1264
INSERT INTO d (h) VALUES (1024)
-> error 1406
INSERT INTO d (f) VALUES (1e39)
-> error 1264
INSERT INTO d (a, y) VALUES ('-999.99', '69')
-> 1 affected
SELECT * FROM d
-> 1.01, 0.100000000000000000000000000000, 1.1, 1E+100, 5, 2020 | -999.99, NULL, NULL, NULL, NULL, 2069
SELECT SUM(a), AVG(a), MAX(h + 0), SUM(b) FROM d
-> -998.98, -499.490000, 5, 0.100000000000000000000000000000
SELECT a FROM d WHERE h = 5 AND y = '2020'
-> 1.01
# Text and bytes.
CREATE TABLE s (c CHAR(4), v VARCHAR(4), t TEXT, b BINARY(3), w VARBINARY(3), l BLOB, x VARCHAR(4) COLLATE utf8mb4_bin)
INSERT INTO s VALUES ('a  ', 'a  ', 'Ünï😀', 'a', 'a', x'00ff', 'a')
-> 1 affected
INSERT INTO s (v) VALUES ('abcde')
-> error 1406
INSERT INTO s (v) VALUES ('abcd   ')
-> 1 affected; warnings 1265
INSERT INTO s (v) VALUES (x'ff')
-> error 1366
INSERT IGNORE INTO s (v, w) VALUES ('abcde', 'abcde')
-> 1 affected; warnings 1265 1265
SELECT CONCAT('[', c, ']'), CONCAT('[', v, ']'), t, b, w, l FROM s
-> [a], [a  ], Ünï😀, 0x610000, a, 0x00ff | NULL, [abcd], NULL, NULL, NULL, NULL | NULL, [abcd], NULL, NULL, abc, NULL
SELECT c = 'A', v = 'a', t LIKE 'uni%', b = 'a', w = 'A', x = 'A', x = 'a ' FROM s WHERE c IS NOT NULL
-> 1, 0, 1, 0, 0, 0, 1
CREATE TABLE u (k VARCHAR(10) PRIMARY KEY)
INSERT INTO u VALUES ('résumé'), ('B'), ('a'), ('a '), ('_')
-> 5 affected, Records: 5 Duplicates: 0 Warnings: 0
INSERT INTO u VALUES ('RESUME')
-> error 1062
SELECT k FROM u ORDER BY k
-> _ | a | a  | B | résumé
SELECT k FROM u ORDER BY k COLLATE utf8mb4_bin, LENGTH(k)
-> B | _ | a | a  | résumé
UPDATE u SET k = 'b' WHERE k = 'B'
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
SELECT k FROM u WHERE k = 'B'
-> b
# ENUM and SET.
CREATE TABLE e (e ENUM('low','high','mid') NOT NULL, s SET('a','b','c'), KEY (e))
INSERT INTO e VALUES ('MID', 'c,a'), (2, 3), ('low', '')
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO e VALUES ('none', 'a')
-> error 1265
INSERT INTO e VALUES ('low', 'z')
-> error 1265
INSERT INTO e (s) VALUES ('b')
-> 1 affected
SELECT e, e + 0, s, s + 0 FROM e ORDER BY e, s
-> low, 1, , 0 | low, 1, b, 2 | high, 2, a,b, 3 | mid, 3, a,c, 5
SELECT e FROM e WHERE e > 'low'
-> mid
SELECT e FROM e WHERE e = 2 OR FIND_IN_SET('c', s) ORDER BY e
-> high | mid

#! MySQL compares as text too, but by number if it can use an index.
SELECT MIN(e), MAX(e) FROM e
-> high, mid

# Dates and times.
SET time_zone = '+00:00'
CREATE TABLE t (d DATE, dt DATETIME(3), ts TIMESTAMP(6) NULL, tm TIME(1), KEY (ts))
INSERT INTO t VALUES ('2020-02-29', '2020-01-02 03:04:05.6789', '2020-01-02T03:04:05.000001', '-100:00:00.25')
-> 1 affected
INSERT INTO t (d) VALUES ('2021-02-29')
-> error 1292
INSERT INTO t (d) VALUES ('0000-00-00')
-> error 1292
INSERT INTO t (ts) VALUES ('2040-01-01')
-> error 1292
INSERT INTO t (tm) VALUES ('839:00:00')
-> error 1292
INSERT INTO t (d, dt) VALUES ('2020-03-01 10:00:00', 20200301)
-> 1 affected; warnings 1292
SELECT * FROM t
-> 2020-02-29, 2020-01-02 03:04:05.679, 2020-01-02 03:04:05.000001, -100:00:00.3 | 2020-03-01, 2020-03-01 00:00:00.000, NULL, NULL
SET time_zone = '+05:30'
SELECT ts, dt FROM t WHERE ts > '2020-01-02 08:00:00'
-> 2020-01-02 08:34:05.000001, 2020-01-02 03:04:05.679
SELECT d + INTERVAL 1 YEAR FROM t WHERE d BETWEEN '2020-02-01' AND '2020-02-29 10:00'
-> 2021-02-28
# JSON.
CREATE TABLE j (id INT PRIMARY KEY, doc JSON)
INSERT INTO j VALUES (1, '{"bb": [1, 2.0], "a": "x"}'), (2, JSON_OBJECT('a', 5)), (3, 'null'), (4, NULL)
-> 4 affected, Records: 4 Duplicates: 0 Warnings: 0
INSERT INTO j VALUES (5, '{')
-> error 3140
INSERT INTO j VALUES (5, 5)
-> error 3140
UPDATE j SET doc = JSON_SET(doc, '$.n', id) WHERE id < 3
-> 2 affected, Rows matched: 2 Changed: 2 Warnings: 0
SELECT id, doc, doc->'$.a', doc->>'$.a', doc IS NULL FROM j
-> 1, {"a": "x", "n": 1, "bb": [1, 2.0]}, "x", x, 0 | 2, {"a": 5, "n": 2}, 5, 5, 0 | 3, null, NULL, NULL, 0 | 4, NULL, NULL, NULL, 1
SELECT id FROM j WHERE doc->'$.a' = 'x' OR doc->>'$.a' = 5
-> 1 | 2
SELECT JSON_ARRAYAGG(id), JSON_OBJECTAGG(id, doc->'$.n') FROM j
-> [1, 2, 3, 4], {"1": 1, "2": 2, "3": null, "4": null}
restart
SELECT * FROM d
-> 1.01, 0.100000000000000000000000000000, 1.1, 1E+100, 5, 2020 | -999.99, NULL, NULL, NULL, NULL, 2069
SELECT * FROM e ORDER BY e, s
-> low,  | low, b | high, a,b | mid, a,c
SELECT doc FROM j
-> {"a": "x", "n": 1, "bb": [1, 2.0]} | {"a": 5, "n": 2} | null | NULL
