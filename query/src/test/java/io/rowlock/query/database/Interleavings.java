package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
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
public abstract class Interleavings {
  private static final Path SCRIPTS = Path.of("../query/src/test/resources/interleavings");

  /**
   * A session of root in the schema {@code test}.
   *
   * @param start gives a statement's outcome, as a script spells it
   */
  public record Party(
      long id, Function<String, CompletableFuture<String>> start, AutoCloseable connection) {}

  private final Map<String, Party> sessions = new HashMap<>();
  private final Map<String, CompletableFuture<String>> running = new HashMap<>();

  protected abstract LockTable locks();

  /** Makes the schema if it is missing. */
  protected abstract Party connect() throws Exception;

  static Stream<Named<String>> scripts() throws IOException {
    List<Named<String>> scripts = new ArrayList<>();
    try (Stream<Path> files = Files.list(SCRIPTS)) {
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
  public void runs(String script) throws Exception {
    for (String line : script.lines().skip(1).filter(each -> !each.isBlank()).toList()) {
      String[] parts = line.split(" -> ", 2);
      String name = parts[0].split("[: ]", 2)[0];
      if (!sessions.containsKey(name)) {
        sessions.put(name, connect());
      }
      if (!parts[0].equals(name + " resumes")) {
        running.put(name, sessions.get(name).start.apply(parts[0].substring(name.length() + 1)));
      }
      until(this::isQuiet);
      var outcome =
          assertThat(running.get(name).getNow("waits"))
              .as("%s%n%s", script.lines().findFirst().orElseThrow(), line);
      if (parts.length > 1) {
        outcome.isEqualTo(parts[1]);
      } else {
        outcome.doesNotStartWith("error").isNotEqualTo("waits");
      }
    }
  }

  @AfterEach
  public void leavesNoLock() throws Exception {
    for (Party session : sessions.values()) {
      session.connection.close();
    }
    Party cleaner = connect();
    assertThat(cleaner.start.apply("DROP DATABASE test").get(30, TimeUnit.SECONDS))
        .endsWith("changed");
    cleaner.connection.close();
    until(() -> locks().size() == 0);
  }

  /** Whether every statement has ended or is queued for a lock. */
  private boolean isQuiet() {
    // The finished ones first: by then they have woken whomever they were holding up.
    List<Long> unfinished =
        running.keySet().stream()
            .filter(name -> !running.get(name).isDone())
            .map(name -> sessions.get(name).id)
            .toList();
    return locks().waiters().stream().map(LockOwner::connectionId).toList().containsAll(unfinished);
  }

  private static void until(Callable<Boolean> condition) {
    Awaitility.await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .pollInSameThread()
        .until(condition);
  }
}
