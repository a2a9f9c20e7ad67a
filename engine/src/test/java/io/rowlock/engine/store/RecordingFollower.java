package io.rowlock.engine.store;

import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Follows a tree from now on. Each getter first waits until it has heard of every commit. */
public class RecordingFollower implements CommitFollower {
  final Runnable stop;
  private final Store store;
  private final ConcurrentSkipListMap<Long, List<RowChange>> heard = new ConcurrentSkipListMap<>();
  private final AtomicInteger misses = new AtomicInteger();

  public RecordingFollower(Store store, TreeId tree) {
    this(store, tree, store.lastCommit());
  }

  RecordingFollower(Store store, TreeId tree, long afterCommit) {
    this.store = store;
    this.stop = store.follow(tree, afterCommit, this);
  }

  @Override
  public void committed(long commit, List<RowChange> changes) {
    if (!heard.tailMap(commit).isEmpty()) {
      throw new AssertionError("Commit " + commit + " is out of order");
    }
    heard.put(commit, changes);
  }

  @Override
  public void missed() {
    misses.incrementAndGet();
  }

  public List<RowChange> rows() {
    return commits().values().stream().flatMap(List::stream).toList();
  }

  Map<Long, List<RowChange>> commits() {
    store.whenCommitted(store.lastCommit()).join();
    return heard;
  }

  int misses() {
    store.whenCommitted(store.lastCommit()).join();
    return misses.get();
  }
}
