package io.rowlock.engine.thread;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class WorkersTest {
  private final Workers workers = new Workers(1);
  private final CompletableFuture<Boolean> finished = new CompletableFuture<>();

  @AfterEach
  void close() {
    finished.complete(true);
    workers.close();
  }

  @Test
  void everyLongTaskGoesOnAndANewOneStillRuns() {
    List<AtomicLong> rounds = Stream.generate(AtomicLong::new).limit(20).toList();
    for (AtomicLong count : rounds) {
      workers.execute(
          () -> {
            while (!finished.isDone()) {
              count.incrementAndGet();
              Workers.yieldIfDue();
            }
          });
    }
    assertThat(CompletableFuture.supplyAsync(() -> true, workers).join()).isTrue();
    for (AtomicLong count : rounds) {
      long before = count.get();
      Awaitility.await().pollInterval(Duration.ofMillis(1)).until(() -> count.get() > before);
    }
  }

  @Test
  void priorityWorkRunsWhileEveryWorkerOfStatementsIsStuck() {
    for (int i = 0; i < 50; i++) {
      workers.execute(finished::join);
    }
    assertThat(CompletableFuture.supplyAsync(() -> true, workers.priority()).join()).isTrue();
  }
}
