package io.rowlock.tools.remote;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;

/** The connection is gone, and with it the open transaction. */
public final class ConnectionLost extends CommandException {
  private static final long serialVersionUID = 1L;

  private final String reason;

  ConnectionLost(String reason) {
    super(ExitStatus.NO_CONNECTION, "lost the connection: " + reason);
    this.reason = reason;
  }

  String reason() {
    return reason;
  }
}
