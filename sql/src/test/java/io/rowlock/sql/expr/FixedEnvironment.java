package io.rowlock.sql.expr;

import io.rowlock.sql.error.Warning;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/** A session whose clock stands still, and which keeps its warnings and counts its work. */
public final class FixedEnvironment implements Environment {
  public static final Instant NOW = Instant.parse("2024-03-10T12:34:56.789012Z");

  private final boolean strict;
  private final ZoneId zone;
  private final List<Warning> warnings = new ArrayList<>();
  private long work;

  public FixedEnvironment(boolean strict, ZoneId zone) {
    this.strict = strict;
    this.zone = zone;
  }

  public static FixedEnvironment query() {
    return new FixedEnvironment(false, ZoneOffset.UTC);
  }

  public static FixedEnvironment write() {
    return new FixedEnvironment(true, ZoneOffset.UTC);
  }

  public List<Integer> warningCodes() {
    return warnings.stream().map(Warning::code).toList();
  }

  public long work() {
    return work;
  }

  @Override
  public void warn(Warning warning) {
    warnings.add(warning);
  }

  @Override
  public Instant now() {
    return NOW;
  }

  @Override
  public ZoneId zone() {
    return zone;
  }

  @Override
  public boolean strict() {
    return strict;
  }

  @Override
  public void checkpoint(long units) {
    work += units;
  }
}
