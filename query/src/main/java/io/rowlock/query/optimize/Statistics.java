package io.rowlock.query.optimize;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Table;
import io.rowlock.sql.value.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Samples of the tables, and what has been worked out from them. They are taken when a plan first
 * needs them, and again once a table has changed, so nobody has to ask for them. Thread-safe.
 */
final class Statistics {
  private static final int SAMPLED_ROWS = 128;
  private static final int MAX_SAMPLE_BYTES = 256 * 1024;
  private static final long MAX_BYTES = Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 64);

  /**
   * A table that has been written is sampled again after so long, or once its size has changed by a
   * quarter.
   */
  private static final Duration MAX_AGE = Duration.ofSeconds(30);

  /** How many sampled rows have their neighbours in an index counted. */
  private static final int DIVES = 12;

  private record Prefix(Index index, int parts) {}

  /** Some rows of one table. */
  static final class Sample {
    final List<Value[]> rows = new ArrayList<>();

    private final Table table;
    private final long tableRows;
    private final long lastChange;
    private final Instant taken;
    private final Map<Prefix, Double> rowsOfKey = new ConcurrentHashMap<>();
    private int bytes;

    private Sample(Table table, Execution execution) {
      Snapshot snapshot = execution.estimatesView().snapshot();
      this.table = table;
      tableRows = snapshot.rowCount(table.tree());
      lastChange = snapshot.lastChange(table.tree());
      taken = execution.now();
      List<byte[]> stored = new ArrayList<>(snapshot.sample(table.tree(), SAMPLED_ROWS));
      // So that any first few are from all over the table.
      Collections.shuffle(stored, new Random(stored.size()));
      for (int i = 0; i < stored.size() && bytes < MAX_SAMPLE_BYTES; i++) {
        execution.checkpoint(2);
        rows.add(table.decode(stored.get(i)));
        bytes += (int) WorkSpace.sizeOf(rows.get(i));
      }
    }

    /**
     * How many rows share one value of an index's first parts, on average over the values; or NaN
     * if that cannot be told. A sample meets a value as often as it occurs, which the harmonic mean
     * undoes.
     */
    double rowsOfKey(Index index, int parts, Execution execution) {
      Double known = rowsOfKey.get(new Prefix(index, parts));
      if (known == null) {
        List<IndexDefinition.Part> first = index.keyParts().subList(0, parts);
        known =
            1
                / rows.stream()
                    .map(row -> ShortLists.map(first, part -> row[part.column()]))
                    .filter(values -> !ShortLists.any(values, Value::isNull))
                    .limit(DIVES)
                    .mapToDouble(
                        values ->
                            1.0
                                / Math.max(
                                    1,
                                    execution
                                        .estimatesView()
                                        .snapshot()
                                        .estimateRows(
                                            index.tree(), KeyRange.prefixed(index.prefix(values)))))
                    .average()
                    .orElse(Double.NaN);
        rowsOfKey.put(new Prefix(index, parts), known);
      }
      return known;
    }

    @SuppressWarnings("ReferenceEquality") // A changed definition is compiled anew.
    private boolean stillShows(Table current, Execution execution) {
      Snapshot snapshot = execution.estimatesView().snapshot();
      return table == current
          && (snapshot.lastChange(table.tree()) == lastChange
              || (Math.abs(snapshot.rowCount(table.tree()) - tableRows) <= tableRows / 4
                  && execution.now().isBefore(taken.plus(MAX_AGE))));
    }
  }

  private final Cache<TreeId, Sample> samples =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_BYTES)
          .<TreeId, Sample>weigher((tree, sample) -> 1024 + sample.bytes)
          .build();

  /** That of a temporary table is empty, since its rows are not in the store. */
  Sample of(Table table, Execution execution) {
    Sample sample = samples.getIfPresent(table.tree());
    if (sample == null || !sample.stillShows(table, execution)) {
      sample = new Sample(table, execution);
      samples.put(table.tree(), sample);
    }
    return sample;
  }
}
