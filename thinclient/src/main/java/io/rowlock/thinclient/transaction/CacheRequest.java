package io.rowlock.thinclient.transaction;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.reply.Allowance;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An operation on some entries of one cache.
 *
 * @param keyCount about how many it touches
 * @param work may run several times, and on a worker
 * @param allowance that of its response, if that may be large
 */
public record CacheRequest<T>(
    CacheHeader header,
    Use use,
    int keyCount,
    @Nullable Allowance allowance,
    Function<Entries, T> work) {
  public CacheRequest(CacheHeader header, Use use, int keyCount, Function<Entries, T> work) {
    this(header, use, keyCount, null, work);
  }

  /** Starts a run, and another for as long as the response lacks memory. */
  CompletableFuture<T> repeat(Supplier<CompletableFuture<T>> run) {
    return allowance == null ? run.get() : allowance.repeat(run);
  }
}
