package io.rowlock.engine.store;

import io.rowlock.engine.row.TreeId;

/** One step of a commit. Applying it is deterministic and cannot fail on its content. */
public sealed interface Change {
  TreeId tree();

  /** Stores a row, making the tree if need be. */
  record Put(TreeId tree, byte[] key, byte[] value) implements Change {}

  /** Removes a row if it is there. */
  record Delete(TreeId tree, byte[] key) implements Change {}

  /**
   * Raises a counter, a row of eight big-endian bytes read as unsigned, to at least this value.
   * Raises commute, so transactions share a counter without locking it.
   */
  record Raise(TreeId tree, byte[] key, long atLeast) implements Change {}

  /** Removes a tree with all its rows, in time that does not depend on its size. */
  record Drop(TreeId tree) implements Change {}
}
