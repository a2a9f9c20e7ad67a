package io.rowlock.engine.store;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.PageMissListener;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tree.Forest;
import io.rowlock.engine.tree.Tree;
import io.rowlock.engine.tree.TreeEstimator;
import io.rowlock.engine.tree.TreeReader;
import io.rowlock.engine.version.Version;
import io.rowlock.engine.version.Versions;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One user's handle on a version. */
final class VersionSnapshot implements Snapshot {
  private final Versions versions;
  private final TreeReader reader;
  private final Version version;
  private final PageMissListener misses;
  private final AtomicBoolean closed = new AtomicBoolean();

  /** Takes over one use of the version. */
  VersionSnapshot(Versions versions, TreeReader reader, Version version, PageMissListener misses) {
    this.versions = versions;
    this.reader = reader;
    this.version = version;
    this.misses = misses;
  }

  @Override
  public long commit() {
    return version.commit();
  }

  @Override
  public @Nullable StoredRow get(TreeId id, byte[] key) {
    Tree tree = forest().get(id);
    try {
      return tree == null ? null : reader.get(tree, key, misses);
    } catch (StorageException e) {
      throw explain(e);
    }
  }

  @Override
  public Cursor scan(TreeId id, KeyRange range, Direction direction) {
    return scanChanged(id, range, direction, -1);
  }

  @Override
  public long generation() {
    return version.generation();
  }

  @Override
  public Cursor scanChanged(TreeId id, KeyRange range, Direction direction, long sinceGeneration) {
    return new CheckedCursor(
        reader.scan(forest().get(id), range, direction, sinceGeneration, misses));
  }

  @Override
  public long rowCount(TreeId id) {
    Tree tree = forest().get(id);
    return tree == null ? 0 : tree.rowCount();
  }

  @Override
  public long estimateRows(TreeId id, KeyRange range) {
    return estimate(id, estimator -> estimator.rowsIn(range), 0L);
  }

  @Override
  public List<byte[]> sample(TreeId id, int count) {
    return estimate(id, estimator -> estimator.sample(count), List.of());
  }

  @Override
  public long lastChange(TreeId id) {
    Tree tree = forest().get(id);
    return tree == null ? 0 : tree.lastChange();
  }

  @Override
  public List<TreeId> trees() {
    return forest().trees().stream().map(Tree::id).toList();
  }

  @Override
  public Snapshot share(PageMissListener listener) {
    if (closed.get() || !version.tryRetain()) {
      throw closedFailure();
    }
    return new VersionSnapshot(versions, reader, version, listener);
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      versions.release(version);
    }
  }

  private <T> T estimate(TreeId id, Function<TreeEstimator, T> question, T ofMissingTree) {
    Tree tree = forest().get(id);
    try {
      return tree == null ? ofMissingTree : question.apply(new TreeEstimator(reader, tree, misses));
    } catch (StorageException e) {
      throw explain(e);
    }
  }

  private Forest forest() {
    if (closed.get()) {
      throw closedFailure();
    }
    return version.forest();
  }

  /** A page that fails its check is not damaged if the snapshot lost it during the read. */
  private StorageException explain(StorageException failure) {
    forest();
    return failure;
  }

  private static StorageException closedFailure() {
    return new StorageException(StorageException.Reason.CLOSED, "The snapshot is closed");
  }

  private final class CheckedCursor implements Cursor {
    private final Cursor cursor;

    CheckedCursor(Cursor cursor) {
      this.cursor = cursor;
    }

    @Override
    public boolean next() {
      forest();
      try {
        return cursor.next();
      } catch (StorageException e) {
        throw explain(e);
      }
    }

    @Override
    public byte[] key() {
      return cursor.key();
    }

    @Override
    public int largeValueBytes() {
      return cursor.largeValueBytes();
    }

    @Override
    public StoredRow row() {
      try {
        return cursor.row();
      } catch (StorageException e) {
        throw explain(e);
      }
    }
  }
}
