package io.rowlock.engine.row;

/** Names one ordered tree. A tree exists from its first row until it is dropped. */
public record TreeId(long value) {
  /** Whether it is one of a session's own trees, which the store never sees. */
  public boolean isTemporary() {
    return value < 0;
  }
}
