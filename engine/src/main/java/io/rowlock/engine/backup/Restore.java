package io.rowlock.engine.backup;

import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.engine.thread.Futures;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;

/** Makes a new store, with an id and commit numbers of its own, from the rows of a backup. */
public final class Restore {
  private static final int COMMIT_BYTES = 1 << 20;

  /** About what the objects of a change take on the heap. */
  private static final int BYTES_OF_CHANGE = 64;

  private Restore() {}

  /**
   * Closes the disk, on which {@link Store#build} says what may be.
   *
   * @param progress is told how many rows have been read
   */
  public static void run(
      BackupReader backup, Disk disk, StoreOptions options, LongConsumer progress) {
    Store.build(
        disk,
        options,
        store -> {
          copy(backup, store, progress);
          store.checkIntegrity();
        });
  }

  /** One commit is being synced while the next is read. */
  private static void copy(BackupReader backup, Store store, LongConsumer progress) {
    CompletableFuture<Long> previous = CompletableFuture.completedFuture(0L);
    List<Change> changes = new ArrayList<>();
    long bytes = 0;
    long rows = 0;
    for (Change.Put row = backup.next(); row != null; row = backup.next()) {
      changes.add(row);
      rows++;
      bytes += BYTES_OF_CHANGE + row.key().length + row.value().length;
      if (bytes >= COMMIT_BYTES) {
        Futures.join(previous);
        previous = store.commitLog().submit(changes);
        changes = new ArrayList<>();
        bytes = 0;
        progress.accept(rows);
      }
    }
    Futures.join(previous);
    if (!changes.isEmpty()) {
      Futures.join(store.commitLog().submit(changes));
    }
  }
}
