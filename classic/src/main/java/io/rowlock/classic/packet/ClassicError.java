package io.rowlock.classic.packet;

import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.ErrorKind;

/** The errors that only the classic protocol has. */
public enum ClassicError implements ErrorCode {
  TOO_MANY_CONNECTIONS(1040, "08004", "Too many connections"),
  BAD_HANDSHAKE(1043, "08S01", "Bad handshake: %s"),
  UNKNOWN_COMMAND(1047, "08S01", "Unknown command"),
  OUT_OF_ORDER(1156, "08S01", "Got packets out of order"),
  BAD_ARGUMENTS(1210, "HY000", "Incorrect arguments to mysqld_stmt_execute: %s"),

  PLUGIN_UNKNOWN_TO_CLIENT(
      1251,
      "08004",
      "Client does not support authentication protocol requested by server (%s); consider upgrading MySQL client"),
  NO_MULTIPLE_RESULTS(
      1312,
      "0A000",
      "PROCEDURE can't return a result set to a client that does not accept several results"),
  NO_CURSOR(1421, "HY000", "The statement (%s) has no open cursor."),
  LONG_DATA_TOO_LARGE(
      1105,
      "HY000",
      "Parameter of prepared statement which is set through mysql_send_long_data() is longer than 'max_allowed_packet' bytes"),
  MALFORMED_PACKET(1835, "HY000", "Malformed communication packet: %s"),
  IDLE_TOO_LONG(
      4031,
      "HY000",
      "The client was disconnected by the server because of inactivity. See wait_timeout and interactive_timeout for configuring this behavior.");

  private final Definition definition;

  ClassicError(int number, String sqlState, String format) {
    definition = new Definition(number, sqlState, ErrorKind.REQUEST, format);
  }

  @Override
  public Definition definition() {
    return definition;
  }
}
