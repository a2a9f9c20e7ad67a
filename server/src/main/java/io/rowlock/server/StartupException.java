package io.rowlock.server;

import java.util.Objects;

/** The server cannot start. The message is one line for the user. */
public final class StartupException extends RuntimeException {
  private static final long serialVersionUID = 1;

  StartupException(String message) {
    super(message);
  }

  StartupException(String message, Throwable cause) {
    super(message + ": " + Objects.requireNonNullElse(cause.getMessage(), cause.toString()), cause);
  }
}
