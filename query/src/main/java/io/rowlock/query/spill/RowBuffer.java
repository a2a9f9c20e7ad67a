package io.rowlock.query.spill;

import io.rowlock.sql.codec.SpillCodec;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows in the order added, to be read any number of times once all are there. */
public final class RowBuffer implements Iterable<Value[]>, AutoCloseable {
  /** Fewer rows than this take less memory than a file's buffers, whatever the budget says. */
  private static final long MIN_SPILL_BYTES = 16 * 1024;

  private final WorkSpace.Share share;
  private final List<Value[]> head = new ArrayList<>();
  private @Nullable SpillFile tail;
  private long bytes;
  private long size;

  public RowBuffer(WorkSpace.Share share) {
    this.share = share;
  }

  /** Takes over the array. */
  public void add(Value[] row) {
    size++;
    if (tail == null) {
      long rowBytes = WorkSpace.sizeOf(row);
      if (share.add(rowBytes) || bytes + rowBytes <= MIN_SPILL_BYTES) {
        bytes += rowBytes;
        head.add(row);
        return;
      }
      share.remove(rowBytes);
      tail = share.newFile();
    }
    tail.append(SpillCodec.encode(row));
  }

  public long size() {
    return size;
  }

  @Override
  public Iterator<Value[]> iterator() {
    Iterator<Value[]> first = head.iterator();
    if (tail == null) {
      return first;
    }
    SpillFile.Reader rest = tail.read(0, tail.length());
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return first.hasNext() || rest.hasNext();
      }

      @Override
      public Value[] next() {
        return first.hasNext() ? first.next() : SpillCodec.decode(rest.next());
      }
    };
  }

  @Override
  public void close() {
    share.remove(bytes);
    bytes = 0;
    head.clear();
    if (tail != null) {
      tail.close();
      tail = null;
    }
  }
}
