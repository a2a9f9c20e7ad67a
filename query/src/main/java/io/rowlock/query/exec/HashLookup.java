package io.rowlock.query.exec;

import io.rowlock.query.spill.RowsByHash;
import io.rowlock.query.spill.Sorter;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The right side of a hash join. It hashes its input once, which must depend on nothing outside it,
 * and each time it is opened gives the rows whose key is that of the current left row.
 */
public final class HashLookup extends SingleInputOperator {
  private static final int ENTRY_BYTES = 128;

  private final JoinKey key;
  private final int[] slots;
  private final @Nullable ScanGuards guards;
  private @Nullable Function<RowKey, Iterator<Value[]>> table;
  private Iterator<Value[]> rest = Collections.emptyIterator();

  /** The key that was looked for, if the table can tell only which rows may have it. */
  private @Nullable RowKey unconfirmed;

  private boolean spilled;

  /**
   * @param scan the input, if that is a table whose guard is to follow the keys that are looked for
   */
  public HashLookup(
      Execution execution, RowSource input, JoinKey key, int[] slots, @Nullable TableScan scan) {
    super(execution, input);
    this.key = key;
    this.slots = slots;
    this.guards = scan == null ? null : scan.guards;
  }

  @Override
  public void opensFirst() {}

  @Override
  public void open() {
    RowKey wanted = key.ofOuter(execution.frame(), execution);
    if (wanted == null) {
      rest = Collections.emptyIterator();
      return;
    }
    if (table == null) {
      table = build();
    }
    if (guards != null) {
      guards.addProbe();
    }
    rest = table.apply(wanted);
    unconfirmed = spilled ? wanted : null;
  }

  @Override
  public void close() {}

  @Override
  public boolean next() {
    while (replayNext(rest, slots)) {
      if (unconfirmed == null || unconfirmed.equals(innerKey())) {
        return true;
      }
    }
    return false;
  }

  private Function<RowKey, Iterator<Value[]>> build() {
    Map<RowKey, List<Value[]>> rows = new HashMap<>();
    long bytes = 0;
    for (input.open(); input.next(); ) {
      RowKey own = innerKey();
      if (own != null) {
        Value[] row = execution.save(slots);
        rows.computeIfAbsent(own, first -> new ArrayList<>(1)).add(row);
        long size = ENTRY_BYTES + own.bytes().length + WorkSpace.sizeOf(row);
        bytes += size;
        if (!execution.memory().add(size)) {
          execution.memory().remove(bytes);
          return spill(rows);
        }
      }
    }
    input.close();
    return wanted -> rows.getOrDefault(wanted, List.of()).iterator();
  }

  /**
   * Moves the rows so far to a file, with the rest of the input. Only hash codes are compared
   * there.
   */
  private Function<RowKey, Iterator<Value[]>> spill(Map<RowKey, List<Value[]>> first) {
    spilled = true;
    try (Sorter sorter = execution.newSorter(Long.MAX_VALUE)) {
      first.forEach(
          (own, rows) -> rows.forEach(row -> sorter.add(RowsByHash.keyOf(codeOf(own)), row)));
      first.clear();
      while (input.next()) {
        RowKey own = innerKey();
        if (own != null) {
          sorter.add(RowsByHash.keyOf(codeOf(own)), execution.save(slots));
        }
      }
      input.close();
      RowsByHash file =
          new RowsByHash(execution.memory(), sorter.sorted(), () -> execution.checkpoint(1));
      return wanted -> file.find(codeOf(wanted));
    }
  }

  private @Nullable RowKey innerKey() {
    return key.ofInner(execution.frame(), execution);
  }

  private static long codeOf(RowKey key) {
    CRC32C code = new CRC32C();
    code.update(key.bytes());
    return code.getValue();
  }
}
