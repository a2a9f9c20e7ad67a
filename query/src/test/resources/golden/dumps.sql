# What dumps say about schemas, tables and definers.
CREATE DATABASE dumped /*!40100 DEFAULT CHARACTER SET latin1 */ /*!80016 DEFAULT ENCRYPTION='N' */
ALTER DATABASE dumped DEFAULT ENCRYPTION='N'
SELECT DEFAULT_CHARACTER_SET_NAME FROM information_schema.SCHEMATA WHERE SCHEMA_NAME = 'dumped'
-> latin1
DROP DATABASE dumped
CREATE TABLE t (id INT PRIMARY KEY) ENGINE=InnoDB ENCRYPTION='N'
INSERT INTO t VALUES (1)
-> 1 affected
CREATE DEFINER=`root`@`localhost` SQL SECURITY DEFINER VIEW v AS SELECT id FROM t
CREATE DEFINER=`root`@`localhost` PROCEDURE p() SELECT /*!40001 SQL_NO_CACHE */ * FROM v
CALL p()
-> 1

#! MySQL warns that the definer does not exist.
CREATE DEFINER=`nobody`@`localhost` VIEW w AS SELECT id FROM t

SELECT * FROM w
-> error 1449

# Another account of the same user does not stand in for a definer that was dropped.
CREATE USER dumper@localhost, dumper@'%'
GRANT SELECT, EXECUTE ON *.* TO dumper@localhost, dumper@'%'
CREATE DEFINER=dumper@localhost VIEW orphan AS SELECT id FROM t
CREATE DEFINER=dumper@localhost PROCEDURE orphan() SELECT id FROM t
DROP USER dumper@localhost
SELECT * FROM orphan
-> error 1449
CALL orphan()
-> error 1449
DROP USER dumper@'%'

#! Rowlock has no encryption, and stores a table in one piece.
CREATE TABLE e (a INT) ENCRYPTION='Y'
-> error 1235
CREATE TABLE a (id INT PRIMARY KEY) /*!50100 TABLESPACE `innodb_system` */ /*!50100 PARTITION BY LINEAR KEY ALGORITHM = 2 () PARTITIONS 4 */
-> warnings 1478 1478
CREATE TABLE b (d DATE) PARTITION BY RANGE (YEAR(d)) SUBPARTITION BY HASH (MONTH(d)) SUBPARTITIONS 2 (PARTITION old VALUES LESS THAN (2025) ENGINE = InnoDB, PARTITION rest VALUES LESS THAN MAXVALUE)
-> warnings 1478
ALTER TABLE b ADD n INT PARTITION BY LIST COLUMNS (n) (PARTITION one VALUES IN (1, 2))
-> warnings 1478
INSERT INTO b VALUES ('2020-01-01', 3)
-> 1 affected
CREATE TABLE c (a INT) PARTITION BY HASH (a
-> error 1064

# A dump of all schemas names this one too.
CREATE DATABASE /*!32312 IF NOT EXISTS*/ `mysql`
-> warnings 1007

#! Its tables are not listed, so that such a dump does not replace MySQL's own.
SHOW TABLES FROM mysql
-> no rows
SHOW CREATE TABLE mysql.user
-> error 1235
