package io.rowlock.query.plan;

import io.rowlock.query.exec.SubqueryExpr;
import io.rowlock.query.exec.TableUse;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.CharacterSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Spells bound expressions for EXPLAIN. A long one is cut. */
public record BoundText(SlotMeanings meanings) {
  private static final int MAX_LENGTH = 500;
  private static final int MAX_OPERANDS = 12;
  private static final Pattern INTRODUCER = Pattern.compile("^_utf8\\w+ ");
  private static final Set<String> INFIX =
      Set.of(
          "and",
          "or",
          "xor",
          "=",
          "<=>",
          "<>",
          "<",
          "<=",
          ">",
          ">=",
          "+",
          "-",
          "*",
          "/",
          "div",
          "%",
          "&",
          "|",
          "^",
          "<<",
          ">>",
          "like",
          "regexp",
          "member of");

  /** Conditions that must all hold. */
  public String conditions(List<Bound> conditions) {
    return all(conditions, " and ");
  }

  public String list(List<Bound> values) {
    return all(values, ", ");
  }

  public String order(List<OrderItem> order) {
    return order.stream()
        .map(item -> list(List.of(item.value())) + (item.descending() ? " desc" : ""))
        .collect(Collectors.joining(", "));
  }

  private String all(List<Bound> values, String separator) {
    StringBuilder text = new StringBuilder();
    appendAll(text, values, separator);
    return text.length() <= MAX_LENGTH
        ? text.toString()
        : CharacterSet.UTF8MB4.restrict(text.substring(0, MAX_LENGTH)) + "...";
  }

  private void appendAll(StringBuilder text, List<Bound> values, String separator) {
    for (int i = 0; i < Math.min(values.size(), MAX_OPERANDS) && text.length() <= MAX_LENGTH; i++) {
      append(text.append(i == 0 ? "" : separator), values.get(i));
    }
    if (values.size() > MAX_OPERANDS) {
      text.append(separator).append("... ").append(values.size() - MAX_OPERANDS).append(" more");
    }
  }

  private void append(StringBuilder text, Bound value) {
    String operator = value.operator();
    List<Bound> operands = value.operands();
    if (operands.isEmpty() || value.expr() instanceof Constant) {
      appendLeaf(text, value);
    } else if (INFIX.contains(operator) || operator.startsWith("is ")) {
      appendAll(text.append('('), operands, " " + operator + " ");
      text.append(operands.size() == 1 ? " " + operator : "").append(')');
    } else if (operator.equals("in") || operator.equals("between")) {
      boolean in = operator.equals("in");
      append(text.append('('), operands.get(0));
      appendAll(
          text.append(in ? " in (" : " between "),
          operands.subList(1, operands.size()),
          in ? ", " : " and ");
      text.append(in ? "))" : ")");
    } else {
      appendAll(text.append(operator).append('('), operands, ", ");
      text.append(operator.equals(Bound.CAST) ? " as " + value.type().sql() : "").append(')');
    }
  }

  private void appendLeaf(StringBuilder text, Bound value) {
    Expr expr = value.expr();
    TableUse table = meanings.tableOf(value.slot());
    Supplier<String> name = meanings.names().get(value.slot());
    Bound computed = meanings.values().get(value.slot());
    if (expr instanceof Constant constant) {
      text.append(
          constant.value().weight() > MAX_LENGTH
              ? "'...'"
              : INTRODUCER
                  .matcher(
                      SqlWriter.write(new Expression.Literal(constant.value(), constant.type())))
                  .replaceFirst(""));
    } else if (table != null) {
      text.append(table.alias())
          .append('.')
          .append(table.table().column(value.slot() - table.firstSlot()).definition().name());
    } else if (name != null) {
      text.append(name.get());
    } else if (computed != null) {
      append(text, computed);
    } else if (expr instanceof SubqueryExpr subquery) {
      text.append("subquery #").append(subquery.number() + 1);
    } else {
      text.append(value.operator().isEmpty() ? "?" : value.operator() + "()");
    }
  }
}
