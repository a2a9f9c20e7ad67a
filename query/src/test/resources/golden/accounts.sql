CREATE TABLE open (id INT PRIMARY KEY, v INT)
CREATE TABLE secret (id INT PRIMARY KEY, v INT)
INSERT INTO open VALUES (1, 1)
-> 1 affected
INSERT INTO secret VALUES (1, 9)
-> 1 affected
CREATE USER ann IDENTIFIED BY 'one', 'bob'@'%' IDENTIFIED WITH caching_sha2_password BY 'two'
CREATE USER ann
-> error 1396
CREATE USER IF NOT EXISTS ann
-> warnings 3163
CREATE USER cy, ann
-> error 1396
DROP USER cy
-> error 1396
GRANT SELECT ON *.* TO nobody
-> error 1410
GRANT PROCESS ON rowlock_script.* TO ann
-> error 1221
GRANT EXECUTE ON rowlock_script.open TO ann
-> error 1144
GRANT SELECT ON rowlock_script.nope TO ann
-> error 1146
GRANT SELECT, INSERT ON open TO ann
GRANT UPDATE, DELETE ON secret TO ann
GRANT SELECT, CREATE, CREATE VIEW, EXECUTE ON rowlock_script.* TO bob WITH GRANT OPTION
REVOKE DELETE ON secret FROM ann
REVOKE SELECT ON rowlock_script.* FROM ann
-> error 1141
REVOKE SELECT ON secret FROM bob
-> error 1147
CREATE DEFINER = bob VIEW as_bob AS SELECT v FROM secret
CREATE SQL SECURITY INVOKER VIEW as_caller AS SELECT v FROM secret
GRANT SELECT, UPDATE ON as_bob TO ann
GRANT SELECT ON as_caller TO ann
CREATE PROCEDURE as_root() DELETE FROM secret WHERE id = 2
CREATE PROCEDURE as_caller() SQL SECURITY INVOKER DELETE FROM secret WHERE id = 2
restart
SHOW GRANTS FOR ann
-> GRANT USAGE ON *.* TO `ann`@`%` | GRANT SELECT, UPDATE ON `rowlock_script`.`as_bob` TO `ann`@`%` | GRANT SELECT ON `rowlock_script`.`as_caller` TO `ann`@`%` | GRANT SELECT, INSERT ON `rowlock_script`.`open` TO `ann`@`%` | GRANT UPDATE ON `rowlock_script`.`secret` TO `ann`@`%`
SELECT * FROM information_schema.schema_privileges WHERE grantee LIKE '%bob%' ORDER BY privilege_type
-> 'bob'@'%', def, rowlock_script, CREATE, YES | 'bob'@'%', def, rowlock_script, CREATE VIEW, YES | 'bob'@'%', def, rowlock_script, EXECUTE, YES | 'bob'@'%', def, rowlock_script, SELECT, YES
SELECT * FROM information_schema.user_privileges WHERE grantee LIKE '%bob%'
-> 'bob'@'%', def, USAGE, NO
SELECT * FROM information_schema.table_privileges WHERE grantee LIKE '%ann%' ORDER BY table_name, privilege_type
-> 'ann'@'%', def, rowlock_script, as_bob, SELECT, NO | 'ann'@'%', def, rowlock_script, as_bob, UPDATE, NO | 'ann'@'%', def, rowlock_script, as_caller, SELECT, NO | 'ann'@'%', def, rowlock_script, open, INSERT, NO | 'ann'@'%', def, rowlock_script, open, SELECT, NO | 'ann'@'%', def, rowlock_script, secret, UPDATE, NO
SELECT host, db, select_priv, drop_priv, grant_priv FROM mysql.db WHERE user = 'bob'
-> %, rowlock_script, Y, N, Y
SELECT host, db, table_name, table_priv FROM mysql.tables_priv WHERE user = 'ann' ORDER BY table_name
-> %, rowlock_script, as_bob, Select,Update | %, rowlock_script, as_caller, Select | %, rowlock_script, open, Select,Insert | %, rowlock_script, secret, Update
SHOW GRANTS FOR bob
-> GRANT USAGE ON *.* TO `bob`@`%` | GRANT SELECT, CREATE, EXECUTE, CREATE VIEW ON `rowlock_script`.* TO `bob`@`%` WITH GRANT OPTION
SHOW GRANTS FOR nobody
-> error 1141
login ann wrong
-> error 1045
login ann
-> error 1045
login nobody
-> error 1045
# Table level.
login ann one
SELECT CURRENT_USER(), DATABASE()
-> ann@%, NULL
USE mysql_none
-> error 1044
USE rowlock_script
SELECT * FROM open
-> 1, 1
INSERT INTO open VALUES (2, 2)
-> 1 affected
SELECT * FROM secret
-> error 1142
SELECT * FROM nope
-> error 1142
SELECT * FROM open WHERE id IN (SELECT id FROM secret)
-> error 1142
WITH s AS (SELECT * FROM secret) SELECT * FROM s
-> error 1142
INSERT INTO open SELECT * FROM secret
-> error 1142
EXPLAIN SELECT * FROM secret
-> error 1142
SELECT * FROM open FOR UPDATE
-> error 1142
REPLACE INTO open VALUES (2, 2)
-> error 1142
INSERT INTO open VALUES (2, 2) ON DUPLICATE KEY UPDATE v = 3
-> error 1142
UPDATE open SET v = 0
-> error 1142
DELETE FROM secret
-> error 1142
TRUNCATE open
-> error 1142
DROP TABLE open
-> error 1142
CREATE TABLE mine (a INT)
-> error 1142
CREATE INDEX i ON open (v)
-> error 1142
CREATE DATABASE rowlock_script_other
-> error 1044
UPDATE secret SET v = 8
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
SELECT * FROM as_bob
-> 8
CALL as_root()
-> error 1370
SHOW TABLES
-> as_bob | as_caller | open | secret
SELECT COUNT(*) FROM mysql.user
-> error 1142
SHOW GRANTS FOR bob
-> error 1142
CREATE USER cy
-> error 1227
ALTER USER bob IDENTIFIED BY 'mine'
-> error 1227
GRANT SELECT ON open TO bob
-> error 1142
SET GLOBAL max_prepared_stmt_count = 1
-> error 1227
FLUSH PRIVILEGES
-> error 1227
SELECT * FROM as_caller
-> error 1356
UPDATE as_bob SET v = 0
-> error 1356

