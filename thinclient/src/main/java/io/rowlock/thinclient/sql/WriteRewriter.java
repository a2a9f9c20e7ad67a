package io.rowlock.thinclient.sql;

import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Write;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts a write's assignments through the {@link ColumnMapping} of its table. */
record WriteRewriter(ColumnMapping mapping) {
  /** What the rows of an INSERT ... SELECT are called while they are mapped. */
  private static final String SOURCE = "$source";

  /** The one table whose columns the statement assigns, or null if there is not just one. */
  static @Nullable QualifiedName targetOf(Write write) {
    if (write instanceof Write.Insert insert) {
      return insert.table();
    }
    if (write instanceof Write.Merge merge) {
      return merge.target().name();
    }
    return write instanceof Write.Update update
            && update.tables() instanceof TableReference.Named named
        ? named.name()
        : null;
  }

  /** The statement must have a {@link #targetOf target}. */
  Write rewrite(Write write) {
    if (write instanceof Write.Insert insert) {
      return insert(insert);
    }
    if (write instanceof Write.Merge merge) {
      return new Write.Merge(
          merge.target(),
          merge.source(),
          merge.on(),
          merge.clauses().stream().map(clause -> clause(clause, merge.target())).toList());
    }
    Write.Update update = (Write.Update) write;
    return new Write.Update(
        update.with(),
        update.hints(),
        update.tables(),
        assignments(update.assignments(), (TableReference.Named) update.tables()),
        update.where(),
        update.orderBy(),
        update.limit(),
        update.ignore(),
        update.returning());
  }

  private Write insert(Write.Insert insert) {
    List<String> names = insert.columns().isEmpty() ? mapping.visibleColumns() : insert.columns();
    if (names.isEmpty()) {
      return insert;
    }
    List<String> aliases = IntStream.range(0, names.size()).mapToObj(i -> SOURCE + i).toList();
    Map<String, Expression> mapped =
        mapping.insert(pair(names, aliases.stream().<Expression>map(Expression::column).toList()));
    Write.Source source;
    if (insert.source() instanceof Write.Source.Rows rows) {
      source =
          new Write.Source.Rows(
              rows.rows().stream()
                  .map(row -> List.copyOf(mapping.insert(pair(names, row)).values()))
                  .toList());
    } else {
      List<SelectItem> items =
          mapped.values().stream()
              .<SelectItem>map(value -> new SelectItem.Single(value, null, ""))
              .toList();
      TableReference rows =
          new TableReference.Derived(
              ((Write.Source.FromQuery) insert.source()).query(), SOURCE, aliases);
      source =
          new Write.Source.FromQuery(
              new Query.Select(
                  false, items, rows, null, List.of(), null, List.of(), null, List.of()));
    }
    Write.OnDuplicate onDuplicate = insert.onDuplicate();
    if (onDuplicate instanceof Write.OnDuplicate.Upsert upsert) {
      onDuplicate = new Write.OnDuplicate.Upsert(mapping.mergeKey(upsert.key()));
    }
    return new Write.Insert(
        insert.table(),
        List.copyOf(mapped.keySet()),
        source,
        insert.ignore(),
        onDuplicate,
        insert.returning());
  }

  private Write.MergeClause clause(Write.MergeClause clause, TableReference.Named target) {
    if (clause instanceof Write.MergeClause.UpdateMatched update) {
      return new Write.MergeClause.UpdateMatched(
          update.condition(), assignments(update.assignments(), target));
    }
    if (clause instanceof Write.MergeClause.InsertUnmatched insert) {
      List<String> names = insert.columns().isEmpty() ? mapping.visibleColumns() : insert.columns();
      if (!names.isEmpty()) {
        Map<String, Expression> mapped = mapping.insert(pair(names, insert.values()));
        return new Write.MergeClause.InsertUnmatched(
            insert.condition(), List.copyOf(mapped.keySet()), List.copyOf(mapped.values()));
      }
    }
    return clause;
  }

  private List<Assignment> assignments(List<Assignment> written, TableReference.Named table) {
    Map<String, Expression> given =
        pair(
            written.stream().map(assignment -> assignment.column().name()).toList(),
            written.stream().map(Assignment::value).toList());
    String alias = table.alias();
    return mapping
        .update(given, alias == null ? table.name().name() : Name.of(alias))
        .entrySet()
        .stream()
        .map(column -> new Assignment(Expression.column(column.getKey()), column.getValue()))
        .toList();
  }

  private static Map<String, Expression> pair(List<String> names, List<Expression> values) {
    if (names.size() != values.size()) {
      throw PlanError.VALUE_COUNT.error(1);
    }
    Map<String, Expression> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (int i = 0; i < names.size(); i++) {
      if (given.put(names.get(i), values.get(i)) != null) {
        throw PlanError.COLUMN_TWICE.error(names.get(i));
      }
    }
    return given;
  }
}
