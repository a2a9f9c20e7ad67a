package io.rowlock.engine.tier;

import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tree.RowCache;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The row cache as the trees see it: empty until it is worth having, and for good if it cannot be
 * had. Opening a Chronicle Map takes seconds, so that happens in the background, and only once
 * point reads keep missing a full node cache.
 */
public final class RowTier implements RowCache, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RowTier.class);
  private static final int MISSES_BEFORE_OPENING = 20_000;

  private final long budgetBytes;
  private final Executor background;
  private final AtomicInteger missesLeft;
  private final LongAdder hits = new LongAdder();
  private volatile @Nullable OffHeapRows rows;
  private boolean closed;

  /** A budget of 0 turns the tier off. */
  public RowTier(long budgetBytes, Executor background) {
    this.budgetBytes = budgetBytes;
    this.background = background;
    this.missesLeft = new AtomicInteger(budgetBytes == 0 ? 0 : MISSES_BEFORE_OPENING);
  }

  @Override
  public @Nullable StoredRow get(TreeId tree, byte[] key, long stamp) {
    OffHeapRows open = rows;
    if (open == null) {
      return null;
    }
    try {
      StoredRow row = open.get(tree, key, stamp);
      if (row != null) {
        hits.increment();
      }
      return row;
    } catch (RuntimeException | LinkageError e) {
      turnOff(e);
      return null;
    }
  }

  @Override
  public void offer(TreeId tree, byte[] key, long stamp, StoredRow row) {
    OffHeapRows open = rows;
    if (open != null) {
      try {
        open.offer(tree, key, stamp, row);
      } catch (RuntimeException | LinkageError e) {
        turnOff(e);
      }
    } else if (missesLeft.get() > 0 && missesLeft.decrementAndGet() == 0) {
      background.execute(this::open);
    }
  }

  public long hits() {
    return hits.sum();
  }

  public long usedBytes() {
    OffHeapRows open = rows;
    return open == null ? 0 : open.usedBytes();
  }

  private void open() {
    Optional<String> obstacle = ChronicleSupport.obstacle();
    if (obstacle.isPresent()) {
      LOG.info("Running without the off-heap row tier: {}", obstacle.get());
      return;
    }
    try {
      ChronicleSupport.configure();
      install(new OffHeapRows(budgetBytes));
    } catch (RuntimeException | LinkageError | AssertionError | OutOfMemoryError e) {
      LOG.warn("Running without the off-heap row tier: {}", String.valueOf(e));
    }
  }

  private synchronized void install(OffHeapRows opened) {
    if (closed) {
      opened.close();
    } else {
      rows = opened;
    }
  }

  private synchronized void turnOff(Throwable cause) {
    if (!closed) {
      LOG.warn("Going on without the off-heap row tier: {}", String.valueOf(cause));
      close();
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    OffHeapRows open = rows;
    rows = null;
    if (open != null) {
      open.close();
    }
  }
}
