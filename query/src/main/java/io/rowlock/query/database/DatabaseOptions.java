package io.rowlock.query.database;

import io.rowlock.engine.memory.MemoryLimits;
import io.rowlock.sql.ast.Password;
import java.nio.file.Path;
import java.time.Clock;

/**
 * What a database is opened with.
 *
 * @param temporaryFolder for sorts and results that do not fit in memory
 * @param transactionBytes the heap for the writes and locks of all open transactions
 * @param workBytes the heap for the sorts, groups and buffers of all running statements
 * @param requestBytes the heap for large requests, from which the other limits of {@link
 *     MemoryLimits} follow
 * @param catalogBytes the heap for the definitions of schemas, tables, views and procedures
 * @param rootPassword for a new store; empty for none
 */
public record DatabaseOptions(
    Path temporaryFolder,
    long transactionBytes,
    long workBytes,
    long requestBytes,
    long catalogBytes,
    Password rootPassword,
    Clock clock) {
  /** Gives the catalog a quarter of this process's heap. */
  public DatabaseOptions(
      Path temporaryFolder,
      long transactionBytes,
      long workBytes,
      long requestBytes,
      Password rootPassword,
      Clock clock) {
    this(
        temporaryFolder,
        transactionBytes,
        workBytes,
        requestBytes,
        Runtime.getRuntime().maxMemory() / 4,
        rootPassword,
        clock);
  }

  /** Sizes that suit this process's heap. */
  public static DatabaseOptions defaults(Path temporaryFolder) {
    long heap = Runtime.getRuntime().maxMemory();
    return new DatabaseOptions(
        temporaryFolder, heap / 3, heap / 8, heap / 4, new Password(""), Clock.systemUTC());
  }

  MemoryLimits memoryLimits() {
    return new MemoryLimits(
        transactionBytes, workBytes, requestBytes, Runtime.getRuntime().maxMemory() / 4 * 3);
  }

  public DatabaseOptions withRequestBytes(long bytes) {
    return new DatabaseOptions(
        temporaryFolder, transactionBytes, workBytes, bytes, catalogBytes, rootPassword, clock);
  }

  public DatabaseOptions withCatalogBytes(long bytes) {
    return new DatabaseOptions(
        temporaryFolder, transactionBytes, workBytes, requestBytes, bytes, rootPassword, clock);
  }
}
