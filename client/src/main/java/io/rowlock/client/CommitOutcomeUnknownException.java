package io.rowlock.client;

/**
 * The connection was lost after a commit was sent. The transaction is committed whole or not at
 * all, and only reading its data can tell which. It is no {@link ClientConnectionException}, so
 * that code which retries those does not repeat it.
 */
public final class CommitOutcomeUnknownException extends ClientException {
  private static final long serialVersionUID = 1;

  CommitOutcomeUnknownException(Throwable cause) {
    super("The connection was lost during the commit, so its outcome is unknown", 0, cause);
  }
}
