package io.rowlock.engine.tx;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Where guards and writers find each other. Any thread may call it. */
final class GuardTable {
  /** Each list is replaced, never changed, so that a writer reads it without a latch. */
  private final Map<TreeId, List<Guard>> guards = new ConcurrentHashMap<>();

  private final Set<Transaction> writers = ConcurrentHashMap.newKeySet();
  private final AtomicLong serials = new AtomicLong();

  /** Called before a transaction publishes its first change. */
  void addWriter(Transaction writer) {
    writers.add(writer);
  }

  /** Called once its changes are in every new snapshot, or void. */
  void removeWriter(Transaction writer) {
    writers.remove(writer);
  }

  Guard open(Transaction owner, TreeId tree, boolean wholeTree) {
    Guard guard = new Guard(owner, tree, serials.incrementAndGet(), wholeTree);
    guards.merge(
        tree,
        List.of(guard),
        (old, added) -> {
          List<Guard> all = new ArrayList<>(old);
          all.addAll(added);
          return all;
        });
    guard.watch(writers);
    return guard;
  }

  void remove(Collection<Guard> ended) {
    Set<Guard> gone = new HashSet<>(ended);
    Set<TreeId> trees = new HashSet<>();
    for (Guard guard : ended) {
      if (trees.add(guard.tree)) {
        guards.computeIfPresent(
            guard.tree,
            (tree, old) -> {
              List<Guard> rest = new ArrayList<>(old);
              rest.removeAll(gone);
              return rest.isEmpty() ? null : rest;
            });
      }
    }
  }

  /** A guard that the change, already published, has to wait for. */
  @Nullable Guard inTheWayOf(Transaction writer, RowChange change) {
    for (Guard guard : guards.getOrDefault(change.tree(), List.of())) {
      if (guard.owner != writer && guard.holdsOff(writer, change)) {
        return guard;
      }
    }
    return null;
  }

  /** A provisional guard whose lock is among these. */
  @Nullable Guard provisionalAmong(List<LockKey> keys) {
    for (LockKey key : keys) {
      if (key.space() == LockKey.Space.GUARD) {
        for (Guard guard : guards.getOrDefault(new TreeId(key.id()), List.of())) {
          if (guard.key.equals(key) && guard.isProvisional()) {
            return guard;
          }
        }
      }
    }
    return null;
  }
}
