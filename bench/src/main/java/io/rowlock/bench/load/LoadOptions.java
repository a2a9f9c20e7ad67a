package io.rowlock.bench.load;

import java.time.Duration;

/**
 * How a workload is run.
 *
 * @param rate operations a second over all connections, or 0 for as many as there can be
 * @param pipeline requests in flight on each connection, or 0 to use the official client
 * @param maxWarmUp warming up ends sooner once the throughput has settled
 */
public record LoadOptions(
    int rows,
    int backlog,
    int connections,
    int rate,
    int pipeline,
    Duration maxWarmUp,
    Duration duration) {}
