package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.tx.View;
import org.jspecify.annotations.Nullable;

/** Reads several ranges of an index, one after the other. */
final class RangesCursor implements Cursor {
  private final Execution execution;
  private final View view;
  private final KeyRanges keys;
  private final Direction direction;
  private int read;
  private @Nullable Cursor current;

  private RangesCursor(Execution execution, View view, KeyRanges keys, Direction direction) {
    this.execution = execution;
    this.view = view;
    this.keys = keys;
    this.direction = direction;
  }

  static Cursor of(Execution execution, View view, KeyRanges keys, Direction direction) {
    return keys.ranges().size() == 1
        ? view.scan(keys.index().tree(), keys.ranges().get(0), direction)
        : new RangesCursor(execution, view, keys, direction);
  }

  @Override
  public boolean next() {
    while (current == null || !current.next()) {
      if (read == keys.ranges().size()) {
        return false;
      }
      execution.checkpoint(1);
      current = view.scan(keys.index().tree(), keys.get(read++, direction), direction);
    }
    return true;
  }

  @Override
  public byte[] key() {
    return requireNonNull(current).key();
  }

  @Override
  public StoredRow row() {
    return requireNonNull(current).row();
  }

  @Override
  public int largeValueBytes() {
    return requireNonNull(current).largeValueBytes();
  }
}
