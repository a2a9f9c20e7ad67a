package io.rowlock.query.exec;

import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import java.time.Instant;
import java.time.ZoneId;
import java.util.function.LongConsumer;

/** A statement's clock and zone, for evaluating its expressions without warning or failing it. */
record SideEnvironment(Instant now, ZoneId zone, LongConsumer work) implements Environment {
  @Override
  public void warn(Warning warning) {}

  @Override
  public boolean strict() {
    return false;
  }

  @Override
  public void checkpoint(long units) {
    work.accept(units);
  }
}
