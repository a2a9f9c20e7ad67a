package io.rowlock.server.monitor;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.session.Database;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;

/**
 * The sizes of tables. A tree counts its rows but not their bytes, so those are estimated from the
 * rows at its two ends. For one thread.
 */
final class TableSizes {
  /** Those with most rows are listed. */
  static final int MAX_TABLES = 100;

  private static final int SAMPLE_ROWS = 32;
  private static final int SAMPLE_BYTES = 256 << 10;
  private static final Duration SAMPLE_LIFE = Duration.ofMinutes(1);

  private record Counted(TableDefinition table, long rows) {}

  private final Database database;

  /** The mean bytes of a row, by tree. */
  private final Cache<TreeId, Double> samples =
      Caffeine.newBuilder().executor(Runnable::run).expireAfterWrite(SAMPLE_LIFE).build();

  TableSizes(Database database) {
    this.database = database;
  }

  Overview.Some<Overview.Table> visibleTo(Principal viewer) {
    try (Snapshot snapshot = database.store().snapshot()) {
      return OverviewReader.first(
          count(viewer, snapshot),
          MAX_TABLES,
          each ->
              new Overview.Table(
                  each.table.name().toString(),
                  each.rows,
                  viewer.has(Privilege.SELECT, GrantTarget.of(each.table.name()))
                      ? bytesOf(each, snapshot)
                      : null));
    }
  }

  private List<Counted> count(Principal viewer, Snapshot snapshot) {
    return database.catalog().tables().stream()
        .filter(table -> viewer.canSee(GrantTarget.of(table.name())))
        .map(table -> new Counted(table, snapshot.rowCount(table.tree())))
        .sorted(
            Comparator.comparingLong(Counted::rows)
                .reversed()
                .thenComparing(each -> each.table.name().toString()))
        .toList();
  }

  private long bytesOf(Counted counted, Snapshot snapshot) {
    return counted.rows == 0
        ? 0
        : Math.round(
            counted.rows * samples.get(counted.table.tree(), tree -> meanBytes(tree, snapshot)));
  }

  private static double meanBytes(TreeId tree, Snapshot snapshot) {
    LongSummaryStatistics sizes = new LongSummaryStatistics();
    for (Direction direction : Direction.values()) {
      Cursor rows = snapshot.scan(tree, KeyRange.ALL, direction);
      for (int i = 0; i < SAMPLE_ROWS && sizes.getSum() < SAMPLE_BYTES && rows.next(); i++) {
        sizes.accept(rows.key().length + rows.row().value().length);
      }
    }
    return sizes.getAverage();
  }
}
