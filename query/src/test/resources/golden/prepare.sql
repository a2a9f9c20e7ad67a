# PREPARE, EXECUTE and DEALLOCATE.
CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(9))
PREPARE add_one FROM 'INSERT INTO t (name) VALUES (?), (?)'
-> 0 affected, Statement prepared
SET @a = 'x', @n = 1, @sql = 'SELECT id, name FROM t ORDER BY id LIMIT ?'
EXECUTE ADD_ONE USING @a, @unset
-> 2 affected, id 1, Records: 2 Duplicates: 0 Warnings: 0
SELECT ROW_COUNT(), LAST_INSERT_ID()
-> 2, 1
PREPARE s FROM @sql
-> 0 affected, Statement prepared
EXECUTE s USING @n
-> 1, x
SELECT FOUND_ROWS()
-> 1
EXECUTE s
-> error 1210
USE information_schema
EXECUTE s USING @n
-> 1, x
USE rowlock_script
DEALLOCATE PREPARE s
EXECUTE s
-> error 1243
DROP PREPARE s
-> error 1243
PREPARE add_one FROM 'SELECT * FROM missing'
-> error 1146
EXECUTE add_one
-> error 1243
PREPARE s FROM @unset
-> error 1064
PREPARE s FROM 'SELECT 1; SELECT 2'
-> error 1064
PREPARE s FROM 'EXECUTE s'
-> error 1295

# A procedure builds its statement.
CREATE PROCEDURE widen(col VARCHAR(9)) BEGIN SET @sql = CONCAT('ALTER TABLE t ADD ', col, ' INT'); PREPARE s FROM @sql; EXECUTE s; DEALLOCATE PREPARE s; END
CALL widen('tries')
SELECT COUNT(tries) FROM t
-> 0

# They are counted, and end with their session.
SET GLOBAL max_prepared_stmt_count = 1
PREPARE s FROM 'DO 1'
-> 0 affected, Statement prepared
PREPARE other FROM 'DO 1'
-> error 1461
SET GLOBAL max_prepared_stmt_count = DEFAULT
login root
EXECUTE s
-> error 1243
