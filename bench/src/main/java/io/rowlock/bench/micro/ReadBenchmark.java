package io.rowlock.bench.micro;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.StoreOptions;
import java.io.IOException;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/**
 * Point reads and scans of a million rows. Nine reads in ten go to one row in twenty, scattered so
 * that nearly every leaf has such a row: a cache of rows holds them where a cache of leaves cannot.
 */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up.
public class ReadBenchmark {
  private static final int ROWS = 1_000_000;
  private static final int HOT_EVERY = 20;
  private static final int SCAN_ROWS = 1000;

  /** Where the rows are. Pages come from the kernel's cache, so a real disk would cost far more. */
  public enum Source {
    HEAP,
    ROW_TIER,
    PAGES
  }

  @Param public Source source;

  private final SplittableRandom random = new SplittableRandom(1);
  private StoreFixture fixture;

  @Setup
  public void load() throws IOException {
    fixture =
        StoreFixture.open(
            StoreOptions.defaults()
                .withNodeCacheBytes(source == Source.HEAP ? 1L << 30 : 16 << 20)
                .withRowTierBytes(source == Source.ROW_TIER ? 64 << 20 : 0),
            ROWS);
    fixture.store().checkpoint();
    for (int i = 0;
        i < 2 * ROWS
            || (source == Source.ROW_TIER && fixture.store().statistics().rowTierHits() < ROWS);
        i++) {
      skewedGet();
    }
  }

  @TearDown
  public void close() throws IOException {
    fixture.close();
  }

  @Benchmark
  public @Nullable StoredRow skewedGet() {
    int row =
        random.nextInt(10) == 0
            ? random.nextInt(ROWS)
            : random.nextInt(ROWS / HOT_EVERY) * HOT_EVERY;
    try (Snapshot snapshot = fixture.store().snapshot()) {
      return snapshot.get(StoreFixture.TREE, StoreFixture.key(row));
    }
  }

  /** For each row. */
  @Benchmark
  @OperationsPerInvocation(SCAN_ROWS)
  public void scan(Blackhole sink) {
    int from = random.nextInt(ROWS - SCAN_ROWS);
    try (Snapshot snapshot = fixture.store().snapshot()) {
      Cursor rows =
          snapshot.scan(
              StoreFixture.TREE,
              new KeyRange(StoreFixture.key(from), StoreFixture.key(from + SCAN_ROWS)),
              Direction.ASCENDING);
      while (rows.next()) {
        sink.consume(rows.row());
      }
    }
  }
}
