package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.error.QueryException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the scripts in {@code interleavings}, in which sessions take turns.
 *
 * <p>{@code # text} starts a script. {@code a: SQL} runs a statement in session a, which must
 * succeed without waiting unless {@code -> outcome} follows: its rows, {@code no rows}, {@code n
 * changed}, {@code error n} or {@code waits}. {@code a resumes -> outcome} is about the statement
 * that was waiting. That a session waits is learnt from the lock table.
 */
class InterleavingTest {
  @TempDir static Path folder;

  private static TestDatabase database;

  private final Map<String, TestDatabase.Client> sessions = new HashMap<>();
  private final Map<String, CompletableFuture<TestDatabase.Outcome>> running = new HashMap<>();

  @BeforeAll
  static void open() {
    database = new TestDatabase(folder);
  }

  @AfterAll
  static void close() {
    database.close();
  }

  static Stream<Named<String>> scripts() throws Exception {
    List<Named<String>> scripts = new ArrayList<>();
    try (Stream<Path> files =
        Files.list(Path.of(InterleavingTest.class.getResource("/interleavings").toURI()))) {
      for (Path file : files.sorted().toList()) {
        Stream.of(Files.readString(file).split("(?m)^# ", -1))
            .skip(1)
            .forEach(
                script -> scripts.add(Named.of(script.lines().findFirst().orElseThrow(), script)));
      }
    }
    return scripts.stream();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("scripts")
  void runs(String script) {
    for (String line : script.lines().skip(1).filter(each -> !each.isBlank()).toList()) {
      String[] parts = line.split(" -> ", 2);
      String name = parts[0].split("[: ]", 2)[0];
      TestDatabase.Client session = sessions.computeIfAbsent(name, unused -> database.connect());
      if (!parts[0].equals(name + " resumes")) {
        running.put(name, session.start(parts[0].substring(name.length() + 1)));
      }
      String outcome = settle(name);
      if (parts.length > 1) {
        assertThat(outcome)
            .as("%s%n%s", script.lines().findFirst().orElseThrow(), line)
            .isEqualTo(parts[1]);
      } else {
        assertThat(outcome)
            .as("%s%n%s", script.lines().findFirst().orElseThrow(), line)
            .doesNotStartWith("error")
            .isNotEqualTo("waits");
      }
    }
  }

  @AfterEach
  void leavesNoLock() {
    sessions.values().forEach(TestDatabase.Client::close);
    try (TestDatabase.Client cleaner = database.connect()) {
      cleaner.run("DROP DATABASE test");
    }
    assertThat(database.opened().transactions().locks().describe()).isEmpty();
  }

  /** Waits until every statement has ended or is queued for a lock, and says how one stands. */
  private String settle(String name) {
    Awaitility.await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .pollInSameThread()
        .until(() -> isQuiet());
    if (!running.get(name).isDone()) {
      return "waits";
    }
    try {
      TestDatabase.Outcome outcome = TestDatabase.join(running.get(name));
      return outcome.rowSets().isEmpty()
          ? outcome.changes().changed() + " changed"
          : outcome.rowSets().get(0).isEmpty() ? "no rows" : outcome.text();
    } catch (QueryException failure) {
      return "error " + failure.code().number();
    }
  }

  private boolean isQuiet() {
    // The finished ones first: by then they have woken whomever they were holding up.
    List<String> unfinished =
        running.keySet().stream().filter(name -> !running.get(name).isDone()).toList();
    return database
        .waitingConnections()
        .containsAll(unfinished.stream().map(name -> sessions.get(name).id()).toList());
  }
}
