# User variables.
SET @a = 5, @b := 'x', @c = (SELECT 1.50)
SELECT @a, @B, @c, @none, @a := @a + 1, @a
-> 5, x, 1.50, NULL, 6, 6
CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(20) NOT NULL DEFAULT 'x' COMMENT 'who', pay DECIMAL(8,2), at TIMESTAMP(3) NULL DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3), ok BIT(1) DEFAULT b'1', UNIQUE KEY by_name (name(5), pay DESC)) COMMENT 'people'
INSERT INTO t (name) VALUES ('a'), ('b'), ('c')
-> 3 affected, id 1, Records: 3 Duplicates: 0 Warnings: 0
SET @n = 0
SELECT @n := @n + 1, name FROM t ORDER BY id
-> 1, a | 2, b | 3, c
SELECT id, name INTO @a, @b FROM t WHERE id = 2
-> 1 affected
SELECT id INTO @a FROM t WHERE 0
-> warnings 1329
SELECT id INTO @a FROM t
-> error 1172
DO 1 / 0
-> warnings 1365
SET @quotient = 1 / 0
-> warnings 1365
SELECT 1 / 0 INTO @quotient
-> 1 affected; warnings 1365

#! MySQL assigns the first row before it fails.
SELECT @a, @b
-> 2, b

# System variables.
SELECT @@autocommit, @@session.transaction_isolation, @@sql_mode, @@character_set_server, @@collation_database, @@lower_case_table_names, @@auto_increment_increment, @@foreign_key_checks
-> 1, REPEATABLE-READ, ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION, utf8mb4, utf8mb4_0900_ai_ci, 0, 1, 1
SELECT @@nope
-> error 1193
SET nope = 1
-> error 1193
SET autocommit = 5
-> error 1231
SET innodb_lock_wait_timeout = 'x'
-> error 1232
SET version = 'x'
-> error 1238
SET max_prepared_stmt_count = 1
-> error 1229
SET time_zone = 'nowhere'
-> error 1298
SET SESSION innodb_lock_wait_timeout = 3, @@session.transaction_isolation = 'READ-COMMITTED'
SHOW VARIABLES WHERE Variable_name IN ('innodb_lock_wait_timeout', 'transaction_isolation', 'autocommit')
-> autocommit, ON | innodb_lock_wait_timeout, 3 | transaction_isolation, READ-COMMITTED
SET innodb_lock_wait_timeout = DEFAULT
SET innodb_lock_wait_timeout = 0
-> warnings 1292
SELECT @@innodb_lock_wait_timeout
-> 1
SET NAMES utf8mb4 COLLATE utf8mb4_bin
SELECT 'a' = 'A', @@collation_connection
-> 0, utf8mb4_bin
SET NAMES utf8mb4
SET group_concat_max_len = 4
SELECT GROUP_CONCAT(name ORDER BY id) FROM t
-> a,b,; warnings 1260
SET sql_select_limit = 2
SELECT id FROM t ORDER BY id
-> 1 | 2
SELECT COUNT(*) FROM (SELECT id FROM t) x
-> 3
SELECT id FROM t ORDER BY id LIMIT 3
-> 1 | 2 | 3
SET sql_select_limit = DEFAULT
SELECT id FROM t WHERE id > 1 ORDER BY id
-> 2 | 3
SELECT FOUND_ROWS()
-> 2
SET sql_safe_updates = 1
DELETE FROM t
-> error 1175
UPDATE t SET pay = 1 WHERE pay = 2
-> error 1175
UPDATE t SET pay = 1 WHERE id = 2
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
UPDATE t SET pay = 1 WHERE pay = 2 LIMIT 1
-> 0 affected, Rows matched: 0 Changed: 0 Warnings: 0
SET sql_safe_updates = 0
SET max_execution_time = 20
SELECT COUNT(*) FROM t WHERE SLEEP(5) = 0
-> error 3024
SET max_execution_time = 0
SET wait_timeout = 100, net_write_timeout = 100, net_read_timeout = 100, sql_auto_is_null = 0, default_storage_engine = InnoDB
SELECT @@wait_timeout, @@net_write_timeout, @@sql_auto_is_null, @@default_storage_engine
-> 100, 100, 0, InnoDB
SET character_set_server = latin1
SELECT @@collation_server
-> latin1_swedish_ci


