package io.rowlock.thinclient.sql;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import java.util.List;
import java.util.Map;

/**
 * Turns what a statement assigns to an implicit view's columns into what the table behind it can
 * store.
 */
interface ColumnMapping {
  /** The columns of an INSERT that names none; empty if the table's own will do. */
  List<String> visibleColumns();

  /**
   * The columns of a new row and their values. Which columns those are depends only on the names.
   *
   * @param given by the names that the statement used, whatever their case
   */
  Map<String, Expression> insert(Map<String, Expression> given);

  /**
   * @param table what the statement calls the table
   */
  Map<String, Expression> update(Map<String, Expression> given, Name table);

  /** The columns of {@code MERGE ... KEY (...)}. Empty stands for the primary key. */
  List<String> mergeKey(List<String> named);
}
