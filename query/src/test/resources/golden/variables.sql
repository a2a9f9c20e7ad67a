# What drivers and dumps read and set.
SELECT @@init_connect, @@session.max_allowed_packet, @@performance_schema, @@sql_log_bin, @@sql_quote_show_create, @@sql_require_primary_key
-> , 67108864, 1, 1, 1, 0
SELECT @@session_track_schema, @@session_track_state_change, @@session_track_gtids, @@session_track_system_variables
-> 1, 0, OFF, time_zone,autocommit,character_set_client,character_set_results,character_set_connection
SET SESSION information_schema_stats_expiry = 0, sql_log_bin = 0, sql_require_primary_key = OFF, lc_time_names = 'EN_us'
SELECT @@information_schema_stats_expiry, @@global.information_schema_stats_expiry, @@sql_log_bin, @@lc_time_names
-> 0, 86400, 0, en_US
SHOW VARIABLES WHERE Variable_name IN ('log_bin', 'sql_log_bin', 'read_only')
-> log_bin, OFF | read_only, OFF | sql_log_bin, OFF
SHOW GLOBAL VARIABLES LIKE 'sql_log_bin'
-> no rows

# A variable that tunes keeps its type and range.
SET sort_buffer_size = 1
-> warnings 1292
SET long_query_time = 0.25, binlog_row_image = minimal, max_seeks_for_key = 18446744073709551614

#! MySQL gives long_query_time as a DOUBLE.
SELECT @@sort_buffer_size, @@long_query_time, @@binlog_row_image, @@max_seeks_for_key
-> 32768, 0.250000, MINIMAL, 18446744073709551614
SET sort_buffer_size = DEFAULT, long_query_time = DEFAULT
SELECT @@sort_buffer_size, @@long_query_time
-> 262144, 10.000000

SET sort_buffer_size = 'big'
-> error 1232
SET long_query_time = 'long'
-> error 1232
SET big_tables = 2
-> error 1231
SET optimizer_switch = NULL
-> error 1231

# Scopes.
SET sync_binlog = 0
-> error 1229
SELECT @@session.sync_binlog
-> error 1238
SET GLOBAL sql_log_bin = 0
-> error 1228
SELECT @@global.sql_log_bin
-> error 1238
SET max_allowed_packet = 2048
-> error 1621
SET GLOBAL log_bin = 0
-> error 1238
SET GLOBAL version = 'x'
-> error 1238

#! What would change a result is refused.
SET div_precision_increment = 6
-> error 1235
SET lc_time_names = 'de_DE'
-> error 1235
SET session_track_transaction_info = STATE
-> error 1235
SET optimizer_switch = REPEAT('x', 1025)
-> error 1231
SHOW VARIABLES LIKE 'gtid_mode'
-> gtid_mode, OFF

#! The server is restarted.
SET GLOBAL max_allowed_packet = 1073741824, GLOBAL gtid_purged = '+' ''
-> warnings 1292
SET PERSIST max_allowed_packet = 2048, PERSIST long_query_time = 1.5, PERSIST_ONLY big_tables = ON
SELECT @@max_allowed_packet, @@global.max_allowed_packet, @@global.big_tables
-> 67108864, 2048, 0
restart
SELECT @@max_allowed_packet, @@long_query_time, @@big_tables
-> 2048, 1.500000, 1
SET PERSIST max_allowed_packet = DEFAULT, PERSIST long_query_time = DEFAULT, PERSIST big_tables = DEFAULT
