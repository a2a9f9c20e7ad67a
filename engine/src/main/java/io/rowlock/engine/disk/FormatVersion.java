package io.rowlock.engine.disk;

/**
 * The version in the header of the data file, of each log file and of a backup. It covers what the
 * layers above keep in keys and values too, so it rises whenever an earlier release would misread
 * something that this one can store. That release then refuses the file.
 */
public final class FormatVersion {
  /** What this release writes. */
  public static final int CURRENT = 2;

  private static final int FIRST = 1;

  private FormatVersion() {}

  /** Every version so far has the same layout, and each only adds to what a row may hold. */
  public static void requireReadable(String file, int version) {
    if (version < FIRST || version > CURRENT) {
      throw StorageException.newerFormat(file, version, CURRENT);
    }
  }
}