#! MySQL names the column, with 1143.
UPDATE secret SET v = v + 1
-> error 1142

ALTER USER USER() IDENTIFIED BY 'three'
login ann one
-> error 1045
login ann three
# Schema level.
login bob two
USE rowlock_script
CREATE TABLE mine (a INT)
INSERT INTO mine VALUES (1)
-> error 1142
CREATE DEFINER = root VIEW stolen AS SELECT * FROM secret
-> error 1227
CALL as_root()
CALL as_caller()
-> error 1142
GRANT SELECT ON rowlock_script.* TO ann
GRANT INSERT ON rowlock_script.* TO ann
-> error 1044
# Server level.
restart
ALTER USER bob ACCOUNT LOCK
login bob two
-> error 3118

#! MySQL warns that a view has this definer.
DROP USER bob

REVOKE ALL, GRANT OPTION FROM ann
GRANT SELECT, CREATE USER ON *.* TO ann
SHOW GRANTS FOR ann
-> GRANT SELECT, CREATE USER ON *.* TO `ann`@`%`
login ann three
SELECT v FROM rowlock_script.secret
-> 8

#! MySQL tells only an administrator that the definer is gone.
SELECT * FROM rowlock_script.as_bob
-> error 1449

CREATE USER cy
DROP USER cy
restart
DROP USER ann
DROP USER IF EXISTS ann
-> warnings 3162
