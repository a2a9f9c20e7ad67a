package io.rowlock.query.catalog;

import io.rowlock.engine.row.TreeId;
import io.rowlock.sql.value.SqlType;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A primary key, whose tree holds the rows, or a secondary index. A key on an expression is a key
 * on a hidden virtual column.
 *
 * @param visible whether the planner may use it
 * @param keyVersion the versions of the collations and expressions that its keys come from, and how
 *     it stores dates
 */
public record IndexDefinition(
    String name,
    TreeId tree,
    boolean unique,
    List<Part> parts,
    boolean visible,
    String comment,
    String keyVersion) {
  public static final String PRIMARY = "PRIMARY";

  /** Ends the key version of an index whose dates are {@link Temporals#rank ranks}. */
  private static final String RANKED_DATES = ";ranked dates";

  public IndexDefinition {
    parts = List.copyOf(parts);
  }

  /**
   * One part of the key.
   *
   * @param column its place among the table's columns
   * @param prefixLength how many characters or bytes count, or 0 for all
   * @param elementType if not null, the column holds a JSON array, and the index has an entry for
   *     each element, of this type
   */
  public record Part(
      int column, int prefixLength, boolean descending, @Nullable SqlType elementType) {
    public Part(int column) {
      this(column, 0, false, null);
    }

    public SqlType typeIn(List<ColumnDefinition> columns) {
      return elementType != null ? elementType : columns.get(column).type();
    }
  }

  /** The {@link #keyVersion} of an index that is built now. */
  public static String keyVersionOf(List<Part> parts, List<ColumnDefinition> columns) {
    boolean hasDates = parts.stream().anyMatch(part -> part.typeIn(columns).kind().hasDate());
    return rules(parts, columns) + (hasDates ? RANKED_DATES : "");
  }

  /** Whether this release makes the sort keys that the index stores. */
  public boolean isUsable(List<ColumnDefinition> columns) {
    return keyVersion.replace(RANKED_DATES, "").equals(rules(parts, columns));
  }

  /**
   * False for an index of format 1. Its dates are {@link Temporals#position positions}, which have
   * no room between two days.
   */
  public boolean ranksDates() {
    return keyVersion.endsWith(RANKED_DATES);
  }

  private static String rules(List<Part> parts, List<ColumnDefinition> columns) {
    boolean corrected =
        parts.stream()
            .map(part -> columns.get(part.column))
            .anyMatch(column -> column.isVirtual() && CorrectedExpressions.affect(column, columns));
    return collationVersions(parts, columns) + (corrected ? ";expressions 2" : "");
  }

  private static String collationVersions(List<Part> parts, List<ColumnDefinition> columns) {
    return parts.stream()
        .map(part -> part.typeIn(columns))
        .filter(type -> type.kind().isText() && !type.kind().hasLabels())
        .map(type -> type.collation().version())
        .collect(Collectors.joining(","));
  }

  public boolean isPrimary() {
    return name.equals(PRIMARY);
  }

  public boolean isMultiValued() {
    return parts.stream().anyMatch(part -> part.elementType != null);
  }

  /** Whether its first parts are these whole columns, as a foreign key needs. */
  public boolean startsWith(List<Integer> columns) {
    return !isMultiValued()
        && columns.size() <= parts.size()
        && IntStream.range(0, columns.size())
            .allMatch(i -> parts.get(i).column == columns.get(i) && parts.get(i).prefixLength == 0);
  }
}
