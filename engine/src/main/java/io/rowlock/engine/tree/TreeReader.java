package io.rowlock.engine.tree;

import io.rowlock.engine.page.Overflow;
import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.page.PageKind;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.PageMissListener;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import org.jspecify.annotations.Nullable;

/**
 * Reads trees from the heap, the caches and the data file. Any thread may use it, on trees whose
 * pages it keeps from being freed.
 */
public final class TreeReader {
  private final PageFile file;
  private final NodeCache cache;
  private final RowCache rows;

  public TreeReader(PageFile file, long cacheBytes, RowCache rows) {
    this.file = file;
    this.cache = new NodeCache(cacheBytes, file.pageBytes());
    this.rows = rows;
  }

  public @Nullable StoredRow get(Tree tree, byte[] key, PageMissListener misses) {
    TreeLink link = tree.root();
    while (true) {
      Node node = nodeOnHeap(link);
      if (node == null) {
        if (link.pointer().kind() != PageKind.INNER) {
          return getFromPage(tree.id(), link, key, misses);
        }
        node = load(link, misses);
      }
      if (node.isLeaf()) {
        return find(node, key, misses);
      }
      link = node.link(node.childFor(key));
    }
  }

  private @Nullable StoredRow getFromPage(
      TreeId tree, TreeLink leaf, byte[] key, PageMissListener misses) {
    StoredRow row = rows.get(tree, key, leaf.birth());
    if (row == null) {
      row = find(load(leaf, misses), key, misses);
      if (row != null && cache.isFull()) {
        rows.offer(tree, key, leaf.birth(), row);
      }
    }
    return row;
  }

  /** Leaves out the nodes that were born up to a generation. A missing tree reads as empty. */
  public Cursor scan(
      @Nullable Tree tree,
      KeyRange range,
      Direction direction,
      long sinceGeneration,
      PageMissListener misses) {
    return new TreeCursor(
        this, tree == null ? null : tree.root(), range, direction, sinceGeneration, misses);
  }

  public long cachedBytes() {
    return cache.bytes();
  }

  private @Nullable StoredRow find(Node leaf, byte[] key, PageMissListener misses) {
    int index = leaf.search(key);
    return index < 0 ? null : row(leaf, index, misses);
  }

  StoredRow row(Node leaf, int index, PageMissListener misses) {
    if (!leaf.hasLink(index)) {
      return new StoredRow(leaf.inlineValue(index), leaf.commit(index));
    }
    misses.beforeLargeValue(leaf.overflowLength(index));
    TreeLink link = leaf.link(index);
    if (link.content() instanceof Content.LargeValue held) {
      return new StoredRow(held.bytes(), leaf.commit(index));
    }
    misses.beforeRead(file.isSlow());
    byte[] value = Overflow.read(file, link.pointer(), leaf.overflowLength(index));
    return new StoredRow(value, leaf.commit(index));
  }

  Node node(TreeLink link) {
    return node(link, PageMissListener.NONE);
  }

  Node node(TreeLink link, PageMissListener misses) {
    Node node = nodeOnHeap(link);
    return node != null ? node : load(link, misses);
  }

  /** Reads the node without disturbing the cache, and without trusting it. */
  Node nodeUncached(TreeLink link) {
    return link.content() instanceof Node node
        ? node
        : Node.of(link.pointer().kind(), file.read(link.pointer()));
  }

  private @Nullable Node nodeOnHeap(TreeLink link) {
    return link.content() instanceof Node node ? node : cache.get(link.pointer(), link.birth());
  }

  private Node load(TreeLink link, PageMissListener misses) {
    misses.beforeRead(file.isSlow());
    Node node = nodeUncached(link);
    cache.offer(link.pointer(), link.birth(), node);
    return node;
  }

  PageFile file() {
    return file;
  }

  NodeCache cache() {
    return cache;
  }
}
