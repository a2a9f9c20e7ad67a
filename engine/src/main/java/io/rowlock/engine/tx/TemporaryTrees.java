package io.rowlock.engine.tx;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tx.TemporaryRows.Contents;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * The trees that one session has to itself. Its transactions read, write, commit and roll them back
 * like any other, but they live on the heap: no log, checkpoint or backup has them. Making and
 * dropping one is no part of a transaction. Thread-safe.
 */
public final class TemporaryTrees implements AutoCloseable {
  private final TransactionManager manager;
  private final Reservation memory;
  private final long limitBytes;
  private volatile TemporaryRows committed = TemporaryRows.NONE;

  public TemporaryTrees(TransactionManager manager, MemoryAccount account) {
    this.manager = manager;
    this.memory = account.open(MemoryUse.SESSION);
    // So that one session leaves room for the prepared statements and variables of the others.
    this.limitBytes = account.limits().of(MemoryUse.SESSION) / 2;
  }

  /** An empty tree. No other session's has its id, so locks and caches cannot confuse them. */
  public synchronized TreeId newTree() {
    TreeId tree = new TreeId(manager.lastTemporaryId.decrementAndGet());
    Map<TreeId, Contents> trees = new HashMap<>(committed.committed());
    trees.put(tree, Contents.EMPTY);
    committed = TemporaryRows.of(trees);
    return tree;
  }

  /** Drops all other trees. What an open transaction has written to them is never committed. */
  public synchronized void keepOnly(Set<TreeId> wanted) {
    Map<TreeId, Contents> trees = new HashMap<>(committed.committed());
    trees.keySet().retainAll(wanted);
    long before = committed.bytes();
    committed = TemporaryRows.of(trees);
    memory.resize(Math.max(0, memory.bytes() - (before - committed.bytes())));
  }

  /** No statement may be running. */
  @Override
  public synchronized void close() {
    committed = TemporaryRows.NONE;
    memory.close();
  }

  TemporaryRows committed() {
    return committed;
  }

  /** Fails unless there is room for a write that makes one version into the other. */
  synchronized void makeRoom(TemporaryRows before, TemporaryRows after) {
    if (after.bytes() > limitBytes && after.bytes() > before.bytes()) {
      throw new TransactionException(
          TransactionException.Reason.TEMPORARY_TREES_FULL,
          "the temporary tables of a session may take %d bytes. Use an ordinary table, or raise --request-memory"
              .formatted(limitBytes));
    }
    memory.resize(Math.max(memory.bytes(), after.bytes()));
  }

  synchronized void commit(TemporaryRows written) {
    Map<TreeId, Contents> trees = new HashMap<>(committed.committed());
    written.changed().forEach(trees::replace);
    committed = TemporaryRows.of(trees);
  }

  /** Gives back the room that a transaction, which has ended, no longer needs. */
  synchronized void trim() {
    memory.resize(Math.min(memory.bytes(), committed.bytes()));
  }
}
