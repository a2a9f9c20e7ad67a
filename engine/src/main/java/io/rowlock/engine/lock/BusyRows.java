package io.rowlock.engine.lock;

import org.jspecify.annotations.Nullable;

/**
 * Remembers which rows were found locked exclusively, as a bitmap for each block of 64 adjacent
 * keys. The latch of its stripe guards it.
 *
 * <p>Beside a bulk update, each claim passes the same thousands of locked rows. Their locks lie all
 * over the heap, and reaching them took four fifths of such a claim's time. These bitmaps fit in
 * the processor's cache. They hold only short keys, such as integers, and may forget any.
 */
final class BusyRows {
  private static final int SLOTS = 256;

  /** The rows of a block that one owner holds. */
  private static final class Bitmap {
    final long tree;
    final long block;
    final LockOwner holder;
    long bits;

    Bitmap(LockKey key, LockOwner holder) {
      this.tree = key.id();
      this.block = key.packedRow >> LockKey.BLOCK_BITS;
      this.holder = holder;
    }
  }

  private final @Nullable Bitmap[] slots = new Bitmap[SLOTS];

  boolean isHeldByAnother(LockKey key, LockOwner owner) {
    Bitmap rows = find(key);
    return rows != null && rows.holder != owner && (rows.bits & (1L << key.packedRow)) != 0;
  }

  void add(LockKey key, LockOwner holder) {
    Bitmap rows = find(key);
    if (rows == null && key.packedRow >= 0) {
      rows = new Bitmap(key, holder);
      slots[slotOf(key)] = rows;
    }
    if (rows != null && rows.holder == holder) {
      rows.bits |= 1L << key.packedRow;
    }
  }

  /** Called before a lock is released or weakened. */
  void remove(LockKey key) {
    Bitmap rows = find(key);
    if (rows != null && (rows.bits &= ~(1L << key.packedRow)) == 0) {
      slots[slotOf(key)] = null;
    }
  }

  private @Nullable Bitmap find(LockKey key) {
    Bitmap rows = slots[slotOf(key)];
    return rows != null
            && rows.block == (key.packedRow >> LockKey.BLOCK_BITS)
            && rows.tree == key.id()
        ? rows
        : null;
  }

  private static int slotOf(LockKey key) {
    return key.blockHash & (SLOTS - 1);
  }
}
