# A row that is not stored leaves its id to the next one.
CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, u INT UNIQUE, v INT)
INSERT INTO t (u, v) VALUES (1, 1), (2, 2)
-> 2 affected, id 1, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO t (u, v) VALUES (1, 1), (3, 3), (2, 5), (4, 4) AS n ON DUPLICATE KEY UPDATE v = n.v
-> 5 affected, id 3, Records: 4 Duplicates: 2 Warnings: 0
INSERT IGNORE INTO t (u) VALUES (1), (5), (2), (6)
-> 2 affected, id 7, Records: 4 Duplicates: 2 Warnings: 2; warnings 1062 1062
INSERT INTO t (id, u) VALUES (NULL, 7), (100, 8), (NULL, 9)
-> 3 affected, id 11, Records: 3 Duplicates: 0 Warnings: 0
SELECT id FROM t ORDER BY id
-> 1 | 2 | 3 | 4 | 7 | 8 | 11 | 100 | 101
# The increment and the offset.
SET auto_increment_increment = 10, auto_increment_offset = 3
INSERT INTO t (u) VALUES (10), (11)
-> 2 affected, id 103, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO t (id, u) VALUES (NULL, 12), (125, 13), (NULL, 14)
-> 3 affected, id 123, Records: 3 Duplicates: 0 Warnings: 0
SELECT id FROM t WHERE u >= 10 ORDER BY id
-> 103 | 113 | 123 | 125 | 133
CREATE TABLE s (id TINYINT AUTO_INCREMENT, KEY (id))
SET auto_increment_increment = 100, auto_increment_offset = 7
INSERT INTO s VALUES (), ()
-> 2 affected, id 7, Records: 2 Duplicates: 0 Warnings: 0
SELECT id FROM s ORDER BY id
-> 7 | 107
SET auto_increment_increment = DEFAULT, auto_increment_offset = DEFAULT
# Of the rows that are refused, only a duplicate costs an id.
CREATE TABLE c (id INT AUTO_INCREMENT PRIMARY KEY, t INT NOT NULL CHECK (t > 0), UNIQUE (t), FOREIGN KEY (t) REFERENCES t (id))
INSERT INTO c (t) VALUES (-1)
-> error 3819
INSERT INTO c (t) VALUES (NULL)
-> error 1048
INSERT INTO c (t) VALUES (99)
-> error 1452
INSERT INTO c (t) VALUES (1)
-> 1 affected, id 1
INSERT INTO c (t) VALUES (1)
-> error 1062
INSERT INTO c (t) VALUES (2)
-> 1 affected, id 3
