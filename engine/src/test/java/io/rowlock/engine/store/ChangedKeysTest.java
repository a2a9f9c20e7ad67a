package io.rowlock.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.row.TreeId;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ChangedKeysTest {
  private static final TreeId TREE = new TreeId(1);

  private final Store store = Store.open(new SimulatedDisk(0), StoreOptions.defaults());

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void itNamesWhatLaterCommitsChangedInItsTree() {
    ChangedKeys changed = store.recordChangedKeys(TREE);
    long first = commit(put(TREE, "a"), put(TREE, "b"));
    long second =
        commit(put(TREE, "c"), new Change.Delete(TREE, bytes("a")), put(new TreeId(2), "d"));

    assertThat(changed.after(first)).containsExactlyInAnyOrder(bytes("a"), bytes("c"));
    assertThat(changed.after(first)).as("for a reader who failed").hasSize(2);
    assertThat(changed.after(second)).isEmpty();
  }

  @Test
  void itDoesNotAnswerForCommitsFromBeforeItsStart() {
    long first = commit(put(TREE, "a"));
    ChangedKeys changed = store.recordChangedKeys(TREE);
    commit(put(TREE, "b"));

    assertThat(changed.after(first - 1)).isNull();
    assertThat(changed.after(first)).containsExactly(bytes("b"));
  }

  @Test
  void pastItsLimitItStartsAfresh() {
    ChangedKeys changed = store.recordChangedKeys(TREE);
    long full =
        commit(
            IntStream.range(0, ChangedKeys.MAX_KEYS)
                .mapToObj(i -> put(TREE, "k" + i))
                .toArray(Change[]::new));
    assertThat(changed.after(full - 1)).hasSize(ChangedKeys.MAX_KEYS);

    long over = commit(put(TREE, "a"));
    commit(put(TREE, "b"));

    assertThat(changed.after(full - 1)).isNull();
    assertThat(changed.after(over)).containsExactly(bytes("b"));
  }

  private long commit(Change... changes) {
    return store.commitLog().submit(List.of(changes)).join();
  }

  private static Change put(TreeId tree, String key) {
    return new Change.Put(tree, bytes(key), new byte[0]);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
