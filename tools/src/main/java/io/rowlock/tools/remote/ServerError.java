package io.rowlock.tools.remote;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;

/** The server's refusal of one request. */
public final class ServerError extends CommandException {
  private static final long serialVersionUID = 1L;

  private final int code;
  private final String sqlState;
  private final String text;

  ServerError(ExitStatus status, int code, String sqlState, String text) {
    super(status, "error " + code + " (" + sqlState + "): " + text);
    this.code = code;
    this.sqlState = sqlState;
    this.text = text;
  }

  public int code() {
    return code;
  }

  public String sqlState() {
    return sqlState;
  }

  public String text() {
    return text;
  }
}
