package io.rowlock.client;

import org.jspecify.annotations.Nullable;

/** An operation failed. */
public class ClientException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  ClientException(String message, int status, @Nullable Throwable cause) {
    super(message, cause);
    this.status = status;
  }

  /**
   * The protocol's status code if the server refused, such as 1000 for no such cache; otherwise 0.
   */
  public int status() {
    return status;
  }
}
