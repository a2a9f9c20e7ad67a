package io.rowlock.engine.tree;

import io.rowlock.engine.page.PagePointer;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Written nodes, up to a budget of heap. Any thread may use it; a hit takes no latch.
 *
 * <p>Eviction is by a clock. Inner nodes survive several turns unused and a leaf that was read only
 * once survives none, so a scan does not push out what point reads need. An entry answers only for
 * the same pointer, checksum included, and the same birth, so reusing a page needs no invalidation.
 */
final class NodeCache {
  /** A page may be in any of this many adjacent slots. */
  private static final int WAYS = 8;

  private static final int INNER_TURNS = 4;

  private static final class Entry {
    final int page;
    final int checksum;
    final long birth;
    final Node node;

    /** Turns of the clock that it may yet go unused. Races lose no more than a hint. */
    int turns;

    Entry(PagePointer pointer, long birth, Node node) {
      this.page = pointer.page();
      this.checksum = pointer.checksum();
      this.birth = birth;
      this.node = node;
      this.turns = node.isLeaf() ? 0 : INNER_TURNS;
    }
  }

  private final long budgetBytes;
  private final AtomicReferenceArray<@Nullable Entry> slots;
  private final int mask;

  /** Pages by their hash. Races lose no more than a hint. */
  private final int[] recentMisses;

  private volatile long bytes;
  private int hand;

  NodeCache(long budgetBytes, int pageBytes) {
    this.budgetBytes = budgetBytes;
    int wanted = (int) Math.min(1 << 26, Math.max(WAYS, budgetBytes / pageBytes));
    this.slots = new AtomicReferenceArray<>(Integer.highestOneBit(wanted) * 4);
    this.mask = slots.length() - 1;
    this.recentMisses = new int[slots.length() / WAYS];
  }

  @Nullable Node get(PagePointer pointer, long birth) {
    int first = firstSlot(pointer.page());
    for (int way = 0; way < WAYS; way++) {
      Entry entry = slots.get((first + way) & mask);
      if (entry != null && entry.page == pointer.page()) {
        if (entry.checksum != pointer.checksum() || entry.birth != birth) {
          return null;
        }
        int turns = entry.node.isLeaf() ? 1 : INNER_TURNS;
        if (entry.turns != turns) {
          entry.turns = turns;
        }
        return entry.node;
      }
    }
    return null;
  }

  /**
   * Offers a node that was just read. A full cache takes a leaf only if it missed it lately too,
   * which spares the garbage collector the copying of leaves that are never read again.
   */
  void offer(PagePointer pointer, long birth, Node node) {
    int index = firstSlot(pointer.page()) % recentMisses.length;
    if (node.isLeaf() && isFull() && recentMisses[index] != pointer.page()) {
      recentMisses[index] = pointer.page();
    } else {
      put(pointer, birth, node);
    }
  }

  synchronized void put(PagePointer pointer, long birth, Node node) {
    if (node.heapBytes() > budgetBytes) {
      return;
    }
    while (bytes + node.heapBytes() > budgetBytes) {
      hand = (hand + 1) & mask;
      Entry entry = slots.get(hand);
      if (entry != null && entry.turns-- <= 0) {
        replace(hand, null);
      }
    }
    replace(slotFor(pointer.page()), new Entry(pointer, birth, node));
  }

  long bytes() {
    return bytes;
  }

  /** Whether a node can come in only by pushing another out. */
  boolean isFull() {
    return bytes >= budgetBytes - budgetBytes / 8;
  }

  /** The slot that has the page already, else an empty one, else the least used. */
  private int slotFor(int page) {
    int best = 0;
    int bestTurns = Integer.MAX_VALUE;
    for (int way = 0; way < WAYS; way++) {
      int slot = (firstSlot(page) + way) & mask;
      Entry entry = slots.get(slot);
      if (entry != null && entry.page == page) {
        return slot;
      }
      int turns = entry == null ? Integer.MIN_VALUE : entry.turns;
      if (turns < bestTurns) {
        best = slot;
        bestTurns = turns;
      }
    }
    return best;
  }

  private synchronized void replace(int slot, @Nullable Entry entry) {
    Entry old = slots.getAndSet(slot, entry);
    bytes +=
        (entry == null ? 0 : entry.node.heapBytes()) - (old == null ? 0 : old.node.heapBytes());
  }

  private int firstSlot(int page) {
    return (int) ((page * 0x9e3779b97f4a7c15L) >>> 32) & mask;
  }
}
