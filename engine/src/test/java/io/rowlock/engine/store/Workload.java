package io.rowlock.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Seeded commits on a table with an index, a queue, a counter, and trees of odd keys and large
 * values that are now and then dropped.
 */
final class Workload {
  private static final TreeId TABLE = new TreeId(1);
  private static final TreeId INDEX = new TreeId(17);
  private static final TreeId QUEUE = new TreeId(0);
  private static final TreeId COUNTERS = new TreeId(-1);
  private static final int INDEXED_BYTES = 2;

  private final Random random;
  private final int pageBytes;
  private final int keys;

  Workload(Random random, int pageBytes, int keys) {
    this.random = random;
    this.pageBytes = pageBytes;
    this.keys = keys;
  }

  /** Small enough that a few commits bring splits, spills, checkpoints and new log files. */
  static StoreOptions tinyOptions(Random random) {
    return StoreOptions.defaults()
        .withPageBytes(128 << random.nextInt(3))
        .withNodeCacheBytes(random.nextInt(3) * 8192L)
        .withChangedNodeBytes(8192L << random.nextInt(7))
        .withLogTailBytes(8192L << random.nextInt(6))
        .withLogSegmentBytes(1024 << random.nextInt(4))
        .withRowTierBytes(0);
  }

  List<Change> next(Model model) {
    int size = 1 + random.nextInt(random.nextInt(8) == 0 ? keys / 2 : 6);
    return switch (random.nextInt(8)) {
      case 0, 1, 2 -> changeTable(model, size);
      case 3, 4 -> turnQueue(model, size);
      case 5 -> clearRange(model, size);
      default -> changeOddTree(size);
    };
  }

  static void verifyIndex(Snapshot snapshot) {
    assertThat(snapshot.rowCount(INDEX)).isEqualTo(snapshot.rowCount(TABLE));
    for (Cursor rows = snapshot.scan(TABLE, KeyRange.ALL, Direction.ASCENDING); rows.next(); ) {
      StoredRow entry = snapshot.get(INDEX, indexKey(rows.key(), rows.row().value()));
      assertThat(entry != null && entry.commit() == rows.row().commit()).as("indexed").isTrue();
    }
  }

  private List<Change> changeTable(Model model, int size) {
    if (random.nextInt(60) == 0) {
      return List.of(new Change.Drop(TABLE), new Change.Drop(INDEX));
    }
    List<Change> changes = new ArrayList<>();
    for (int id : random.ints(size, 0, keys).distinct().toArray()) {
      byte[] key = Fixtures.key(id);
      StoredRow old = model.rows(TABLE).get(key);
      if (old != null) {
        changes.add(new Change.Delete(INDEX, indexKey(key, old.value())));
      }
      if (random.nextInt(3) == 0) {
        changes.add(new Change.Delete(TABLE, key));
      } else {
        byte[] value = bytes(INDEXED_BYTES + valueLength());
        changes.add(new Change.Put(TABLE, key, value));
        changes.add(new Change.Put(INDEX, indexKey(key, value), new byte[0]));
      }
    }
    return changes;
  }

  private List<Change> turnQueue(Model model, int size) {
    List<Change> changes = new ArrayList<>();
    model.rows(QUEUE).keySet().stream()
        .limit(random.nextInt(2 * size))
        .forEach(key -> changes.add(new Change.Delete(QUEUE, key)));
    for (int i = 0; i < size; i++) {
      changes.add(new Change.Put(QUEUE, Fixtures.key(model.commit() * keys + i), bytes(12)));
    }
    changes.add(new Change.Raise(COUNTERS, bytes(random.nextInt(2)), random.nextLong()));
    return changes;
  }

  private List<Change> clearRange(Model model, int size) {
    TreeId tree = oddTree();
    return model.rows(tree).tailMap(oddKey()).keySet().stream()
        .limit(size)
        .<Change>map(key -> new Change.Delete(tree, key))
        .toList();
  }

  private List<Change> changeOddTree(int size) {
    TreeId tree = oddTree();
    List<Change> changes = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      changes.add(new Change.Put(tree, oddKey(), bytes(valueLength())));
    }
    if (random.nextInt(8) == 0) {
      changes.add(random.nextInt(size + 1), new Change.Drop(tree));
    }
    return changes;
  }

  /** Ids that differ only in their high bits. */
  private TreeId oddTree() {
    return new TreeId(2 + ((long) random.nextInt(2) << 50));
  }

  /** From empty to several pages long, with long common prefixes. */
  private byte[] oddKey() {
    byte[] key = new byte[random.nextInt(random.nextInt(10) == 0 ? 3 * pageBytes : 8)];
    for (int i = Math.max(0, key.length - 4); i < key.length; i++) {
      key[i] = (byte) (random.nextInt(4) * 85);
    }
    return key;
  }

  private int valueLength() {
    int kind = random.nextInt(60);
    return random.nextInt(kind == 0 ? 40 * pageBytes : kind < 5 ? 3 * pageBytes : 30);
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  private static byte[] indexKey(byte[] key, byte[] value) {
    return ByteBuffer.allocate(INDEXED_BYTES + key.length)
        .put(value, 0, INDEXED_BYTES)
        .put(key)
        .array();
  }
}
