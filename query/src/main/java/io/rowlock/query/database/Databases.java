package io.rowlock.query.database;

import io.rowlock.engine.memory.ServerMemory;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.thread.Workers;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.ddl.Definitions;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.Metadata;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.plan.DefinitionCompiler;
import io.rowlock.query.session.Connections;
import io.rowlock.query.session.Database;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.query.system.SystemTables;
import io.rowlock.query.table.Tables;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.sql.value.Value;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.slf4j.LoggerFactory;

/** Puts a database together over a store. */
public final class Databases {
  /** The MySQL release whose behaviour Rowlock follows. Clients choose features by this number. */
  private static final String MYSQL_VERSION = "8.0.35";

  /** About the heap that a server takes with no client and no data. */
  private static final long OWN_BYTES = 16 << 20;

  private Databases() {}

  /**
   * @param workers runs long statements; its threads are never interrupted. The caller stops it,
   *     and then closes the store.
   */
  public static Database open(Store store, Workers workers, DatabaseOptions options) {
    CatalogStore catalogs = new CatalogStore(store, options.catalogBytes());
    BinaryTypes types = new BinaryTypes(new Metadata(store));
    Tables tables = new Tables(store, catalogs, new DefinitionCompiler(new ObjectFunctions(types)));
    GlobalVariables globals = new GlobalVariables(store);
    TransactionManager transactions = new TransactionManager(store, workers);
    Database database =
        new Database(
            transactions,
            tables,
            types,
            new WorkSpace(options.temporaryFolder()),
            globals,
            new Accounts(store, workers.priority(), globals, options.rootPassword()),
            new Connections(new ServerMemory(options.memoryLimits(), () -> heapLeftBeside(store))),
            options.clock(),
            SystemTables::find);
    publishFacts(database, store);
    Snapshot atStart = store.snapshot();
    workers.execute(
        () -> {
          try (atStart) {
            Definitions.dropOrphanTrees(database, atStart);
          } catch (RuntimeException failure) {
            LoggerFactory.getLogger(Databases.class)
                .warn("Could not look for trees that no table has", failure);
          }
        });
    return database;
  }

  private static long heapLeftBeside(Store store) {
    // The collector needs an eighth to work in.
    return Runtime.getRuntime().maxMemory() / 8 * 7 - OWN_BYTES - store.heapBytes();
  }

  private static void publishFacts(Database database, Store store) {
    GlobalVariables globals = database.globals();
    Map.of(
            "version", Value.of(MYSQL_VERSION + "-Rowlock"),
            "version_comment", Value.of("Rowlock"),
            "server_uuid", Value.of(store.id().toString()),
            "system_time_zone", Value.of(ZoneId.systemDefault().getId()))
        .forEach((name, value) -> globals.publish(name, () -> value));

    globals.publish("version_compile_os", () -> Value.of(System.getProperty("os.name")));
    globals.publish("version_compile_machine", () -> Value.of(System.getProperty("os.arch")));
    globals.publish(
        "gtid_executed",
        () -> {
          long last = store.lastCommit();
          return Value.of(store.id() + (last > 1 ? ":1-" + last : ":1"));
        });

    Instant start = database.clock().instant();
    Map<String, LongSupplier> counts =
        Map.of(
            "Uptime", () -> Duration.between(start, database.clock().instant()).toSeconds(),
            "Connections", database.connections()::total,
            "Threads_connected", () -> database.connections().all().size(),
            "Rowlock_commits", store::lastCommit,
            "Rowlock_log_syncs", () -> store.statistics().logSyncs(),
            "Rowlock_checkpoints", () -> store.statistics().checkpoints(),
            "Rowlock_page_reads", () -> store.statistics().pageReads(),
            "Rowlock_row_tier_hits", () -> store.statistics().rowTierHits(),
            "Rowlock_data_file_bytes", () -> store.statistics().dataFileBytes(),
            "Rowlock_locks", database.transactions().locks()::size);
    globals.publishStatus("Prepared_stmt_count", database.connections().preparedCount()::toString);
    globals.publishStatus(
        "Rowlock_repeated_attempts",
        () -> Long.toString(database.transactions().counts().repeatedAttempts()));
    for (Map<String, LongSupplier> figures :
        List.of(counts, database.connections().memoryFigures())) {
      figures.forEach(
          (name, count) -> globals.publishStatus(name, () -> Long.toString(count.getAsLong())));
    }
  }
}
