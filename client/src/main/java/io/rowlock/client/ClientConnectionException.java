package io.rowlock.client;

import org.jspecify.annotations.Nullable;

/**
 * No server could be reached, or the connection was lost. The server rolls back the transactions of
 * a lost connection. A write outside a transaction that was under way may or may not have been
 * done.
 */
public final class ClientConnectionException extends ClientException {
  private static final long serialVersionUID = 1;

  ClientConnectionException(String message, @Nullable Throwable cause) {
    super(message, 0, cause);
  }
}
