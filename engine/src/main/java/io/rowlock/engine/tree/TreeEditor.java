package io.rowlock.engine.tree;

import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.row.PageMissListener;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Changes one tree within an {@link Edit}.
 *
 * <p>A node is meant to fill one page. One whose cells are so large that a page would hold fewer
 * than {@value #MIN_CELLS} takes as many pages as that number needs, which is how long keys fit.
 */
final class TreeEditor {
  private static final int MIN_CELLS = 4;

  /** A longer value would be copied and rewritten too often for its neighbours' sake. */
  private static final int MAX_INLINE_VALUE_PAGES = 2;

  private static final byte[] FIRST_KEY = {};

  private final Edit edit;
  private final TreeReader reader;
  private final PageFile file;
  private final TreeId id;

  /** Leads to the last key, unless it was cleared because the tree changed shape. */
  private final TreePath path = new TreePath();

  private TreeLink root;
  private long rowCount;
  private long lastChange;

  TreeEditor(Edit edit, Tree tree) {
    this.edit = edit;
    this.reader = edit.reader();
    this.file = reader.file();
    this.id = tree.id();
    this.root = tree.root();
    this.rowCount = tree.rowCount();
    this.lastChange = tree.lastChange();
  }

  boolean edits(TreeId tree) {
    return id.value() == tree.value();
  }

  Tree tree() {
    return new Tree(id, root, rowCount, lastChange);
  }

  @Nullable StoredRow get(byte[] key) {
    int index = descend(key);
    return index < 0 ? null : reader.row(path.node(path.last()), index, PageMissListener.NONE);
  }

  void put(byte[] key, byte[] value, long commit) {
    int found = descend(key);
    Node leaf = ownPath();
    int index = path.index(path.last());
    int replaced = found < 0 ? 0 : 1;
    int bytesBefore = leaf.bytes();
    if (found >= 0) {
      unlinkValue(leaf, index);
    }
    if (value.length <= MAX_INLINE_VALUE_PAGES * file.pageBytes()) {
      leaf.putRow(index, replaced, key, commit, value);
    } else {
      TreeLink link = edit.link(new Content.LargeValue(value));
      leaf.putOverflowRow(index, replaced, key, commit, value.length, link);
    }
    rowCount += 1 - replaced;
    lastChange = commit;
    edit.grew(leaf.bytes() - bytesBefore);
    if (leaf.bytes() > bytesBefore) {
      splitUpwards(found < 0 && isAtEndOfTree());
    } else if (leaf.bytes() < bytesBefore) {
      mergeUpwards();
    }
  }

  void delete(byte[] key, long commit) {
    int index = descend(key);
    if (index >= 0) {
      Node leaf = ownPath();
      unlinkValue(leaf, index);
      leaf.remove(index, index + 1);
      rowCount--;
      lastChange = commit;
      mergeUpwards();
    }
  }

  /** Copies the nodes on the way to a key and, if asked, the key's overflow value. */
  void rewrite(byte[] key, boolean withValue) {
    int index = descend(key);
    Node leaf = ownPath();
    if (withValue && index >= 0 && leaf.hasLink(index) && leaf.link(index).isWritten()) {
      byte[] value = reader.row(leaf, index, PageMissListener.NONE).value();
      unlinkValue(leaf, index);
      leaf.attach(index, edit.link(new Content.LargeValue(value)));
    }
  }

  /** Sets the path to the key's place, and returns what the search of the leaf did. */
  private int descend(byte[] key) {
    // A large commit comes in key order, so most of its keys are in the leaf of the one before.
    if (path.last() >= 0 && leafCovers(key)) {
      int found = path.node(path.last()).searchNear(path.index(path.last()), key);
      path.setIndex(path.last(), found < 0 ? ~found : found);
      return found;
    }
    path.clear();
    Node node = reader.node(root);
    while (!node.isLeaf()) {
      int index = node.childFor(key);
      path.push(node, index);
      node = reader.node(node.link(index));
    }
    int found = node.search(key);
    path.push(node, found < 0 ? ~found : found);
    return found;
  }

  /** Whether the key lies between the nearest separators on either side of the path's leaf. */
  private boolean leafCovers(byte[] key) {
    boolean lowerSeen = false;
    boolean upperSeen = false;
    for (int level = path.last() - 1; level >= 0; level--) {
      Node node = path.node(level);
      int index = path.index(level);
      if ((!lowerSeen && index > 0 && node.compareKey(index, key) > 0)
          || (!upperSeen && index + 1 < node.count() && node.compareKey(index + 1, key) <= 0)) {
        return false;
      }
      lowerSeen |= index > 0;
      upperSeen |= index + 1 < node.count();
    }
    return true;
  }

  /** Makes every node of the path the edit's own, and returns the leaf. */
  private Node ownPath() {
    if (!edit.owns(root)) {
      edit.unlinkNode(root);
      path.setNode(0, path.node(0).copy());
      root = edit.link(path.node(0));
    }
    for (int level = 1; level <= path.last(); level++) {
      path.setNode(level, ownChild(path.node(level - 1), path.index(level - 1), path.node(level)));
    }
    return path.node(path.last());
  }

  private Node ownChild(Node parent, int index, Node child) {
    TreeLink link = parent.link(index);
    if (edit.owns(link)) {
      return child;
    }
    Node copy = child.copy();
    edit.unlinkNode(link);
    parent.attach(index, edit.link(copy));
    return copy;
  }

  private void unlinkValue(Node leaf, int index) {
    if (leaf.hasLink(index)) {
      edit.unlinkValue(leaf.link(index));
    }
  }

  private boolean isAtEndOfTree() {
    for (int level = 0; level <= path.last(); level++) {
      if (path.index(level) != path.node(level).count() - 1) {
        return false;
      }
    }
    return true;
  }

  /** How many bytes a node with such cells may hold. */
  private int capacityOf(Node node) {
    int cellBytes = (node.bytes() + node.count() - 1) / node.count();
    return file.capacityOf(file.pagesFor(MIN_CELLS * cellBytes));
  }

  /** Rows that are appended to the tree leave full nodes behind them. */
  private void splitUpwards(boolean appending) {
    for (int level = path.last(); level >= 0; level--) {
      Node node = path.node(level);
      if (node.bytes() <= file.capacityOf(1) || node.bytes() <= capacityOf(node)) {
        stoppedAt(level);
        return;
      }
      if (level == 0) {
        Node top = Node.empty(false);
        top.insertChild(0, FIRST_KEY, root);
        root = edit.link(top);
        split(top, 0, node, appending);
      } else {
        Node parent = path.node(level - 1);
        int index = path.index(level - 1);
        if (!(node.isLeaf()
            && (shiftLeft(parent, index, node) || shiftRight(parent, index, node)))) {
          split(parent, index, node, appending);
        }
      }
    }
    path.clear();
  }

  /** Splitting or merging has come up to this level, which it leaves alone. */
  private void stoppedAt(int level) {
    if (level < path.last()) {
      path.clear();
    }
  }

  private void split(Node parent, int index, Node node, boolean appending) {
    int cut = node.count() - 1;
    while (!appending && cut > 2 && node.bytes(0, cut) > node.bytes() / 2) {
      cut--;
    }
    Node right = Node.empty(node.isLeaf());
    right.insertFrom(0, node, cut, node.count());
    node.remove(cut, node.count());
    byte[] separator = node.isLeaf() ? separator(node, right) : right.key(0);
    if (!node.isLeaf()) {
      right.rekeyChild(0, FIRST_KEY);
    }
    parent.insertChild(index + 1, separator, edit.link(right));
  }

  /**
   * Fills the left neighbour from an overfull leaf, if that is enough. This is what fills pages
   * when keys ascend in the middle of a tree, or only roughly.
   */
  private boolean shiftLeft(Node parent, int index, Node leaf) {
    Node left = unwrittenChild(parent, index - 1);
    if (left == null) {
      return false;
    }
    int capacity = capacityOf(leaf);
    int cut = 0;
    while (left.bytes() + leaf.bytes(0, cut + 1) <= capacity) {
      cut++;
    }
    if (leaf.bytes(cut, leaf.count()) > capacity) {
      return false;
    }
    left = ownChild(parent, index - 1, left);
    left.insertFrom(left.count(), leaf, 0, cut);
    leaf.remove(0, cut);
    parent.rekeyChild(index, separator(left, leaf));
    return true;
  }

  /** Moves just the excess of an overfull leaf to its right neighbour, if that has room. */
  private boolean shiftRight(Node parent, int index, Node leaf) {
    Node right = unwrittenChild(parent, index + 1);
    if (right == null) {
      return false;
    }
    int capacity = capacityOf(leaf);
    int cut = leaf.count();
    while (leaf.bytes(0, cut) > capacity) {
      cut--;
    }
    if (right.bytes() + leaf.bytes(cut, leaf.count()) > capacity) {
      return false;
    }
    right = ownChild(parent, index + 1, right);
    right.insertFrom(0, leaf, cut, leaf.count());
    leaf.remove(cut, leaf.count());
    parent.rekeyChild(index + 1, separator(leaf, right));
    return true;
  }

  /** A child that has to be written anyway, so that changing it costs no I/O. */
  private static @Nullable Node unwrittenChild(Node parent, int index) {
    return index >= 0 && index < parent.count() && parent.link(index).content() instanceof Node node
        ? node
        : null;
  }

  /** The shortest key that is above all of one leaf and not above any of the next. */
  private static byte[] separator(Node left, Node right) {
    byte[] first = right.key(0);
    return Arrays.copyOf(first, Arrays.mismatch(left.key(left.count() - 1), first) + 1);
  }

  private void mergeUpwards() {
    for (int level = path.last(); level > 0; level--) {
      Node node = path.node(level);
      Node parent = path.node(level - 1);
      int index = path.index(level - 1);
      if (node.count() == 0) {
        removeChild(parent, index);
      } else if (node.bytes() > capacityOf(node) / 3
          || !(merge(parent, index - 1) || merge(parent, index))) {
        stoppedAt(level);
        return;
      }
    }
    Node top = path.node(0);
    while (!top.isLeaf() && top.count() <= 1) {
      edit.unlinkNode(root);
      root = top.count() == 0 ? edit.link(Node.empty(true)) : top.link(0);
      top = reader.node(root);
    }
    path.clear();
  }

  /** Joins a child and the next, if both exist and fit in one node. */
  private boolean merge(Node parent, int index) {
    if (index < 0 || index + 1 >= parent.count()) {
      return false;
    }
    Node left = reader.node(parent.link(index));
    Node right = reader.node(parent.link(index + 1));
    byte[] separator = left.isLeaf() ? FIRST_KEY : parent.key(index + 1);
    int bytes = left.bytes() + separator.length + right.bytes();
    if (bytes > Math.max(capacityOf(left), capacityOf(right))) {
      return false;
    }
    left = ownChild(parent, index, left);
    int seam = left.count();
    left.insertFrom(seam, right, 0, right.count());
    if (!left.isLeaf()) {
      left.rekeyChild(seam, separator);
    }
    removeChild(parent, index + 1);
    return true;
  }

  private void removeChild(Node parent, int index) {
    edit.unlinkNode(parent.link(index));
    parent.remove(index, index + 1);
    if (index == 0 && parent.count() > 0) {
      parent.rekeyChild(0, FIRST_KEY);
    }
  }
}