SET sql_mode = ''
INSERT INTO t (name, pay) VALUES (REPEAT('z', 21), 'x')
-> 1 affected, id 4; warnings 1265 1366
SELECT name, COUNT(*) FROM t WHERE id > 3
-> zzzzzzzzzzzzzzzzzzzz, 1
SET sql_mode = DEFAULT
# A dump's first and last lines.
/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */
/*!40014 SET @OLD_UNIQUE_CHECKS=@@UNIQUE_CHECKS, UNIQUE_CHECKS=0 */
/*!40111 SET @OLD_SQL_NOTES=@@SQL_NOTES, SQL_NOTES=0 */
DROP TABLE IF EXISTS nope
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */
# Warnings.
SELECT 1 / 0
-> NULL; warnings 1365
SHOW WARNINGS
-> Warning, 1365, Division by 0
SHOW WARNINGS
-> Warning, 1365, Division by 0
SELECT * FROM nope
-> error 1146
SHOW WARNINGS
-> Error, 1146, Table 'rowlock_script.nope' doesn't exist
SHOW ERRORS
-> Error, 1146, Table 'rowlock_script.nope' doesn't exist
SELECT @@warning_count, @@error_count
-> 1, 1
INSERT INTO t (id) VALUES (1)
-> error 1062
SHOW WARNINGS LIMIT 1
-> Error, 1062, Duplicate entry '1' for key 't.PRIMARY'
# SHOW and information_schema, as ORMs read them.
SHOW DATABASES LIKE 'rowlock\_script'
-> rowlock_script
columns: SHOW TABLES LIKE 't'
-> Tables_in_rowlock_script (t)
SHOW TABLES FROM rowlock_script_none
-> error 1049
SHOW COLUMNS FROM t WHERE Field <> 'id'
-> name, varchar(20), NO, MUL, x,  | pay, decimal(8,2), YES, , NULL,  | at, timestamp(3), YES, , CURRENT_TIMESTAMP(3), DEFAULT_GENERATED on update CURRENT_TIMESTAMP(3) | ok, bit(1), YES, , b'1', $
columns: SHOW FULL COLUMNS FROM t
-> Field, Type, Collation, Null, Key, Default, Extra, Privileges, Comment
columns: SHOW INDEX FROM t
-> Table, Non_unique, Key_name, Seq_in_index, Column_name, Collation, Cardinality, Sub_part, Packed, Null, Index_type, Comment, Index_comment, Visible, Expression
columns: SHOW TABLE STATUS
-> Name, Engine, Version, Row_format, Rows, Avg_row_length, Data_length, Max_data_length, Index_length, Data_free, Auto_increment, Create_time, Update_time, Check_time, Collation, Checksum, Create_options, Comment
columns: SHOW COLLATION
-> Collation, Charset, Id, Default, Compiled, Sortlen, Pad_attribute
columns: SHOW CHARACTER SET
-> Charset, Description, Default collation, Maxlen
columns: SHOW PROCESSLIST
-> Id, User, Host, db, Command, Time, State, Info
columns: SHOW CREATE TABLE t
-> Table, Create Table
DESCRIBE nope
-> error 1146

#! Not supported.
SHOW TRIGGERS
-> no rows

