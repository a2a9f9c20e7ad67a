package io.rowlock.query.optimize;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.function.Functions;
import io.rowlock.sql.function.call.ShortString;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;

/** Says whether an expression of a query stands for a column, so that the column's index serves. */
final class ColumnMatcher {
  /** How far an expression may be taken for a column. */
  enum Match {
    NONE,
    /** Where it equals a string, so does the column. */
    EQUALITY,
    /** They are equal and in the same order. */
    EXACT
  }

  private static final String UNQUOTE = "json_unquote";

  private final TableUse use;
  private final TableDefinition table;

  ColumnMatcher(TableUse use) {
    this.use = use;
    this.table = use.table().definition();
  }

  Match match(Bound value, int column) {
    if (value.slot() == use.firstSlot() + column) {
      return Match.EXACT;
    }
    ColumnDefinition definition = table.columns().get(column);
    ColumnDeclaration.Generated generated = definition.generated();
    if (generated == null || value.operands().isEmpty()) {
      return Match.NONE;
    }
    SqlType type = definition.type();
    Expression expression = generated.expression();
    if (isSpelt(value, expression)) {
      // Format 1 gave the column of an index on CAST(x AS CHAR) the longest type.
      boolean longest = type.kind() == TypeKind.LONGTEXT || type.kind() == TypeKind.LONGBLOB;
      if (type.equals(value.type())
          || (longest
              && value.expr() instanceof ShortString
              && type.collation().equals(value.type().collation()))
          || (type.kind().isInteger() && value.type().kind().isInteger())) {
        return Match.EXACT;
      }
      return isText(type)
              && value.type().kind().isText()
              && (type.collation().equals(value.type().collation())
                  || value.type().collation().isExact())
          ? Match.EQUALITY
          : Match.NONE;
    }
    // The column is the unquoted form of a JSON value: that of a collection's _id, or of a text
    // index.
    if (isText(type)
        && expression instanceof Expression.Call call
        && call.name().equals(UNQUOTE)
        && value.type().kind() == TypeKind.JSON
        && isSpelt(value, call.arguments().get(0))) {
      boolean isId =
          definition.name().equals(TableDefinition.DOCUMENT_ID)
              && type.kind() == TypeKind.VARBINARY;
      return isId && use.assumeTextIds() ? Match.EXACT : Match.EQUALITY;
    }
    return Match.NONE;
  }

  private static boolean isText(SqlType type) {
    return (type.kind().isText() && !type.kind().hasLabels()) || type.kind() == TypeKind.VARBINARY;
  }

  private boolean isSpelt(Bound value, Expression expression) {
    if (expression instanceof Expression.Column column) {
      return value.slot() == use.firstSlot() + table.columnIndex(column.name());
    }
    if (expression instanceof Expression.Literal literal) {
      return value.expr() instanceof Constant constant && constant.value().equals(literal.value());
    }
    if (expression instanceof Expression.Cast cast) {
      return value.operator().equals(Bound.CAST)
          && isSpelt(value.operands().get(0), cast.operand())
          && Functions.cast(value.operands().get(0).expr(), cast.type())
              .type()
              .equals(value.type());
    }
    if (!(expression instanceof Expression.Call call)
        || !call.name().equals(value.operator())
        || call.arguments().size() != value.operands().size()) {
      return false;
    }
    for (int i = 0; i < call.arguments().size(); i++) {
      Bound operand = value.operands().get(i);
      Expression argument = call.arguments().get(i);
      if (!isSpelt(operand, argument)
          && !(i > 0 && call.name().equals("json_extract") && isSamePath(operand, argument))) {
        return false;
      }
    }
    return true;
  }

  /** A member's name may be quoted in one and not in the other. */
  private static boolean isSamePath(Bound operand, Expression argument) {
    if (!(operand.expr() instanceof Constant constant
        && argument instanceof Expression.Literal literal)) {
      return false;
    }
    String one = constant.value().text();
    String other = literal.value().text();
    return (one.contains("\"") || other.contains("\""))
        && JsonPath.parse(one).equals(JsonPath.parse(other));
  }
}
