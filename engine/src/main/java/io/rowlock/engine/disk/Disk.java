package io.rowlock.engine.disk;

import java.util.List;

/**
 * One flat folder of files. Any thread may call it, and every failure is a {@link
 * StorageException}.
 *
 * <p>A power cut may undo any creation, renaming or deletion since the last {@link #syncFolder}.
 */
public interface Disk extends AutoCloseable {
  /** The names in the folder, which may include files that are not the engine's. */
  List<String> list();

  /** Makes an empty file, in place of any that has this name. */
  DiskFile create(String name);

  DiskFile open(String name);

  /** Renames atomically, in place of any file that has the new name. */
  void rename(String from, String to);

  /** Deletes the file if it is there. */
  void delete(String name);

  void syncFolder();

  /** How much the files may yet grow, or {@link Long#MAX_VALUE} if that is not known. */
  long freeBytes();

  /** Gives up the folder. Files are closed by whoever opened them. */
  @Override
  void close();
}
