package io.rowlock.query.database;

import io.rowlock.query.ast.Password;
import java.nio.file.Path;
import java.time.Clock;

/**
 * What a database is opened with.
 *
 * @param temporaryFolder for sorts and results that do not fit in memory
 * @param transactionBytes the heap for the writes and locks of all open transactions
 * @param workBytes the heap for the sorts, groups and buffers of all running statements
 * @param rootPassword for a new store; empty for none
 */
public record DatabaseOptions(
    Path temporaryFolder,
    long transactionBytes,
    long workBytes,
    Password rootPassword,
    Clock clock) {
  /** Sizes that suit this process's heap. */
  public static DatabaseOptions defaults(Path temporaryFolder) {
    long heap = Runtime.getRuntime().maxMemory();
    return new DatabaseOptions(
        temporaryFolder, heap / 3, heap / 8, new Password(""), Clock.systemUTC());
  }
}
