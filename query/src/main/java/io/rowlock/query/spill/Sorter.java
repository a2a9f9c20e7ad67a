package io.rowlock.query.spill;

import static java.util.Objects.requireNonNull;

import io.rowlock.sql.codec.SpillCodec;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** A stable external merge sort of rows by byte keys. */
public final class Sorter implements AutoCloseable {
  /** A run smaller than this is not worth its read buffer, whatever the budget says. */
  private static final long MIN_RUN_BYTES = 256 * 1024;

  /** How many runs are merged at once, which bounds the memory for read buffers. */
  private static final int MAX_FAN_IN = 64;

  /** A row and its key. */
  public record Keyed(byte[] key, Value[] row) {}

  private record Run(long from, long until) {}

  private static final Comparator<Keyed> BY_KEY = (a, b) -> Arrays.compareUnsigned(a.key, b.key);

  private final WorkSpace.Share share;
  private final long limit;
  private final Runnable progress;
  private final List<Keyed> batch = new ArrayList<>();
  private List<Run> runs = new ArrayList<>();
  private @Nullable SpillFile file;
  private long bytes;

  /** Once {@link #limit} rows are known, no later row with this key or a greater one matters. */
  private byte @Nullable [] cutOff;

  /**
   * @param limit how many of the first rows will be read at most
   * @param progress called for each row of a merge pass; may throw to stop the sort
   */
  public Sorter(WorkSpace.Share share, long limit, Runnable progress) {
    this.share = share;
    this.limit = limit;
    this.progress = progress;
  }

  /** Whether a row with this key could be among those that will be read. */
  public boolean wants(byte[] key) {
    return cutOff == null || Arrays.compareUnsigned(key, cutOff) < 0;
  }

  /** Takes over both arrays. */
  public void add(byte[] key, Value[] row) {
    Keyed entry = new Keyed(key, row);
    batch.add(entry);
    long size = sizeOf(entry);
    bytes += size;
    boolean fits = share.add(size);
    if (limit > 0 && batch.size() / 2 > limit) {
      keepFirst((int) limit);
    } else if (!fits && bytes >= MIN_RUN_BYTES) {
      spill();
    }
  }

  /** The rows in order. Called once, after the last row is added. */
  public Iterator<Keyed> sorted() {
    if (file == null) {
      batch.sort(BY_KEY);
      return batch.iterator();
    }
    spill();
    while (runs.size() > MAX_FAN_IN) {
      List<Run> longer = new ArrayList<>();
      for (int i = 0; i < runs.size(); i += MAX_FAN_IN) {
        longer.add(write(new RunMerge(runs.subList(i, Math.min(i + MAX_FAN_IN, runs.size())))));
      }
      runs = longer;
    }
    return new RunMerge(runs);
  }

  @Override
  public void close() {
    forget(batch);
    if (file != null) {
      file.close();
      file = null;
    }
  }

  private void keepFirst(int count) {
    batch.sort(BY_KEY);
    forget(batch.subList(count, batch.size()));
    cutOff = batch.get(count - 1).key;
  }

  private void spill() {
    batch.sort(BY_KEY);
    runs.add(write(batch.iterator()));
    forget(batch);
  }

  private Run write(Iterator<Keyed> entries) {
    if (file == null) {
      file = share.newFile();
    }
    long from = file.length();
    while (entries.hasNext()) {
      progress.run();
      Keyed entry = entries.next();
      file.append(entry.key);
      file.append(SpillCodec.encode(entry.row));
    }
    return new Run(from, file.length());
  }

  private void forget(List<Keyed> entries) {
    long size = entries.stream().mapToLong(Sorter::sizeOf).sum();
    bytes -= size;
    share.remove(size);
    entries.clear();
  }

  private static long sizeOf(Keyed entry) {
    return 48 + entry.key.length + WorkSpace.sizeOf(entry.row);
  }

  /** Of equal keys the earlier run's comes first, which keeps the sort stable. */
  private final class RunMerge implements Iterator<Keyed> {
    private record Head(byte[] key, int run, SpillFile.Reader reader) {}

    private final PriorityQueue<Head> heads =
        new PriorityQueue<>(
            Comparator.comparing(Head::key, Arrays::compareUnsigned).thenComparingInt(Head::run));

    RunMerge(List<Run> merged) {
      for (int i = 0; i < merged.size(); i++) {
        advance(i, requireNonNull(file).read(merged.get(i).from, merged.get(i).until));
      }
    }

    @Override
    public boolean hasNext() {
      return !heads.isEmpty();
    }

    @Override
    public Keyed next() {
      Head head = heads.remove();
      Keyed entry = new Keyed(head.key, SpillCodec.decode(head.reader.next()));
      advance(head.run, head.reader);
      return entry;
    }

    private void advance(int run, SpillFile.Reader reader) {
      if (reader.hasNext()) {
        heads.add(new Head(reader.next(), run, reader));
      }
    }
  }
}
