package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** GET_LOCK() between sessions. */
class NamedLocksTest {
  private TestDatabase database;
  private TestDatabase.Client a;
  private TestDatabase.Client b;

  @BeforeEach
  void open(@TempDir Path folder) {
    database = new TestDatabase(folder);
    a = database.connect();
    b = database.connect();
    assertThat(a.query("SELECT GET_LOCK('x', 0)")).isEqualTo("1");
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void aLockOutlastsTransactionsAndEndsWithItsSession() {
    a.run("ROLLBACK");
    assertThat(b.query("SELECT GET_LOCK('X', 0.03), RELEASE_LOCK('x'), IS_USED_LOCK('x')"))
        .isEqualTo("0, 0, " + a.id());
    CompletableFuture<TestDatabase.Outcome> waiting =
        b.start("SELECT GET_LOCK('y', 0), GET_LOCK('x', -1)");
    a.close();
    assertThat(TestDatabase.join(waiting).text()).isEqualTo("1, 1");
    assertThat(b.query("SELECT RELEASE_ALL_LOCKS()")).isEqualTo("2");
  }

  @Test
  void aCycleOfWaitsFailsOneOfThem() {
    b.run("SELECT GET_LOCK('y', 0)");
    CompletableFuture<?> either =
        CompletableFuture.anyOf(
            a.start("SELECT GET_LOCK('y', -1)"), b.start("SELECT GET_LOCK('x', -1)"));
    assertThatThrownBy(() -> TestDatabase.join(either)).hasMessageStartingWith("Deadlock found");
  }
}
