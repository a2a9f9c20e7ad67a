package io.rowlock.server.monitor;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.rowlock.engine.store.StoreStatistics;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/**
 * One scrape, in Prometheus's text format. The figures are read from counters that the database
 * keeps anyway, so the library is loaded by the first scrape and is never on a request's path.
 */
public final class Metrics {
  public static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

  private static final String PREFIX = "rowlock_";

  private static final double[] COMMIT_SECONDS = {
    0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10
  };

  private final MetricSnapshots.Builder all = MetricSnapshots.builder();
  private final Database database;

  private Metrics(Database database) {
    this.database = database;
  }

  /** What the account could also find with SQL. It waits for the event loops. */
  public static byte[] scrape(Monitor monitor, Principal viewer) {
    Metrics metrics = new Metrics(monitor.database);
    metrics.gauge("uptime_seconds", "Time since the start.", monitor.uptime().toMillis() / 1e3);
    metrics.addClients();
    metrics.addTransactions(viewer);
    metrics.addCommitLatency(monitor.timeCommits());
    metrics.addStorage();
    metrics.addTables(viewer);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      PrometheusTextFormatWriter.create().write(out, metrics.all.build());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return out.toByteArray();
  }

  private void addClients() {
    List<Connection> open = database.connections().all();
    GaugeSnapshot.Builder connections =
        GaugeSnapshot.builder().name(PREFIX + "connections").help("Open connections.");
    CounterSnapshot.Builder requests =
        CounterSnapshot.builder().name(PREFIX + "requests").help("Requests of clients.");
    for (Connection.Protocol protocol : Connection.Protocol.values()) {
      Labels labels =
          Labels.of("protocol", TransactionOwner.protocolOf(protocol).toLowerCase(Locale.ROOT));
      connections.dataPoint(
          level(
              labels, (double) open.stream().filter(each -> each.protocol() == protocol).count()));
      requests.dataPoint(count(labels, database.connections().requests(protocol)));
    }
    all.metricSnapshot(connections.build()).metricSnapshot(requests.build());
  }

  private void addTransactions(Principal viewer) {
    TransactionManager manager = database.transactions();
    counter("rollbacks", "Transactions that were rolled back.", manager.counts().rollbacks());
    counter("lock_waits", "Waits for a lock.", manager.counts().lockWaits());
    counter("deadlocks", "Deadlocks.", manager.counts().deadlocks());
    counter(
        "repeated_attempts",
        "Times that a statement started again from the top.",
        manager.counts().repeatedAttempts());
    gauge("locks", "Keys that are locked.", manager.locks().size());
    if (!viewer.has(Privilege.PROCESS, GrantTarget.SERVER)) {
      return;
    }
    LongSummaryStatistics ages = new LongSummaryStatistics();
    OverviewReader.askAtHome(
            database.connections().all(),
            own ->
                own.stream()
                    .flatMap(connection -> connection.transactions().stream())
                    .mapToLong(transaction -> transaction.age().toMillis())
                    .summaryStatistics())
        .forEach(ages::combine);
    gauge("open_transactions", "Open transactions.", (double) ages.getCount());
    gauge(
        "oldest_transaction_seconds",
        "The age of the oldest open transaction.",
        Math.max(0, ages.getMax()) / 1e3);
    gauge(
        "waiting_transactions",
        "Transactions that wait for a lock.",
        manager.locks().waiters().size());
  }

  private void addCommitLatency(CommitLatency latency) {
    CommitLatency.Totals totals = latency.totals(COMMIT_SECONDS);
    double[] bounds =
        DoubleStream.concat(
                DoubleStream.of(COMMIT_SECONDS), DoubleStream.of(Double.POSITIVE_INFINITY))
            .toArray();
    all.metricSnapshot(
        HistogramSnapshot.builder()
            .name(PREFIX + "commit_seconds")
            .help("Time from the request of a commit that wrote until it was durable.")
            .dataPoint(
                HistogramSnapshot.HistogramDataPointSnapshot.builder()
                    .classicHistogramBuckets(ClassicHistogramBuckets.of(bounds, totals.counts()))
                    .sum(totals.seconds())
                    .build())
            .build());
  }

  private void addStorage() {
    StoreStatistics store = database.store().statistics();
    counter("commits", "Commits that wrote, since the data folder was made.", store.lastCommit());
    counter("log_syncs", "Batches of commits that were synced.", store.logSyncs());
    counter("checkpoints", "Checkpoints.", store.checkpoints());
    counter("page_reads", "Reads from the data file.", store.pageReads());
    counter("row_tier_hits", "Page reads that the row tier saved.", store.rowTierHits());
    gauge("data_file_bytes", "The size of the data file.", (double) store.dataFileBytes());

    Runtime jvm = Runtime.getRuntime();
    GaugeSnapshot.Builder memory =
        GaugeSnapshot.builder().name(PREFIX + "memory_bytes").help("Memory in use.");
    new TreeMap<>(
            Map.of(
                "heap", jvm.totalMemory() - jvm.freeMemory(),
                "node_cache", store.nodeCacheBytes(),
                "changed_nodes", store.changedNodeBytes(),
                "snapshots", store.snapshotBytes(),
                "row_tier", store.rowTierBytes()))
        .forEach(
            (area, bytes) -> memory.dataPoint(level(Labels.of("area", area), bytes.doubleValue())));
    all.metricSnapshot(memory.build());
  }

  private void addTables(Principal viewer) {
    GaugeSnapshot.Builder rows =
        GaugeSnapshot.builder().name(PREFIX + "table_rows").help("The rows of a table.");
    for (TableDefinition table : database.catalog().tables()) {
      if (viewer.canSee(GrantTarget.of(table.name()))) {
        rows.dataPoint(
            level(
                Labels.of("schema", table.name().schema(), "table", table.name().name()),
                (double) database.tables().rowCount(table.tree())));
      }
    }
    all.metricSnapshot(rows.build());
  }

  private void counter(String name, String help, long value) {
    all.metricSnapshot(
        CounterSnapshot.builder()
            .name(PREFIX + name)
            .help(help)
            .dataPoint(count(Labels.EMPTY, value))
            .build());
  }

  private void gauge(String name, String help, double value) {
    all.metricSnapshot(
        GaugeSnapshot.builder()
            .name(PREFIX + name)
            .help(help)
            .dataPoint(level(Labels.EMPTY, value))
            .build());
  }

  private static CounterSnapshot.CounterDataPointSnapshot count(Labels labels, long value) {
    return CounterSnapshot.CounterDataPointSnapshot.builder()
        .labels(labels)
        .value((double) value)
        .build();
  }

  private static GaugeSnapshot.GaugeDataPointSnapshot level(Labels labels, double value) {
    return GaugeSnapshot.GaugeDataPointSnapshot.builder().labels(labels).value(value).build();
  }
}
