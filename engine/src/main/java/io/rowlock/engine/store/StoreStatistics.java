package io.rowlock.engine.store;

/**
 * A store's gauges, and its counts since it was opened.
 *
 * @param logSyncs the batches of commits; commits per sync show how well they group
 * @param pageReads the runs of pages read from the data file
 * @param rowTierHits the point reads that the row tier saved from reading a page
 */
public record StoreStatistics(
    long lastCommit,
    long logSyncs,
    long checkpoints,
    long pageReads,
    long rowTierHits,
    long nodeCacheBytes,
    long changedNodeBytes,
    long snapshotBytes,
    long rowTierBytes,
    long dataFileBytes,
    long usedPageBytes) {}
