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
      case REQUEST -> requestBytes;
      case SESSION -> requestBytes / 2;
    };
  }
}
