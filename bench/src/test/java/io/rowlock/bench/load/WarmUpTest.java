package io.rowlock.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class WarmUpTest {
  private final WarmUp warmUp = new WarmUp(Duration.ofSeconds(1), Duration.ZERO);

  @Test
  void goesOnWhileThroughputRises() {
    for (int second = 1; second <= 10; second++) {
      warmUp.add(100L * second, Duration.ZERO);
      assertThat(warmUp.isOver()).isFalse();
    }
    for (int second = 0; second < 5; second++) {
      warmUp.add(1000, Duration.ZERO);
    }
    assertThat(warmUp.isOver()).isTrue();
  }

  @Test
  void goesOnWhileCompilersWork() {
    for (int second = 1; second <= 10; second++) {
      warmUp.add(100, Duration.ofMillis(500L * second));
      assertThat(warmUp.isOver()).isFalse();
    }
    for (int second = 0; second < 3; second++) {
      warmUp.add(100, Duration.ofSeconds(5));
    }
    assertThat(warmUp.isOver()).isTrue();
    assertThat(warmUp.elapsed()).hasSeconds(13);
  }
}
