package io.rowlock.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.frontend.listen.KeepAlive;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServerOptionsTest {
  @Test
  void theKeepAliveTimeHasBounds() {
    for (Duration time : List.of(KeepAlive.SHORTEST, KeepAlive.LONGEST)) {
      assertThat(times(time).keepAlive()).isEqualTo(time);
    }
    for (Duration time :
        List.of(KeepAlive.SHORTEST.minusSeconds(1), KeepAlive.LONGEST.plusSeconds(1))) {
      assertThatThrownBy(() -> times(time)).hasMessageContaining("from 12s to 12h");
    }
  }

  private static ServerOptions.Times times(Duration keepAlive) {
    return new ServerOptions.Times(Duration.ZERO, Duration.ZERO, keepAlive);
  }
}
