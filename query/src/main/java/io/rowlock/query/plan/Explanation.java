package io.rowlock.query.plan;

import io.rowlock.query.exec.Actuals;
import io.rowlock.query.modify.Insert;
import io.rowlock.query.modify.InsertSource;
import io.rowlock.query.modify.Modification;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonFields;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The result of EXPLAIN. */
public record Explanation(List<ResultColumn> columns, List<Value[]> rows) {
  private static final SqlType NAME = SqlType.varchar(255);
  private static final List<ResultColumn> TABLE_COLUMNS =
      List.of(
          ResultColumn.of("id", SqlType.BIGINT),
          ResultColumn.of("select_type", NAME),
          ResultColumn.of("table", NAME),
          ResultColumn.of("type", NAME),
          ResultColumn.of("key", NAME),
          ResultColumn.of("Extra", NAME),
          ResultColumn.of("ref", SqlType.TEXT),
          ResultColumn.of("condition", SqlType.TEXT),
          ResultColumn.of("rows", SqlType.BIGINT),
          ResultColumn.of("filtered", SqlType.DOUBLE));

  /**
   * One step that is shown.
   *
   * @param id 1 for the statement's own steps, and more for those of a subquery
   */
  private record Line(int id, int depth, String text, PlanNode node) {}

  /**
   * @param actuals those of a run, for EXPLAIN ANALYZE; or else null
   */
  public static Explanation of(
      Plan plan, Statement.Explain explain, @Nullable IdentityHashMap<PlanNode, Actuals> actuals) {
    BoundText names = new BoundText(plan.statement().meanings());
    List<Line> lines = linesOf(plan, names);
    return switch (explain.format()) {
      case TRADITIONAL -> table(lines, names, explain.statement());
      case TREE ->
          text(lines.stream().map(line -> treeLine(line, actuals)).collect(Collectors.joining()));
      // A flat list, since a plan may be deeper than JSON allows.
      case JSON -> text(JsonArray.of(lines.stream().map(Explanation::json).toList()).text());
    };
  }

  private static List<Line> linesOf(Plan plan, BoundText names) {
    List<Line> lines = new ArrayList<>();
    Set<PlanNode> shown = Collections.newSetFromMap(new IdentityHashMap<>());
    Modification write = plan.statement().modification();
    if (write != null) {
      lines.add(
          new Line(
              1,
              0,
              write.describe(),
              heading(
                  plan.root(),
                  write instanceof Insert insert ? insert.table().use().alias() : null)));
    }
    if (!(write instanceof Insert insert) || insert.source().kind() == InsertSource.Kind.QUERY) {
      add(plan.root(), 1, lines.size(), names, shown, lines);
    }
    plan.subqueries()
        .forEach(
            (number, root) -> {
              lines.add(new Line(number + 2, 0, "Subquery #" + (number + 1), heading(root, null)));
              add(root, number + 2, 1, names, shown, lines);
            });
    return lines;
  }

  /** A line above a tree, with no operator of its own. */
  private static PlanNode heading(PlanNode below, @Nullable String table) {
    PlanNode.Access access =
        table == null
            ? null
            : new PlanNode.Access(
                table, "ALL", null, List.of(), List.of(), below.estimate().rows(), true, true);
    return new PlanNode(
        below.operator(), List.of(), below.estimate(), new PlanNode.Description(null, "", access));
  }

  private static void add(
      PlanNode node, int id, int depth, BoundText names, Set<PlanNode> shown, List<Line> lines) {
    Function<BoundText, String> text = node.description().text();
    if (shown.add(node)) {
      if (text != null) {
        lines.add(new Line(id, depth, text.apply(names), node));
      }
      node.inputs()
          .forEach(input -> add(input, id, text == null ? depth : depth + 1, names, shown, lines));
    }
  }

  private static Explanation text(String text) {
    return new Explanation(
        List.of(ResultColumn.of("EXPLAIN", SqlType.LONGTEXT)),
        Collections.singletonList(new Value[] {Value.of(text)}));
  }

  private static String treeLine(Line line, @Nullable IdentityHashMap<PlanNode, Actuals> actuals) {
    StringBuilder text =
        new StringBuilder("    ".repeat(line.depth)).append("-> ").append(line.text);
    if (line.node.description().text() != null) {
      Estimate estimate = line.node.estimate();
      text.append("  (cost=")
          .append(whole(estimate.total(1)))
          .append(" rows=")
          .append(whole(estimate.rows()))
          .append(')');
      Actuals real = actuals == null ? null : actuals.get(line.node);
      if (real != null && real.openings() > 0) {
        text.append(
            String.format(
                Locale.ROOT,
                " (actual time=%.3f ms rows=%d loops=%d)",
                millisOf(real),
                real.rows(),
                real.openings()));
      } else if (actuals != null) {
        text.append(" (never opened)");
      }
    }
    return text.append('\n').toString();
  }

  private static JsonValue json(Line line) {
    PlanNode.Access access = line.node.description().access();
    JsonFields fields =
        new JsonFields()
            .put("depth", line.depth)
            .put("operation", line.text)
            .put("estimated_rows", whole(line.node.estimate().rows()))
            .put("estimated_cost", whole(line.node.estimate().total(1)));
    if (access != null) {
      fields.put("table", access.table()).put("type", access.type()).put("key", access.index());
    }
    return fields.json();
  }

  /** What the steps above say goes on the first table below them. */
  private static Explanation table(List<Line> lines, BoundText names, Statement statement) {
    String verb =
        statement instanceof Query
            ? "SIMPLE"
            : statement.getClass().getSimpleName().toUpperCase(Locale.ROOT);
    List<Value[]> rows = new ArrayList<>();
    Set<String> remarks = new LinkedHashSet<>();
    for (Line line : lines) {
      PlanNode.Access access = line.node.description().access();
      if (access != null && !access.tested().isEmpty()) {
        remarks.add("Using where");
      }
      remarks.add(line.node.description().remark());
      remarks.remove("");
      if (access != null) {
        double kept = Math.min(1, line.node.estimate().rows() / Math.max(1, access.entries()));
        rows.add(
            new Value[] {
              Value.of(line.id),
              Value.of(line.id == 1 ? verb : "SUBQUERY"),
              Value.of(access.table()),
              Value.of(access.type()),
              Value.of(access.index()),
              orNull(String.join("; ", remarks)),
              orNull(names.conditions(access.keyed())),
              orNull(names.conditions(access.tested())),
              Value.of(whole(access.entries())),
              Value.of(Math.round(10_000 * kept) / 100.0)
            });
        remarks.clear();
      }
    }
    return new Explanation(TABLE_COLUMNS, rows);
  }

  private static double millisOf(Actuals actuals) {
    return actuals.time().toNanos() / 1e6;
  }

  private static long whole(double estimate) {
    return Math.max(1, Math.round(estimate));
  }

  private static Value orNull(String text) {
    return text.isEmpty() ? Value.NULL : Value.of(text);
  }
}
