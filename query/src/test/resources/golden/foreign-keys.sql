CREATE TABLE p (id INT PRIMARY KEY, code VARCHAR(5), n INT, UNIQUE (code))
CREATE TABLE x (p INT, FOREIGN KEY (p) REFERENCES nope (id))
-> error 1824
CREATE TABLE x (p INT, FOREIGN KEY (p) REFERENCES p (nope))
-> error 3734

#! MySQL 9.6 wants a unique key, with 6125. Rowlock takes any index, as 8.0 does.
CREATE TABLE x (p INT, FOREIGN KEY (p) REFERENCES p (n))
-> error 1822

CREATE TABLE x (p BIGINT, FOREIGN KEY (p) REFERENCES p (id))
-> error 3780
CREATE TABLE x (p INT, FOREIGN KEY (p) REFERENCES p (id, n))
-> error 1239
CREATE TABLE x (p INT NOT NULL, FOREIGN KEY (p) REFERENCES p (id) ON DELETE SET NULL)
-> error 1830
CREATE TABLE r (id INT PRIMARY KEY, p INT, CONSTRAINT r_p FOREIGN KEY (p) REFERENCES p (id))
CREATE TABLE c (id INT PRIMARY KEY, p INT, FOREIGN KEY (p) REFERENCES p (id) ON DELETE CASCADE ON UPDATE CASCADE)
CREATE TABLE g (c INT, FOREIGN KEY (c) REFERENCES c (id) ON DELETE CASCADE)
CREATE TABLE n (code VARCHAR(9), FOREIGN KEY (code) REFERENCES p (code) ON DELETE SET NULL ON UPDATE SET NULL)
INSERT INTO p VALUES (1, 'a', 0), (2, 'b', 0), (3, 'c', 0)
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO r VALUES (1, 9)
-> error 1452

#! MySQL 9.6 does not count the row that it skips.
INSERT IGNORE INTO r VALUES (1, 9), (2, 1), (3, NULL)
-> 2 affected, Records: 3 Duplicates: 1 Warnings: 1; warnings 1452

INSERT INTO c VALUES (1, 2), (2, 2), (3, 3), (4, 1)
-> 4 affected, Records: 4 Duplicates: 0 Warnings: 0
INSERT INTO g VALUES (1), (3), (4)
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO n VALUES ('B'), ('c')
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
UPDATE r SET p = 9
-> error 1452
DELETE FROM p
-> error 1451
UPDATE p SET id = 9 WHERE id = 1
-> error 1451

#! MySQL 9.6 updates the row instead of deleting it, and so finds no fault.
REPLACE INTO p VALUES (1, 'a', 0)
-> error 1451

restart
UPDATE p SET id = 20, code = 'x' WHERE id = 2
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
SELECT * FROM c ORDER BY id
-> 1, 20 | 2, 20 | 3, 3 | 4, 1

DELETE IGNORE FROM p WHERE id IN (1, 3)
-> 1 affected; warnings 1451

SELECT * FROM c ORDER BY id
-> 1, 20 | 2, 20 | 4, 1
SELECT * FROM g ORDER BY c
-> 1 | 4
SELECT * FROM n
-> NULL | NULL
DROP TABLE p
-> error 3730
TRUNCATE p
-> error 1701
ALTER TABLE r DROP INDEX r_p
-> error 1553
ALTER TABLE r DROP p
-> error 1828
ALTER TABLE p DROP code
-> error 1829
ALTER TABLE p MODIFY id BIGINT
-> error 3780
RENAME TABLE p TO parent
ALTER TABLE parent RENAME COLUMN id TO pid
INSERT INTO r VALUES (7, 7)
-> error 1452
SELECT TABLE_NAME, COLUMN_NAME, CONSTRAINT_NAME, REFERENCED_TABLE_NAME, REFERENCED_COLUMN_NAME FROM information_schema.KEY_COLUMN_USAGE WHERE TABLE_SCHEMA = DATABASE() AND REFERENCED_TABLE_NAME IS NOT NULL ORDER BY 1
-> c, p, c_ibfk_1, parent, pid | g, c, g_ibfk_1, c, id | n, code, n_ibfk_1, parent, code | r, p, r_p, parent, pid
SET foreign_key_checks = 0
INSERT INTO r VALUES (7, 7)
-> 1 affected
CREATE TABLE early (l INT, FOREIGN KEY (l) REFERENCES late (id))
CREATE TABLE late (id INT PRIMARY KEY)
SET foreign_key_checks = 1
INSERT INTO early VALUES (1)
-> error 1452
ALTER TABLE r DROP FOREIGN KEY r_p
ALTER TABLE r DROP FOREIGN KEY r_p
-> error 1091
ALTER TABLE r ADD FOREIGN KEY (p) REFERENCES parent (pid)
-> error 1452
DROP TABLE late, early
# A tree in one table.
CREATE TABLE t (id INT PRIMARY KEY, up INT, FOREIGN KEY (up) REFERENCES t (id) ON DELETE CASCADE)
INSERT INTO t VALUES (1, 1), (2, 1), (3, 2), (4, NULL)
-> 4 affected, Records: 4 Duplicates: 0 Warnings: 0
INSERT INTO t VALUES (5, 6), (6, NULL)
-> error 1452
DELETE FROM t WHERE id < 3
-> 1 affected
SELECT * FROM t
-> 4, NULL
