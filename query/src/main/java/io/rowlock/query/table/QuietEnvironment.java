package io.rowlock.query.table;

import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.SqlMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Set;

/** An environment outside any session, which drops warnings. Immutable. */
public record QuietEnvironment(Instant now, ZoneId zone, boolean strict, Set<SqlMode> modes)
    implements Environment {
  /** For generated columns, whose values must not depend on who asks. */
  static final QuietEnvironment READING =
      new QuietEnvironment(Instant.EPOCH, ZoneOffset.UTC, false);

  /** For values that were accepted before, and so may be any irregular date. */
  public static final QuietEnvironment STRICT =
      new QuietEnvironment(
          Instant.EPOCH, ZoneOffset.UTC, true, Set.of(SqlMode.ALLOW_INVALID_DATES));

  public QuietEnvironment(Instant now, ZoneId zone, boolean strict) {
    this(now, zone, strict, SqlMode.DEFAULT);
  }

  @Override
  public void warn(Warning warning) {}

  @Override
  public boolean has(SqlMode mode) {
    return modes.contains(mode);
  }

  @Override
  public void checkpoint(long work) {}
}
