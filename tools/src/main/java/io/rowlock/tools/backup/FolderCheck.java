package io.rowlock.tools.backup;

import io.rowlock.engine.disk.ShadowDisk;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.engine.thread.Futures;
import io.rowlock.query.bind.DefinitionCompiler;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.Metadata;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.table.IndexCheck;
import io.rowlock.query.table.Tables;
import io.rowlock.sql.error.QueryException;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Printable;
import io.rowlock.tools.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Recovers a folder on a {@link ShadowDisk} as a start would, and then reads all of it. */
final class FolderCheck {
  private final Host host;
  private final Snapshot snapshot;
  private final Tables tables;
  private long rows;

  private FolderCheck(Store store, Snapshot snapshot, Host host) {
    ObjectFunctions functions = new ObjectFunctions(new BinaryTypes(new Metadata(store)));
    this.host = host;
    this.snapshot = snapshot;
    this.tables = new Tables(store, new CatalogStore(store, 0), new DefinitionCompiler(functions));
  }

  /** Says what the folder holds, or fails. */
  static String run(Path folder, Host host) {
    try (Store store =
        Store.open(ShadowDisk.over(folder), StoreOptions.defaults().withRowTierBytes(0))) {
      checkPages(store, host);
      try (Snapshot snapshot = store.snapshot()) {
        return new FolderCheck(store, snapshot, host).checkTables(folder);
      }
    }
  }

  private static void checkPages(Store store, Host host) {
    CompletableFuture<Boolean> check =
        CompletableFuture.supplyAsync(
            () -> {
              store.checkIntegrity();
              return true;
            });
    try (Progress progress = new Progress(host, "Checking pages", "read", 0)) {
      while (!Futures.join(check.copy().completeOnTimeout(false, 200, TimeUnit.MILLISECONDS))) {
        progress.reach(store.statistics().pageReads());
      }
    }
  }

  private String checkTables(Path folder) {
    List<TableDefinition> all = tables.catalogs().current().tables();
    long total = all.stream().mapToLong(table -> snapshot.rowCount(table.tree())).sum();
    int faulty = 0;
    try (Progress progress = new Progress(host, "Checking indexes", "row", total)) {
      for (TableDefinition table : all) {
        String fault = faultOf(table, progress);
        if (fault != null) {
          faulty++;
          progress.erase();
          host.warn("table " + table.name() + ": " + fault);
        }
      }
    }
    if (faulty > 0) {
      throw new CommandException(
          ExitStatus.BAD_DATA,
          folder + " has sound pages, but faults in " + Printable.count(faulty, "table"));
    }
    return "commit "
        + snapshot.commit()
        + ", "
        + Printable.count(all.size(), "table")
        + " with "
        + Printable.count(rows, "row")
        + "; every page and index was checked";
  }

  private @Nullable String faultOf(TableDefinition table, Progress progress) {
    try {
      return IndexCheck.firstFault(tables.of(table), snapshot, () -> progress.reach(++rows));
    } catch (QueryException
        | IllegalArgumentException
        | IllegalStateException
        | IndexOutOfBoundsException unreadable) {
      return "its rows or keys cannot be read: " + unreadable.getMessage();
    }
  }
}
