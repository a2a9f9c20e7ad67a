package io.rowlock.engine.tree;

import io.rowlock.engine.page.PageKind;
import io.rowlock.engine.page.PagePointer;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A sorted run of cells, kept on the heap just as it is stored, so that a copy is one array copy
 * and reading a page decodes nothing. Only the edit that made a node changes it.
 *
 * <pre>
 * cell:               u16 key length | u16 payload length | key | payload
 * inner payload:      link to the child with the keys from this one on; the first key is empty
 * leaf payload:       varint (commit * 2)     | value
 *   in overflow:      varint (commit * 2 + 1) | u32 length of the value | link
 * </pre>
 *
 * <p>A link made since the node was read is <em>attached</em> beside its cell, and overrides the
 * cell's bytes until the node is written.
 */
final class Node implements Content {
  private static final int CELL_HEADER_BYTES = 4;
  private static final int FIXED_HEAP_BYTES = 96 + TreeLink.HEAP_BYTES;
  private static final int MAX_SLACK_BYTES = 1024;
  private static final byte[] NO_BYTES = {};

  private final boolean leaf;
  private byte[] cells;

  /** Cell {@code i} lies from {@code offsets[i]} to {@code offsets[i + 1]}. */
  private int[] offsets;

  private int count;
  private @Nullable TreeLink @Nullable [] attached;

  /** The cells and offsets belong to the node that this one was copied from. */
  private boolean borrowed;

  private Node(boolean leaf, byte[] cells, int[] offsets, int count) {
    this.leaf = leaf;
    this.cells = cells;
    this.offsets = offsets;
    this.count = count;
  }

  static Node empty(boolean leaf) {
    return new Node(leaf, NO_BYTES, new int[1], 0);
  }

  /** The node that a page's body holds. It keeps the buffer's array. */
  @SuppressWarnings("ByteBufferBackingArray") // PageFile.read allocates the buffer whole.
  static Node of(PageKind kind, ByteBuffer body) {
    byte[] cells = body.array();
    int count = 0;
    for (int at = body.position(); at < body.limit(); at += cellBytesAt(cells, at)) {
      count++;
    }
    int[] offsets = new int[count + 1];
    offsets[0] = body.position();
    for (int i = 0; i < count; i++) {
      offsets[i + 1] = offsets[i] + cellBytesAt(cells, offsets[i]);
    }
    return new Node(kind != PageKind.INNER, cells, offsets, count);
  }

  Node copy() {
    Node copy = new Node(leaf, cells, offsets, count);
    copy.borrowed = true;
    copy.attached = attached == null ? null : attached.clone();
    return copy;
  }

  boolean isLeaf() {
    return leaf;
  }

  int count() {
    return count;
  }

  /** The size of the stored body. */
  int bytes() {
    return bytes(0, count);
  }

  int bytes(int from, int until) {
    return offsets[until] - offsets[from];
  }

  @Override
  public int heapBytes() {
    int slots = offsets.length + (attached == null ? 0 : attached.length);
    return FIXED_HEAP_BYTES + cells.length + slots * Integer.BYTES;
  }

  byte[] key(int index) {
    return Arrays.copyOfRange(cells, offsets[index] + CELL_HEADER_BYTES, payloadStart(index));
  }

  /** Compares the key of a cell with another. */
  int compareKey(int index, byte[] key) {
    return Arrays.compareUnsigned(
        cells, offsets[index] + CELL_HEADER_BYTES, payloadStart(index), key, 0, key.length);
  }

  /** The key's index, or if it is absent the complement of the index that it would get. */
  int search(byte[] key) {
    return search(key, 0, count - 1);
  }

  /** The same, for a key that is likely to be at this index or just after it. */
  int searchNear(int index, byte[] key) {
    int order = index < count ? compareKey(index, key) : 1;
    if (order >= 0) {
      return order == 0 ? index : search(key, 0, index - 1);
    }
    order = index + 1 < count ? compareKey(index + 1, key) : 1;
    if (order >= 0) {
      return order == 0 ? index + 1 : ~(index + 1);
    }
    return search(key, index + 2, count - 1);
  }

