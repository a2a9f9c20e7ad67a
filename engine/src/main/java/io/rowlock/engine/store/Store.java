package io.rowlock.engine.store;

import io.rowlock.engine.checkpoint.DataFile;
import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.row.PageMissListener;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.tier.RowTier;
import io.rowlock.engine.version.Versions;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Durable ordered trees of byte keys and values, read through snapshots and changed by atomic
 * commits. Any thread may use it. It knows nothing of locks: commits are applied in the order in
 * which they arrive.
 */
public final class Store implements AutoCloseable {
  /** A node holds at least four keys, so this bounds its size. */
  public static final int MAX_KEY_BYTES = 32 << 10;

  /** A value is on the heap whole when it is written or read. */
  public static final int MAX_VALUE_BYTES = 128 << 20;

  private final Disk disk;
  private final UUID id;
  private final StoreParts parts;
  private final Versions versions;
  private final RowTier tier;
  private final Committer committer;
  private final Thread committerThread;
  private final Thread feedThread;

  private Store(Disk disk, StoreParts parts, RowTier tier) {
    this.disk = disk;
    this.id = parts.data().superblock().store();
    this.parts = parts;
    this.versions = parts.versions();
    this.tier = tier;
    this.committer = new Committer(parts);
    this.committerThread = daemon(committer, "rowlock-committer");
    this.feedThread = daemon(parts.feed(), "rowlock-commit-feed");
  }

  /**
   * Recovers the store on the disk, or makes one. It owns the disk from now on, even on failure.
   */
  public static Store open(Disk disk, StoreOptions options) {
    return open(disk, options, Store::inBackground);
  }

  /**
   * With an executor that runs requests on the caller's thread, the order of all I/O is repeatable.
   */
  static Store open(Disk disk, StoreOptions options, Executor background) {
    try {
      UnfinishedMarker.requireNone(disk);
      return start(disk, options, background);
    } catch (RuntimeException | Error e) {
      disk.close();
      throw e;
    }
  }

  /**
   * Makes a store that nobody can open unless the filling has returned, and then closes the disk.
   * The disk may hold no store, but for one whose filling did not finish.
   */
  public static void build(Disk disk, StoreOptions options, Consumer<Store> filling) {
    try (disk) {
      UnfinishedMarker.create(disk);
      try (Store store = start(disk, options, Store::inBackground)) {
        filling.accept(store);
        // Each commit is durable once it is answered, so the mark need not wait for the closing.
        UnfinishedMarker.remove(disk);
      }
    }
  }

  /** Whether a folder with these files holds a store, or a part of one. */
  public static boolean isAmong(List<String> fileNames) {
    return isUnfinishedAmong(fileNames)
        || fileNames.stream().anyMatch(UnfinishedMarker::isStoreFile);
  }

  /** Whether a folder with these files holds what a {@link #build} left that did not finish. */
  public static boolean isUnfinishedAmong(List<String> fileNames) {
    return UnfinishedMarker.isAmong(fileNames);
  }

  private static Store start(Disk disk, StoreOptions options, Executor background) {
    RowTier tier = new RowTier(options.rowTierBytes(), background);
    Store store = new Store(disk, StoreParts.recover(disk, options, tier, background), tier);
    store.feedThread.start();
    store.committerThread.start();
    return store;
  }

  /** Made with the data folder, and never changed. */
  public UUID id() {
    return id;
  }

  /** The newest published state. It takes no latch and does no I/O. */
  public Snapshot snapshot() {
    return snapshot(PageMissListener.NONE);
  }

  /** The same, for a reader who wants to hear of its page misses. */
  public Snapshot snapshot(PageMissListener listener) {
    if (parts.queue().isClosed()) {
      throw closedFailure();
    }
    return new VersionSnapshot(versions, parts.reader(), versions.retainCurrent(), listener);
  }

  /** Starts a record of the tree's changed keys, which lasts as long as the store. */
  public ChangedKeys recordChangedKeys(TreeId tree) {
    ChangedKeys keys = new ChangedKeys(tree);
    parts.changedKeys().add(keys);
    return keys;
  }

