package io.rowlock.engine.store;

import io.rowlock.engine.checkpoint.DataFile;
import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.log.Log;
import java.util.List;

/**
 * The file that marks a store which is still being filled. It is durable before any other file of
 * the store exists and goes after all of them are, so no crash leaves a part of the rows unmarked.
 */
final class UnfinishedMarker {
  private static final String NAME = "rowlock.unfinished";

  private UnfinishedMarker() {}

  /** Marks the folder, and clears away what an earlier attempt left. */
  static void create(Disk disk) {
    List<String> names = disk.list();
    List<String> storeFiles = names.stream().filter(UnfinishedMarker::isStoreFile).toList();
    if (!names.contains(NAME)) {
      if (!storeFiles.isEmpty()) {
        throw new StorageException(
            StorageException.Reason.FOLDER_UNUSABLE, "The data folder holds a store already");
      }
      disk.create(NAME).close();
    }
    disk.syncFolder();
    storeFiles.forEach(disk::delete);
    disk.syncFolder();
  }

  static void remove(Disk disk) {
    disk.delete(NAME);
    disk.syncFolder();
  }

  static boolean isAmong(List<String> names) {
    return names.contains(NAME);
  }

  static void requireNone(Disk disk) {
    if (isAmong(disk.list())) {
      throw new StorageException(
          StorageException.Reason.CORRUPT,
          "The data folder holds a restore that did not finish: run the restore again");
    }
  }

  static boolean isStoreFile(String name) {
    return DataFile.isNamed(name) || Log.isFileNamed(name);
  }
}
