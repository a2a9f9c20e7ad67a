package io.rowlock.query.layout;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;

/** How the entries of one cache lie in the rows of its table. Thread-safe. */
public sealed interface Layout permits PlainLayout, DocumentLayout, ColumnLayout {
  /** The key of the entry's row. For a key that no row can have, one that is never found. */
  byte[] rowKeyOf(DataObject key);

  /** The complete row of an entry. Fails if the table cannot hold it. */
  Value[] rowOf(DataObject key, Entry entry, Environment env);

  DataObject keyOf(byte[] storedRow);

  Entry entryOf(byte[] storedRow);

  /** The deadline in a row of which at least the stored columns are there. */
  default long deadlineOf(Value[] row) {
    return Entry.NEVER;
  }

  /** Whether the entry's value is the one that a conditional write expects. */
  boolean matches(DataObject key, DataObject actual, DataObject expected);
}
