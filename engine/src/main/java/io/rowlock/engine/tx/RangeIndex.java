package io.rowlock.engine.tx;

import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Things filed under key ranges, to be found by the ranges that they overlap. It is an interval
 * tree, balanced as a treap, in stripes by {@link TreeId}. Thread-safe.
 */
final class RangeIndex<T> {
  /** What an entry costs on the heap besides its keys. */
  static final int ENTRY_BYTES = 112;

  private static final int STRIPES = 64;

  /** One thing under one range. Its stripe's monitor guards its links. */
  static final class Entry<T> {
    private final long tree;
    private final KeyRange range;
    private final T value;
    private final int priority = ThreadLocalRandom.current().nextInt();
    private long serial;
    private @Nullable Entry<T> left;
    private @Nullable Entry<T> right;

    /** The entry of this subtree whose range ends last. */
    private Entry<T> furthest = this;

    Entry(TreeId tree, KeyRange range, T value) {
      this.tree = tree.value();
      this.range = range;
      this.value = value;
    }

    private boolean precedes(Entry<T> other) {
      int order = compare(tree, range.from(), other.tree, other.range.from());
      return order != 0 ? order < 0 : serial < other.serial;
    }

    private Entry<T> withChildren(@Nullable Entry<T> newLeft, @Nullable Entry<T> newRight) {
      left = newLeft;
      right = newRight;
      furthest = later(later(this, newLeft), newRight);
      return this;
    }
  }

  private static final class Stripe<T> {
    /** Volatile, so that an empty stripe is passed without its monitor. */
    volatile @Nullable Entry<T> root;

    long serials;
  }

  private final List<Stripe<T>> stripes = Stream.generate(Stripe<T>::new).limit(STRIPES).toList();

  /** Allocates nothing. */
  void add(Entry<T> entry) {
    Stripe<T> stripe = stripeOf(entry.tree);
    synchronized (stripe) {
      entry.serial = ++stripe.serials;
      stripe.root = insert(stripe.root, entry);
    }
  }

  /** Allocates nothing, and does nothing if the entry is not there. */
  void remove(Entry<T> entry) {
    Stripe<T> stripe = stripeOf(entry.tree);
    synchronized (stripe) {
      stripe.root = delete(stripe.root, entry);
    }
  }

  /** Whether a thing whose range overlaps this one passes the test, which runs under a latch. */
  boolean any(TreeId tree, KeyRange range, Predicate<T> test) {
    Stripe<T> stripe = stripeOf(tree.value());
    if (stripe.root == null) {
      return false;
    }
    synchronized (stripe) {
      return any(stripe.root, tree.value(), range, test);
    }
  }

  /** The things whose ranges overlap this one, each once for each such range. */
  List<T> overlapping(TreeId tree, KeyRange range) {
    List<T> found = new ArrayList<>(0);
    any(tree, range, each -> !found.add(each));
    return found;
  }

  private Stripe<T> stripeOf(long tree) {
    return stripes.get(Math.floorMod(tree, STRIPES));
  }

  private static <T> boolean any(
      @Nullable Entry<T> node, long tree, KeyRange range, Predicate<T> test) {
    if (node == null || !endsAfter(node.furthest, tree, range.from())) {
      return false;
    }
    if (any(node.left, tree, range, test)) {
      return true;
    }
    return compare(node.tree, node.range.from(), tree, range.until()) < 0
        && ((endsAfter(node, tree, range.from()) && test.test(node.value))
            || any(node.right, tree, range, test));
  }

  private static <T> Entry<T> insert(@Nullable Entry<T> node, Entry<T> entry) {
    if (node == null) {
      return entry;
    }
    if (entry.precedes(node)) {
      Entry<T> top = insert(node.left, entry);
      return top.priority > node.priority
          ? top.withChildren(top.left, node.withChildren(top.right, node.right))
          : node.withChildren(top, node.right);
    }
    Entry<T> top = insert(node.right, entry);
    return top.priority > node.priority
        ? top.withChildren(node.withChildren(node.left, top.left), top.right)
        : node.withChildren(node.left, top);
  }

  private static <T> @Nullable Entry<T> delete(@Nullable Entry<T> node, Entry<T> entry) {
    if (node == null) {
      return null;
    }
    if (node == entry) {
      return join(node.left, node.right);
    }
    return entry.precedes(node)
        ? node.withChildren(delete(node.left, entry), node.right)
        : node.withChildren(node.left, delete(node.right, entry));
  }

  private static <T> @Nullable Entry<T> join(@Nullable Entry<T> low, @Nullable Entry<T> high) {
    if (low == null || high == null) {
      return low == null ? high : low;
    }
    return low.priority > high.priority
        ? low.withChildren(low.left, join(low.right, high))
        : high.withChildren(join(low, high.left), high.right);
  }

  private static <T> Entry<T> later(Entry<T> entry, @Nullable Entry<T> subtree) {
    return subtree != null && endsAfter(subtree.furthest, entry.tree, entry.range.until())
        ? subtree.furthest
        : entry;
  }

  private static boolean endsAfter(Entry<?> entry, long tree, byte @Nullable [] key) {
    return compare(entry.tree, entry.range.until(), tree, key) > 0;
  }

  /** Null stands for the end of its tree. */
  private static int compare(long treeA, byte @Nullable [] a, long treeB, byte @Nullable [] b) {
    if (treeA != treeB) {
      return Long.compare(treeA, treeB);
    }
    return a == null || b == null
        ? Boolean.compare(a == null, b == null)
        : Arrays.compareUnsigned(a, b);
  }
}
