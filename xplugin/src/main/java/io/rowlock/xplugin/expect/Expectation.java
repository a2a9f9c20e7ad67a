package io.rowlock.xplugin.expect;

import io.rowlock.sql.error.QueryException;
import io.rowlock.xplugin.error.XError;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a block can expect. The first three keys are MySQL's, the others Rowlock's own. */
enum Expectation {
  NO_ERROR(1),
  FIELD_EXISTS(2),
  DOCID_GENERATED(3),
  SCHEMA_VERSION(1001),
  GTID_EXECUTED_CONTAINS(1002),
  GTID_WAIT_LESS_THAN_MS(1003),
  SQL_STATELESS(1004);

  private final int key;

  Expectation(int key) {
    this.key = key;
  }

  static @Nullable Expectation withKey(int key) {
    for (Expectation condition : values()) {
      if (condition.key == key) {
        return condition;
      }
    }
    return null;
  }

  QueryException failed() {
    return XError.EXPECTATION_FAILED.error(wireName());
  }

  QueryException invalid(String value) {
    return XError.BAD_CONDITION_VALUE.error(value, wireName());
  }

  private String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
