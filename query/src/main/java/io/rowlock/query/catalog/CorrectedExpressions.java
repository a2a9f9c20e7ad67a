package io.rowlock.query.catalog;

import static java.util.Objects.requireNonNull;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Finds the virtual columns whose values format 1 may have computed otherwise. An index that it
 * built on one could hold keys that today's values would not find.
 */
final class CorrectedExpressions {
  /** These changed for operands of any type. */
  private static final Pattern FUNCTIONS =
      Pattern.compile("regexp.*|round|truncate|greatest|least");

  /** These changed only for dates, times, years, bytes, bits and numbers with fractions. */
  private static final Pattern FUNCTIONS_OF_SOME_TYPES =
      Pattern.compile(
          "if|ifnull|nullif|coalesce|case.*|between|in|field|[<>=!&|^~]+|bit_count|hour|minute|second|.*time.*|json_(array.*|object|set|insert|replace)");

  private CorrectedExpressions() {}

  static boolean affect(ColumnDefinition column, List<ColumnDefinition> columns) {
    // A virtual column may be made of others, so each is visited once however often it is named.
    Set<String> seen = new HashSet<>();
    Deque<Expression> waiting = new ArrayDeque<>(List.of(Expression.column(column.name())));
    boolean sensitiveCall = false;
    boolean sensitiveType = false;
    while (!waiting.isEmpty()) {
      Expression next = waiting.pop();
      waiting.addAll(next.children());
      if (next instanceof Expression.Call call) {
        if (FUNCTIONS.matcher(call.name()).matches()) {
          return true;
        }
        sensitiveCall |= FUNCTIONS_OF_SOME_TYPES.matcher(call.name()).matches();
        sensitiveType |= call.name().matches("/|unhex|binary|.*(date|time).*");
      } else if (next instanceof Expression.Cast cast) {
        sensitiveCall |=
            !cast.type().kind().isString() && !cast.type().kind().hasDate() && !isOfJson(cast);
        sensitiveType |= isSensitive(cast.type());
      } else if (next instanceof Expression.Literal literal) {
        sensitiveType |= isSensitive(literal.type());
      } else if (next instanceof Expression.Column name
          && seen.add(name.name().toLowerCase(Locale.ROOT))) {
        for (ColumnDefinition named : columns) {
          if (!named.name().equalsIgnoreCase(name.name())) {
            continue;
          }
          sensitiveType |= !named.equals(column) && isSensitive(named.type());
          if (named.isVirtual()) {
            waiting.add(requireNonNull(named.generated()).expression());
          }
        }
      }
    }
    return sensitiveCall && sensitiveType;
  }

  private static boolean isOfJson(Expression.Cast cast) {
    return cast.operand() instanceof Expression.Call call && call.name().startsWith("json_");
  }

  private static boolean isSensitive(SqlType type) {
    TypeKind kind = type.kind();
    return kind.isTemporal()
        || kind.isBinary()
        || Set.of(TypeKind.YEAR, TypeKind.BIT, TypeKind.DECIMAL, TypeKind.FLOAT).contains(kind);
  }
}
