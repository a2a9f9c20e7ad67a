package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Hint;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query.CommonTable;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.ast.Write.MergeClause;
import io.rowlock.sql.ast.Write.OnDuplicate;
import io.rowlock.sql.ast.Write.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * {@code INSERT}, {@code REPLACE}, {@code UPDATE}, {@code DELETE} and {@code MERGE}. The priority
 * options and {@code QUICK} are passed over: they mean nothing to a store that locks rows.
 */
final class WriteParser {
  private static final Set<String> KEYWORDS = ReservedWords.words("INSERT REPLACE UPDATE DELETE");

  private final Tokens in;
  private final ExpressionParser expressions;

  WriteParser(Tokens in) {
    this.in = in;
    this.expressions = new ExpressionParser(in);
  }

  static boolean startsWrite(Tokens in) {
    return in.atAny(KEYWORDS) || in.at("MERGE", "INTO");
  }

  Write write(List<CommonTable> with) {
    if (in.accept("UPDATE")) {
      return update(with);
    }
    if (in.accept("DELETE")) {
      return delete(with);
    }
    if (!with.isEmpty() || !startsWrite(in)) {
      throw in.unexpected();
    }
    return in.accept("MERGE", "INTO") ? merge() : insert();
  }

  private Write insert() {
    boolean replace = in.next().key().equals("REPLACE");
    in.acceptAny("LOW_PRIORITY", "HIGH_PRIORITY", "DELAYED");
    boolean ignore = !replace && in.accept("IGNORE");
    in.accept("INTO");
    QualifiedName table = in.qualifiedName();
    in.refuse("partitions", "PARTITION");
    List<String> columns;
    Source source;
    if (in.accept("SET")) {
      List<Assignment> assignments = assignments();
      columns = assignments.stream().map(assignment -> assignment.column().name()).toList();
      source = new Source.Rows(List.of(assignments.stream().map(Assignment::value).toList()));
    } else {
      columns = columns();
      source = source();
    }
    OnDuplicate onDuplicate = replace ? new OnDuplicate.Replace() : onDuplicate(source);
    return new Write.Insert(table, columns, source, ignore, onDuplicate, returning());
  }

  private List<String> columns() {
    return in.at("(") && !in.atBracketedQuery()
        ? in.bracketedListOrEmpty(() -> OperandParser.column(in).name())
        : List.of();
  }

  private Source source() {
    if (in.acceptAny("VALUES", "VALUE")) {
      return new Source.Rows(in.commaSeparated(this::row));
    }
    return new Source.FromQuery(new QueryParser(in).query());
  }

  private List<Expression> row() {
    in.accept("ROW");
    return in.bracketedListOrEmpty(expressions::expressionOrDefault);
  }

  private OnDuplicate onDuplicate(Source source) {
    String rowAlias = source instanceof Source.Rows && in.accept("AS") ? in.identifier() : null;
    List<String> columnAliases = rowAlias == null ? List.of() : in.optionalNames();
    if (!in.accept("ON")) {
      return new OnDuplicate.Fail();
    }
    in.expect("DUPLICATE", "KEY", "UPDATE");
    return new OnDuplicate.Assign(assignments(), rowAlias, columnAliases);
  }

  private Write update(List<CommonTable> with) {
    List<Hint> hints = HintParser.hints(in);
    in.accept("LOW_PRIORITY");
    boolean ignore = in.accept("IGNORE");
    TableReference tables = new FromParser(in).tables();
    in.expect("SET");
    List<Assignment> assignments = assignments();
    Expression where = expressions.clause("WHERE");
    List<Ordering> orderBy = expressions.orderBy();
    Limit limit = limit();
    if (tables instanceof TableReference.Join && (!orderBy.isEmpty() || limit != null)) {
      throw SyntaxError.WRONG_USAGE.error("UPDATE", orderBy.isEmpty() ? "LIMIT" : "ORDER BY");
    }
    return new Write.Update(
        with, hints, tables, assignments, where, orderBy, limit, ignore, returning());
  }

  private Write delete(List<CommonTable> with) {
    List<Hint> hints = HintParser.hints(in);
    boolean ignore = false;
    while (in.at("LOW_PRIORITY") || in.at("QUICK") || in.at("IGNORE")) {
      ignore |= in.next().key().equals("IGNORE");
    }
    boolean fromFirst = in.accept("FROM");
    List<QualifiedName> targets = in.commaSeparated(this::target);
    FromParser tables = new FromParser(in);
    if (targets.size() == 1 && (fromFirst ? !in.at("USING") : in.thin() && !in.at("FROM"))) {
      TableReference table = tables.named(targets.get(0));
      return new Write.Delete(
          with,
          hints,
          List.of(),
          table,
          expressions.clause("WHERE"),
          expressions.orderBy(),
          limit(),
          ignore,
          returning());
    }
    in.expect(fromFirst ? "USING" : "FROM");
    return new Write.Delete(
        with,
        hints,
        targets,
        tables.tables(),
        expressions.clause("WHERE"),
        List.of(),
        null,
        ignore,
        returning());
  }

  private QualifiedName target() {
    QualifiedName name = in.qualifiedName();
    in.accept(".", "*");
    return name;
  }

  private Write merge() {
    QualifiedName table = in.qualifiedName();
    if (in.at("(") || in.at("KEY", "(") || in.at("VALUES") || in.atQuery()) {
      List<String> columns = columns();
      OnDuplicate upsert =
          new OnDuplicate.Upsert(in.accept("KEY") ? in.bracketedList(in::identifier) : List.of());
      return new Write.Insert(table, columns, source(), false, upsert, returning());
    }
    FromParser tables = new FromParser(in);
    TableReference.Named target = tables.named(table);
    in.expect("USING");
    TableReference source = tables.factor();
    in.expect("ON");
    Expression on = expressions.expression();
    List<MergeClause> clauses = new ArrayList<>();
    do {
      clauses.add(mergeClause());
    } while (in.at("WHEN"));
    return new Write.Merge(target, source, on, clauses);
  }

  private MergeClause mergeClause() {
    in.expect("WHEN");
    boolean matched = !in.accept("NOT");
    in.expect("MATCHED");
    Expression condition = expressions.clause("AND");
    in.expect("THEN");
    if (!matched) {
      in.expect("INSERT");
      List<String> columns = columns();
      in.expect("VALUES");
      return new MergeClause.InsertUnmatched(condition, columns, row());
    }
    if (in.accept("DELETE")) {
      return new MergeClause.DeleteMatched(condition);
    }
    in.expect("UPDATE", "SET");
    return new MergeClause.UpdateMatched(condition, assignments());
  }

  List<Assignment> assignments() {
    return in.commaSeparated(this::assignment);
  }

  private Assignment assignment() {
    Expression.Column column = OperandParser.column(in);
    in.expectAny("=", ":=");
    return new Assignment(column, expressions.expressionOrDefault());
  }

  private @Nullable Limit limit() {
    return in.accept("LIMIT") ? new Limit(new QueryParser(in).rowCount(), null) : null;
  }

  private List<SelectItem> returning() {
    return in.accept("RETURNING") ? new QueryParser(in).selectItems() : List.of();
  }
}
