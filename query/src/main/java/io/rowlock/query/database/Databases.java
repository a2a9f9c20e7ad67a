package io.rowlock.query.database;

import io.rowlock.engine.memory.ServerMemory;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.thread.Workers;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.bind.DefinitionCompiler;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.ddl.Definitions;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.Metadata;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.session.Connections;
import io.rowlock.query.session.Database;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.query.system.SystemTables;
import io.rowlock.query.table.Tables;
import io.rowlock.query.variable.GlobalVariables;
import org.slf4j.LoggerFactory;

/** Puts a database together over a store. */
public final class Databases {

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
    ServerFacts.publish(database, store, options);
    new OutdatedIndexes(database).rebuild();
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
}
