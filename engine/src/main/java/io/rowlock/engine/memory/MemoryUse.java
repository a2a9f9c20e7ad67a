package io.rowlock.engine.memory;

/** What memory is reserved for. The server has a limit for each. */
public enum MemoryUse {
  /** The writes, locks, guards and savepoints of open transactions. */
  TRANSACTION,
  /** Sorts, groups and buffers, which spill to disk when they get no more. */
  WORK,
  /** A request, the values that it computes, and its result. */
  REQUEST,
  /** What a connection keeps between requests, such as prepared statements and variables. */
  SESSION
}
