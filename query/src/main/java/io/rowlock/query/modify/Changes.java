package io.rowlock.query.modify;

import org.jspecify.annotations.Nullable;

/**
 * What a statement did to rows.
 *
 * @param changed MySQL's count: a replaced or updated duplicate counts twice, and a row that was
 *     set to what it was does not count
 * @param matched the same, but such a row counts once
 * @param rows the rows that it inserted, matched or deleted, each counted once
 * @param generatedId the first AUTO_INCREMENT value made for a row that was stored, or 0
 * @param insertId that value, or else the AUTO_INCREMENT column of the last row stored, or 0
 * @param summary MySQL's line, such as {@code Rows matched: 1 Changed: 1 Warnings: 0}
 */
public record Changes(
    long changed,
    long matched,
    long rows,
    long generatedId,
    long insertId,
    @Nullable String summary) {
  public static final Changes NONE = of(0);

  /** For a statement that called {@code LAST_INSERT_ID(id)}. */
  public Changes withInsertId(long id) {
    return new Changes(changed, matched, rows, generatedId, id, summary);
  }

  public Changes withSummary(String line) {
    return new Changes(changed, matched, rows, generatedId, insertId, line);
  }

  /** The summary of an INSERT, and of DDL that may copy rows. */
  public static String recordsLine(long records, long duplicates, long warnings) {
    return "Records: " + records + "  Duplicates: " + duplicates + "  Warnings: " + warnings;
  }

  public static Changes of(long rows) {
    return new Changes(rows, rows, rows, 0, 0, null);
  }
}
