package io.rowlock.engine.tx;

import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who listens to which tree. Any thread may call it. */
final class CommitObservers {
  private static final Logger LOG = LoggerFactory.getLogger(CommitObservers.class);

  /** One subscription. */
  private record Entry(TreeId tree, CommitObserver observer) {}

  private final List<Entry> entries = new CopyOnWriteArrayList<>();

  /** Returns the way to stop listening. */
  Runnable add(TreeId tree, CommitObserver observer) {
    Entry entry = new Entry(tree, observer);
    entries.add(entry);
    return () -> entries.remove(entry);
  }

  void tell(WriteBuffer committed) {
    for (Entry entry : entries) {
      List<RowChange> changes = new ArrayList<>();
      committed.scan(entry.tree, KeyRange.ALL, Direction.ASCENDING).forEachRemaining(changes::add);
      changes.removeIf(change -> change.before() == null && change.after() == null);
      try {
        if (!changes.isEmpty()) {
          entry.observer.committed(changes);
        }
      } catch (RuntimeException bug) {
        LOG.error("A commit observer failed", bug);
      }
    }
  }
}
