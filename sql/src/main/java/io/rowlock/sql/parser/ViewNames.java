package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.TableReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Qualifies the names in a view's query while it is printed, so that any session reads it alike.
 */
final class ViewNames {
  private final String defaultSchema;
  private final @Nullable String omittedSchema;
  private final Set<String> commonTables = new HashSet<>();

  /** The blocks that are being printed, innermost first. */
  private final Deque<Query.Select> blocks = new ArrayDeque<>();

  ViewNames(String defaultSchema, @Nullable String omittedSchema) {
    this.defaultSchema = defaultSchema;
    this.omittedSchema = omittedSchema;
  }

  void declare(Query.CommonTable table) {
    commonTables.add(table.name());
  }

  void enter(Query.Select block) {
    blocks.push(block);
  }

  void leave() {
    blocks.pop();
  }

  QualifiedName table(QualifiedName table) {
    if (table.schema() == null && commonTables.contains(table.name().text())) {
      return table;
    }
    Name schema = Objects.requireNonNullElse(table.schema(), Name.of(defaultSchema));
    return new QualifiedName(schema.text().equals(omittedSchema) ? null : schema, table.name());
  }

  /**
   * Without the catalog, a column's table is known only in an outermost block that has just one.
   */
  Expression.Column column(Expression.Column column) {
    if (column.table() != null) {
      return column.schema() != null && column.schema().text().equals(omittedSchema)
          ? new Expression.Column(null, column.table(), column.name())
          : column;
    }
    if (blocks.size() != 1
        || !(blocks.element().from() instanceof TableReference.Named source)
        || blocks.element().items().stream().anyMatch(item -> isAlias(item, column))) {
      return column;
    }
    if (source.alias() != null) {
      return new Expression.Column(null, Name.of(source.alias()), column.name());
    }
    QualifiedName table = table(source.name());
    return new Expression.Column(table.schema(), table.name(), column.name());
  }

  private static boolean isAlias(SelectItem item, Expression.Column column) {
    return item instanceof SelectItem.Single single
        && column.name().equalsIgnoreCase(single.alias())
        && !single.expression().equals(column);
  }
}
