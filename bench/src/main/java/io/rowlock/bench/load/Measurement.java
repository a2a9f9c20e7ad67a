package io.rowlock.bench.load;

import io.rowlock.bench.system.Contender;

/**
 * The figures of one workload on one system. Times are in microseconds.
 *
 * @param cpuPerOperation NaN for a server that was not started here
 * @param peakMemoryBytes 0 for such a server
 */
public record Measurement(
    Contender contender,
    Workload workload,
    double perSecond,
    long p50,
    long p99,
    long p999,
    double cpuPerOperation,
    long peakMemoryBytes) {}