columns: SELECT * FROM information_schema.COLUMNS
-> TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, ORDINAL_POSITION, COLUMN_DEFAULT, IS_NULLABLE, DATA_TYPE, CHARACTER_MAXIMUM_LENGTH, CHARACTER_OCTET_LENGTH, NUMERIC_PRECISION, NUMERIC_SCALE, DATETIME_PRECISION, CHARACTER_SET_NAME, COLLATION_NAME, COLUMN_TYPE, COLUMN_KEY, EXTRA, PRIVILEGES, COLUMN_COMMENT, GENERATION_EXPRESSION, SRS_ID
columns: SELECT * FROM information_schema.TABLES
-> TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, TABLE_TYPE, ENGINE, VERSION, ROW_FORMAT, TABLE_ROWS, AVG_ROW_LENGTH, DATA_LENGTH, MAX_DATA_LENGTH, INDEX_LENGTH, DATA_FREE, AUTO_INCREMENT, CREATE_TIME, UPDATE_TIME, CHECK_TIME, TABLE_COLLATION, CHECKSUM, CREATE_OPTIONS, TABLE_COMMENT
columns: SELECT * FROM information_schema.STATISTICS
-> TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, NON_UNIQUE, INDEX_SCHEMA, INDEX_NAME, SEQ_IN_INDEX, COLUMN_NAME, COLLATION, CARDINALITY, SUB_PART, PACKED, NULLABLE, INDEX_TYPE, COMMENT, INDEX_COMMENT, IS_VISIBLE, EXPRESSION
columns: SELECT * FROM information_schema.KEY_COLUMN_USAGE
-> CONSTRAINT_CATALOG, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, ORDINAL_POSITION, POSITION_IN_UNIQUE_CONSTRAINT, REFERENCED_TABLE_SCHEMA, REFERENCED_TABLE_NAME, REFERENCED_COLUMN_NAME
columns: SELECT * FROM information_schema.REFERENTIAL_CONSTRAINTS
-> CONSTRAINT_CATALOG, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, UNIQUE_CONSTRAINT_CATALOG, UNIQUE_CONSTRAINT_SCHEMA, UNIQUE_CONSTRAINT_NAME, MATCH_OPTION, UPDATE_RULE, DELETE_RULE, TABLE_NAME, REFERENCED_TABLE_NAME
columns: SELECT * FROM information_schema.VIEWS
-> TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, VIEW_DEFINITION, CHECK_OPTION, IS_UPDATABLE, DEFINER, SECURITY_TYPE, CHARACTER_SET_CLIENT, COLLATION_CONNECTION
columns: SELECT table_name, Table_Schema FROM information_schema.tables
-> TABLE_NAME, TABLE_SCHEMA
SELECT column_name, ordinal_position, column_default, is_nullable, data_type, character_maximum_length, numeric_precision, numeric_scale, datetime_precision, collation_name, column_key, extra, column_comment FROM information_schema.columns WHERE table_schema = DATABASE() ORDER BY 2
-> id, 1, NULL, NO, int, NULL, 10, 0, NULL, NULL, PRI, auto_increment,  | name, 2, x, NO, varchar, 20, NULL, NULL, NULL, utf8mb4_0900_ai_ci, MUL, , who | pay, 3, NULL, YES, decimal, NULL, 8, 2, NULL, NULL, , ,  | at, 4, CURRENT_TIMESTAMP(3), YES, timestamp, NULL, NULL, NULL, 3, NULL, , DEFAULT_GENERATED on update CURRENT_TIMESTAMP(3),  | ok, 5, b'1', YES, bit, NULL, 1, NULL, NULL, NULL, , , $
SELECT table_name, table_type, table_collation, table_comment FROM information_schema.tables WHERE table_schema = DATABASE()
-> t, BASE TABLE, utf8mb4_0900_ai_ci, people
SELECT index_name, non_unique, seq_in_index, column_name, collation, sub_part, nullable FROM information_schema.statistics WHERE table_schema = DATABASE() ORDER BY 1, 3
-> by_name, 0, 1, name, A, 5,  | by_name, 0, 2, pay, D, NULL, YES | PRIMARY, 0, 1, id, A, NULL, $
SELECT c.constraint_type, k.column_name FROM information_schema.table_constraints c JOIN information_schema.key_column_usage k USING (constraint_name, table_schema, table_name) WHERE table_schema = DATABASE() ORDER BY 1, 2
-> PRIMARY KEY, id | UNIQUE, name | UNIQUE, pay
SELECT default_character_set_name FROM information_schema.schemata WHERE schema_name = 'rowlock_script'
-> utf8mb4
SELECT character_set_name FROM information_schema.collation_character_set_applicability WHERE collation_name = 'utf8mb4_bin'
-> utf8mb4
SELECT COUNT(*) cnt FROM information_schema.VIEWS WHERE TABLE_CATALOG = 'def' AND TABLE_SCHEMA = DATABASE() AND TABLE_NAME = 't' HAVING COUNT(*) = 1
-> no rows
SELECT * FROM information_schema.nope
-> error 1109

#! MySQL says that access is denied.
DELETE FROM information_schema.tables
-> error 1288

# What MySQL Shell asks.
columns: select @@lower_case_table_names, @@version, connection_id(), variable_value from performance_schema.session_status where variable_name = 'mysqlx_ssl_cipher'
-> @@lower_case_table_names, @@version, connection_id(), variable_value
SET @@SESSION.collation_connection = 'utf8mb4_0900_ai_ci';
columns: select concat(@@version, ' ', @@version_comment)
-> concat(@@version, ' ', @@version_comment)
select DATABASE(), USER() limit 1
-> rowlock_script, root@localhost
columns: select @@character_set_client, @@character_set_connection, @@character_set_server, @@character_set_database, @@character_set_results
-> @@character_set_client, @@character_set_connection, @@character_set_server, @@character_set_database, @@character_set_results
columns: SHOW GLOBAL STATUS LIKE 'Uptime';
-> Variable_name, Value
show session variables like 'autocommit'
-> autocommit, ON
SELECT VARIABLE_NAME FROM performance_schema.user_variables_by_thread WHERE VARIABLE_NAME = 'n'
-> n
SELECT TRIGGER_NAME FROM INFORMATION_SCHEMA.TRIGGERS WHERE TRIGGER_SCHEMA = DATABASE()
-> no rows
KILL 999999999
-> error 1094
