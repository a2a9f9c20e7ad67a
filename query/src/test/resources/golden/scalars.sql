# An average has hidden digits, except in a derived table.
CREATE TABLE pick (id INT PRIMARY KEY, units INT, price DECIMAL(8, 4), KEY (price))
INSERT INTO pick VALUES (1, 1, 1.3333), (2, 1, 1.3334), (3, 2, 1.3333)
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
SELECT AVG(units), AVG(units) * 3, AVG(units) > 1.3333, ROUND(AVG(units), 6) FROM pick
-> 1.3333, 4.0000, 1, 1.3333
SELECT (SELECT AVG(units) FROM pick), (SELECT AVG(units) FROM pick) * 3
-> 1.3333, 4.0000
SELECT mean * 3 FROM (SELECT AVG(units) AS mean FROM pick) means
-> 3.9999
SELECT id FROM pick WHERE price >= (SELECT AVG(units) FROM pick)
-> 2
SELECT id FROM pick WHERE price = (SELECT AVG(units) FROM pick)
-> no rows
SELECT price, AVG(units) FROM pick GROUP BY price ORDER BY 2 LIMIT 1
-> 1.3334, 1.0000

# A branch keeps its own scale, and a seed starts one sequence.
SELECT IF(units = 1, 0, price), RAND(1) FROM pick ORDER BY id
-> 0, 0.405403537122 | 0, 0.871614180386 | 1.3333, 0.141860321296

# An index finds the dates that a comparison does.
CREATE TABLE task (id INT PRIMARY KEY, due DATETIME, seen TIMESTAMP NULL, KEY (due), KEY (seen))
INSERT INTO task VALUES (1, '2025-04-10 08:00:00', '2025-04-10 08:00:00'), (2, NULL, NULL)
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
SELECT id FROM task WHERE due < '2025-04-31'
-> error 1525
SELECT id FROM task WHERE due > 0 AND seen > 0
-> 1
SELECT id FROM task WHERE due BETWEEN 0 AND 20250411
-> 1

# A prefix narrows an index beyond ASCII, and where accents and case count.
CREATE TABLE person (name VARCHAR(20), exact VARCHAR(20) COLLATE utf8mb4_0900_as_cs, KEY (name), KEY (exact(3) DESC))
INSERT INTO person VALUES ('Zoë N12', 'Zoë N12'), ('zoe n123', 'zoe n123'), ('Иванов', 'Иванов'), ('Йван', 'Йван')
-> 4 affected, Records: 4 Duplicates: 0 Warnings: 0
SELECT name FROM person FORCE INDEX (name) WHERE name LIKE 'Zoë N12%' ORDER BY name
-> Zoë N12 | zoe n123
SELECT name FROM person FORCE INDEX (name) WHERE name LIKE 'иван%'
-> Иванов
SELECT name FROM person FORCE INDEX (exact) WHERE exact LIKE 'Zoë N%'
-> Zoë N12

# Dates keep their type in a stored document.
CREATE TABLE event (doc JSON)
INSERT INTO event VALUES (JSON_OBJECT('at', TIMESTAMP '2025-01-02 03:04:05'))
-> 1 affected
SELECT JSON_TYPE(doc->'$.at'), doc->'$.at' > TIMESTAMP '2025-01-01 00:00:00' FROM event
-> DATETIME, 1
CREATE VIEW tries AS SELECT JSON_VALUE(doc, '$.tries' RETURNING SIGNED DEFAULT -3 ON EMPTY ERROR ON ERROR) AS n FROM event
SELECT n FROM tries
-> -3
