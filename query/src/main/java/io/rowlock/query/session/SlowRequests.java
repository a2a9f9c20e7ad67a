package io.rowlock.query.session;

import java.time.Duration;
import java.util.function.Supplier;

/** Is told of requests that took long, on their connections' threads. It must be quick. */
public interface SlowRequests {
  /**
   * @param what gives the request in words, if it is asked at once
   */
  void took(Connection connection, Duration time, Supplier<String> what);
}
