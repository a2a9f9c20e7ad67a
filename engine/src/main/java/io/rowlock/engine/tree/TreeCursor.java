package io.rowlock.engine.tree;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.PageMissListener;
import io.rowlock.engine.row.StoredRow;
import org.jspecify.annotations.Nullable;

/** Walks a range of one tree. It reads nothing until it is first moved. */
final class TreeCursor implements Cursor {
  private final TreeReader reader;
  private final PageMissListener misses;
  private final KeyRange range;
  private final boolean ascending;
  private final long sinceGeneration;
  private final TreePath path = new TreePath();

  /** The root, until the first move. */
  private @Nullable TreeLink start;

  private byte @Nullable [] key;

  TreeCursor(
      TreeReader reader,
      @Nullable TreeLink root,
      KeyRange range,
      Direction direction,
      long sinceGeneration,
      PageMissListener misses) {
    this.sinceGeneration = sinceGeneration;
    this.reader = reader;
    this.misses = misses;
    this.start = root;
    this.range = range;
    this.ascending = direction == Direction.ASCENDING;
  }

  @Override
  public boolean next() {
    key = null;
    if (start != null) {
      seek(start);
      start = null;
    }
    while (path.last() >= 0) {
      int level = path.last();
      Node node = path.node(level);
      int index = path.index(level) + (ascending ? 1 : -1);
      if (index < 0 || index >= node.count()) {
        path.pop();
      } else if (isPastRange(node, index)) {
        path.clear();
      } else if (node.isLeaf()) {
        path.setIndex(level, index);
        return true;
      } else if (isUnchanged(node, index)) {
        path.setIndex(level, index);
      } else {
        // Read first: if that fails, another try must not skip the child.
        Node child = reader.node(node.link(index), misses);
        path.setIndex(level, index);
        path.push(child, ascending ? -1 : child.count());
      }
    }
    return false;
  }

  /** Goes to one step before the first row. */
  private void seek(TreeLink root) {
    byte[] bound = ascending ? range.from() : range.until();
    path.clear();
    Node node = reader.node(root, misses);
    while (!node.isLeaf()) {
      int index = bound == null ? node.count() - 1 : node.childFor(bound);
      path.push(node, index);
      if (isUnchanged(node, index)) {
        return;
      }
      node = reader.node(node.link(index), misses);
    }
    int found = bound == null ? node.count() : node.search(bound);
    int firstFromBound = found >= 0 ? found : ~found;
    path.push(node, ascending ? firstFromBound - 1 : firstFromBound);
  }

  private boolean isUnchanged(Node inner, int index) {
    return sinceGeneration >= 0 && inner.link(index).birth() <= sinceGeneration;
  }

  private boolean isPastRange(Node node, int index) {
    if (ascending) {
      byte[] until = range.until();
      return until != null && node.compareKey(index, until) >= 0;
    }
    return node.isLeaf() && node.compareKey(index, range.from()) < 0;
  }

  @Override
  public byte[] key() {
    if (key == null) {
      key = leaf().key(path.index(path.last()));
    }
    return key;
  }

  @Override
  public StoredRow row() {
    return reader.row(leaf(), path.index(path.last()), misses);
  }

  @Override
  public int largeValueBytes() {
    Node leaf = leaf();
    int index = path.index(path.last());
    return leaf.hasLink(index) ? leaf.overflowLength(index) : 0;
  }

  private Node leaf() {
    if (path.last() < 0) {
      throw new IllegalStateException("The cursor is not on a row");
    }
    return path.node(path.last());
  }
}
