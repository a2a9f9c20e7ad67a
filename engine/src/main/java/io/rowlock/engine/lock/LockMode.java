package io.rowlock.engine.lock;

/** Shared locks conflict only with exclusive ones. */
public enum LockMode {
  SHARED,
  EXCLUSIVE;

  /** Whether holding this mode gives all that the other would. */
  public boolean covers(LockMode other) {
    return this == EXCLUSIVE || other == SHARED;
  }

  boolean conflictsWith(LockMode other) {
    return this == EXCLUSIVE || other == EXCLUSIVE;
  }
}
