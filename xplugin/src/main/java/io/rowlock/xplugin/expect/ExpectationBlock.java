package io.rowlock.xplugin.expect;

import io.rowlock.protocol.x.message.XExpect;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.session.Session;
import io.rowlock.sql.error.QueryException;
import io.rowlock.xplugin.error.XError;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One expectation block: its conditions, and the error that it has failed with. */
final class ExpectationBlock {
  /** The most conditions in one Open, and the most tables whose versions a block expects. */
  static final int MAX_CONDITIONS = 256;

  static final int MAX_VALUE_BYTES = 4096;
  static final long MAX_WAIT_MILLIS = Duration.ofDays(1).toMillis();

  // Once these two hold they hold for good, so an inner block need not inherit them.
  final Set<String> fields = new LinkedHashSet<>();
  final Set<GtidSet> gtids = new HashSet<>();

  final Map<ObjectName, SchemaVersion> versions = new HashMap<>();
  boolean noError;
  boolean stateless;
  long waitMillis;

  /** What it counts in its connection's memory. */
  long keptBytes;

  @Nullable QueryException failure;

  ExpectationBlock inner() {
    ExpectationBlock inner = new ExpectationBlock();
    inner.versions.putAll(versions);
    inner.noError = noError;
    inner.stateless = stateless;
    inner.waitMillis = waitMillis;
    return inner;
  }

  /** Sets and unsets conditions. Fails if one is unknown or has a bad value. */
  void apply(List<XExpect.Open.Condition> conditions, UUID server) {
    requireRoomFor(conditions.size());
    for (XExpect.Open.Condition each : conditions) {
      boolean set = each.getOp() == XExpect.Open.Condition.Operation.EXPECT_OP_SET;
      Expectation condition = Expectation.withKey(each.getConditionKey());
      if (condition == null && set) {
        throw XError.UNKNOWN_CONDITION.error(Integer.toUnsignedLong(each.getConditionKey()));
      }
      if (condition != null) {
        if (each.getConditionValue().size() > MAX_VALUE_BYTES) {
          throw condition.invalid("more than " + MAX_VALUE_BYTES + " bytes");
        }
        apply(condition, set, each.getConditionValue().toStringUtf8(), server);
      }
    }
    requireRoomFor(versions.size());
  }

  /** The first error is the one that stays. */
  void fail(QueryException error) {
    if (failure == null) {
      failure = error;
    }
  }

  void checkVersions(Session session) {
    for (SchemaVersion version : versions.values()) {
      if (!version.holdsFor(session)) {
        fail(Expectation.SCHEMA_VERSION.failed());
      }
    }
  }

  private void apply(Expectation condition, boolean set, String value, UUID server) {
    switch (condition) {
      case NO_ERROR -> noError = set && isOn(condition, value);
      case SQL_STATELESS -> stateless = set && isOn(condition, value);
      case GTID_WAIT_LESS_THAN_MS -> waitMillis = set ? millis(value) : 0;
      case FIELD_EXISTS -> change(fields, set, value, () -> value);
      case GTID_EXECUTED_CONTAINS ->
          change(gtids, set, value, () -> valid(GtidSet.parse(value, server), condition, value));
      case SCHEMA_VERSION -> changeVersion(set, value);
      case DOCID_GENERATED -> {
        // It asks whether the server generates document ids, which it always does.
      }
    }
  }

  /** Unsetting drops the value, or all values if there is none. */
  private static <T> void change(Set<T> values, boolean set, String written, Supplier<T> value) {
    if (set) {
      values.add(value.get());
    } else if (written.isEmpty()) {
      values.clear();
    } else {
      values.remove(value.get());
    }
  }

  private void changeVersion(boolean set, String value) {
    if (!set && value.isEmpty()) {
      versions.clear();
      return;
    }
    SchemaVersion version = valid(SchemaVersion.parse(value), Expectation.SCHEMA_VERSION, value);
    if (set) {
      versions.put(version.table(), version);
    } else {
      versions.remove(version.table());
    }
  }

  private static boolean isOn(Expectation condition, String value) {
    if (!value.isEmpty() && !value.equals("1") && !value.equals("0")) {
      throw condition.invalid(value);
    }
    return !value.equals("0");
  }

  private static long millis(String value) {
    if (!value.matches("\\d{1,9}") || Long.parseLong(value) > MAX_WAIT_MILLIS) {
      throw Expectation.GTID_WAIT_LESS_THAN_MS.invalid(value);
    }
    return Long.parseLong(value);
  }

  private static <T> T valid(@Nullable T parsed, Expectation condition, String value) {
    if (parsed == null) {
      throw condition.invalid(value);
    }
    return parsed;
  }

  private static void requireRoomFor(int conditions) {
    if (conditions > MAX_CONDITIONS) {
      throw Expectations.limitReached(MAX_CONDITIONS + " conditions in an expectation block");
    }
  }
}
