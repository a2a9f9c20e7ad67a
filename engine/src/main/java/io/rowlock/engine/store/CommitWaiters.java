package io.rowlock.engine.store;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.version.Versions;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Futures that wait for a commit number. Any thread may use it. */
final class CommitWaiters {
  private record Ticket(long commit, long serial) implements Comparable<Ticket> {
    @Override
    public int compareTo(Ticket other) {
      int order = Long.compare(commit, other.commit);
      return order != 0 ? order : Long.compare(serial, other.serial);
    }
  }

  private final ConcurrentNavigableMap<Ticket, CompletableFuture<Void>> waiting =
      new ConcurrentSkipListMap<>();
  private final AtomicLong serials = new AtomicLong();
  private final Versions versions;
  private volatile @Nullable StorageException end;

  CommitWaiters(Versions versions) {
    this.versions = versions;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The caller gets the future itself, to cancel it.
  CompletableFuture<Void> await(long commit) {
    CompletableFuture<Void> future = new CompletableFuture<>();
    Ticket ticket = new Ticket(commit, serials.incrementAndGet());
    waiting.put(ticket, future);
    future.whenComplete((result, failure) -> waiting.remove(ticket));
    // Looked at after joining, so that neither a commit nor the end can slip by.
    StorageException failure = end;
    if (commit <= versions.current().commit()) {
      future.complete(null);
    } else if (failure != null) {
      future.completeExceptionally(failure);
    }
    return future;
  }

  void published(long commit) {
    if (!waiting.isEmpty()) {
      waiting.headMap(new Ticket(commit, Long.MAX_VALUE)).values().forEach(f -> f.complete(null));
    }
  }

  /** There will be no more commits. */
  void end(StorageException failure) {
    end = failure;
    waiting.values().forEach(future -> future.completeExceptionally(failure));
  }
}
