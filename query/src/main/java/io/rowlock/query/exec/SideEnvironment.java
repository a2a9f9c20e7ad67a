package io.rowlock.query.exec;

import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.SqlMode;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Set;
import java.util.function.LongConsumer;

/**
 * A statement's clock, zone and modes, for evaluating its expressions without warning or failing
 * it.
 */
record SideEnvironment(Instant now, ZoneId zone, Set<SqlMode> modes, LongConsumer work)
    implements Environment {
  @Override
  public void warn(Warning warning) {}

  @Override
  public boolean strict() {
    return false;
  }

  @Override
  public boolean has(SqlMode mode) {
    return modes.contains(mode);
  }

  @Override
  public void checkpoint(long units) {
    work.accept(units);
  }
}
