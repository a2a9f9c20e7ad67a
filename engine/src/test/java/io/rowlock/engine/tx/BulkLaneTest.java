package io.rowlock.engine.tx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class BulkLaneTest {
  @Test
  void theWorkersGetTheNextTaskWhenOneHasEndedOrFailed() {
    Deque<Runnable> workers = new ArrayDeque<>();
    BulkLane lane = new BulkLane(workers::add, Duration.ofDays(1));
    List<String> ran = new ArrayList<>();
    lane.execute(() -> ran.add("first"));
    lane.execute(
        () -> {
          throw new OutOfMemoryError();
        });
    lane.execute(() -> ran.add("third"));

    assertThat(workers).hasSize(1);
    workers.remove().run();
    assertThat(workers).hasSize(1);
    assertThatThrownBy(workers.remove()::run).isInstanceOf(OutOfMemoryError.class);
    workers.remove().run();
    assertThat(ran).containsExactly("first", "third");
  }

  @Test
  @Timeout(60)
  void aLongTaskDoesNotHoldUpTheNext() throws Exception {
    BulkLane lane = new BulkLane(task -> new Thread(task).start(), Duration.ofMillis(1));
    CompletableFuture<String> second = new CompletableFuture<>();
    lane.execute(second::join);
    lane.execute(() -> second.complete("ran"));

    assertThat(second.get()).isEqualTo("ran");
  }
}
