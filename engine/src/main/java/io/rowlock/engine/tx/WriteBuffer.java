package io.rowlock.engine.tx;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's row changes, sorted by tree and key: an immutable AVL tree.
 *
 * <p>Because no version ever changes, a savepoint is a reference, undo is an assignment, a cursor
 * is not upset by later writes, and other threads can look at it without a latch.
 */
final class WriteBuffer {
  static final WriteBuffer EMPTY = new WriteBuffer(null, 0, ShadowedRanges.NONE);

  /** What a change costs on the heap besides its bytes: its node, record and array headers. */
  private static final int OVERHEAD_BYTES = 112;

  /** About what a change adds in copied nodes while an older version is kept. */
  private static final int COPIED_PATH_BYTES = 96;

  /**
   * @param hasRows whether any change in its subtree is not a delete
   */
  private record Node(
      RowChange change, @Nullable Node left, @Nullable Node right, byte height, boolean hasRows) {
    Node(RowChange change, @Nullable Node left, @Nullable Node right) {
      this(
          change,
          left,
          right,
          (byte) (1 + Math.max(heightOf(left), heightOf(right))),
          change.after() != null
              || (left != null && left.hasRows)
              || (right != null && right.hasRows));
    }
  }

  private final @Nullable Node root;
  private final long bytes;

  /** What scans have learnt. It holds for every later version too, and they inherit it. */
  volatile ShadowedRanges shadowed;

  private WriteBuffer(@Nullable Node root, long bytes, ShadowedRanges shadowed) {
    this.shadowed = shadowed;
    this.root = root;
    this.bytes = bytes;
  }

  boolean isEmpty() {
    return root == null;
  }

  /** An estimate of the heap that it takes. */
  long bytes() {
    return bytes;
  }

  @Nullable RowChange get(TreeId tree, byte[] key) {
    Node node = root;
    while (node != null) {
      int order = compare(tree, key, node.change);
      if (order == 0) {
        return node.change;
      }
      node = order < 0 ? node.left : node.right;
    }
    return null;
  }

  /** This buffer with one more change, which takes the place of {@code replaced}. */
  WriteBuffer with(RowChange change, @Nullable RowChange replaced) {
    return new WriteBuffer(
        insert(root, change),
        bytes + sizeOf(change) - (replaced == null ? 0 : sizeOf(replaced)),
        shadowed);
  }

  /** This buffer with no trace of one of its changes. */
  WriteBuffer without(RowChange change) {
    return new WriteBuffer(remove(requireNonNull(root), change), bytes - sizeOf(change), shadowed);
  }

  /** The heap that only this version keeps alive, once a later one has made the change. */
  @SuppressWarnings("ReferenceEquality")
  long keptAfter(RowChange change, @Nullable RowChange replaced) {
    if (root == null) {
      return 0;
    }
    if (replaced == null || get(change.tree(), change.key()) != replaced) {
      return COPIED_PATH_BYTES;
    }
    return (long) COPIED_PATH_BYTES + length(replaced.after());
  }

  void forEach(Consumer<RowChange> action) {
    visit(root, action);
  }

  Iterator<RowChange> scan(TreeId tree, KeyRange range, Direction direction) {
    return new Scan(root, tree, range, direction == Direction.ASCENDING, true);
  }

  /** As {@link #scan}, without the deletes, which cost nothing however many they are. */
  Iterator<RowChange> scanRows(TreeId tree, KeyRange range, Direction direction) {
    return new Scan(root, tree, range, direction == Direction.ASCENDING, false);
  }

  private static void visit(@Nullable Node node, Consumer<RowChange> action) {
    if (node != null) {
      visit(node.left, action);
      action.accept(node.change);
      visit(node.right, action);
    }
  }

  private static Node insert(@Nullable Node node, RowChange change) {
    if (node == null) {
      return new Node(change, null, null);
    }
    int order = compare(change.tree(), change.key(), node.change);
    if (order == 0) {
      return new Node(change, node.left, node.right);
    }
    return order < 0
        ? balance(node.change, insert(node.left, change), node.right)
        : balance(node.change, node.left, insert(node.right, change));
  }

  private static @Nullable Node remove(Node node, RowChange change) {
    int order = compare(change.tree(), change.key(), node.change);
    if (order != 0) {
      return order < 0
          ? balance(node.change, remove(requireNonNull(node.left), change), node.right)
          : balance(node.change, node.left, remove(requireNonNull(node.right), change));
    }
    if (node.left == null || node.right == null) {
      return node.left != null ? node.left : node.right;
    }
    Node successor = node.right;
    while (successor.left != null) {
      successor = successor.left;
    }
    return balance(successor.change, node.left, remove(node.right, successor.change));
  }

  private static Node balance(RowChange change, @Nullable Node left, @Nullable Node right) {
    if (left != null && left.height > heightOf(right) + 1) {
      Node inner = left.right;
      if (inner == null || inner.height <= heightOf(left.left)) {
        return new Node(left.change, left.left, new Node(change, inner, right));
      }
      return new Node(
          inner.change,
          new Node(left.change, left.left, inner.left),
          new Node(change, inner.right, right));
    }
    if (right != null && right.height > heightOf(left) + 1) {
      Node inner = right.left;
      if (inner == null || inner.height <= heightOf(right.right)) {
        return new Node(right.change, new Node(change, left, inner), right.right);
      }
      return new Node(
          inner.change,
          new Node(change, left, inner.left),
          new Node(right.change, inner.right, right.right));
    }
    return new Node(change, left, right);
  }

  private static int heightOf(@Nullable Node node) {
    return node == null ? 0 : node.height;
  }

  private static int compare(TreeId tree, byte[] key, RowChange other) {
    int order = Long.compare(tree.value(), other.tree().value());
    return order != 0 ? order : Arrays.compareUnsigned(key, other.key());
  }

  static long sizeOf(RowChange change) {
    return (long) OVERHEAD_BYTES
        + change.key().length
        + length(change.before())
        + length(change.after());
  }

  private static int length(byte @Nullable [] value) {
    return value == null ? 0 : value.length;
  }

  /** An in-order walk whose stack holds only nodes inside the range. */
  private static final class Scan implements Iterator<RowChange> {
    private final Deque<Node> path = new ArrayDeque<>(8);
    private final TreeId tree;
    private final KeyRange range;
    private final boolean ascending;

    private final boolean withDeletes;

    Scan(@Nullable Node root, TreeId tree, KeyRange range, boolean ascending, boolean withDeletes) {
      this.withDeletes = withDeletes;
      this.tree = tree;
      this.range = range;
      this.ascending = ascending;
      descend(root);
    }

    @Override
    public boolean hasNext() {
      while (!withDeletes && !path.isEmpty() && path.element().change.after() == null) {
        pop();
      }
      return !path.isEmpty();
    }

    @Override
    public RowChange next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return pop();
    }

    private RowChange pop() {
      Node node = path.pop();
      descend(ascending ? node.right : node.left);
      return node.change;
    }

    private void descend(@Nullable Node from) {
      Node node = from;
      while (node != null && (withDeletes || node.hasRows)) {
        if (compare(tree, range.from(), node.change) > 0) {
          node = node.right;
        } else if (!node.change.tree().equals(tree) || !range.contains(node.change.key())) {
          node = node.left;
        } else {
          path.push(node);
          node = ascending ? node.left : node.right;
        }
      }
    }
  }
}
