# What tools read about a schema that has every feature. The profile mysql confirms it on MySQL.
CREATE TABLE kinds (id INT UNSIGNED NOT NULL AUTO_INCREMENT, flag BOOLEAN NOT NULL DEFAULT TRUE, tiny TINYINT DEFAULT -1, small SMALLINT UNSIGNED, medium MEDIUMINT, big BIGINT DEFAULT 5, ubig BIGINT UNSIGNED, price DECIMAL(10,2) NOT NULL DEFAULT 1.5, f FLOAT DEFAULT 1.5, d DOUBLE, bits BIT(5) DEFAULT 5, c CHAR(3) DEFAULT 'a''b', v VARCHAR(20) COLLATE utf8mb4_bin COMMENT 'it''s a \\ note', l VARCHAR(5) CHARACTER SET latin1, bin BINARY(4) DEFAULT 'ab', vb VARBINARY(9) DEFAULT 0xFF01, tt TINYTEXT, t TEXT, mt MEDIUMTEXT NOT NULL, lt LONGTEXT DEFAULT ('x'), b BLOB, lb LONGBLOB, e ENUM('a','b''c') DEFAULT 'a', s SET('x','yy') DEFAULT 'x,yy', j JSON, j2 JSON DEFAULT (JSON_ARRAY()), day DATE DEFAULT '2020-1-2', tm TIME(3), dt DATETIME(6) DEFAULT CURRENT_TIMESTAMP(6) ON UPDATE CURRENT_TIMESTAMP(6), ts TIMESTAMP NULL, ts2 TIMESTAMP NOT NULL DEFAULT NOW(), ts3 TIMESTAMP DEFAULT '2020-01-02 03:04:05' ON UPDATE NOW(), y YEAR, u CHAR(36) DEFAULT (UUID()), sum INT DEFAULT (tiny + 1), unseen INT DEFAULT 1 INVISIBLE COMMENT 'c', PRIMARY KEY (id)) AUTO_INCREMENT=7 COMMENT='all kinds'
CREATE TABLE parent (a INT, b VARCHAR(10), n INT, m INT NOT NULL, name VARCHAR(50), doc JSON, KEY plain (n DESC, name(5)) COMMENT 'why', UNIQUE KEY maybe (n), UNIQUE KEY sure (m), PRIMARY KEY (a, b), KEY hidden (name) INVISIBLE, KEY lowered ((LOWER(name))), KEY plus ((n + 1), m), KEY tags ((CAST(doc->'$.tags' AS CHAR(20) ARRAY))))
CREATE TABLE child (id INT PRIMARY KEY, a INT, b VARCHAR(10), m INT, total INT, twice INT AS (total * 2) STORED NOT NULL, label VARCHAR(30) AS (CONCAT(b, '-', a)), CONSTRAINT to_parent FOREIGN KEY (a, b) REFERENCES parent (a, b) ON DELETE RESTRICT, FOREIGN KEY (m) REFERENCES parent (m) ON DELETE SET NULL ON UPDATE CASCADE, CONSTRAINT positive CHECK (total > 0), CHECK (total < 100 AND id <> 3 OR id IS NULL) NOT ENFORCED)
CREATE TABLE old (a CHAR(2), b CHAR(2) CHARACTER SET utf8mb4, c CHAR(2) COLLATE latin1_bin, UNIQUE (a)) CHARSET latin1
CREATE TABLE exact (a CHAR(2), b CHAR(2) COLLATE utf8mb4_0900_ai_ci) COLLATE utf8mb4_bin
CREATE TABLE rules (a INT, b INT, s VARCHAR(20), d DATE, j JSON, CONSTRAINT r01 CHECK (a IN (1, 2) AND b NOT IN (3, 4) AND a BETWEEN 1 AND 5 AND b NOT BETWEEN 7 AND 8), CONSTRAINT r02 CHECK (s LIKE 'a%' OR s NOT LIKE 'b''%' OR s IS NOT NULL), CONSTRAINT r03 CHECK (CHAR_LENGTH(s) >= -1 + a % 2 - b DIV 3 * -a / 1.50), CONSTRAINT r04 CHECK (CASE WHEN a = 1 THEN b ELSE 2 END != COALESCE(a, b, NULL)), CONSTRAINT r05 CHECK (JSON_VALID(s)), CONSTRAINT r06 CHECK (j->>'$.a' <=> UPPER(TRIM(s))), CONSTRAINT r07 CHECK (d + INTERVAL 1 DAY > '2020-01-01' XOR YEAR(d) = 1), CONSTRAINT r08 CHECK (CAST(s AS UNSIGNED) = IF(a > 1, a & 1, ~b) IS TRUE), CONSTRAINT r09 CHECK (s REGEXP '^a'), CONSTRAINT r10 CHECK (CASE a WHEN 1 THEN TRUE END = SUBSTRING(s, 1, 2)), CONSTRAINT r11 CHECK (NOT JSON_VALID(s)), CONSTRAINT r12 CHECK (CAST(a AS CHAR(3)) = s COLLATE utf8mb4_bin))
CREATE VIEW simple AS SELECT id, total AS t, total + 1 FROM child WHERE total > 1 WITH CHECK OPTION
CREATE SQL SECURITY INVOKER VIEW grouped (k, n) AS SELECT p.a, COUNT(*) FROM parent p LEFT JOIN child c ON c.a = p.a WHERE p.name = 'x' GROUP BY p.a ORDER BY p.a DESC LIMIT 3
CREATE PROCEDURE find(IN wanted INT, label VARCHAR(10)) READS SQL DATA COMMENT 'finds' SELECT * FROM child WHERE id = wanted
CREATE VIEW star AS SELECT * FROM exact
ALTER TABLE exact ADD later INT
CREATE PROCEDURE nothing() DETERMINISTIC SQL SECURITY INVOKER BEGIN END

