package io.rowlock.query.exec;

import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The outer rows for which a scan has looked for partners. It no longer changes once a guard has
 * it.
 */
final class Probes {
  /** With more outer rows under one key, any row with that key is taken to be a partner of one. */
  private static final int MAX_ROWS_OF_KEY = 256;

  private static final int ENTRY_BYTES = 96;

  private final ScanPlan.Guarding guarding;

  /** The values that the correlated conditions read. An empty list stands for any. */
  private final Map<RowKey, List<Value[]>> byKey = new HashMap<>(2);

  private long bytes;

  Probes(ScanPlan.Guarding guarding) {
    this.guarding = guarding;
  }

  boolean isEmpty() {
    return byKey.isEmpty();
  }

  long bytes() {
    return bytes;
  }

  /** Adds the outer row in the frame, and returns how much heap that has taken. */
  long add(Execution execution) {
    RowKey key = guarding.key().ofOuter(execution.frame(), execution.withoutWarnings());
    if (key == null) {
      return 0;
    }
    long before = bytes;
    List<Value[]> rows = byKey.get(key);
    boolean isNew = rows == null;
    if (rows == null) {
      rows = guarding.correlated().isEmpty() ? List.of() : new ArrayList<>(1);
      byKey.put(key, rows);
      bytes += ENTRY_BYTES + key.bytes().length;
    }
    if (rows.size() == MAX_ROWS_OF_KEY) {
      byKey.put(key, List.of());
    } else if (isNew ? !guarding.correlated().isEmpty() : !rows.isEmpty()) {
      Value[] row = execution.save(guarding.outerSlots());
      rows.add(row);
      bytes += WorkSpace.sizeOf(row);
    }
    return bytes - before;
  }

  /** Whether the table's row in the frame would have been a partner of one of them. */
  boolean wouldFind(Value[] frame, Environment env) {
    RowKey key = guarding.key().ofInner(frame, env);
    List<Value[]> rows = key == null ? null : byKey.get(key);
    if (rows == null || rows.isEmpty()) {
      return rows != null;
    }
    int[] slots = guarding.outerSlots();
    for (Value[] row : rows) {
      for (int i = 0; i < slots.length; i++) {
        frame[slots[i]] = row[i];
      }
      if (ScanCondition.allHold(guarding.correlated(), frame, env)) {
        return true;
      }
    }
    return false;
  }
}
