package io.rowlock.query.modify;

import io.rowlock.query.table.Row;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds a target's row for each input row, but only once, though a join may give it many times. */
final class TargetRows {
  private static final int ENTRY_BYTES = 128;

  final Target target;
  private final @Nullable Set<ByteBuffer> seen;

  TargetRows(Target target, boolean mayRepeat) {
    this.target = target;
    this.seen = mayRepeat ? new HashSet<>() : null;
  }

  /** Null if the input has no such row, it was met before, or a cascade has deleted it. */
  @Nullable Row current() {
    byte[] key = target.currentKey();
    if (key == null) {
      return null;
    }
    if (seen != null) {
      if (!seen.add(ByteBuffer.wrap(key))) {
        return null;
      }
      target.execution.attempt().retain(ENTRY_BYTES + key.length);
    }
    return target.writer().lock(target.table, key);
  }
}
