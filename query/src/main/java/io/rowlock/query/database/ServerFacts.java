package io.rowlock.query.database;

import io.rowlock.engine.store.Store;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Connections;
import io.rowlock.query.session.Database;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.sql.parser.MysqlVersion;
import io.rowlock.sql.value.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The read-only variables and the status variables that do not belong to a protocol. */
final class ServerFacts {
  private ServerFacts() {}

  static void publish(Database database, Store store, DatabaseOptions options) {
    publishVariables(database.globals(), store, options);
    publishStatus(database, store);
  }

  private static void publishVariables(
      GlobalVariables globals, Store store, DatabaseOptions options) {
    Map.of(
            "version", MysqlVersion.TEXT,
            "innodb_version", MysqlVersion.TEXT,
            "version_comment", "Rowlock",
            "version_compile_os", System.getProperty("os.name"),
            "version_compile_machine", System.getProperty("os.arch"),
            "server_uuid", store.id().toString(),
            "system_time_zone", ZoneId.systemDefault().getId(),
            "tmpdir", options.temporaryFolder().toString())
        .forEach((name, text) -> globals.publish(name, () -> Value.of(text)));
    globals.publish("hostname", () -> Value.of(hostName()));
    // This is how MySQL says that no statement reads or writes the server's files.
    globals.publish("secure_file_priv", () -> Value.NULL);
    globals.publish(
        "gtid_executed",
        () -> {
          long last = store.lastCommit();
          return Value.of(store.id() + (last > 1 ? ":1-" + last : ":1"));
        });
  }

  private static void publishStatus(Database database, Store store) {
    Instant start = database.clock().instant();
    Connections connections = database.connections();
    TransactionManager transactions = database.transactions();
    Map<String, LongSupplier> counts = new HashMap<>(connections.memoryFigures());
    counts.put("Uptime", () -> Duration.between(start, database.clock().instant()).toSeconds());
    counts.put("Connections", connections::total);
    counts.put("Threads_connected", () -> connections.all().size());
    counts.put(
        "Threads_running",
        () -> connections.all().stream().filter(each -> each.runningStatement() != null).count());
    for (String name : List.of("Queries", "Questions")) {
      counts.put(
          name,
          () -> Stream.of(Connection.Protocol.values()).mapToLong(connections::requests).sum());
    }
    counts.put("Prepared_stmt_count", connections.preparedCount()::get);
    counts.put("Innodb_row_lock_waits", () -> transactions.counts().lockWaits());
    counts.put("Innodb_row_lock_current_waits", () -> transactions.locks().waiters().size());
    counts.put("Rowlock_commits", store::lastCommit);
    counts.put("Rowlock_log_syncs", () -> store.statistics().logSyncs());
    counts.put("Rowlock_checkpoints", () -> store.statistics().checkpoints());
    counts.put("Rowlock_page_reads", () -> store.statistics().pageReads());
    counts.put("Rowlock_row_tier_hits", () -> store.statistics().rowTierHits());
    counts.put("Rowlock_data_file_bytes", () -> store.statistics().dataFileBytes());
    counts.put("Rowlock_locks", transactions.locks()::size);
    counts.put("Rowlock_repeated_attempts", () -> transactions.counts().repeatedAttempts());
    counts.forEach(
        (name, count) ->
            database.globals().publishStatus(name, () -> Long.toString(count.getAsLong())));
  }

  /** Java's own way asks the name service, for which an event loop must not wait. */
  private static @Nullable String hostName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
    } catch (IOException notLinux) {
      return System.getenv().getOrDefault("HOSTNAME", System.getenv("COMPUTERNAME"));
    }
  }
}
