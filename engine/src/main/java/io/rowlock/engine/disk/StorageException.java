package io.rowlock.engine.disk;

import org.jspecify.annotations.Nullable;

/** A failure of the store. The message is one line, fit to show to a user. */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What went wrong, as far as a caller can act on it. */
  public enum Reason {
    /** Nothing was changed, and writes work again once there is room. */
    DISK_FULL,
    /** The process had no file handle or no heap to spare. Nothing was changed. */
    OUT_OF_RESOURCES,
    /** A read, write or sync failed. If a commit or a checkpoint met it, the store breaks down. */
    IO_FAILURE,
    /** Stored bytes are not what was written. The message names the file and the offset. */
    CORRUPT,
    /** The snapshot was given up because old snapshots held too much memory. */
    SNAPSHOT_TOO_OLD,
    /** The store or the snapshot is closed. */
    CLOSED,
    /** The data folder is in use by another server, or cannot be made or written. */
    FOLDER_UNUSABLE,
    /** A file was written by a later release. */
    UNSUPPORTED_FORMAT,
    /** A key or a value is past the store's limit. */
    TOO_LARGE
  }

  private final Reason reason;

  public StorageException(Reason reason, String message) {
    this(reason, message, null);
  }

  public StorageException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  public static StorageException corrupt(String file, long offset, String problem) {
    return new StorageException(
        Reason.CORRUPT, "File " + file + " is damaged at offset " + offset + ": " + problem);
  }

  public static StorageException newerFormat(String file, int found, int supported) {
    return new StorageException(
        Reason.UNSUPPORTED_FORMAT,
        "File %s has format version %s, but this release reads only up to version %d"
            .formatted(file, Integer.toUnsignedString(found), supported));
  }

  public Reason reason() {
    return reason;
  }
}