  private int search(byte[] key, int first, int last) {
    int low = first;
    int high = last;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = compareKey(middle, key);
      if (order < 0) {
        low = middle + 1;
      } else if (order > 0) {
        high = middle - 1;
      } else {
        return middle;
      }
    }
    return ~low;
  }

  /** The index of the child whose range holds the key. */
  int childFor(byte[] key) {
    int found = search(key);
    return found >= 0 ? found : ~found - 1;
  }

  /** Whether the cell leads to a child or to an overflow value. */
  boolean hasLink(int index) {
    return !leaf || (cells[payloadStart(index)] & 1) != 0;
  }

  TreeLink link(int index) {
    TreeLink link = attached == null ? null : attached[index];
    return link != null ? link : TreeLink.readFrom(linkBytes(cells, index));
  }

  boolean linksAreWritten() {
    for (int i = 0; attached != null && i < count; i++) {
      TreeLink link = attached[i];
      if (link != null && !link.isWritten()) {
        return false;
      }
    }
    return true;
  }

  long commit(int index) {
    long tag = 0;
    for (int at = payloadStart(index), shift = 0; ; at++, shift += 7) {
      tag |= (cells[at] & 0x7fL) << shift;
      if (cells[at] >= 0) {
        return tag >>> 1;
      }
    }
  }

  byte[] inlineValue(int index) {
    int at = payloadStart(index);
    while (cells[at] < 0) {
      at++;
    }
    return Arrays.copyOfRange(cells, at + 1, offsets[index + 1]);
  }

  int overflowLength(int index) {
    return ByteBuffer.wrap(cells).getInt(offsets[index + 1] - TreeLink.BYTES - Integer.BYTES);
  }

  /** Puts a row at the index, in place of {@code replaced} cells: none or one. */
  void putRow(int index, int replaced, byte[] key, long commit, byte[] value) {
    int at = putTaggedCell(index, replaced, key, commit << 1, value.length);
    System.arraycopy(value, 0, cells, at, value.length);
  }

  void putOverflowRow(
      int index, int replaced, byte[] key, long commit, int length, TreeLink value) {
    int at = putTaggedCell(index, replaced, key, commit << 1 | 1, Integer.BYTES + TreeLink.BYTES);
    ByteBuffer.wrap(cells).putInt(at, length);
    attach(index, value);
  }

  void insertChild(int index, byte[] key, TreeLink child) {
    putCell(index, 0, key, TreeLink.BYTES);
    attach(index, child);
  }

  /** Changes the key from which a child's range starts. */
  void rekeyChild(int index, byte[] key) {
    TreeLink child = link(index);
    putCell(index, 1, key, TreeLink.BYTES);
    attach(index, child);
  }

  void attach(int index, TreeLink link) {
    if (attached == null) {
      attached = new TreeLink[offsets.length];
    }
    attached[index] = link;
  }

  void remove(int from, int until) {
    splice(from, until - from, 0, 0);
  }

  /** Inserts a copy of some of another node's cells. */
  void insertFrom(int index, Node source, int from, int until) {
    int start = splice(index, 0, until - from, source.bytes(from, until));
    System.arraycopy(source.cells, source.offsets[from], cells, start, source.bytes(from, until));
    for (int i = from; i < until; i++) {
      offsets[index + i - from] = start + source.bytes(from, i);
      TreeLink link = source.attached == null ? null : source.attached[i];
      if (link != null) {
        attach(index + i - from, link);
      }
    }
  }

  /** This node as it is stored, given where each attached link's content is stored. */
  Node resolve(Function<TreeLink, PagePointer> locate) {
    if (attached == null) {
      return this;
    }
    byte[] resolved = Arrays.copyOf(cells, offsets[count]);
    for (int i = 0; i < count; i++) {
      TreeLink link = attached[i];
      if (link != null) {
        new TreeLink(link.birth(), locate.apply(link)).writeTo(linkBytes(resolved, i));
      }
    }
    return new Node(leaf, resolved, offsets, count);
  }

  PageKind kind() {
    for (int i = 0; leaf && i < count; i++) {
      if (hasLink(i)) {
        return PageKind.LEAF_WITH_OVERFLOW;
      }
    }
    return leaf ? PageKind.LEAF : PageKind.INNER;
  }

  ByteBuffer body() {
    return ByteBuffer.wrap(cells, offsets[0], bytes());
  }

  /** Returns where the rest of the payload goes. */
  private int putTaggedCell(int index, int replaced, byte[] key, long tag, int restBytes) {
    int tagBytes = (Long.SIZE - Long.numberOfLeadingZeros(tag | 1) + 6) / 7;
    int at = putCell(index, replaced, key, tagBytes + restBytes);
    for (int i = 0; i < tagBytes; i++) {
      cells[at + i] = (byte) ((tag >>> (7 * i) & 0x7f) | (i < tagBytes - 1 ? 0x80 : 0));
    }
    return at + tagBytes;
  }

  /** Returns where the payload goes. */
  private int putCell(int index, int replaced, byte[] key, int payloadBytes) {
    int at = splice(index, replaced, 1, CELL_HEADER_BYTES + key.length + payloadBytes);
    cells[at] = (byte) (key.length >>> 8);
    cells[at + 1] = (byte) key.length;
    cells[at + 2] = (byte) (payloadBytes >>> 8);
    cells[at + 3] = (byte) payloadBytes;
    System.arraycopy(key, 0, cells, at + CELL_HEADER_BYTES, key.length);
    return at + CELL_HEADER_BYTES + key.length;
  }

  /**
   * Replaces some cells by a gap for others, and returns where the gap starts. The caller fills it,
   * and sets the offsets of all added cells but the first.
   */
  private int splice(int index, int removed, int added, int addedBytes) {
    int start = offsets[index];
    int tailStart = offsets[index + removed];
    if (!borrowed && attached == null && removed == added && addedBytes == tailStart - start) {
      return start;
    }
    int tailBytes = offsets[count] - tailStart;
    int tailCount = count - index - removed;
    int newCount = count - removed + added;
    int end = start + addedBytes + tailBytes;

    // Most copies take one change, so they get no slack; a node that grows twice will grow again.
    byte[] oldCells = cells;
    if (borrowed || end > cells.length) {
      cells = new byte[borrowed ? end : end + Math.min(end, MAX_SLACK_BYTES)];
      System.arraycopy(oldCells, 0, cells, 0, start);
    }
    System.arraycopy(oldCells, tailStart, cells, start + addedBytes, tailBytes);

    if (borrowed || newCount >= offsets.length) {
      int slots = Math.max(count, newCount) + 1;
      offsets = Arrays.copyOf(offsets, borrowed ? slots : slots + slots / 2);
    }
    System.arraycopy(offsets, index + removed, offsets, index + added, tailCount + 1);
    for (int i = index + added, shift = start + addedBytes - tailStart; i <= newCount; i++) {
      offsets[i] += shift;
    }
    offsets[index] = start;

    if (attached != null) {
      if (attached.length < offsets.length) {
        attached = Arrays.copyOf(attached, offsets.length);
      }
      System.arraycopy(attached, index + removed, attached, index + added, tailCount);
      Arrays.fill(attached, index, index + added, null);
      Arrays.fill(attached, newCount, Math.max(count, newCount), null);
    }
    count = newCount;
    borrowed = false;
    return start;
  }

  private ByteBuffer linkBytes(byte[] image, int index) {
    return ByteBuffer.wrap(image, offsets[index + 1] - TreeLink.BYTES, TreeLink.BYTES);
  }

  private int payloadStart(int index) {
    return offsets[index] + CELL_HEADER_BYTES + u16(cells, offsets[index]);
  }

  private static int cellBytesAt(byte[] cells, int at) {
    return CELL_HEADER_BYTES + u16(cells, at) + u16(cells, at + 2);
  }

  private static int u16(byte[] bytes, int at) {
    return (bytes[at] & 0xff) << 8 | (bytes[at + 1] & 0xff);
  }
}