# SHOW CREATE
rows: SHOW CREATE TABLE kinds
-> Table, Create Table
-> kinds, CREATE TABLE `kinds` (
->   `id` int unsigned NOT NULL AUTO_INCREMENT,
->   `flag` tinyint(1) NOT NULL DEFAULT '1',
->   `tiny` tinyint DEFAULT '-1',
->   `small` smallint unsigned DEFAULT NULL,
->   `medium` mediumint DEFAULT NULL,
->   `big` bigint DEFAULT '5',
->   `ubig` bigint unsigned DEFAULT NULL,
->   `price` decimal(10,2) NOT NULL DEFAULT '1.50',
->   `f` float DEFAULT '1.5',
->   `d` double DEFAULT NULL,
->   `bits` bit(5) DEFAULT b'101',
->   `c` char(3) DEFAULT 'a''b',
->   `v` varchar(20) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin DEFAULT NULL COMMENT 'it''s a \\ note',
->   `l` varchar(5) CHARACTER SET latin1 COLLATE latin1_swedish_ci DEFAULT NULL,
->   `bin` binary(4) DEFAULT 'ab\0\0',
->   `vb` varbinary(9) DEFAULT 0xFF01,
->   `tt` tinytext,
->   `t` text,
->   `mt` mediumtext NOT NULL,
->   `lt` longtext DEFAULT (_utf8mb4'x'),
->   `b` blob,
->   `lb` longblob,
->   `e` enum('a','b''c') DEFAULT 'a',
->   `s` set('x','yy') DEFAULT 'x,yy',
->   `j` json DEFAULT NULL,
->   `j2` json DEFAULT (json_array()),
->   `day` date DEFAULT '2020-01-02',
->   `tm` time(3) DEFAULT NULL,
->   `dt` datetime(6) DEFAULT CURRENT_TIMESTAMP(6) ON UPDATE CURRENT_TIMESTAMP(6),
->   `ts` timestamp NULL DEFAULT NULL,
->   `ts2` timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
->   `ts3` timestamp NULL DEFAULT '2020-01-02 03:04:05' ON UPDATE CURRENT_TIMESTAMP,
->   `y` year DEFAULT NULL,
->   `u` char(36) DEFAULT (uuid()),
->   `sum` int DEFAULT ((`tiny` + 1)),
->   `unseen` int DEFAULT '1' /*!80023 INVISIBLE */ COMMENT 'c',
->   PRIMARY KEY (`id`)
-> ) ENGINE=InnoDB AUTO_INCREMENT=7 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci COMMENT='all kinds'
rows: SHOW CREATE TABLE parent
-> Table, Create Table
-> parent, CREATE TABLE `parent` (
->   `a` int NOT NULL,
->   `b` varchar(10) NOT NULL,
->   `n` int DEFAULT NULL,
->   `m` int NOT NULL,
->   `name` varchar(50) DEFAULT NULL,
->   `doc` json DEFAULT NULL,
->   PRIMARY KEY (`a`,`b`),
->   UNIQUE KEY `sure` (`m`),
->   UNIQUE KEY `maybe` (`n`),
->   KEY `plain` (`n` DESC,`name`(5)) COMMENT 'why',
->   KEY `hidden` (`name`) /*!80000 INVISIBLE */,
->   KEY `lowered` ((lower(`name`))),
->   KEY `plus` (((`n` + 1)),`m`),
->   KEY `tags` ((cast(json_extract(`doc`,_utf8mb4'$.tags') as char(20) array)))
-> ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
rows: SHOW CREATE TABLE child
-> Table, Create Table
-> child, CREATE TABLE `child` (
->   `id` int NOT NULL,
->   `a` int DEFAULT NULL,
->   `b` varchar(10) DEFAULT NULL,
->   `m` int DEFAULT NULL,
->   `total` int DEFAULT NULL,
->   `twice` int GENERATED ALWAYS AS ((`total` * 2)) STORED NOT NULL,
->   `label` varchar(30) GENERATED ALWAYS AS (concat(`b`,_utf8mb4'-',`a`)) VIRTUAL,
->   PRIMARY KEY (`id`),
->   KEY `to_parent` (`a`,`b`),
->   KEY `m` (`m`),
->   CONSTRAINT `child_ibfk_1` FOREIGN KEY (`m`) REFERENCES `parent` (`m`) ON DELETE SET NULL ON UPDATE CASCADE,
->   CONSTRAINT `to_parent` FOREIGN KEY (`a`, `b`) REFERENCES `parent` (`a`, `b`) ON DELETE RESTRICT,
->   CONSTRAINT `child_chk_1` CHECK ((((`total` < 100) and (`id` <> 3)) or (`id` is null))) /*!80016 NOT ENFORCED */,
->   CONSTRAINT `positive` CHECK ((`total` > 0))
-> ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
rows: SHOW CREATE TABLE old
-> Table, Create Table
-> old, CREATE TABLE `old` (
->   `a` char(2) DEFAULT NULL,
->   `b` char(2) CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_ai_ci DEFAULT NULL,
->   `c` char(2) CHARACTER SET latin1 COLLATE latin1_bin DEFAULT NULL,
->   UNIQUE KEY `a` (`a`)
-> ) ENGINE=InnoDB DEFAULT CHARSET=latin1
rows: SHOW CREATE TABLE rules
-> Table, Create Table
-> rules, CREATE TABLE `rules` (
->   `a` int DEFAULT NULL,
->   `b` int DEFAULT NULL,
->   `s` varchar(20) DEFAULT NULL,
->   `d` date DEFAULT NULL,
->   `j` json DEFAULT NULL,
->   CONSTRAINT `r01` CHECK (((`a` in (1,2)) and (`b` not in (3,4)) and (`a` between 1 and 5) and (`b` not between 7 and 8))),
->   CONSTRAINT `r02` CHECK (((`s` like _utf8mb4'a%') or (not((`s` like _utf8mb4'b\'%'))) or (`s` is not null))),
->   CONSTRAINT `r03` CHECK ((char_length(`s`) >= ((-(1) + (`a` % 2)) - (((`b` DIV 3) * -(`a`)) / 1.50)))),
->   CONSTRAINT `r04` CHECK (((case when (`a` = 1) then `b` else 2 end) <> coalesce(`a`,`b`,NULL))),
->   CONSTRAINT `r05` CHECK (json_valid(`s`)),
->   CONSTRAINT `r06` CHECK ((json_unquote(json_extract(`j`,_utf8mb4'$.a')) <=> upper(trim(`s`)))),
->   CONSTRAINT `r07` CHECK ((((`d` + interval 1 day) > _utf8mb4'2020-01-01') xor (year(`d`) = 1))),
->   CONSTRAINT `r08` CHECK (((cast(`s` as unsigned) = if((`a` > 1),(`a` & 1),~(`b`))) is true)),
->   CONSTRAINT `r09` CHECK (regexp_like(`s`,_utf8mb4'^a')),
->   CONSTRAINT `r10` CHECK (((case `a` when 1 then true end) = substr(`s`,1,2))),
->   CONSTRAINT `r11` CHECK ((not(json_valid(`s`)))),
->   CONSTRAINT `r12` CHECK ((cast(`a` as char(3) charset utf8mb4) = (`s` collate utf8mb4_bin)))
-> ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
rows: SHOW CREATE TABLE simple
-> View, Create View, character_set_client, collation_connection
-> simple, CREATE ALGORITHM=UNDEFINED DEFINER=`root`@`localhost` SQL SECURITY DEFINER VIEW `simple` AS select `child`.`id` AS `id`,`child`.`total` AS `t`,(`child`.`total` + 1) AS `total + 1` from `child` where (`child`.`total` > 1) WITH CASCADED CHECK OPTION, utf8mb4, utf8mb4_0900_ai_ci
rows: SHOW CREATE VIEW star
-> View, Create View, character_set_client, collation_connection
-> star, CREATE ALGORITHM=UNDEFINED DEFINER=`root`@`localhost` SQL SECURITY DEFINER VIEW `star` AS select `exact`.`a` AS `a`,`exact`.`b` AS `b` from `exact`, utf8mb4, utf8mb4_0900_ai_ci
rows: SHOW CREATE PROCEDURE find
-> Procedure, sql_mode, Create Procedure, character_set_client, collation_connection, Database Collation
-> find, ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION, CREATE DEFINER=`root`@`localhost` PROCEDURE `find`(IN wanted INT, label VARCHAR(10))
->     READS SQL DATA
->     COMMENT 'finds'
-> SELECT * FROM child WHERE id = wanted, utf8mb4, utf8mb4_0900_ai_ci, utf8mb4_0900_ai_ci
rows: SHOW CREATE PROCEDURE nothing
-> Procedure, sql_mode, Create Procedure, character_set_client, collation_connection, Database Collation
-> nothing, ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION, CREATE DEFINER=`root`@`localhost` PROCEDURE `nothing`()
->     DETERMINISTIC
->     SQL SECURITY INVOKER
-> BEGIN END, utf8mb4, utf8mb4_0900_ai_ci, utf8mb4_0900_ai_ci
rows: SHOW CREATE DATABASE rowlock_script
-> Database, Create Database
-> rowlock_script, CREATE DATABASE `rowlock_script` /*!40100 DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_ai_ci */ /*!80016 DEFAULT ENCRYPTION='N' */
SHOW CREATE SCHEMA IF NOT EXISTS rowlock_script
-> rowlock_script, CREATE DATABASE /*!32312 IF NOT EXISTS*/ `rowlock_script` /*!40100 DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_ai_ci */ /*!80016 DEFAULT ENCRYPTION='N' */
SET sql_quote_show_create = 0
CREATE TABLE bare (a INT, `order` INT, `b c` INT, KEY k (a))
rows: SHOW CREATE TABLE bare
-> Table, Create Table
-> bare, CREATE TABLE bare (
->   a int DEFAULT NULL,
->   `order` int DEFAULT NULL,
->   `b c` int DEFAULT NULL,
->   KEY k (a)
-> ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
DROP TABLE bare
SET sql_quote_show_create = 1, sql_mode = 'ANSI_QUOTES'
rows: SHOW CREATE TABLE old
-> Table, Create Table
-> old, CREATE TABLE "old" (
->   "a" char(2) DEFAULT NULL,
->   "b" char(2) CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_ai_ci DEFAULT NULL,
->   "c" char(2) CHARACTER SET latin1 COLLATE latin1_bin DEFAULT NULL,
->   UNIQUE KEY "a" ("a")
-> ) ENGINE=InnoDB DEFAULT CHARSET=latin1
SET sql_mode = DEFAULT

#! MySQL puts brackets around a join, and keeps a list of columns apart from the select list.
rows: SHOW CREATE VIEW grouped
-> View, Create View, character_set_client, collation_connection
-> grouped, CREATE ALGORITHM=UNDEFINED DEFINER=`root`@`localhost` SQL SECURITY INVOKER VIEW `grouped` AS select `p`.`a` AS `k`,count(0) AS `n` from `parent` `p` left join `child` `c` on (`c`.`a` = `p`.`a`) where (`p`.`name` = 'x') group by `p`.`a` order by `p`.`a` desc limit 3, utf8mb4, utf8mb4_0900_ai_ci

#! MySQL remembers whether a collation was inherited, and Rowlock does not.
rows: SHOW CREATE TABLE exact
-> Table, Create Table
-> exact, CREATE TABLE `exact` (
->   `a` char(2) COLLATE utf8mb4_bin DEFAULT NULL,
->   `b` char(2) CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_ai_ci DEFAULT NULL,
->   `later` int DEFAULT NULL
-> ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin

# The columns of the system tables
SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'information_schema' AND table_name = 'SCHEMATA' AND column_name NOT IN ('SQL_MODE', 'INTERVAL_FIELD', 'PLUGIN_DESCRIPTION') ORDER BY ordinal_position
-> CATALOG_NAME, varchar | SCHEMA_NAME, varchar | DEFAULT_CHARACTER_SET_NAME, varchar | DEFAULT_COLLATION_NAME, varchar | SQL_PATH, varbinary | DEFAULT_ENCRYPTION, enum
SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'information_schema' AND table_name = 'TABLES' AND column_name NOT IN ('SQL_MODE', 'INTERVAL_FIELD', 'PLUGIN_DESCRIPTION') ORDER BY ordinal_position
-> TABLE_CATALOG, varchar | TABLE_SCHEMA, varchar | TABLE_NAME, varchar | TABLE_TYPE, enum | ENGINE, varchar | VERSION, int | ROW_FORMAT, enum | TABLE_ROWS, bigint | AVG_ROW_LENGTH, bigint | DATA_LENGTH, bigint | MAX_DATA_LENGTH, bigint | INDEX_LENGTH, bigint | DATA_FREE, bigint | AUTO_INCREMENT, bigint | CREATE_TIME, timestamp | UPDATE_TIME, datetime | CHECK_TIME, datetime | TABLE_COLLATION, varchar | CHECKSUM, bigint | CREATE_OPTIONS, varchar | TABLE_COMMENT, text
SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'information_schema' AND table_name = 'COLUMNS' AND column_name NOT IN ('SQL_MODE', 'INTERVAL_FIELD', 'PLUGIN_DESCRIPTION') ORDER BY ordinal_position
-> TABLE_CATALOG, varchar | TABLE_SCHEMA, varchar | TABLE_NAME, varchar | COLUMN_NAME, varchar | ORDINAL_POSITION, int | COLUMN_DEFAULT, text | IS_NULLABLE, varchar | DATA_TYPE, longtext | CHARACTER_MAXIMUM_LENGTH, bigint | CHARACTER_OCTET_LENGTH, bigint | NUMERIC_PRECISION, bigint | NUMERIC_SCALE, bigint | DATETIME_PRECISION, int | CHARACTER_SET_NAME, varchar | COLLATION_NAME, varchar | COLUMN_TYPE, mediumtext | COLUMN_KEY, enum | EXTRA, varchar | PRIVILEGES, varchar | COLUMN_COMMENT, text | GENERATION_EXPRESSION, longtext | SRS_ID, int
SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'information_schema' AND table_name = 'STATISTICS' AND column_name NOT IN ('SQL_MODE', 'INTERVAL_FIELD', 'PLUGIN_DESCRIPTION') ORDER BY ordinal_position
-> TABLE_CATALOG, varchar | TABLE_SCHEMA, varchar | TABLE_NAME, varchar | NON_UNIQUE, int | INDEX_SCHEMA, varchar | INDEX_NAME, varchar | SEQ_IN_INDEX, int | COLUMN_NAME, varchar | COLLATION, varchar | CARDINALITY, bigint | SUB_PART, bigint | PACKED, varbinary | NULLABLE, varchar | INDEX_TYPE, varchar | COMMENT, varchar | INDEX_COMMENT, varchar | IS_VISIBLE, varchar | EXPRESSION, longtext
SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'information_schema' AND table_name = 'VIEWS' AND column_name NOT IN ('SQL_MODE', 'INTERVAL_FIELD', 'PLUGIN_DESCRIPTION') ORDER BY ordinal_position
-> TABLE_CATALOG, varchar | TABLE_SCHEMA, varchar | TABLE_NAME, varchar | VIEW_DEFINITION, longtext | CHECK_OPTION, enum | IS_UPDATABLE, enum | DEFINER, varchar | SECURITY_TYPE, varchar | CHARACTER_SET_CLIENT, varchar | COLLATION_CONNECTION, varchar
SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'information_schema' AND table_name = 'ROUTINES' AND column_name NOT IN ('SQL_MODE', 'INTERVAL_FIELD', 'PLUGIN_DESCRIPTION') ORDER BY ordinal_position
-> SPECIFIC_NAME, varchar | ROUTINE_CATALOG, varchar | ROUTINE_SCHEMA, varchar | ROUTINE_NAME, varchar | ROUTINE_TYPE, enum | DATA_TYPE, longtext | CHARACTER_MAXIMUM_LENGTH, bigint | CHARACTER_OCTET_LENGTH, bigint | NUMERIC_PRECISION, int | NUMERIC_SCALE, int | DATETIME_PRECISION, int | CHARACTER_SET_NAME, varchar | COLLATION_NAME, varchar | DTD_IDENTIFIER, longtext | ROUTINE_BODY, varchar | ROUTINE_DEFINITION, longtext | EXTERNAL_NAME, varbinary | EXTERNAL_LANGUAGE, varchar | PARAMETER_STYLE, varchar | IS_DETERMINISTIC, varchar | SQL_DATA_ACCESS, enum | SQL_PATH, varbinary | SECURITY_TYPE, enum | CREATED, timestamp | LAST_ALTERED, timestamp | ROUTINE_COMMENT, text | DEFINER, varchar | CHARACTER_SET_CLIENT, varchar | COLLATION_CONNECTION, varchar | DATABASE_COLLATION, varchar
SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'information_schema' AND table_name = 'PARAMETERS' AND column_name NOT IN ('SQL_MODE', 'INTERVAL_FIELD', 'PLUGIN_DESCRIPTION') ORDER BY ordinal_position
-> SPECIFIC_CATALOG, varchar | SPECIFIC_SCHEMA, varchar | SPECIFIC_NAME, varchar | ORDINAL_POSITION, bigint | PARAMETER_MODE, varchar | PARAMETER_NAME, varchar | DATA_TYPE, longtext | CHARACTER_MAXIMUM_LENGTH, bigint | CHARACTER_OCTET_LENGTH, bigint | NUMERIC_PRECISION, int | NUMERIC_SCALE, bigint | DATETIME_PRECISION, int | CHARACTER_SET_NAME, varchar | COLLATION_NAME, varchar | DTD_IDENTIFIER, mediumtext | ROUTINE_TYPE, enum
columns: SELECT * FROM information_schema.TABLE_CONSTRAINTS LIMIT 0
-> CONSTRAINT_CATALOG, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, TABLE_SCHEMA, TABLE_NAME, CONSTRAINT_TYPE, ENFORCED
columns: SELECT * FROM information_schema.CHECK_CONSTRAINTS LIMIT 0
-> CONSTRAINT_CATALOG, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, CHECK_CLAUSE
columns: SELECT * FROM information_schema.REFERENTIAL_CONSTRAINTS LIMIT 0
-> CONSTRAINT_CATALOG, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, UNIQUE_CONSTRAINT_CATALOG, UNIQUE_CONSTRAINT_SCHEMA, UNIQUE_CONSTRAINT_NAME, MATCH_OPTION, UPDATE_RULE, DELETE_RULE, TABLE_NAME, REFERENCED_TABLE_NAME
SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'information_schema' AND table_name = 'KEY_COLUMN_USAGE' AND column_name NOT IN ('SQL_MODE', 'INTERVAL_FIELD', 'PLUGIN_DESCRIPTION') ORDER BY ordinal_position
-> CONSTRAINT_CATALOG, varchar | CONSTRAINT_SCHEMA, varchar | CONSTRAINT_NAME, varchar | TABLE_CATALOG, varchar | TABLE_SCHEMA, varchar | TABLE_NAME, varchar | COLUMN_NAME, varchar | ORDINAL_POSITION, int | POSITION_IN_UNIQUE_CONSTRAINT, int | REFERENCED_TABLE_SCHEMA, varchar | REFERENCED_TABLE_NAME, varchar | REFERENCED_COLUMN_NAME, varchar
columns: SELECT * FROM information_schema.PARTITIONS LIMIT 0
-> TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, PARTITION_NAME, SUBPARTITION_NAME, PARTITION_ORDINAL_POSITION, SUBPARTITION_ORDINAL_POSITION, SECONDARY_LOAD, PARTITION_METHOD, SUBPARTITION_METHOD, PARTITION_EXPRESSION, SUBPARTITION_EXPRESSION, PARTITION_DESCRIPTION, TABLE_ROWS, AVG_ROW_LENGTH, DATA_LENGTH, MAX_DATA_LENGTH, INDEX_LENGTH, DATA_FREE, CREATE_TIME, UPDATE_TIME, CHECK_TIME, CHECKSUM, PARTITION_COMMENT, NODEGROUP, TABLESPACE_NAME
columns: SELECT * FROM information_schema.FILES LIMIT 0
-> FILE_ID, FILE_NAME, FILE_TYPE, TABLESPACE_NAME, TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, LOGFILE_GROUP_NAME, LOGFILE_GROUP_NUMBER, ENGINE, FULLTEXT_KEYS, DELETED_ROWS, UPDATE_COUNT, FREE_EXTENTS, TOTAL_EXTENTS, EXTENT_SIZE, INITIAL_SIZE, MAXIMUM_SIZE, AUTOEXTEND_SIZE, CREATION_TIME, LAST_UPDATE_TIME, LAST_ACCESS_TIME, RECOVER_TIME, TRANSACTION_COUNTER, VERSION, ROW_FORMAT, TABLE_ROWS, AVG_ROW_LENGTH, DATA_LENGTH, MAX_DATA_LENGTH, INDEX_LENGTH, DATA_FREE, CREATE_TIME, UPDATE_TIME, CHECK_TIME, CHECKSUM, STATUS, EXTRA
columns: SELECT * FROM information_schema.TRIGGERS LIMIT 0
-> TRIGGER_CATALOG, TRIGGER_SCHEMA, TRIGGER_NAME, EVENT_MANIPULATION, EVENT_OBJECT_CATALOG, EVENT_OBJECT_SCHEMA, EVENT_OBJECT_TABLE, ACTION_ORDER, ACTION_CONDITION, ACTION_STATEMENT, ACTION_ORIENTATION, ACTION_TIMING, ACTION_REFERENCE_OLD_TABLE, ACTION_REFERENCE_NEW_TABLE, ACTION_REFERENCE_OLD_ROW, ACTION_REFERENCE_NEW_ROW, CREATED, SQL_MODE, DEFINER, CHARACTER_SET_CLIENT, COLLATION_CONNECTION, DATABASE_COLLATION
columns: SELECT * FROM information_schema.EVENTS LIMIT 0
-> EVENT_CATALOG, EVENT_SCHEMA, EVENT_NAME, DEFINER, TIME_ZONE, EVENT_BODY, EVENT_DEFINITION, EVENT_TYPE, EXECUTE_AT, INTERVAL_VALUE, INTERVAL_FIELD, SQL_MODE, STARTS, ENDS, STATUS, ON_COMPLETION, CREATED, LAST_ALTERED, LAST_EXECUTED, EVENT_COMMENT, ORIGINATOR, CHARACTER_SET_CLIENT, COLLATION_CONNECTION, DATABASE_COLLATION
columns: SELECT * FROM information_schema.COLUMN_STATISTICS LIMIT 0
-> SCHEMA_NAME, TABLE_NAME, COLUMN_NAME, HISTOGRAM
columns: SELECT * FROM information_schema.KEYWORDS LIMIT 0
-> WORD, RESERVED
columns: SELECT * FROM information_schema.COLLATIONS LIMIT 0
-> COLLATION_NAME, CHARACTER_SET_NAME, ID, IS_DEFAULT, IS_COMPILED, SORTLEN, PAD_ATTRIBUTE
columns: SELECT * FROM information_schema.CHARACTER_SETS LIMIT 0
-> CHARACTER_SET_NAME, DEFAULT_COLLATE_NAME, DESCRIPTION, MAXLEN
columns: SELECT * FROM information_schema.ENGINES LIMIT 0
-> ENGINE, SUPPORT, COMMENT, TRANSACTIONS, XA, SAVEPOINTS
columns: SELECT * FROM information_schema.PLUGINS LIMIT 0
-> PLUGIN_NAME, PLUGIN_VERSION, PLUGIN_STATUS, PLUGIN_TYPE, PLUGIN_TYPE_VERSION, PLUGIN_LIBRARY, PLUGIN_LIBRARY_VERSION, PLUGIN_AUTHOR, PLUGIN_DESCRIPTION, PLUGIN_LICENSE, LOAD_OPTION
columns: SELECT * FROM information_schema.USER_PRIVILEGES LIMIT 0
-> GRANTEE, TABLE_CATALOG, PRIVILEGE_TYPE, IS_GRANTABLE
columns: SELECT * FROM information_schema.SCHEMA_PRIVILEGES LIMIT 0
-> GRANTEE, TABLE_CATALOG, TABLE_SCHEMA, PRIVILEGE_TYPE, IS_GRANTABLE
columns: SELECT * FROM information_schema.TABLE_PRIVILEGES LIMIT 0
-> GRANTEE, TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, PRIVILEGE_TYPE, IS_GRANTABLE
columns: SELECT * FROM information_schema.COLUMN_PRIVILEGES LIMIT 0
-> GRANTEE, TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, PRIVILEGE_TYPE, IS_GRANTABLE

# Their rows
rows: SELECT * FROM information_schema.schemata WHERE schema_name IN (DATABASE(), 'information_schema') ORDER BY 2
-> CATALOG_NAME, SCHEMA_NAME, DEFAULT_CHARACTER_SET_NAME, DEFAULT_COLLATION_NAME, SQL_PATH, DEFAULT_ENCRYPTION
-> def, information_schema, utf8mb3, utf8mb3_general_ci, NULL, NO
-> def, rowlock_script, utf8mb4, utf8mb4_0900_ai_ci, NULL, NO
rows: SELECT table_catalog, table_name, table_type, engine, version, row_format, table_rows, auto_increment, table_collation, checksum, create_options, table_comment FROM information_schema.tables WHERE table_schema = DATABASE() ORDER BY 2
-> TABLE_CATALOG, TABLE_NAME, TABLE_TYPE, ENGINE, VERSION, ROW_FORMAT, TABLE_ROWS, AUTO_INCREMENT, TABLE_COLLATION, CHECKSUM, CREATE_OPTIONS, TABLE_COMMENT
-> def, child, BASE TABLE, InnoDB, 10, Dynamic, 0, NULL, utf8mb4_0900_ai_ci, NULL, , $
-> def, exact, BASE TABLE, InnoDB, 10, Dynamic, 0, NULL, utf8mb4_bin, NULL, , $
-> def, grouped, VIEW, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, VIEW
-> def, kinds, BASE TABLE, InnoDB, 10, Dynamic, 0, 7, utf8mb4_0900_ai_ci, NULL, , all kinds
-> def, old, BASE TABLE, InnoDB, 10, Dynamic, 0, NULL, latin1_swedish_ci, NULL, , $
-> def, parent, BASE TABLE, InnoDB, 10, Dynamic, 0, NULL, utf8mb4_0900_ai_ci, NULL, , $
-> def, rules, BASE TABLE, InnoDB, 10, Dynamic, 0, NULL, utf8mb4_0900_ai_ci, NULL, , $
-> def, simple, VIEW, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, VIEW
-> def, star, VIEW, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, VIEW
rows: SELECT * FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name IN ('kinds', 'child', 'old', 'star') AND column_name <> 'bin' ORDER BY table_name, ordinal_position
-> TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, ORDINAL_POSITION, COLUMN_DEFAULT, IS_NULLABLE, DATA_TYPE, CHARACTER_MAXIMUM_LENGTH, CHARACTER_OCTET_LENGTH, NUMERIC_PRECISION, NUMERIC_SCALE, DATETIME_PRECISION, CHARACTER_SET_NAME, COLLATION_NAME, COLUMN_TYPE, COLUMN_KEY, EXTRA, PRIVILEGES, COLUMN_COMMENT, GENERATION_EXPRESSION, SRS_ID
-> def, rowlock_script, child, id, 1, NULL, NO, int, NULL, NULL, 10, 0, NULL, NULL, NULL, int, PRI, , select,insert,update,references, , , NULL
-> def, rowlock_script, child, a, 2, NULL, YES, int, NULL, NULL, 10, 0, NULL, NULL, NULL, int, MUL, , select,insert,update,references, , , NULL
-> def, rowlock_script, child, b, 3, NULL, YES, varchar, 10, 40, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, varchar(10), , , select,insert,update,references, , , NULL
-> def, rowlock_script, child, m, 4, NULL, YES, int, NULL, NULL, 10, 0, NULL, NULL, NULL, int, MUL, , select,insert,update,references, , , NULL
-> def, rowlock_script, child, total, 5, NULL, YES, int, NULL, NULL, 10, 0, NULL, NULL, NULL, int, , , select,insert,update,references, , , NULL
-> def, rowlock_script, child, twice, 6, NULL, NO, int, NULL, NULL, 10, 0, NULL, NULL, NULL, int, , STORED GENERATED, select,insert,update,references, , (`total` * 2), NULL
-> def, rowlock_script, child, label, 7, NULL, YES, varchar, 30, 120, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, varchar(30), , VIRTUAL GENERATED, select,insert,update,references, , concat(`b`,_utf8mb4\'-\',`a`), NULL
-> def, rowlock_script, kinds, id, 1, NULL, NO, int, NULL, NULL, 10, 0, NULL, NULL, NULL, int unsigned, PRI, auto_increment, select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, flag, 2, 1, NO, tinyint, NULL, NULL, 3, 0, NULL, NULL, NULL, tinyint(1), , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, tiny, 3, -1, YES, tinyint, NULL, NULL, 3, 0, NULL, NULL, NULL, tinyint, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, small, 4, NULL, YES, smallint, NULL, NULL, 5, 0, NULL, NULL, NULL, smallint unsigned, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, medium, 5, NULL, YES, mediumint, NULL, NULL, 7, 0, NULL, NULL, NULL, mediumint, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, big, 6, 5, YES, bigint, NULL, NULL, 19, 0, NULL, NULL, NULL, bigint, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, ubig, 7, NULL, YES, bigint, NULL, NULL, 20, 0, NULL, NULL, NULL, bigint unsigned, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, price, 8, 1.50, NO, decimal, NULL, NULL, 10, 2, NULL, NULL, NULL, decimal(10,2), , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, f, 9, 1.5, YES, float, NULL, NULL, 12, NULL, NULL, NULL, NULL, float, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, d, 10, NULL, YES, double, NULL, NULL, 22, NULL, NULL, NULL, NULL, double, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, bits, 11, b'101', YES, bit, NULL, NULL, 5, NULL, NULL, NULL, NULL, bit(5), , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, c, 12, a'b, YES, char, 3, 12, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, char(3), , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, v, 13, NULL, YES, varchar, 20, 80, NULL, NULL, NULL, utf8mb4, utf8mb4_bin, varchar(20), , , select,insert,update,references, it's a \ note, , NULL
-> def, rowlock_script, kinds, l, 14, NULL, YES, varchar, 5, 5, NULL, NULL, NULL, latin1, latin1_swedish_ci, varchar(5), , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, vb, 16, 0xFF01, YES, varbinary, 9, 9, NULL, NULL, NULL, NULL, NULL, varbinary(9), , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, tt, 17, NULL, YES, tinytext, 255, 255, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, tinytext, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, t, 18, NULL, YES, text, 65535, 65535, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, text, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, mt, 19, NULL, NO, mediumtext, 16777215, 16777215, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, mediumtext, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, lt, 20, _utf8mb4\'x\', YES, longtext, 4294967295, 4294967295, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, longtext, , DEFAULT_GENERATED, select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, b, 21, NULL, YES, blob, 65535, 65535, NULL, NULL, NULL, NULL, NULL, blob, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, lb, 22, NULL, YES, longblob, 4294967295, 4294967295, NULL, NULL, NULL, NULL, NULL, longblob, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, e, 23, a, YES, enum, 3, 12, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, enum('a','b''c'), , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, s, 24, x,yy, YES, set, 4, 16, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, set('x','yy'), , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, j, 25, NULL, YES, json, NULL, NULL, NULL, NULL, NULL, NULL, NULL, json, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, j2, 26, json_array(), YES, json, NULL, NULL, NULL, NULL, NULL, NULL, NULL, json, , DEFAULT_GENERATED, select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, day, 27, 2020-01-02, YES, date, NULL, NULL, NULL, NULL, NULL, NULL, NULL, date, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, tm, 28, NULL, YES, time, NULL, NULL, NULL, NULL, 3, NULL, NULL, time(3), , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, dt, 29, CURRENT_TIMESTAMP(6), YES, datetime, NULL, NULL, NULL, NULL, 6, NULL, NULL, datetime(6), , DEFAULT_GENERATED on update CURRENT_TIMESTAMP(6), select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, ts, 30, NULL, YES, timestamp, NULL, NULL, NULL, NULL, 0, NULL, NULL, timestamp, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, ts2, 31, CURRENT_TIMESTAMP, NO, timestamp, NULL, NULL, NULL, NULL, 0, NULL, NULL, timestamp, , DEFAULT_GENERATED, select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, ts3, 32, 2020-01-02 03:04:05, YES, timestamp, NULL, NULL, NULL, NULL, 0, NULL, NULL, timestamp, , on update CURRENT_TIMESTAMP, select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, y, 33, NULL, YES, year, NULL, NULL, NULL, NULL, NULL, NULL, NULL, year, , , select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, u, 34, uuid(), YES, char, 36, 144, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, char(36), , DEFAULT_GENERATED, select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, sum, 35, (`tiny` + 1), YES, int, NULL, NULL, 10, 0, NULL, NULL, NULL, int, , DEFAULT_GENERATED, select,insert,update,references, , , NULL
-> def, rowlock_script, kinds, unseen, 36, 1, YES, int, NULL, NULL, 10, 0, NULL, NULL, NULL, int, , INVISIBLE, select,insert,update,references, c, , NULL
-> def, rowlock_script, old, a, 1, NULL, YES, char, 2, 2, NULL, NULL, NULL, latin1, latin1_swedish_ci, char(2), UNI, , select,insert,update,references, , , NULL
-> def, rowlock_script, old, b, 2, NULL, YES, char, 2, 8, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, char(2), , , select,insert,update,references, , , NULL
-> def, rowlock_script, old, c, 3, NULL, YES, char, 2, 2, NULL, NULL, NULL, latin1, latin1_bin, char(2), , , select,insert,update,references, , , NULL
-> def, rowlock_script, star, a, 1, NULL, YES, char, 2, 8, NULL, NULL, NULL, utf8mb4, utf8mb4_bin, char(2), , , select,insert,update,references, , , NULL
-> def, rowlock_script, star, b, 2, NULL, YES, char, 2, 8, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, char(2), , , select,insert,update,references, , , NULL
rows: SELECT * FROM information_schema.statistics WHERE table_schema = DATABASE() ORDER BY table_name, index_name, seq_in_index
-> TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, NON_UNIQUE, INDEX_SCHEMA, INDEX_NAME, SEQ_IN_INDEX, COLUMN_NAME, COLLATION, CARDINALITY, SUB_PART, PACKED, NULLABLE, INDEX_TYPE, COMMENT, INDEX_COMMENT, IS_VISIBLE, EXPRESSION
-> def, rowlock_script, child, 1, rowlock_script, m, 1, m, A, 0, NULL, NULL, YES, BTREE, , , YES, NULL
-> def, rowlock_script, child, 0, rowlock_script, PRIMARY, 1, id, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> def, rowlock_script, child, 1, rowlock_script, to_parent, 1, a, A, 0, NULL, NULL, YES, BTREE, , , YES, NULL
-> def, rowlock_script, child, 1, rowlock_script, to_parent, 2, b, A, 0, NULL, NULL, YES, BTREE, , , YES, NULL
-> def, rowlock_script, kinds, 0, rowlock_script, PRIMARY, 1, id, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> def, rowlock_script, old, 0, rowlock_script, a, 1, a, A, 0, NULL, NULL, YES, BTREE, , , YES, NULL
-> def, rowlock_script, parent, 1, rowlock_script, hidden, 1, name, A, 0, NULL, NULL, YES, BTREE, , , NO, NULL
-> def, rowlock_script, parent, 1, rowlock_script, lowered, 1, NULL, A, 0, NULL, NULL, YES, BTREE, , , YES, lower(`name`)
-> def, rowlock_script, parent, 0, rowlock_script, maybe, 1, n, A, 0, NULL, NULL, YES, BTREE, , , YES, NULL
-> def, rowlock_script, parent, 1, rowlock_script, plain, 1, n, D, 0, NULL, NULL, YES, BTREE, , why, YES, NULL
-> def, rowlock_script, parent, 1, rowlock_script, plain, 2, name, A, 0, 5, NULL, YES, BTREE, , why, YES, NULL
-> def, rowlock_script, parent, 1, rowlock_script, plus, 1, NULL, A, 0, NULL, NULL, YES, BTREE, , , YES, (`n` + 1)
-> def, rowlock_script, parent, 1, rowlock_script, plus, 2, m, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> def, rowlock_script, parent, 0, rowlock_script, PRIMARY, 1, a, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> def, rowlock_script, parent, 0, rowlock_script, PRIMARY, 2, b, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> def, rowlock_script, parent, 0, rowlock_script, sure, 1, m, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> def, rowlock_script, parent, 1, rowlock_script, tags, 1, NULL, A, 0, NULL, NULL, YES, BTREE, , , YES, cast(json_extract(`doc`,_utf8mb4\'$.tags\') as char(20) array)
rows: SELECT * FROM information_schema.views WHERE table_schema = DATABASE() AND table_name <> 'grouped' ORDER BY table_name
-> TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, VIEW_DEFINITION, CHECK_OPTION, IS_UPDATABLE, DEFINER, SECURITY_TYPE, CHARACTER_SET_CLIENT, COLLATION_CONNECTION
-> def, rowlock_script, simple, select `rowlock_script`.`child`.`id` AS `id`,`rowlock_script`.`child`.`total` AS `t`,(`rowlock_script`.`child`.`total` + 1) AS `total + 1` from `rowlock_script`.`child` where (`rowlock_script`.`child`.`total` > 1), CASCADED, YES, root@localhost, DEFINER, utf8mb4, utf8mb4_0900_ai_ci
-> def, rowlock_script, star, select `rowlock_script`.`exact`.`a` AS `a`,`rowlock_script`.`exact`.`b` AS `b` from `rowlock_script`.`exact`, NONE, YES, root@localhost, DEFINER, utf8mb4, utf8mb4_0900_ai_ci
rows: SELECT * FROM information_schema.table_constraints WHERE table_schema = DATABASE() AND table_name <> 'rules' ORDER BY table_name, constraint_name
-> CONSTRAINT_CATALOG, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, TABLE_SCHEMA, TABLE_NAME, CONSTRAINT_TYPE, ENFORCED
-> def, rowlock_script, child_chk_1, rowlock_script, child, CHECK, NO
-> def, rowlock_script, child_ibfk_1, rowlock_script, child, FOREIGN KEY, YES
-> def, rowlock_script, positive, rowlock_script, child, CHECK, YES
-> def, rowlock_script, PRIMARY, rowlock_script, child, PRIMARY KEY, YES
-> def, rowlock_script, to_parent, rowlock_script, child, FOREIGN KEY, YES
-> def, rowlock_script, PRIMARY, rowlock_script, kinds, PRIMARY KEY, YES
-> def, rowlock_script, a, rowlock_script, old, UNIQUE, YES
-> def, rowlock_script, maybe, rowlock_script, parent, UNIQUE, YES
-> def, rowlock_script, PRIMARY, rowlock_script, parent, PRIMARY KEY, YES
-> def, rowlock_script, sure, rowlock_script, parent, UNIQUE, YES
rows: SELECT * FROM information_schema.check_constraints WHERE constraint_schema = DATABASE() ORDER BY constraint_name
-> CONSTRAINT_CATALOG, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, CHECK_CLAUSE
-> def, rowlock_script, child_chk_1, (((`total` < 100) and (`id` <> 3)) or (`id` is null))
-> def, rowlock_script, positive, (`total` > 0)
-> def, rowlock_script, r01, ((`a` in (1,2)) and (`b` not in (3,4)) and (`a` between 1 and 5) and (`b` not between 7 and 8))
-> def, rowlock_script, r02, ((`s` like _utf8mb4\'a%\') or (not((`s` like _utf8mb4\'b\\\'%\'))) or (`s` is not null))
-> def, rowlock_script, r03, (char_length(`s`) >= ((-(1) + (`a` % 2)) - (((`b` DIV 3) * -(`a`)) / 1.50)))
-> def, rowlock_script, r04, ((case when (`a` = 1) then `b` else 2 end) <> coalesce(`a`,`b`,NULL))
-> def, rowlock_script, r05, json_valid(`s`)
-> def, rowlock_script, r06, (json_unquote(json_extract(`j`,_utf8mb4\'$.a\')) <=> upper(trim(`s`)))
-> def, rowlock_script, r07, (((`d` + interval 1 day) > _utf8mb4\'2020-01-01\') xor (year(`d`) = 1))
-> def, rowlock_script, r08, ((cast(`s` as unsigned) = if((`a` > 1),(`a` & 1),~(`b`))) is true)
-> def, rowlock_script, r09, regexp_like(`s`,_utf8mb4\'^a\')
-> def, rowlock_script, r10, ((case `a` when 1 then true end) = substr(`s`,1,2))
-> def, rowlock_script, r11, (not(json_valid(`s`)))
-> def, rowlock_script, r12, (cast(`a` as char(3) charset utf8mb4) = (`s` collate utf8mb4_bin))
rows: SELECT * FROM information_schema.referential_constraints WHERE constraint_schema = DATABASE() ORDER BY constraint_name
-> CONSTRAINT_CATALOG, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, UNIQUE_CONSTRAINT_CATALOG, UNIQUE_CONSTRAINT_SCHEMA, UNIQUE_CONSTRAINT_NAME, MATCH_OPTION, UPDATE_RULE, DELETE_RULE, TABLE_NAME, REFERENCED_TABLE_NAME
-> def, rowlock_script, child_ibfk_1, def, rowlock_script, sure, NONE, CASCADE, SET NULL, child, parent
-> def, rowlock_script, to_parent, def, rowlock_script, PRIMARY, NONE, NO ACTION, RESTRICT, child, parent
rows: SELECT * FROM information_schema.key_column_usage WHERE table_schema = DATABASE() ORDER BY table_name, constraint_name, ordinal_position
-> CONSTRAINT_CATALOG, CONSTRAINT_SCHEMA, CONSTRAINT_NAME, TABLE_CATALOG, TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, ORDINAL_POSITION, POSITION_IN_UNIQUE_CONSTRAINT, REFERENCED_TABLE_SCHEMA, REFERENCED_TABLE_NAME, REFERENCED_COLUMN_NAME
-> def, rowlock_script, child_ibfk_1, def, rowlock_script, child, m, 1, 1, rowlock_script, parent, m
-> def, rowlock_script, PRIMARY, def, rowlock_script, child, id, 1, NULL, NULL, NULL, NULL
-> def, rowlock_script, to_parent, def, rowlock_script, child, a, 1, 1, rowlock_script, parent, a
-> def, rowlock_script, to_parent, def, rowlock_script, child, b, 2, 2, rowlock_script, parent, b
-> def, rowlock_script, PRIMARY, def, rowlock_script, kinds, id, 1, NULL, NULL, NULL, NULL
-> def, rowlock_script, a, def, rowlock_script, old, a, 1, NULL, NULL, NULL, NULL
-> def, rowlock_script, maybe, def, rowlock_script, parent, n, 1, NULL, NULL, NULL, NULL
-> def, rowlock_script, PRIMARY, def, rowlock_script, parent, a, 1, NULL, NULL, NULL, NULL
-> def, rowlock_script, PRIMARY, def, rowlock_script, parent, b, 2, NULL, NULL, NULL, NULL
-> def, rowlock_script, sure, def, rowlock_script, parent, m, 1, NULL, NULL, NULL, NULL
rows: SELECT * FROM information_schema.parameters WHERE specific_schema = DATABASE() ORDER BY ordinal_position
-> SPECIFIC_CATALOG, SPECIFIC_SCHEMA, SPECIFIC_NAME, ORDINAL_POSITION, PARAMETER_MODE, PARAMETER_NAME, DATA_TYPE, CHARACTER_MAXIMUM_LENGTH, CHARACTER_OCTET_LENGTH, NUMERIC_PRECISION, NUMERIC_SCALE, DATETIME_PRECISION, CHARACTER_SET_NAME, COLLATION_NAME, DTD_IDENTIFIER, ROUTINE_TYPE
-> def, rowlock_script, find, 1, IN, wanted, int, NULL, NULL, 10, 0, NULL, NULL, NULL, int, PROCEDURE
-> def, rowlock_script, find, 2, IN, label, varchar, 10, 40, NULL, NULL, NULL, utf8mb4, utf8mb4_0900_ai_ci, varchar(10), PROCEDURE
rows: SELECT specific_name, routine_type, data_type, dtd_identifier, routine_body, routine_definition, external_language, parameter_style, is_deterministic, sql_data_access, security_type, sql_mode, routine_comment, definer, database_collation FROM information_schema.routines WHERE routine_schema = DATABASE() ORDER BY 1
-> SPECIFIC_NAME, ROUTINE_TYPE, DATA_TYPE, DTD_IDENTIFIER, ROUTINE_BODY, ROUTINE_DEFINITION, EXTERNAL_LANGUAGE, PARAMETER_STYLE, IS_DETERMINISTIC, SQL_DATA_ACCESS, SECURITY_TYPE, SQL_MODE, ROUTINE_COMMENT, DEFINER, DATABASE_COLLATION
-> find, PROCEDURE, , NULL, SQL, SELECT * FROM child WHERE id = wanted, SQL, SQL, NO, READS SQL DATA, DEFINER, ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION, finds, root@localhost, utf8mb4_0900_ai_ci
-> nothing, PROCEDURE, , NULL, SQL, BEGIN END, SQL, SQL, YES, CONTAINS SQL, INVOKER, ONLY_FULL_GROUP_BY,STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE,ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION, , root@localhost, utf8mb4_0900_ai_ci
SELECT table_name, partition_name, table_rows FROM information_schema.partitions WHERE table_schema = DATABASE() AND table_name = 'old'
-> old, NULL, 0
SELECT word, reserved FROM information_schema.keywords WHERE word IN ('select', 'RANK') ORDER BY 1
-> RANK, 1 | SELECT, 1
SELECT * FROM information_schema.character_sets WHERE character_set_name IN ('latin1', 'utf8mb4') ORDER BY 1
-> latin1, latin1_swedish_ci, cp1252 West European, 1 | utf8mb4, utf8mb4_0900_ai_ci, UTF-8 Unicode, 4
SELECT engine, support, transactions, savepoints FROM information_schema.engines WHERE support = 'DEFAULT'
-> InnoDB, DEFAULT, YES, YES
SELECT table_type FROM information_schema.tables WHERE table_schema = 'information_schema' AND table_name = 'CHECK_CONSTRAINTS'
-> SYSTEM VIEW
SELECT is_nullable COLLATE utf8mb3_general_ci, table_name COLLATE utf8mb3_bin FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = 'old' AND column_name = 'A'
-> YES, old

# Conditions on the names choose which tables are listed, and never change the answer.
SELECT COUNT(*) FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = 'OLD'
-> 0
SELECT COUNT(*) FROM information_schema.tables WHERE table_schema = DATABASE() AND LOWER(table_name) = 'old'
-> 1
SELECT COUNT(*) FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = NULL
-> 0
SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE() AND (table_name LIKE 'k%' OR table_name = 'old') ORDER BY 1
-> kinds | old
SELECT t.table_name, (SELECT COUNT(*) FROM information_schema.columns c WHERE c.table_schema = t.table_schema AND c.table_name = t.table_name) FROM information_schema.tables t WHERE t.table_schema = DATABASE() ORDER BY 1
-> child, 7 | exact, 3 | grouped, 2 | kinds, 36 | old, 3 | parent, 6 | rules, 5 | simple, 3 | star, 2
SELECT k.column_name, r.delete_rule FROM information_schema.referential_constraints r JOIN information_schema.key_column_usage k USING (constraint_schema, constraint_name, table_name) WHERE k.table_schema = DATABASE() AND k.table_name = 'child' ORDER BY 1
-> a, RESTRICT | b, RESTRICT | m, SET NULL
SELECT t.table_name, v.check_option FROM information_schema.tables t LEFT JOIN information_schema.views v ON v.table_schema = t.table_schema AND v.table_name = t.table_name WHERE t.table_schema = DATABASE() AND t.table_name IN ('old', 'simple') ORDER BY 1
-> old, NULL | simple, CASCADED

# The other forms of SHOW
rows: SHOW DATABASES LIKE 'rowlock\_script'
-> Database (rowlock\_script)
-> rowlock_script
rows: SHOW FULL TABLES
-> Tables_in_rowlock_script, Table_type
-> child, BASE TABLE
-> exact, BASE TABLE
-> grouped, VIEW
-> kinds, BASE TABLE
-> old, BASE TABLE
-> parent, BASE TABLE
-> rules, BASE TABLE
-> simple, VIEW
-> star, VIEW
rows: SHOW TABLES LIKE 'c%'
-> Tables_in_rowlock_script (c%)
-> child
rows: SHOW FULL TABLES WHERE Table_type = 'VIEW'
-> Tables_in_rowlock_script, Table_type
-> grouped, VIEW
-> simple, VIEW
-> star, VIEW
rows: SHOW FULL COLUMNS FROM child
-> Field, Type, Collation, Null, Key, Default, Extra, Privileges, Comment
-> id, int, NULL, NO, PRI, NULL, , select,insert,update,references, $
-> a, int, NULL, YES, MUL, NULL, , select,insert,update,references, $
-> b, varchar(10), utf8mb4_0900_ai_ci, YES, , NULL, , select,insert,update,references, $
-> m, int, NULL, YES, MUL, NULL, , select,insert,update,references, $
-> total, int, NULL, YES, , NULL, , select,insert,update,references, $
-> twice, int, NULL, NO, , NULL, STORED GENERATED, select,insert,update,references, $
-> label, varchar(30), utf8mb4_0900_ai_ci, YES, , NULL, VIRTUAL GENERATED, select,insert,update,references, $
rows: SHOW COLUMNS FROM old LIKE 'B'
-> Field, Type, Null, Key, Default, Extra
-> b, char(2), YES, , NULL, $
rows: SHOW INDEX FROM parent
-> Table, Non_unique, Key_name, Seq_in_index, Column_name, Collation, Cardinality, Sub_part, Packed, Null, Index_type, Comment, Index_comment, Visible, Expression
-> parent, 0, PRIMARY, 1, a, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> parent, 0, PRIMARY, 2, b, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> parent, 0, sure, 1, m, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> parent, 0, maybe, 1, n, A, 0, NULL, NULL, YES, BTREE, , , YES, NULL
-> parent, 1, plain, 1, n, D, 0, NULL, NULL, YES, BTREE, , why, YES, NULL
-> parent, 1, plain, 2, name, A, 0, 5, NULL, YES, BTREE, , why, YES, NULL
-> parent, 1, hidden, 1, name, A, 0, NULL, NULL, YES, BTREE, , , NO, NULL
-> parent, 1, lowered, 1, NULL, A, 0, NULL, NULL, YES, BTREE, , , YES, lower(`name`)
-> parent, 1, plus, 1, NULL, A, 0, NULL, NULL, YES, BTREE, , , YES, (`n` + 1)
-> parent, 1, plus, 2, m, A, 0, NULL, NULL, , BTREE, , , YES, NULL
-> parent, 1, tags, 1, NULL, A, 0, NULL, NULL, YES, BTREE, , , YES, cast(json_extract(`doc`,_utf8mb4\'$.tags\') as char(20) array)
rows: SHOW KEYS FROM child WHERE Key_name = 'm'
-> Table, Non_unique, Key_name, Seq_in_index, Column_name, Collation, Cardinality, Sub_part, Packed, Null, Index_type, Comment, Index_comment, Visible, Expression
-> child, 1, m, 1, m, A, 0, NULL, NULL, YES, BTREE, , , YES, NULL
rows: SHOW TRIGGERS LIKE 'child'
-> Trigger, Event, Table, Statement, Timing, Created, sql_mode, Definer, character_set_client, collation_connection, Database Collation
rows: SHOW EVENTS
-> Db, Name, Definer, Time zone, Type, Execute at, Interval value, Interval field, Starts, Ends, Status, Originator, character_set_client, collation_connection, Database Collation
rows: SHOW FUNCTION STATUS WHERE Db = DATABASE()
-> Db, Name, Type, Language, Definer, Modified, Created, Security_type, Comment, character_set_client, collation_connection, Database Collation
rows: SHOW BINARY LOG STATUS
-> File, Position, Binlog_Do_DB, Binlog_Ignore_DB, Executed_Gtid_Set
rows: SHOW REPLICAS
-> Server_Id, Host, Port, Source_Id, Replica_UUID
columns: SHOW TABLE STATUS LIKE 'old'
-> Name, Engine, Version, Row_format, Rows, Avg_row_length, Data_length, Max_data_length, Index_length, Data_free, Auto_increment, Create_time, Update_time, Check_time, Collation, Checksum, Create_options, Comment
columns: SHOW PROCEDURE STATUS LIKE 'find'
-> Db, Name, Type, Language, Definer, Modified, Created, Security_type, Comment, character_set_client, collation_connection, Database Collation
columns: SHOW PLUGINS
-> Name, Status, Type, Library, License
columns: SHOW PRIVILEGES
-> Privilege, Context, Comment
columns: SHOW ENGINES
-> Engine, Support, Comment, Transactions, XA, Savepoints
columns: SHOW COLLATION
-> Collation, Charset, Id, Default, Compiled, Sortlen, Pad_attribute
columns: SHOW CHARACTER SET
-> Charset, Description, Default collation, Maxlen
columns: SHOW FULL PROCESSLIST
-> Id, User, Host, db, Command, Time, State, Info
columns: SHOW STATUS
-> Variable_name, Value
SHOW REPLICA STATUS
-> no rows
DO 1 / 0
-> warnings 1365
rows: SHOW COUNT(*) WARNINGS
-> @@session.warning_count
-> 1

# The texts of errors
INSERT INTO parent (a, b, m) VALUES (1, 'x', 1)
-> 1 affected
INSERT INTO child (id, a, b, total) VALUES (1, 1, 'x', 2)
-> 1 affected
message: INSERT INTO parent (a, b, m) VALUES (1, 'x', 2)
-> error 1062: Duplicate entry '1-x' for key 'parent.PRIMARY'
message: INSERT INTO parent (a, b, m) VALUES (2, 'x', 1)
-> error 1062: Duplicate entry '1' for key 'parent.sure'
message: INSERT INTO child (id, m, total) VALUES (2, 9, 1)
-> error 1452: Cannot add or update a child row: a foreign key constraint fails (`rowlock_script`.`child`, CONSTRAINT `child_ibfk_1` FOREIGN KEY (`m`) REFERENCES `parent` (`m`) ON DELETE SET NULL ON UPDATE CASCADE)
message: DELETE FROM parent
-> error 1451: Cannot delete or update a parent row: a foreign key constraint fails (`rowlock_script`.`child`, CONSTRAINT `to_parent` FOREIGN KEY (`a`, `b`) REFERENCES `parent` (`a`, `b`) ON DELETE RESTRICT)
message: INSERT INTO child (id, total) VALUES (2, 0)
-> error 3819: Check constraint 'positive' is violated.
message: INSERT INTO child (id, total, twice) VALUES (2, 1, 2)
-> error 3105: The value specified for generated column 'twice' in table 'child' is not allowed.
message: INSERT INTO child (id) VALUES (NULL)
-> error 1048: Column 'id' cannot be null
message: INSERT INTO child (id) VALUES (1, 2)
-> error 1136: Column count doesn't match value count at row 1
message: INSERT INTO child (id, total) VALUES ('x', 1)
-> error 1366: Incorrect integer value: 'x' for column 'id' at row 1
message: INSERT INTO child (id, total) VALUES ('2x', 1)
-> error 1265: Data truncated for column 'id' at row 1
message: INSERT INTO child (id, total) VALUES (1e10, 1)
-> error 1264: Out of range value for column 'id' at row 1
message: INSERT INTO parent (a, b) VALUES (3, 'x')
-> error 1364: Field 'm' doesn't have a default value
message: INSERT INTO old (a) VALUES ('long')
-> error 1406: Data too long for column 'a' at row 1
message: INSERT INTO old (a) VALUES ('Ж')
-> error 1366: Incorrect string value: '\xD0\x96' for column 'a' at row 1
message: INSERT INTO kinds (mt, day) VALUES ('', '2020-02-30')
-> error 1292: Incorrect date value: '2020-02-30' for column 'day' at row 1
message: INSERT INTO kinds (mt, dt) VALUES ('', 'x')
-> error 1292: Incorrect datetime value: 'x' for column 'dt' at row 1
message: INSERT INTO kinds (mt, price) VALUES ('', 'x')
-> error 1366: Incorrect decimal value: 'x' for column 'price' at row 1
message: INSERT INTO kinds (mt, e) VALUES ('', 'z')
-> error 1265: Data truncated for column 'e' at row 1
message: UPDATE simple SET t = 1
-> error 1369: CHECK OPTION failed 'rowlock_script.simple'
message: SELECT missing FROM child
-> error 1054: Unknown column 'missing' in 'field list'
message: SELECT * FROM child WHERE child.missing
-> error 1054: Unknown column 'child.missing' in 'where clause'
message: SELECT * FROM child ORDER BY missing
-> error 1054: Unknown column 'missing' in 'order clause'
message: SELECT a FROM child, parent
-> error 1052: Column 'a' in field list is ambiguous
message: SELECT * FROM missing
-> error 1146: Table 'rowlock_script.missing' doesn't exist
message: SELECT * FROM information_schema.missing
-> error 1109: Unknown table 'MISSING' in information_schema
message: SELECT missing()
-> error 1305: FUNCTION rowlock_script.missing does not exist
message: SELECT (SELECT 1 UNION SELECT 2)
-> error 1242: Subquery returns more than 1 row
message: SELECT @@missing
-> error 1193: Unknown system variable 'missing'
message: SELECT FROM child
-> error 1064: You have an error in your SQL syntax; check the manual that corresponds to your MySQL server version for the right syntax to use near 'FROM child' at line 1
message: CALL missing()
-> error 1305: PROCEDURE rowlock_script.missing does not exist
message: CALL find(1)
-> error 1318: Incorrect number of arguments for PROCEDURE rowlock_script.find; expected 2, got 1
message: USE rowlock_missing
-> error 1049: Unknown database 'rowlock_missing'
message: ROLLBACK TO missing
-> error 1305: SAVEPOINT missing does not exist
message: CREATE DATABASE rowlock_script
-> error 1007: Can't create database 'rowlock_script'; database exists
message: DROP DATABASE rowlock_missing
-> error 1008: Can't drop database 'rowlock_missing'; database doesn't exist
message: CREATE TABLE child (a INT)
-> error 1050: Table 'child' already exists
message: CREATE TABLE t (a INT, FOREIGN KEY (a) REFERENCES missing (a))
-> error 1824: Failed to open the referenced table 'missing'
message: CREATE TABLE t (a TEXT, KEY (a))
-> error 1170: BLOB/TEXT column 'a' used in key specification without a key length
message: CREATE PROCEDURE find() BEGIN END
-> error 1304: PROCEDURE find already exists
message: DROP TABLE missing
-> error 1051: Unknown table 'rowlock_script.missing'
message: DROP TABLE parent
-> error 3730: Cannot drop table 'parent' referenced by a foreign key constraint 'to_parent' on table 'child'.
message: TRUNCATE parent
-> error 1701: Cannot truncate a table referenced in a foreign key constraint (`rowlock_script`.`child`, CONSTRAINT `to_parent`)
message: ALTER TABLE child ADD a INT
-> error 1060: Duplicate column name 'a'
message: ALTER TABLE child ADD KEY m (a)
-> error 1061: Duplicate key name 'm'
message: ALTER TABLE child DROP missing
-> error 1091: Can't DROP 'missing'; check that column/key exists
message: ALTER TABLE child DROP KEY missing
-> error 1091: Can't DROP 'missing'; check that column/key exists
message: ALTER TABLE child DROP KEY to_parent
-> error 1553: Cannot drop index 'to_parent': needed in a foreign key constraint
message: ALTER TABLE child DROP FOREIGN KEY missing
-> error 1091: Can't DROP 'missing'; check that column/key exists
message: ALTER TABLE child DROP CHECK missing
-> error 3821: Check constraint 'missing' is not found in the table.
message: SHOW CREATE VIEW child
-> error 1347: 'rowlock_script.child' is not VIEW
message: SHOW CREATE FUNCTION missing
-> error 1305: FUNCTION missing does not exist
message: SHOW CREATE TRIGGER missing
-> error 1360: Trigger does not exist
message: SHOW CREATE EVENT missing
-> error 1539: Unknown event 'missing'
message: SHOW BINARY LOGS
-> error 1381: You are not using binary logging

#! MySQL names the table too, and has another reason for this text.
message: INSERT INTO kinds (mt, j) VALUES ('', '{')
-> error 3140: Invalid JSON text: "Missing a comma or '}' after an object member." at position 1 in value for column 'j'.
