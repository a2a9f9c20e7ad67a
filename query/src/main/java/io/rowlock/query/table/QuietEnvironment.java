package io.rowlock.query.table;

import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** An environment outside any session, which drops warnings. Immutable. */
public record QuietEnvironment(Instant now, ZoneId zone, boolean strict) implements Environment {
  /** For generated columns, whose values must not depend on who asks. */
  static final QuietEnvironment READING =
      new QuietEnvironment(Instant.EPOCH, ZoneOffset.UTC, false);

  public static final QuietEnvironment STRICT =
      new QuietEnvironment(Instant.EPOCH, ZoneOffset.UTC, true);

  @Override
  public void warn(Warning warning) {}

  @Override
  public void checkpoint(long work) {}
}
