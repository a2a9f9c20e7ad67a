package io.rowlock.bench.system;

import io.rowlock.bench.client.BenchClient;
import io.rowlock.bench.client.DevApiClient;
import io.rowlock.bench.client.Pipeline;
import io.rowlock.bench.client.PostgresClient;
import io.rowlock.bench.client.ThinClient;
import io.rowlock.bench.client.ThinPipeline;
import io.rowlock.bench.client.XPipeline;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A server and the protocol through which it is driven. */
public enum Contender {
  ROWLOCK_X("Rowlock X"),
  MYSQL("MySQL"),
  ROWLOCK_THIN("Rowlock thin"),
  IGNITE("Ignite"),
  POSTGRES("PostgreSQL");

  private final String title;

  Contender(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  public boolean hasQueues() {
    return this != ROWLOCK_THIN && this != IGNITE;
  }

  public boolean canPipeline() {
    return this != POSTGRES;
  }

  /** For Rowlock, the server whose protocol it speaks. */
  public Optional<Contender> peer() {
    return this == ROWLOCK_X
        ? Optional.of(MYSQL)
        : this == ROWLOCK_THIN ? Optional.of(IGNITE) : Optional.empty();
  }

  public BenchClient connect(InetSocketAddress address) throws SQLException {
    return switch (this) {
      case ROWLOCK_X, MYSQL -> new DevApiClient(address);
      case ROWLOCK_THIN, IGNITE -> new ThinClient(address);
      case POSTGRES -> new PostgresClient(address);
    };
  }

  public Pipeline pipeline(InetSocketAddress address) throws IOException {
    return this == ROWLOCK_X || this == MYSQL ? new XPipeline(address) : new ThinPipeline(address);
  }

  /** Starts it on an empty folder, and returns once it serves. */
  public ServerProcess start(Path folder) throws Exception {
    return switch (this) {
      case ROWLOCK_X, ROWLOCK_THIN -> Launchers.rowlock(folder, this, List.of());
      case MYSQL -> Launchers.mysql(folder);
      case IGNITE -> Launchers.ignite(folder);
      case POSTGRES -> Launchers.postgres(folder);
    };
  }

  /** As a flag names it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
