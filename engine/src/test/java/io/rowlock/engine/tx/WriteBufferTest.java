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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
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
      store.commit(committed).join();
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
            try (View view = new View(store.snapshot(), version)) {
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
