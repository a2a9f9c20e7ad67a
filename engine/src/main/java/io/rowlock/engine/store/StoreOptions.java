package io.rowlock.engine.store;

/**
 * The sizes that a store works with. None changes what it answers.
 *
 * @param nodeCacheBytes heap for nodes that are also in the data file
 * @param changedNodeBytes heap for nodes and values that are not in the data file yet
 * @param rowTierBytes memory off the heap for rows; 0 turns the tier off
 * @param snapshotBytes heap that old snapshots may keep. With more than {@code changedNodeBytes},
 *     one snapshot outlasts any number of commits that came after it
 * @param logTailBytes the most log that a restart replays, in which a large commit counts as half
 *     of it at most
 * @param logSegmentBytes the largest size to which log files are preallocated
 * @param pageBytes the page size of a new data file; an existing one keeps its own
 */
public record StoreOptions(
    long nodeCacheBytes,
    long changedNodeBytes,
    long rowTierBytes,
    long snapshotBytes,
    long logTailBytes,
    int logSegmentBytes,
    int pageBytes) {
  private static final long KIB = 1 << 10;
  private static final long MIB = 1 << 20;

  public StoreOptions {
    requireAtLeast("node cache", nodeCacheBytes, 0);
    requireAtLeast("changed-node budget", changedNodeBytes, 4 * KIB);
    requireAtLeast("row tier", rowTierBytes, 0);
    requireAtLeast("snapshot budget", snapshotBytes, 0);
    requireAtLeast("log tail", logTailBytes, KIB);
    requireAtLeast("log segment", logSegmentBytes, KIB);
    // A cell's payload, which may be two pages long, has a 16-bit length.
    if (pageBytes < 128 || pageBytes > 16 * KIB || Integer.bitCount(pageBytes) != 1) {
      throw new IllegalArgumentException(
          "The page size must be a power of two from 128 to 16384 bytes, not " + pageBytes);
    }
  }

  /** Sizes that suit this process's heap. */
  public static StoreOptions defaults() {
    long heap = Runtime.getRuntime().maxMemory();
    // Replay reads again every leaf that was changed, so this cap also bounds a restart.
    long changed = Math.min(heap / 8, 128 * MIB);
    return new StoreOptions(
        Math.min(heap / 6, 1024 * MIB),
        changed,
        Math.min(heap / 2, 1024 * MIB),
        heap / 5,
        48 * MIB,
        (int) (8 * MIB),
        (int) (4 * KIB));
  }

  public StoreOptions withNodeCacheBytes(long bytes) {
    return new StoreOptions(
        bytes,
        changedNodeBytes,
        rowTierBytes,
        snapshotBytes,
        logTailBytes,
        logSegmentBytes,
        pageBytes);
  }

  public StoreOptions withChangedNodeBytes(long bytes) {
    return new StoreOptions(
        nodeCacheBytes,
        bytes,
        rowTierBytes,
        snapshotBytes,
        logTailBytes,
        logSegmentBytes,
        pageBytes);
  }

  public StoreOptions withRowTierBytes(long bytes) {
    return new StoreOptions(
        nodeCacheBytes,
        changedNodeBytes,
        bytes,
        snapshotBytes,
        logTailBytes,
        logSegmentBytes,
        pageBytes);
  }

  public StoreOptions withSnapshotBytes(long bytes) {
    return new StoreOptions(
        nodeCacheBytes,
        changedNodeBytes,
        rowTierBytes,
        bytes,
        logTailBytes,
        logSegmentBytes,
        pageBytes);
  }

  public StoreOptions withLogTailBytes(long bytes) {
    return new StoreOptions(
        nodeCacheBytes,
        changedNodeBytes,
        rowTierBytes,
        snapshotBytes,
        bytes,
        logSegmentBytes,
        pageBytes);
  }

  public StoreOptions withLogSegmentBytes(int bytes) {
    return new StoreOptions(
        nodeCacheBytes,
        changedNodeBytes,
        rowTierBytes,
        snapshotBytes,
        logTailBytes,
        bytes,
        pageBytes);
  }

  public StoreOptions withPageBytes(int bytes) {
    return new StoreOptions(
        nodeCacheBytes,
        changedNodeBytes,
        rowTierBytes,
        snapshotBytes,
        logTailBytes,
        logSegmentBytes,
        bytes);
  }

  private static void requireAtLeast(String name, long bytes, long least) {
    if (bytes < least) {
      throw new IllegalArgumentException(
          "The " + name + " must be at least " + least + " bytes, not " + bytes);
    }
  }
}
