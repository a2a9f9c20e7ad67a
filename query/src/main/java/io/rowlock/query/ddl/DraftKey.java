package io.rowlock.query.ddl;

import io.rowlock.engine.row.TreeId;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A primary key or an index while its table is being defined. */
final class DraftKey {
  record Part(
      DraftColumn column, int prefixLength, boolean descending, @Nullable SqlType elementType) {}

  final boolean unique;
  final List<Part> parts;
  final String comment;

  /** The index of the old table that it continues, if any. */
  final @Nullable IndexDefinition origin;

  String name;
  boolean visible;

  DraftKey(
      String name,
      boolean unique,
      List<Part> parts,
      boolean visible,
      String comment,
      @Nullable IndexDefinition origin) {
    this.name = name;
    this.unique = unique;
    this.parts = new ArrayList<>(parts);
    this.visible = visible;
    this.comment = comment;
    this.origin = origin;
  }

  boolean isPrimary() {
    return name.equals(IndexDefinition.PRIMARY);
  }

  /**
   * Whether the tree of its origin has just its entries, provided that the rows stay as they are.
   */
  boolean keepsEntries() {
    return origin != null && origin.parts().size() == parts.size();
  }

  IndexDefinition define(TreeId tree, List<DraftColumn> columns, boolean built) {
    List<IndexDefinition.Part> placed =
        parts.stream()
            .map(
                part ->
                    new IndexDefinition.Part(
                        columns.indexOf(part.column),
                        part.prefixLength,
                        part.descending,
                        part.elementType))
            .toList();
    String keyVersion =
        built || origin == null
            ? IndexDefinition.keyVersionOf(
                placed, columns.stream().map(column -> column.definition).toList())
            : origin.keyVersion();
    return new IndexDefinition(name, tree, unique, placed, visible, comment, keyVersion);
  }
}
