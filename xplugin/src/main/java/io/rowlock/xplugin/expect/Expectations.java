package io.rowlock.xplugin.expect;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.rowlock.engine.memory.MemoryException;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.store.Store;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XExpect;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.SessionError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.xplugin.error.FatalError;
import io.rowlock.xplugin.error.XError;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A connection's stack of expectation blocks. It belongs to the connection's event loop. */
public final class Expectations {
  public static final int MAX_DEPTH = 128;

  private static final int ENTRY_BYTES = 128;

  private final Deque<ExpectationBlock> blocks = new ArrayDeque<>(0);
  private final Reservation memory;
  private @Nullable CompletableFuture<Void> wait;

  public Expectations(Reservation memory) {
    this.memory = memory;
  }

  /** Fatal, since the messages that follow would run without the guard that they count on. */
  static FatalError limitReached(String limit) {
    return new FatalError(SessionError.LIMIT_REACHED.error("at most " + limit));
  }

  /**
   * Opens a block. If it is a failed one, its error is thrown or fails the future. After an unknown
   * condition or a bad value, none has opened.
   */
  public CompletableFuture<Void> open(XExpect.Open message, Session session) {
    if (blocks.size() == MAX_DEPTH) {
      throw limitReached(MAX_DEPTH + " nested expectation blocks");
    }
    ExpectationBlock outer = blocks.peek();
    ExpectationBlock block =
        outer == null || message.getOp() == XExpect.Open.Start.EXPECT_CTX_EMPTY
            ? new ExpectationBlock()
            : outer.inner();
    Store store = session.database().store();
    if (outer != null) {
      outer.checkVersions(session);
      block.failure = outer.failure;
    }
    if (block.failure == null) {
      block.apply(message.getCondList(), store.id());
    }
    keep(block, message);
    blocks.push(block);
    block.fields.stream()
        .filter(field -> !ClientMessage.hasField(field))
        .findFirst()
        .ifPresent(field -> block.fail(XError.NO_SUCH_FIELD.error(field)));
    // The commits that it waits for may be those that give a table its version.
    return awaitGtids(block, store, session.connection().home()).thenRun(() -> admit(session));
  }

  /** Closes the innermost block, and throws its error. */
  public void close() {
    ExpectationBlock block = blocks.poll();
    if (block == null) {
      throw XError.BLOCK_NOT_OPEN.error();
    }
    memory.add(-block.keptBytes);
    if (block.failure != null) {
      throw block.failure;
    }
  }

  /** To be called before any other message. It throws if the message must not run. */
  public void admit(Session session) {
    ExpectationBlock block = blocks.peek();
    session.requireStateless(block != null && block.stateless);
    if (block != null) {
      block.checkVersions(session);
      if (block.failure != null) {
        throw block.failure;
      }
    }
  }

  /** To be called for every error that the client is sent. */
  public void noteError(QueryException error) {
    ExpectationBlock block = blocks.peek();
    if (block != null && block.stateless && error.code() == SessionError.STATEFUL) {
      block.fail(error);
    } else if (block != null && block.noError) {
      block.fail(Expectation.NO_ERROR.failed());
    }
  }

  /** Ends a wait for commits, which fails its block. */
  public void cancel() {
    if (wait != null) {
      wait.cancel(false);
    }
  }

  public void clear() {
    cancel();
    blocks.forEach(block -> memory.add(-block.keptBytes));
    blocks.clear();
  }

  private void keep(ExpectationBlock block, XExpect.Open message) {
    block.keptBytes =
        2L * message.getSerializedSize()
            + ENTRY_BYTES * (1L + message.getCondCount() + block.versions.size());
    try {
      memory.add(block.keptBytes);
    } catch (MemoryException noRoom) {
      throw new FatalError(Failures.explain(noRoom));
    }
  }

  private CompletableFuture<Void> awaitGtids(
      ExpectationBlock block, Store store, ScheduledExecutorService home) {
    long wanted = block.gtids.stream().mapToLong(GtidSet::lastCommit).max().orElse(0);
    boolean behind = wanted > store.lastCommit();
    if (block.gtids.stream().anyMatch(GtidSet::foreign) || (behind && block.waitMillis == 0)) {
      block.fail(Expectation.GTID_EXECUTED_CONTAINS.failed());
    }
    if (!behind || block.failure != null) {
      return completedFuture(null);
    }
    CompletableFuture<Void> committed = store.whenCommitted(wanted);
    ScheduledFuture<?> timer =
        home.schedule(() -> committed.cancel(false), block.waitMillis, TimeUnit.MILLISECONDS);
    wait = committed;
    return committed.handleAsync(
        (done, failure) -> {
          wait = null;
          timer.cancel(false);
          if (failure != null) {
            block.fail(Expectation.GTID_EXECUTED_CONTAINS.failed());
          }
          return null;
        },
        home);
  }
}
