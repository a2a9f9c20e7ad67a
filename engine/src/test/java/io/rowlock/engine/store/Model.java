package io.rowlock.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a store should hold, in plain sorted maps. Immutable. */
record Model(long commit, Map<TreeId, Table> tables) {
  static final Model EMPTY = new Model(0, Map.of());

  record Table(NavigableMap<byte[], StoredRow> rows, long lastChange) {}

  NavigableMap<byte[], StoredRow> rows(TreeId tree) {
    return tables.containsKey(tree)
        ? tables.get(tree).rows
        : new TreeMap<>(Arrays::compareUnsigned);
  }

  Model after(List<Change> changes) {
    Model next = new Model(commit + 1, new HashMap<>(tables));
    changes.forEach(next::apply);
    return next;
  }

  private void apply(Change change) {
    if (change instanceof Change.Put put) {
      own(put.tree()).put(put.key(), new StoredRow(put.value(), commit));
    } else if (change instanceof Change.Delete delete) {
      if (rows(delete.tree()).containsKey(delete.key())) {
        own(delete.tree()).remove(delete.key());
      }
    } else if (change instanceof Change.Raise raise) {
      StoredRow old = rows(raise.tree()).get(raise.key());
      byte[] value = Fixtures.key(raise.atLeast());
      if (old == null || Arrays.compareUnsigned(old.value(), value) < 0) {
        own(raise.tree()).put(raise.key(), new StoredRow(value, commit));
      }
    } else {
      tables.remove(change.tree());
    }
  }

  private NavigableMap<byte[], StoredRow> own(TreeId tree) {
    if (!tables.containsKey(tree) || tables.get(tree).lastChange != commit) {
      tables.put(tree, new Table(new TreeMap<>(rows(tree)), commit));
    }
    return rows(tree);
  }

  /** Compares every row, and some point reads and ranges in both directions. */
  void verify(Snapshot snapshot, Random random) {
    assertThat(snapshot.commit()).isEqualTo(commit);
    assertThat(new HashSet<>(snapshot.trees())).isEqualTo(tables.keySet());
    tables.forEach(
        (tree, table) -> {
          assertThat(snapshot.rowCount(tree)).isEqualTo(table.rows.size());
          assertThat(snapshot.lastChange(tree)).isEqualTo(table.lastChange);
          verify(snapshot.scan(tree, KeyRange.ALL, Direction.ASCENDING), table.rows);
          List<byte[]> keys = new ArrayList<>(table.rows.keySet());
          for (int i = 0; i < 3 && !keys.isEmpty(); i++) {
            probe(snapshot, tree, near(keys, random), near(keys, random));
          }
        });
  }

  private static byte[] near(List<byte[]> keys, Random random) {
    byte[] key = keys.get(random.nextInt(keys.size()));
    return Arrays.copyOf(key, Math.max(0, key.length + random.nextInt(3) - 1));
  }

  private void probe(Snapshot snapshot, TreeId tree, byte[] from, byte[] until) {
    verify(from, snapshot.get(tree, from), rows(tree).get(from));
    KeyRange range = new KeyRange(from, until);
    NavigableMap<byte[], StoredRow> expected =
        rows(tree).subMap(from, true, range.isEmpty() ? from : until, false);
    verify(snapshot.scan(tree, range, Direction.ASCENDING), expected);
    verify(snapshot.scan(tree, range, Direction.DESCENDING), expected.descendingMap());
    verify(
        snapshot.scan(tree, new KeyRange(from, null), Direction.DESCENDING),
        rows(tree).tailMap(from, true).descendingMap());
  }

  private static void verify(Cursor cursor, Map<byte[], StoredRow> expected) {
    expected.forEach(
        (key, row) ->
            verify(
                key, cursor.next() && Arrays.equals(cursor.key(), key) ? cursor.row() : null, row));
    assertThat(cursor.next()).as("a row too many").isFalse();
  }

  private static void verify(byte[] key, @Nullable StoredRow found, @Nullable StoredRow expected) {
    boolean same = found == null && expected == null;
    if (found != null && expected != null) {
      same = found.commit() == expected.commit() && Arrays.equals(found.value(), expected.value());
    }
    if (!same) {
      throw new AssertionError(
          "Key " + HexFormat.of().formatHex(key) + " has " + found + " instead of " + expected);
    }
  }
}
