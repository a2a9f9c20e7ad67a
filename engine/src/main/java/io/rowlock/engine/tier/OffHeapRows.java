package io.rowlock.engine.tier;

import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import net.openhft.chronicle.map.ChronicleMap;
import org.jspecify.annotations.Nullable;

/**
 * Rows in a Chronicle Map, with the admission and eviction that it lacks.
 *
 * <p>A row's hash picks its slot, and the slot's number is the map's key. A word on the heap for
 * each slot tells whether the map is worth asking:
 *
 * <pre>
 * 16 bits of the hash | 1 bit used since the clock last passed | 15 bits size in chunks, 0 if empty
 * </pre>
 *
 * A row is admitted when it is offered for the second time, so reads that never repeat cost almost
 * nothing and evict nothing. The word is only a hint; the entry itself says whose it is:
 *
 * <pre>
 * u64 tree | u64 stamp | u64 commit | u32 key length | key | value
 * </pre>
 *
 * Gets run on any thread. Offers take a latch, and are dropped if it is busy.
 */
final class OffHeapRows implements AutoCloseable {
  private static final int ENTRY_HEADER_BYTES = 3 * Long.BYTES + Integer.BYTES;
  private static final int MAX_ENTRY_BYTES = 4096;
  private static final int CHUNK_BYTES = 32;
  private static final int MAP_OVERHEAD_BYTES = 12;
  private static final int BYTES_PER_SLOT = 128;
  private static final int MIN_SLOTS = 1 << 12;
  private static final int MAX_SLOTS = 1 << 26;
  private static final int SLOTS_PER_SEGMENT = 1 << 14;
  private static final int TAG_MASK = 0xffff_0000;
  private static final int USED = 0x8000;
  private static final int SIZE_MASK = 0x7fff;

  private final ChronicleMap<Integer, byte[]> map;
  private final AtomicIntegerArray slots;
  private final ReentrantLock latch = new ReentrantLock();
  private final AtomicLong usedChunks = new AtomicLong();
  private final long maxChunks;
  private int hand;

  OffHeapRows(long budgetBytes) {
    int slotCount = (int) Math.max(MIN_SLOTS, Math.min(MAX_SLOTS, budgetBytes / BYTES_PER_SLOT));
    int segments = Integer.highestOneBit(Math.max(1, slotCount / SLOTS_PER_SEGMENT));
    long entriesPerSegment = slotCount / segments;
    // An eighth of the budget is left for the map's own hash tables.
    long chunksPerSegment = entriesPerSegment * (BYTES_PER_SLOT * 7 / 8) / CHUNK_BYTES;
    this.slots = new AtomicIntegerArray(slotCount);
    // An entry needs adjacent chunks in its own segment, so the map is never filled.
    this.maxChunks = chunksPerSegment * segments * 4 / 5;
    this.map =
        ChronicleMap.of(Integer.class, byte[].class)
            .name("rows")
            .actualSegments(segments)
            .entriesPerSegment(entriesPerSegment)
            .actualChunkSize(CHUNK_BYTES)
            .actualChunksPerSegmentTier(chunksPerSegment)
            .maxChunksPerEntry(chunksOf(MAX_ENTRY_BYTES) + 1)
            .entries(slotCount)
            .averageValueSize(BYTES_PER_SLOT / 2.0)
            .allowSegmentTiering(false)
            .checksumEntries(false)
            .putReturnsNull(true)
            .removeReturnsNull(true)
            .skipCloseOnExitHook(true)
            .create();
  }

  @Nullable StoredRow get(TreeId tree, byte[] key, long stamp) {
    long hash = hash(tree, key);
    int slot = slotOf(hash);
    int word = slots.get(slot);
    if ((word & SIZE_MASK) == 0 || (word & TAG_MASK) != tagOf(hash)) {
      return null;
    }
    byte[] entry = map.get(slot);
    if (entry == null) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(entry);
    if (in.getLong() != tree.value() || in.getLong() != stamp) {
      return null;
    }
    long commit = in.getLong();
    int keyEnd = ENTRY_HEADER_BYTES + in.getInt();
    if (!Arrays.equals(entry, ENTRY_HEADER_BYTES, keyEnd, key, 0, key.length)) {
      return null;
    }
    if ((word & USED) == 0) {
      slots.compareAndSet(slot, word, word | USED);
    }
    return new StoredRow(Arrays.copyOfRange(entry, keyEnd, entry.length), commit);
  }

  void offer(TreeId tree, byte[] key, long stamp, StoredRow row) {
    int bytes = ENTRY_HEADER_BYTES + key.length + row.value().length;
    if (bytes > MAX_ENTRY_BYTES || !latch.tryLock()) {
      return;
    }
    try {
      long hash = hash(tree, key);
      int slot = slotOf(hash);
      int word = slots.get(slot);
      if ((word & TAG_MASK) == tagOf(hash)) {
        ByteBuffer entry = ByteBuffer.allocate(bytes).putLong(tree.value()).putLong(stamp);
        entry.putLong(row.commit()).putInt(key.length).put(key).put(row.value());
        admit(slot, tagOf(hash), entry.array());
      } else if (age(slot)) {
        slots.set(slot, tagOf(hash));
      }
    } finally {
      latch.unlock();
    }
  }

  long usedBytes() {
    return usedChunks.get() * CHUNK_BYTES;
  }

  private void admit(int slot, int tag, byte[] entry) {
    evict(slot);
    int chunks = chunksOf(entry.length);
    while (usedChunks.get() + chunks > maxChunks) {
      turnClock();
    }
    try {
      map.put(slot, entry);
    } catch (IllegalStateException segmentIsFull) {
      // No gap in the slot's segment is long enough. Evicting some more makes one in time.
      for (int i = 0; i < chunks; i++) {
        turnClock();
      }
      return;
    }
    usedChunks.addAndGet(chunks);
    slots.set(slot, tag | USED | chunks);
  }

  private void turnClock() {
    hand = (hand + 1) % slots.length();
    age(hand);
  }

  /** Evicts the slot's row unless it was used since it last aged. Returns whether it is empty. */
  private boolean age(int slot) {
    int word = slots.get(slot);
    if ((word & USED) != 0) {
      slots.set(slot, word & ~USED);
      return false;
    }
    evict(slot);
    return true;
  }

  private void evict(int slot) {
    int word = slots.get(slot);
    if ((word & SIZE_MASK) != 0) {
      slots.set(slot, word & TAG_MASK);
      map.remove(slot);
      usedChunks.addAndGet(-(word & SIZE_MASK));
    }
  }

  private static int chunksOf(int entryBytes) {
    return (entryBytes + MAP_OVERHEAD_BYTES + CHUNK_BYTES - 1) / CHUNK_BYTES;
  }

  private int slotOf(long hash) {
    return (int) (((hash >>> 32) * slots.length()) >>> 32);
  }

  private static int tagOf(long hash) {
    return (int) hash & TAG_MASK;
  }

  private static long hash(TreeId tree, byte[] key) {
    long hash = tree.value() * 0x9e3779b97f4a7c15L;
    for (byte b : key) {
      hash = (hash ^ (b & 0xff)) * 0x100000001b3L;
    }
    hash = (hash ^ (hash >>> 32)) * 0x9e3779b97f4a7c15L;
    return hash ^ (hash >>> 29);
  }

  @Override
  public void close() {
    map.close();
  }
}
