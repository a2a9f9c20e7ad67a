package io.rowlock.engine.tree;

import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.PageMissListener;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Answers questions about a tree's rows from a few descents. No node counts the rows below it, so a
 * subtree is taken to be as full throughout as the path down its middle.
 */
public record TreeEstimator(TreeReader reader, Tree tree, PageMissListener misses) {
  /** A root with few children may have one that is nearly empty, so each of those is weighed. */
  private static final int MAX_WEIGHED_CHILDREN = 32;

  /** Exact if the range touches no more than three leaves. */
  public long rowsIn(KeyRange range) {
    byte[] until = range.until();
    if (range.isEmpty() || (range.from().length == 0 && until == null)) {
      return range.isEmpty() ? 0 : tree.rowCount();
    }
    return Math.min(
        tree.rowCount(), Math.round(rowsIn(reader.node(tree.root(), misses), range.from(), until)));
  }

  /**
   * Up to so many rows from all over the tree, the same ones for the same tree. Those that are too
   * large for a leaf are left out.
   */
  public List<byte[]> sample(int count) {
    Node root = reader.node(tree.root(), misses);
    double[] ends = new double[root.count()];
    for (int i = 0; i < ends.length; i++) {
      boolean weighed = !root.isLeaf() && ends.length <= MAX_WEIGHED_CHILDREN;
      ends[i] = (i == 0 ? 0 : ends[i - 1]) + (weighed ? rowsBelow(child(root, i)) : 1);
    }
    SplittableRandom random = new SplittableRandom(tree.rowCount());
    List<byte[]> values = new ArrayList<>();
    long wanted = Math.min(count, tree.rowCount());
    for (int i = 0, index = 0; i < wanted; i++) {
      double place = (i + random.nextDouble()) / wanted * ends[ends.length - 1];
      while (index < ends.length - 1 && ends[index] <= place) {
        index++;
      }
      double start = index == 0 ? 0 : ends[index - 1];
      addRowAt(root, index, (place - start) / (ends[index] - start), values);
    }
    return values;
  }

  /**
   * @param within how far into the entry's subtree the row is, from 0 to 1
   */
  private void addRowAt(Node node, int index, double within, List<byte[]> values) {
    if (!node.isLeaf()) {
      Node below = child(node, index);
      double place = within * below.count();
      if (below.count() > 0) {
        addRowAt(below, Math.min((int) place, below.count() - 1), place % 1, values);
      }
    } else if (!node.hasLink(index)) {
      values.add(node.inlineValue(index));
    }
  }

  /** Either end may be null, for the node's own. */
  private double rowsIn(Node node, byte @Nullable [] from, byte @Nullable [] until) {
    if (node.isLeaf()) {
      return (until == null ? node.count() : placeOf(node, until))
          - (from == null ? 0 : placeOf(node, from));
    }
    int first = from == null ? -1 : node.childFor(from);
    int last = until == null ? node.count() : node.childFor(until);
    if (first == last) {
      return rowsIn(child(node, first), from, until);
    }
    int between = last - first - 1;
    return (from == null ? 0 : rowsIn(child(node, first), from, null))
        + (between == 0 ? 0 : between * rowsBelow(child(node, first + 1 + (between - 1) / 2)))
        + (until == null ? 0 : rowsIn(child(node, last), null, until));
  }

  private double rowsBelow(Node node) {
    return node.isLeaf()
        ? node.count()
        : node.count() * rowsBelow(child(node, (node.count() - 1) / 2));
  }

  private Node child(Node inner, int index) {
    return reader.node(inner.link(index), misses);
  }

  private static int placeOf(Node leaf, byte[] key) {
    int found = leaf.search(key);
    return found >= 0 ? found : ~found;
  }
}
