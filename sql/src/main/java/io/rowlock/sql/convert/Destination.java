package io.rowlock.sql.convert;

import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.ValueError;

/** The column and row that a value is going to, and the complaints that name them. */
record Destination(String column, SqlType type, long row, Environment env) {
  void outOfRange() {
    env.complain(ValueError.OUT_OF_RANGE.error(column, row));
  }

  void truncated() {
    env.complain(ValueError.TRUNCATED.error(column, row));
  }

  /** Something harmless was lost: spaces, or digits by rounding. */
  void noteTruncated() {
    env.warn(Warning.note(ValueError.TRUNCATED.error(column, row)));
  }

  void tooLong() {
    env.complain((env.strict() ? ValueError.TOO_LONG : ValueError.TRUNCATED).error(column, row));
  }

  void incorrect(String what, String value) {
    env.complain(ValueError.BAD_VALUE_FOR_COLUMN.error(what, value, column, row));
  }
}
