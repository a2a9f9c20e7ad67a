package io.rowlock.engine.lock;

/**
 * How something is locked. An intention mode is taken on a whole, such as a table, by whoever is
 * going to use its parts. Intentions do not conflict with each other, only with a lock on the
 * whole.
 */
public enum LockMode {
  INTENTION_SHARED("IS"),
  INTENTION_EXCLUSIVE("IX"),
  SHARED("S"),
  EXCLUSIVE("X");

  private final String abbreviation;

  LockMode(String abbreviation) {
    this.abbreviation = abbreviation;
  }

  public String abbreviation() {
    return abbreviation;
  }

  /** Whether holding this mode gives all that the other would. */
  public boolean covers(LockMode other) {
    return this == other || this == EXCLUSIVE || other == INTENTION_SHARED;
  }

  /** The weakest mode that covers both. */
  public LockMode plus(LockMode other) {
    return covers(other) ? this : other.covers(this) ? other : EXCLUSIVE;
  }

  /** What is taken on a table by whoever locks its rows in this mode. */
  public LockMode intention() {
    return this == SHARED || this == INTENTION_SHARED ? INTENTION_SHARED : INTENTION_EXCLUSIVE;
  }

  boolean conflictsWith(LockMode other) {
    return this == EXCLUSIVE
        || other == EXCLUSIVE
        || (this != other && this != INTENTION_SHARED && other != INTENTION_SHARED);
  }
}
