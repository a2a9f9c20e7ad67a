package io.rowlock.thinclient.transaction;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.thinclient.cache.Use;
import java.util.function.Function;

/**
 * An operation on some entries of one cache.
 *
 * @param keyCount about how many it touches
 * @param work may run several times, and on a worker
 */
public record CacheRequest<T>(
    CacheHeader header, Use use, int keyCount, Function<Entries, T> work) {}