  /** The commit of the newest published state. */
  public long lastCommit() {
    return versions.current().commit();
  }

  /** The only way to change the store. */
  public CommitLog commitLog() {
    return parts.queue();
  }

  /**
   * Tells the follower of the commits to a tree that come after a given one, until the returned
   * task is run.
   *
   * <p>Those that are published already may be left out, so take a snapshot after this call to
   * learn what they did. But a follower that is being told of a commit can follow another tree from
   * that commit on, and misses nothing.
   */
  public Runnable follow(TreeId tree, long afterCommit, CommitFollower follower) {
    return parts.feed().follow(tree, afterCommit, follower);
  }

  /** Gives the cause once the store can take no more commits until it is opened again. */
  public CompletionStage<Throwable> whenBroken() {
    return committer.breakdown();
  }

  /**
   * Whether it will take no more commits, because it has failed or is closed. A full disk is
   * neither.
   */
  public boolean hasStopped() {
    return parts.queue().isShut();
  }

  /**
   * Completes once this commit is published and its followers have been told. Cancelling it leaves
   * nothing behind.
   */
  public CompletableFuture<Void> whenCommitted(long commit) {
    return parts.feed().whenTold(commit);
  }

  /**
   * Blocks until every commit so far is in the data file, the log is trimmed, and the free space
   * that can be given back has been. Commits go on meanwhile.
   */
  public void checkpoint() {
    submitAndWait(new CommitterRequest.TakeCheckpoint(new CompletableFuture<>()));
  }

  /**
   * Checkpoints, then reads every page in use and checks the structure of the whole. Commits wait
   * meanwhile.
   *
   * @throws StorageException naming the file and offset of the first fault
   */
  public void checkIntegrity() {
    submitAndWait(new CommitterRequest.CheckIntegrity(new CompletableFuture<>()));
  }

  /** What its caches, its unwritten nodes and old snapshots take now. */
  public long heapBytes() {
    return parts.reader().cachedBytes()
        + parts.checkpoints().changedBytes()
        + versions.snapshotBytes();
  }

  public StoreStatistics statistics() {
    PageFile pages = parts.data().pages();
    return new StoreStatistics(
        lastCommit(),
        committer.logSyncs(),
        parts.checkpoints().completed(),
        pages.reads(),
        tier.hits(),
        parts.reader().cachedBytes(),
        parts.checkpoints().changedBytes(),
        versions.snapshotBytes(),
        tier.usedBytes(),
        (long) pages.space().end() * pages.pageBytes(),
        (long) pages.space().takenCount() * pages.pageBytes());
  }

  /** Finishes the commits already submitted, checkpoints, and closes the files and the disk. */
  @Override
  public synchronized void close() {
    requireOtherThread();
    if (parts.queue().isClosed()) {
      return;
    }
    parts.queue().close();
    boolean interrupted = false;
    for (Thread thread : List.of(committerThread, feedThread)) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    DataFile data = parts.data();
    try (disk;
        tier;
        data) {
      parts.log().close();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  StoreParts parts() {
    return parts;
  }

  static StorageException closedFailure() {
    return new StorageException(StorageException.Reason.CLOSED, "The store is closed");
  }

  private void requireOtherThread() {
    if (Thread.currentThread().equals(committerThread)
        || Thread.currentThread().equals(feedThread)) {
      throw new IllegalStateException("The store's own threads cannot wait for it");
    }
  }

  private void submitAndWait(CommitterRequest task) {
    requireOtherThread();
    parts.queue().post(task);
    Futures.join(task.done());
  }

  /** At most one checkpoint and one log file are in the making, each for many milliseconds. */
  private static void inBackground(Runnable task) {
    try {
      daemon(task, "rowlock-storage").start();
    } catch (OutOfMemoryError noThread) {
      // Commits then wait for it, which is better than that it is never done.
      task.run();
    }
  }

  private static Thread daemon(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }
}
