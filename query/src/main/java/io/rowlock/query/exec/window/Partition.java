package io.rowlock.query.exec.window;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.spill.RowBuffer;
import io.rowlock.sql.value.Value;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one partition, and the place of the one whose functions are being worked out. Every
 * function only ever moves forward through them, so a partition on disk is read in sequence.
 *
 * <p>A row holds the number of its group of peers, the first value of its order, and then whatever
 * {@link Windowing} adds.
 */
final class Partition implements AutoCloseable {
  static final int PEER_GROUP = 0;
  static final int ORDER_VALUE = 1;
  static final int HEADER_LENGTH = 2;

  final Execution execution;

  /** Null if no function looks at any row but the current one. */
  private final @Nullable RowBuffer rows;

  private @Nullable Cursor here;
  private Value[] current = {};
  private long position = -1;
  private long size;

  Partition(Execution execution, boolean keepsRows) {
    this.execution = execution;
    this.rows = keepsRows ? new RowBuffer(execution.memory()) : null;
  }

  void add(Value[] row) {
    size++;
    if (rows == null) {
      current = row;
    } else {
      rows.add(row);
    }
  }

  /** Moves to the next row, if one has been added. */
  boolean advance() {
    if (position + 1 == size) {
      return false;
    }
    position++;
    if (rows != null) {
      here = here == null ? new Cursor() : here;
      current = here.at(position);
    }
    return true;
  }

  Value[] current() {
    return current;
  }

  /** That of the current row, from zero. */
  long position() {
    return position;
  }

  long size() {
    return size;
  }

  Cursor newCursor() {
    return new Cursor();
  }

  @Override
  public void close() {
    if (rows != null) {
      rows.close();
    }
  }

  /** Reads rows at positions that never decrease. */
  final class Cursor {
    private @Nullable Iterator<Value[]> rest;
    private Value[] row = {};
    private long reached = -1;

    Value[] at(long wanted) {
      if (rows == null) {
        return current;
      }
      rest = rest == null ? rows.iterator() : rest;
      for (; reached < wanted; reached++) {
        execution.checkpoint(1);
        row = rest.next();
      }
      return row;
    }
  }
}
