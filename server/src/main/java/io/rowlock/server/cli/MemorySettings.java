package io.rowlock.server.cli;

import io.rowlock.engine.store.StoreOptions;
import io.rowlock.query.database.DatabaseOptions;
import io.rowlock.server.ServerOptions;
import io.rowlock.sql.ast.Password;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings that size the server's memory. One that is not given follows from the heap. */
final class MemorySettings {
  @Option(
      names = "--node-cache",
      paramLabel = "SIZE",
      converter = ByteSize.class,
      description = "Heap for tree nodes read from the data file.")
  @Nullable Long nodeCache;

  @Option(
      names = "--changed-nodes",
      paramLabel = "SIZE",
      converter = ByteSize.class,
      description = "Heap for changes that await a checkpoint.")
  @Nullable Long changedNodes;

  @Option(
      names = "--snapshot-memory",
      paramLabel = "SIZE",
      converter = ByteSize.class,
      description = "Heap that old snapshots may keep.")
  @Nullable Long snapshots;

  @Option(
      names = "--row-tier",
      paramLabel = "SIZE",
      converter = ByteSize.class,
      description = "Memory off the heap for rows; 0 turns it off.")
  @Nullable Long rowTier;

  @Option(
      names = "--transaction-memory",
      paramLabel = "SIZE",
      converter = ByteSize.class,
      description = "Heap for the writes and locks of open transactions.")
  @Nullable Long transactions;

  @Option(
      names = "--work-memory",
      paramLabel = "SIZE",
      converter = ByteSize.class,
      description = "Heap for sorts, groups and joins.")
  @Nullable Long work;

  @Option(
      names = "--request-memory",
      paramLabel = "SIZE",
      converter = ByteSize.class,
      description = "Heap for large requests in flight.")
  @Nullable Long requests;

  StoreOptions storeOptions() {
    StoreOptions standard = StoreOptions.defaults();
    return standard
        .withNodeCacheBytes(Objects.requireNonNullElse(nodeCache, standard.nodeCacheBytes()))
        .withChangedNodeBytes(Objects.requireNonNullElse(changedNodes, standard.changedNodeBytes()))
        .withSnapshotBytes(Objects.requireNonNullElse(snapshots, standard.snapshotBytes()))
        .withRowTierBytes(Objects.requireNonNullElse(rowTier, standard.rowTierBytes()));
  }

  DatabaseOptions databaseOptions(Path data, Password rootPassword) {
    DatabaseOptions standard = DatabaseOptions.defaults(ServerOptions.temporaryFolderIn(data));
    return new DatabaseOptions(
        standard.temporaryFolder(),
        Objects.requireNonNullElse(transactions, standard.transactionBytes()),
        Objects.requireNonNullElse(work, standard.workBytes()),
        Objects.requireNonNullElse(requests, standard.requestBytes()),
        rootPassword,
        standard.clock());
  }
}
