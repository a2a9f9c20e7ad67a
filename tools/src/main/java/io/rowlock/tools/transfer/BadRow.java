package io.rowlock.tools.transfer;

import io.rowlock.tools.Printable;
import io.rowlock.tools.source.Field;

/** A row that cannot be stored. Those after it may be. */
final class BadRow extends Exception {
  private static final long serialVersionUID = 1L;

  BadRow(String problem) {
    super(problem, null, false, false);
  }

  BadRow(String column, Field field, String problem) {
    this("column " + column + ": " + Printable.quoted(field.text()) + " " + problem);
  }
}
