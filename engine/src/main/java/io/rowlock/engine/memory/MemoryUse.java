package io.rowlock.engine.memory;

/** What memory is reserved for. The server has a limit for each. */
public enum MemoryUse {
  /** The writes, locks, guards and savepoints of open transactions. */
  TRANSACTION,
  /** Sorts, groups and buffers, which spill to disk when they get no more. */
  WORK,
  /** A running request, such as the values that it computes. */
  REQUEST,
  /**
   * What a request reads: its frame, the tree that is parsed from it, and large stored values. It
   * is a part of {@link #REQUEST}, and shares its limit.
   */
  INPUT,
  /** What a connection keeps between requests, such as prepared statements and variables. */
  SESSION,
  /** Rows and responses, from when they are computed until the client has read them. */
  RESULT,
  /**
   * What is held for a client that is behind: unsent bytes and events, and requests that it has
   * sent ahead. It is a part of {@link #RESULT}, and shares its limit.
   */
  BACKLOG;

  /** The use whose limit it counts towards. */
  MemoryUse budget() {
    return switch (this) {
      case INPUT -> REQUEST;
      case BACKLOG -> RESULT;
      default -> this;
    };
  }
}
