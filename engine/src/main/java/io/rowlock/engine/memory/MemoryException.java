package io.rowlock.engine.memory;

/** A reservation could not grow. The statement that asked fails, and nothing else does. */
public final class MemoryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final MemoryUse use;

  MemoryException(MemoryUse use, long bytes, MemoryLimits limits) {
    this(use, formatFor(use).formatted(bytes, limits.of(use)));
  }

  MemoryException(MemoryUse use, String message) {
    super(message, null, false, false);
    this.use = use;
  }

  public MemoryUse use() {
    return use;
  }

  private static String formatFor(MemoryUse use) {
    return switch (use) {
      case TRANSACTION ->
          "The transaction needs %d bytes for its writes and locks, and open transactions may use %d together";
      case WORK, REQUEST, INPUT ->
          "the statement needs %d bytes, and there is no room for them: running statements share %d, and one at a time may have more if the heap allows";
      case SESSION ->
          "the connection would keep %d bytes, and the prepared statements, cursors and variables of all connections may take %d. Close some, or raise --request-memory";
      case RESULT, BACKLOG ->
          "the result needs %d bytes, and there is no room for them: the results that clients have yet to read share %d";
    };
  }
}
