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
   * The most that is set aside for parsing one request, or for the results of one connection. The
   * rest of the total is left for what the statement writes and computes, and for other clients.
   */
  long largestShareBytes() {
    return totalBytes / 3 * 2;
  }
}
