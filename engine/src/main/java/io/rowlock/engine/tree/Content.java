package io.rowlock.engine.tree;

/** What a {@link TreeLink} leads to. */
sealed interface Content permits Node, Content.LargeValue {
  /** About how much heap it takes. */
  int heapBytes();

  /** A value that goes to overflow pages. The array is the committing caller's own. */
  record LargeValue(byte[] bytes) implements Content {
    @Override
    public int heapBytes() {
      return bytes.length;
    }
  }
}
