package io.rowlock.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletionException;
import java.util.stream.LongStream;

/** Short ways to write and read numbered rows. */
final class Fixtures {
  static final TreeId TREE = new TreeId(1);
  static final TreeId OTHER = new TreeId(2);
  static final StoreOptions OPTIONS =
      StoreOptions.defaults().withNodeCacheBytes(8 << 20).withRowTierBytes(0);

  private Fixtures() {}

  static byte[] key(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }

  /** Bytes that differ with the number. */
  static byte[] value(long number, int length) {
    byte[] value = new byte[length];
    new SplittableRandom(number).nextBytes(value);
    return value;
  }

  static List<Change> puts(TreeId tree, long from, long until, int valueBytes) {
    return LongStream.range(from, until)
        .<Change>mapToObj(i -> new Change.Put(tree, key(i), value(i, valueBytes)))
        .toList();
  }

  static List<Change> deletes(TreeId tree, long from, long until) {
    return LongStream.range(from, until)
        .<Change>mapToObj(i -> new Change.Delete(tree, key(i)))
        .toList();
  }

  /** Checks that the tree holds just the rows that {@link #puts} makes of these arguments. */
  static void assertRows(Snapshot snapshot, TreeId tree, long from, long until, int valueBytes) {
    long expected = from;
    for (Cursor rows = snapshot.scan(tree, KeyRange.ALL, Direction.ASCENDING); rows.next(); ) {
      if (!Arrays.equals(rows.key(), key(expected))
          || !Arrays.equals(rows.row().value(), value(expected, valueBytes))) {
        throw new AssertionError("Row " + expected + " is wrong or missing");
      }
      expected++;
    }
    assertThat(expected).isEqualTo(until);
  }

  static void assertRows(Store store, TreeId tree, long from, long until, int valueBytes) {
    try (Snapshot snapshot = store.snapshot()) {
      assertRows(snapshot, tree, from, until, valueBytes);
    }
  }

  /** The failure of an action or of the future that it joins. */
  static StorageException failureOf(StorageException.Reason reason, Runnable action) {
    try {
      action.run();
    } catch (CompletionException | StorageException e) {
      StorageException failure =
          (StorageException) (e instanceof CompletionException ? e.getCause() : e);
      assertThat(failure.reason()).as(failure.getMessage()).isEqualTo(reason);
      return failure;
    }
    throw new AssertionError("Expected " + reason);
  }
}
