package io.rowlock.query.memory;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the server holds for clients that are behind: results that they have not read, and requests
 * that they have sent ahead. Thread-safe.
 *
 * <p>A result that exists cannot be made to wait. When all backlogs together pass their limit, the
 * connections that have gone longest without reading are closed instead. The largest backlog does
 * not count, up to a point, so that one large result can pass.
 */
final class Backlogs {
  private final long limitBytes;
  private final long exemptBytes;

  /** Each backlog's size. The one that last shrank, or began, comes last. */
  private final Map<ClientAccount, Long> held = new LinkedHashMap<>();

  private volatile long totalBytes;
  private volatile long evictions;

  /** What closed connections held, until their threads have had the time to let go of it. */
  private volatile long dyingBytes;

  Backlogs(long limitBytes, long exemptBytes) {
    this.limitBytes = limitBytes;
    this.exemptBytes = exemptBytes;
  }

  /** Whether everybody should now make do with small windows and batches. */
  boolean isTight() {
    return totalBytes + dyingBytes > limitBytes / 3;
  }

  long totalBytes() {
    return totalBytes;
  }

  long evictions() {
    return evictions;
  }

  /** Returns those that must be closed, which no longer count. The account may be among them. */
  synchronized List<ClientAccount> grow(ClientAccount account, long bytes) {
    if (account.closed) {
      return List.of();
    }
    held.merge(account, bytes, Long::sum);
    totalBytes += bytes;
    List<ClientAccount> victims = new ArrayList<>(0);
    for (ClientAccount victim = victim(); victim != null; victim = victim()) {
      long freed = requireNonNull(held.get(victim));
      dyingBytes += freed;
      victim.afterPendingTasks(() -> bury(freed));
      forget(victim);
      victims.add(victim);
      evictions++;
    }
    return victims;
  }

  /** If so, closing more connections would not keep up with what is being computed. */
  boolean isSwamped() {
    return dyingBytes > limitBytes / 3;
  }

  synchronized void shrink(ClientAccount account, long bytes) {
    Long before = held.remove(account);
    if (before != null) {
      totalBytes -= bytes;
      if (before > bytes) {
        held.put(account, before - bytes);
      }
    }
  }

  synchronized void forget(ClientAccount account) {
    account.closed = true;
    shrink(account, held.getOrDefault(account, 0L));
  }

  private synchronized void bury(long bytes) {
    dyingBytes -= bytes;
  }

  /** Those that hold less than the average are spared: closing them would gain little. */
  private @Nullable ClientAccount victim() {
    if (totalBytes <= limitBytes) {
      return null;
    }
    long largest = Collections.max(held.values());
    if (totalBytes - Math.min(largest, exemptBytes) <= limitBytes) {
      return null;
    }
    long enough = largest > exemptBytes ? largest : (totalBytes - largest) / (held.size() - 1);
    return held.entrySet().stream()
        .filter(each -> each.getValue() >= enough)
        .findFirst()
        .orElseThrow()
        .getKey();
  }
}
