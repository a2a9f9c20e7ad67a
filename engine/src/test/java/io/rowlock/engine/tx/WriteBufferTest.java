package io.rowlock.engine.tx;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WriteBufferTest {
  private static final TreeId TREE = new TreeId(2);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void aViewIsTheSnapshotUnderTheWritesAndNeverChanges(int seed) {
    Random random = new Random(seed);
    NavigableMap<Integer, Integer> model = new TreeMap<>();
    List<Change> committed = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      int key = random.nextInt(120);
      model.put(key, -1);
      committed.add(new Change.Put(TREE, bytes(key), bytes(-1)));
    }
    try (Store store = Store.open(new SimulatedDisk(seed), StoreOptions.defaults())) {
      store.commitLog().submit(committed).join();
      Map<WriteBuffer, NavigableMap<Integer, Integer>> versions = new LinkedHashMap<>();
      WriteBuffer buffer = WriteBuffer.EMPTY;
      for (int step = 0; step < 300; step++) {
        TreeId tree = new TreeId(1 + random.nextInt(3));
        int key = random.nextInt(120);
        boolean delete = random.nextInt(3) == 0;
        buffer =
            buffer.with(
                new RowChange(tree, bytes(key), null, delete ? null : bytes(step)),
                buffer.get(tree, bytes(key)));
        if (tree.equals(TREE)) {
          model.put(key, step);
          model.remove(delete ? key : -1);
        }
        versions.put(buffer, new TreeMap<>(model));
      }
      versions.forEach(
          (version, expected) -> {
            try (View view = viewOf(store, version)) {
              int from = random.nextInt(120);
              int until = from + random.nextInt(120 - from + 1);
              NavigableMap<Integer, Integer> part = expected.subMap(from, true, until, false);
              KeyRange range = new KeyRange(bytes(from), bytes(until));
              assertThat(read(view.scan(TREE, range, Direction.ASCENDING)))
                  .containsExactlyEntriesOf(part);
              assertThat(read(view.scan(TREE, range, Direction.DESCENDING)))
                  .containsExactlyEntriesOf(part.descendingMap());
              assertThat(view.get(TREE, bytes(from)) != null).isEqualTo(expected.containsKey(from));
              assertThat(view.rowCount(TREE)).isEqualTo(expected.size());
            }
          });
    }
  }

  /** What scans learn of long runs of deletes stays true while others commit among them. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void takingRowsOffOneEndMissesNoneThatOthersAdd(int seed) {
    Random random = new Random(seed);
    Direction direction = seed % 2 == 0 ? Direction.ASCENDING : Direction.DESCENDING;
    NavigableSet<Integer> model = new TreeSet<>();
    Set<Integer> taken = new HashSet<>();
    WriteBuffer buffer = WriteBuffer.EMPTY;
    try (Store store = Store.open(new SimulatedDisk(seed), StoreOptions.defaults())) {
      for (int step = 0; step < 2000; step++) {
        if (step == 0 || random.nextInt(5) == 0) {
          List<Integer> added =
              random
                  .ints(step == 0 ? 3000 : 1, 0, 8000)
                  .boxed()
                  .filter(key -> !taken.contains(key))
                  .toList();
          model.addAll(added);
          store
              .commitLog()
              .submit(
                  added.stream()
                      .<Change>map(key -> new Change.Put(TREE, bytes(key), new byte[200]))
                      .toList())
              .join();
        }
        int expected = direction == Direction.ASCENDING ? model.pollFirst() : model.pollLast();
        try (View view = viewOf(store, buffer)) {
          Cursor head = view.scan(TREE, KeyRange.ALL, direction);
          assertThat(head.next()).isTrue();
          assertThat(head.key()).isEqualTo(bytes(expected));
        }
        taken.add(expected);
        buffer = buffer.with(new RowChange(TREE, bytes(expected), null, null), null);
      }
      assertThat(buffer.shadowed.ranges()).isNotEmpty();
    }
  }

  /** As one that has outlived its step. */
  private static View viewOf(Store store, WriteBuffer writes) {
    WorkMeter meter = new WorkMeter(null);
    meter.end();
    return new View(store.snapshot(), writes, TemporaryRows.NONE, meter);
  }

  private static Map<Integer, Integer> read(Cursor cursor) {
    Map<Integer, Integer> rows = new LinkedHashMap<>();
    while (cursor.next()) {
      assertThat(
              rows.put(
                  ByteBuffer.wrap(cursor.key()).getInt(),
                  ByteBuffer.wrap(cursor.row().value()).getInt()))
          .isNull();
    }
    return rows;
  }

  private static byte[] bytes(int number) {
    return ByteBuffer.allocate(4).putInt(number).array();
  }
}
