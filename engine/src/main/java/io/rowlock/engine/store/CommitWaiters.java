package io.rowlock.engine.store;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.thread.Futures;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Futures that wait until the followers have heard of a commit. Any thread may use it. */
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
  private volatile long reached;
  private volatile @Nullable StorageException end;

  CommitWaiters(long reached) {
    this.reached = reached;
  }

  /** The caller gets the future itself, to cancel it. */
  CompletableFuture<Void> await(long commit) {
    CompletableFuture<Void> future = new CompletableFuture<>();
    Ticket ticket = new Ticket(commit, serials.incrementAndGet());
    waiting.put(ticket, future);
    Futures.detach(future.handle((result, failure) -> waiting.remove(ticket) != null));
    // Looked at after joining, so that neither a commit nor the end can slip by.
    StorageException failure = end;
    if (commit <= reached) {
      future.complete(null);
    } else if (failure != null) {
      future.completeExceptionally(failure);
    }
    return future;
  }

  /** Whoever calls this must then look whether any waiter {@linkplain #hasDue is due}. */
  void reach(long commit) {
    reached = commit;
  }

  boolean hasDue() {
    return !waiting.isEmpty() && !due().isEmpty();
  }

  void completeDue() {
    for (Iterator<CompletableFuture<Void>> futures = due().values().iterator();
        futures.hasNext();
        futures.remove()) {
      futures.next().complete(null);
    }
  }

  private Map<Ticket, CompletableFuture<Void>> due() {
    return waiting.headMap(new Ticket(reached, Long.MAX_VALUE));
  }

  /** There will be no more commits. */
  void end(StorageException failure) {
    end = failure;
    waiting.values().forEach(future -> future.completeExceptionally(failure));
  }
}
