package io.rowlock.engine.memory;

/**
 * What all connections together may reserve.
 *
 * @param totalBytes for all uses together
 */
public record MemoryLimits(
    long transactionBytes, long workBytes, long requestBytes, long totalBytes) {
  public long of(MemoryUse use) {
    return switch (use) {
      case TRANSACTION -> transactionBytes;
      case WORK -> workBytes;
      case REQUEST, INPUT -> requestBytes;
      case SESSION -> requestBytes / 2;
      case RESULT, BACKLOG -> requestBytes / 2 * 3;
    };
  }

  /**
   * The most that is set aside for parsing one request. The rest of the total is left for a stored
   * value that it replaces, and for other clients.
   */
  long largestEstimateBytes() {
    return totalBytes / 5 * 3;
  }

  /** The most for the results of one connection, whose cursors may hold them for long. */
  long connectionResultBytes() {
    return totalBytes / 3 * 2;
  }
}
