package io.rowlock.frontend;

import java.util.Objects;

/** The server cannot start. The message is one line for the user. */
public final class StartupException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StartupException(String message) {
    super(message);
  }

  public StartupException(String message, Throwable cause) {
    super(message + ": " + Objects.requireNonNullElse(cause.getMessage(), cause.toString()), cause);
  }
}
