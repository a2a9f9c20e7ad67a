package io.rowlock.sql.expr;

import io.rowlock.sql.error.Warning;
import java.time.Instant;
import java.time.ZoneId;

/** A statement's environment, but failing on whatever that would warn of. */
public record StrictEnvironment(Environment statement) implements Environment {
  @Override
  public boolean strict() {
    return true;
  }

  @Override
  public void warn(Warning warning) {
    statement.warn(warning);
  }

  @Override
  public Instant now() {
    return statement.now();
  }

  @Override
  public ZoneId zone() {
    return statement.zone();
  }

  @Override
  public boolean has(SqlMode mode) {
    return statement.has(mode);
  }

  @Override
  public void reserve(long bytes) {
    statement.reserve(bytes);
  }

  @Override
  public void checkpoint(long work) {
    statement.checkpoint(work);
  }
}
