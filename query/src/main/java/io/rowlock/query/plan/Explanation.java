package io.rowlock.query.plan;

import io.rowlock.query.exec.PlanNode;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonFields;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The result of EXPLAIN. The planner has no statistics, so it shows no estimates. */
public record Explanation(List<ResultColumn> columns, List<Value[]> rows) {
  private static final List<String> TABLE_COLUMNS =
      List.of("select_type", "table", "type", "key", "Extra");

  public static Explanation of(Plan plan, Statement.Explain explain) {
    List<PlanNode> roots = plan.describe();
    return switch (explain.format()) {
      case TRADITIONAL ->
          table(roots, plan.modification() == null ? "SIMPLE" : verbOf(explain.statement()));
      case TREE -> text(roots.stream().map(root -> tree(root, 0)).collect(Collectors.joining()));
      case JSON ->
          text(JsonArray.of(roots.stream().flatMap(root -> json(root, 0)).toList()).text());
    };
  }

  private static String verbOf(Statement write) {
    return write.getClass().getSimpleName().toUpperCase(Locale.ROOT);
  }

  private static Explanation text(String text) {
    return new Explanation(
        List.of(ResultColumn.of("EXPLAIN", SqlType.LONGTEXT)),
        Collections.singletonList(new Value[] {Value.of(text)}));
  }

  private static String tree(PlanNode node, int depth) {
    return "    ".repeat(depth)
        + "-> "
        + node.text()
        + "\n"
        + node.inputs().stream().map(input -> tree(input, depth + 1)).collect(Collectors.joining());
  }

  /** A flat list, since a plan may be deeper than JSON allows. */
  private static Stream<JsonValue> json(PlanNode node, int depth) {
    PlanNode.Access access = node.access();
    JsonFields fields = new JsonFields().put("depth", depth).put("operation", node.text());
    if (access != null) {
      fields.put("table", access.table()).put("type", access.type()).put("key", access.index());
    }
    return Stream.concat(
        Stream.of(fields.json()), node.inputs().stream().flatMap(input -> json(input, depth + 1)));
  }

  private static Explanation table(List<PlanNode> roots, String verb) {
    List<ResultColumn> columns = new ArrayList<>(List.of(ResultColumn.of("id", SqlType.BIGINT)));
    TABLE_COLUMNS.forEach(name -> columns.add(ResultColumn.of(name, SqlType.varchar(255))));
    List<Value[]> rows = new ArrayList<>();
    for (int i = 0; i < roots.size(); i++) {
      addRows(roots.get(i), i + 1, i == 0 ? verb : "SUBQUERY", new LinkedHashSet<>(), rows);
    }
    return new Explanation(columns, rows);
  }

  /** What the operators above say goes on the first table below them. */
  private static void addRows(
      PlanNode node, int id, String kind, Set<String> remarks, List<Value[]> rows) {
    if (!node.remark().isEmpty()) {
      remarks.add(node.remark());
    }
    PlanNode.Access access = node.access();
    if (access != null) {
      if (access.filtered()) {
        remarks.add("Using where");
      }
      rows.add(
          new Value[] {
            Value.of(id),
            Value.of(kind),
            Value.of(access.table()),
            Value.of(access.type()),
            Value.of(access.index()),
            remarks.isEmpty() ? Value.NULL : Value.of(String.join("; ", remarks))
          });
      remarks.clear();
    }
    node.inputs().forEach(input -> addRows(input, id, kind, remarks, rows));
  }
}
