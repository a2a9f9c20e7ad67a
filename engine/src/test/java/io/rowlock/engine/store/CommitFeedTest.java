package io.rowlock.engine.store;

import static io.rowlock.engine.store.Fixtures.OPTIONS;
import static io.rowlock.engine.store.Fixtures.OTHER;
import static io.rowlock.engine.store.Fixtures.TREE;
import static io.rowlock.engine.store.Fixtures.deletes;
import static io.rowlock.engine.store.Fixtures.key;
import static io.rowlock.engine.store.Fixtures.puts;
import static io.rowlock.engine.store.Fixtures.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class CommitFeedTest {
  private static final TreeId SIGNAL = new TreeId(3);

  private final Store store =
      Store.open(new SimulatedDisk(1), OPTIONS.withChangedNodeBytes(1 << 20));
  private final CompletableFuture<Void> gate = new CompletableFuture<>();

  @AfterEach
  void close() {
    gate.complete(null);
    store.close();
  }

  @Test
  void followersShareTheOldAndNewRowsOfEachCommitHoweverLateTheyHear() {
    commit(puts(TREE, 0, 1, 20_000));
    store.checkpoint();
    RecordingFollower first = new RecordingFollower(store, TREE);
    RecordingFollower second = new RecordingFollower(store, TREE);
    holdUpTheFeed(() -> {});

    long update = commit(puts(TREE, 0, 2, 10));
    store.commitLog().submit(puts(TREE, 1, 2, 11), 1, true).join();
    commit(puts(OTHER, 0, 1, 10));
    long delete = commit(deletes(TREE, 1, 3));
    gate.complete(null);

    assertThat(first.commits()).containsOnlyKeys(update, delete);
    assertThat(first.rows())
        .extracting(RowChange::key, RowChange::before, RowChange::after)
        .containsExactly(
            tuple(key(0), value(0, 20_000), value(0, 10)),
            tuple(key(1), null, value(1, 10)),
            tuple(key(1), value(1, 11), null));
    assertThat(second.commits().get(update)).isSameAs(first.commits().get(update));
  }

  @Test
  void aFollowerHearsNothingFromBeforeItsStartOrAfterItsEnd() {
    holdUpTheFeed(() -> {});
    commit(puts(TREE, 0, 1, 10));
    RecordingFollower follower = new RecordingFollower(store, TREE);
    long heard = commit(puts(TREE, 1, 2, 10));
    gate.complete(null);
    assertThat(follower.commits()).containsOnlyKeys(heard);

    follower.stop.run();
    commit(puts(TREE, 2, 3, 10));
    assertThat(follower.commits()).containsOnlyKeys(heard);
  }

  @Test
  void aFollowerThatTurnsToAnotherTreeMissesNoLaterCommit() {
    CompletableFuture<RecordingFollower> turned = new CompletableFuture<>();
    holdUpTheFeed(() -> turned.complete(new RecordingFollower(store, TREE, 1)));
    long later = commit(puts(TREE, 0, 1, 10));
    gate.complete(null);

    assertThat(turned.join().commits()).containsOnlyKeys(later);
  }

  @Test
  void aWaiterGoesOnOnlyOnceTheFollowersHaveHeard() {
    holdUpTheFeed(() -> {});
    CompletableFuture<Void> told = store.whenCommitted(commit(puts(TREE, 0, 1, 10)));
    assertThat(told).isNotDone();

    gate.complete(null);
    told.join();
  }

  @Test
  void anErrorInOneFollowerCostsNobodyElseAnything() {
    RecordingFollower failing =
        new RecordingFollower(store, TREE) {
          @Override
          public void committed(long commit, List<RowChange> changes) {
            throw new OutOfMemoryError("as the test wants");
          }
        };
    RecordingFollower sound = new RecordingFollower(store, TREE);

    long first = commit(puts(TREE, 0, 1, 10));
    long second = commit(puts(TREE, 1, 2, 10));

    assertThat(sound.commits()).containsOnlyKeys(first, second);
    assertThat(sound.misses()).isZero();
    assertThat(failing.misses()).isEqualTo(2);
  }

  @Test
  void pastTheBacklogsBoundCommitsGoOnAndOnlyTheFollowersOfTheirTreesMissThem() {
    RecordingFollower busy = new RecordingFollower(store, TREE);
    RecordingFollower quiet = new RecordingFollower(store, OTHER);
    holdUpTheFeed(() -> {});
    for (int i = 0; i < 40; i++) {
      commit(puts(TREE, 0, 100, 1000));
    }
    gate.complete(null);

    assertThat(busy.commits().size()).isBetween(5, 39);
    assertThat(busy.misses()).isEqualTo(1);
    assertThat(quiet.misses()).isZero();
    assertThat(busy.commits()).doesNotContainKey(store.lastCommit());
    long next = commit(puts(TREE, 0, 1, 10));
    assertThat(busy.commits()).containsKey(next);
  }

  /** Keeps the feed's thread in a follower until the gate opens. */
  private void holdUpTheFeed(Runnable afterwards) {
    CompletableFuture<Void> entered = new CompletableFuture<>();
    new RecordingFollower(store, SIGNAL) {
      @Override
      public void committed(long commit, List<RowChange> changes) {
        entered.complete(null);
        gate.join();
        afterwards.run();
      }
    };
    commit(puts(SIGNAL, 0, 1, 1));
    entered.join();
  }

  private long commit(List<Change> changes) {
    return store.commitLog().submit(changes).join();
  }
}
