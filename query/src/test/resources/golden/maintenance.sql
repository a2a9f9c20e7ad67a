CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(9), j JSON, KEY (s))
CREATE TABLE u (id INT, s VARCHAR(9), j JSON)
CREATE VIEW v AS SELECT id FROM u
INSERT INTO t VALUES (1, 'NULL', '[1]'), (2, '', NULL)
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO u SELECT * FROM t ORDER BY id DESC
-> 2 affected, Records: 2 Duplicates: 0 Warnings: 0
CHECK TABLE t, v, missing EXTENDED
-> rowlock_script.t, check, status, OK | rowlock_script.v, check, status, OK | rowlock_script.missing, check, Error, Table 'rowlock_script.missing' doesn't exist | rowlock_script.missing, check, status, Operation failed
ANALYZE TABLE t, v, missing
-> rowlock_script.t, analyze, status, OK | rowlock_script.v, analyze, Error, 'rowlock_script.v' is not BASE TABLE | rowlock_script.v, analyze, status, Operation failed | rowlock_script.missing, analyze, Error, Table 'rowlock_script.missing' doesn't exist | rowlock_script.missing, analyze, status, Operation failed
OPTIMIZE NO_WRITE_TO_BINLOG TABLE t, u
-> rowlock_script.t, optimize, note, Table does not support optimize, doing recreate + analyze instead | rowlock_script.t, optimize, status, OK | rowlock_script.u, optimize, note, Table does not support optimize, doing recreate + analyze instead | rowlock_script.u, optimize, status, OK
REPAIR TABLE t, missing QUICK
-> rowlock_script.t, repair, note, The storage engine for the table doesn't support repair | rowlock_script.missing, repair, Error, Table 'rowlock_script.missing' doesn't exist | rowlock_script.missing, repair, status, Operation failed
CHECKSUM TABLE t QUICK
-> rowlock_script.t, NULL

#! MySQL notes that InnoDB lacks the option.
ALTER TABLE t DISABLE KEYS

#! The sums are Rowlock's own. Equal rows give equal sums, however they are stored.
CHECKSUM TABLE t, u, missing
-> rowlock_script.t, 2202815153 | rowlock_script.u, 2202815153 | rowlock_script.missing, NULL; warnings 1146
UPDATE u SET s = NULL WHERE id = 1
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 0
CHECKSUM TABLE u EXTENDED
-> rowlock_script.u, 1583745938
DELETE FROM u
-> 2 affected
CHECKSUM TABLE u
-> rowlock_script.u, 0

DROP TABLE u

#! MySQL ends with "error, Corrupt".
CHECK TABLE v
-> rowlock_script.v, check, Error, View 'rowlock_script.v' references invalid table(s) or column(s) or function(s) or definer/invoker of view lack rights to use them | rowlock_script.v, check, status, Operation failed

#! The system tables are computed.
CHECK TABLE mysql.user
-> mysql.user, check, status, OK
OPTIMIZE TABLE mysql.user
-> mysql.user, optimize, note, The storage engine for the table doesn't support optimize
