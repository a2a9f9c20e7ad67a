package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Locking;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Query.CommonTable;
import io.rowlock.sql.ast.Query.Select;
import io.rowlock.sql.ast.Query.Union;
import io.rowlock.sql.ast.Query.With;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.parser.Token.Kind;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code SELECT}, {@code UNION} and {@code WITH}. Each subquery gets a parser of its own. */
final class QueryParser {
  /** Walking a query block takes more stack than walking an operator. */
  private static final int BLOCK_LEVELS = 3;

  /** MySQL cuts the name that it takes from an expression to this. */
  private static final int MAX_LABEL_LENGTH = 255;

  /** Options that only advise MySQL's optimizer or caches. */
  private static final Set<String> ADVICE =
      ReservedWords.words(
          "ALL HIGH_PRIORITY STRAIGHT_JOIN SQL_SMALL_RESULT SQL_BIG_RESULT SQL_BUFFER_RESULT SQL_NO_CACHE");

  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "EXCEPT",
          "EXCEPT",
          "MINUS",
          "EXCEPT",
          "INTERSECT",
          "INTERSECT",
          "WINDOW",
          "window functions");

  private final Tokens in;
  private final ExpressionParser expressions;
  private boolean intoAllowed;
  private List<String> into = List.of();

  QueryParser(Tokens in) {
    this.in = in;
    this.expressions = new ExpressionParser(in);
  }

  /** A query that is a whole statement, and so may have {@code INTO}. */
  Statement statement(List<CommonTable> with) {
    intoAllowed = true;
    Query query = query(with);
    return into.isEmpty() ? query : new SessionCommand.SelectInto(query, into);
  }

  Query subquery() {
    in.expect("(");
    Query query = query();
    in.expect(")");
    return query;
  }

  Query query() {
    return query(commonTables());
  }

  List<CommonTable> commonTables() {
    if (!in.accept("WITH")) {
      return List.of();
    }
    in.refuse("WITH RECURSIVE", "RECURSIVE");
    int mark = in.nesting.enter(BLOCK_LEVELS);
    List<CommonTable> tables = in.commaSeparated(this::commonTable);
    in.nesting.leave(BLOCK_LEVELS, mark);
    return tables;
  }

  private CommonTable commonTable() {
    String name = in.identifier();
    List<String> columns = in.optionalNames();
    in.expect("AS");
    return new CommonTable(name, columns, new QueryParser(in).subquery());
  }

  private Query query(List<CommonTable> with) {
    int levels = with.isEmpty() ? 0 : 1;
    int mark = in.nesting.enter(levels);
    Query body = term(0);
    while (in.at("UNION")) {
      body = union(body);
    }
    in.refuse(UNSUPPORTED);
    body = ordered(body, expressions.orderBy(), limit());
    into();
    body = locked(body, locking());
    into();
    in.nesting.leave(levels, mark);
    return with.isEmpty() ? body : new With(with, body);
  }

  /** A run of unions of one kind is one node, however long. */
  private Query union(Query first) {
    if (!into.isEmpty()) {
      throw in.unexpected();
    }
    in.nesting.wrap();
    boolean all = in.at("UNION", "ALL");
    List<Query> operands = new ArrayList<>(List.of(first));
    while (in.at("UNION") && in.at("UNION", "ALL") == all) {
      in.next();
      in.acceptAny("ALL", "DISTINCT");
      operands.add(term(1));
    }
    return new Union(!all, operands, List.of(), null);
  }

  private Query term(int levels) {
    boolean bracketed = in.at("(");
    int depth = bracketed ? levels : levels + BLOCK_LEVELS;
    int mark = in.nesting.enter(depth);
    Query term = bracketed ? new QueryParser(in).subquery() : select();
    in.nesting.leave(depth, mark);
    return term;
  }

  private Select select() {
    in.expect("SELECT");
    Limit top = top();
    boolean distinct = false;
    while (in.atAny(ADVICE) || in.at("DISTINCT") || in.at("DISTINCTROW")) {
      distinct |= in.next().key().startsWith("DISTINCT");
    }
    in.refuse("SQL_CALC_FOUND_ROWS", "SQL_CALC_FOUND_ROWS");
    top = top == null ? top() : top;
    List<SelectItem> items = selectItems();
    into();
    TableReference from =
        in.accept("FROM") && !in.accept("DUAL") ? new FromParser(in).tables() : null;
    Expression where = expressions.clause("WHERE");
    List<Expression> groupBy = in.accept("GROUP", "BY") ? groupBy() : List.of();
    Expression having = expressions.clause("HAVING");
    List<Ordering> orderBy = top == null ? List.of() : expressions.orderBy();
    List<Locking> locking = locking();
    if (!locking.isEmpty() && (in.at("ORDER") || in.at("LIMIT"))) {
      throw in.unexpected();
    }
    return new Select(distinct, items, from, where, groupBy, having, orderBy, top, locking);
  }

  private @Nullable Limit top() {
    Kind following = in.peek(1).kind();
    boolean counted = following == Kind.INTEGER || following == Kind.PARAMETER;
    return in.thin() && counted && in.accept("TOP") ? new Limit(rowCount(), null) : null;
  }

  private List<Expression> groupBy() {
    in.refuse("ROLLUP", "ROLLUP", "(");
    List<Expression> keys = in.commaSeparated(expressions::expression);
    in.refuse("ROLLUP", "WITH", "ROLLUP");
    return keys;
  }

  List<SelectItem> selectItems() {
    return in.commaSeparated(this::selectItem);
  }

  private SelectItem selectItem() {
    if (in.accept("*")) {
      return new SelectItem.AllColumns(null);
    }
    if (in.atIdentifier() && (starAt(1) || (in.peek(1).key().equals(".") && starAt(3)))) {
      QualifiedName table = in.qualifiedName();
      in.expect(".", "*");
      return new SelectItem.AllColumns(table);
    }
    int mark = in.mark();
    Expression expression = expressions.expression();
    String text = label(expression, mark);
    boolean quotedAlias =
        in.at(Kind.STRING) || (in.peek(1).kind() == Kind.STRING && in.accept("AS"));
    return new SelectItem.Single(expression, quotedAlias ? cut(in.string()) : in.alias(), text);
  }

  private boolean starAt(int ahead) {
    return in.peek(ahead).key().equals(".") && in.peek(ahead + 1).key().equals("*");
  }

  private String label(Expression expression, int mark) {
    if (expression instanceof Expression.Column column) {
      return column.name();
    }
    if (!in.thin() && expression instanceof Expression.Literal literal) {
      if (literal.value().isNull() || literal.value() instanceof Value.Text) {
        return cut(literal.value().text());
      }
    }
    String text = CharacterSet.UTF8MB4.restrict(cut(in.textSince(mark, 2 * MAX_LABEL_LENGTH)));
    boolean hasQuotes = text.indexOf('\'') >= 0 || text.indexOf('"') >= 0;
    return in.thin() && !hasQuotes ? text.toUpperCase(Locale.ROOT) : text;
  }

  private static String cut(String label) {
    return SyntaxError.prefix(label, MAX_LABEL_LENGTH);
  }

  private void into() {
    if (intoAllowed && into.isEmpty() && in.accept("INTO")) {
      if (!in.at(Kind.AT_NAME) && in.peek().isName()) {
        throw Tokens.unsupported("SELECT INTO anything but user variables");
      }
      into = in.commaSeparated(in::userVariable);
    }
  }

  @Nullable Limit limit() {
    Expression count = null;
    if (in.accept("LIMIT")) {
      count = rowCount();
      if (in.accept(",")) {
        return new Limit(rowCount(), count);
      }
    }
    Expression offset = null;
    if (in.accept("OFFSET")) {
      offset = rowCount();
      in.acceptAny("ROW", "ROWS");
    }
    if (count == null && in.thin() && in.accept("FETCH")) {
      in.expectAny("FIRST", "NEXT");
      Value one = Value.of(1);
      count =
          in.at("ROW") || in.at("ROWS") ? new Expression.Literal(one, SqlType.of(one)) : rowCount();
      in.expectAny("ROW", "ROWS");
      in.expect("ONLY");
    }
    return count == null && offset == null ? null : new Limit(count, offset);
  }

  Expression rowCount() {
    if (in.at(Kind.PARAMETER)) {
      return in.parameter();
    }
    if (in.isProcedureParameter(0)) {
      return Expression.column(in.identifier());
    }
    Token digits = in.expect(Kind.INTEGER);
    Expression.Literal count = Literals.number(digits, false);
    if (!count.type().kind().isInteger()) {
      throw in.unexpected(digits);
    }
    return count;
  }

  private List<Locking> locking() {
    List<Locking> clauses = new ArrayList<>();
    while (true) {
      if (in.accept("LOCK")) {
        in.expect("IN", "SHARE", "MODE");
        clauses.add(new Locking(Locking.Strength.SHARE, List.of(), Locking.WhenLocked.WAIT));
      } else if (in.accept("FOR")) {
        Locking.Strength strength = in.oneOf(Locking.Strength.values());
        List<QualifiedName> tables =
            in.accept("OF") ? in.commaSeparated(in::qualifiedName) : List.of();
        clauses.add(new Locking(strength, tables, whenLocked()));
      } else {
        return clauses;
      }
    }
  }

  private Locking.WhenLocked whenLocked() {
    if (in.accept("NOWAIT")) {
      return Locking.WhenLocked.NOWAIT;
    }
    return in.accept("SKIP", "LOCKED") ? Locking.WhenLocked.SKIP_LOCKED : Locking.WhenLocked.WAIT;
  }

  /** Gives the query this order and limit, or puts them around it if it has its own. */
  private Query ordered(Query query, List<Ordering> orderBy, @Nullable Limit limit) {
    if (orderBy.isEmpty() && limit == null) {
      return query;
    }
    if (query instanceof Select block && block.limit() == null) {
      return new Select(
          block.distinct(),
          block.items(),
          block.from(),
          block.where(),
          block.groupBy(),
          block.having(),
          orderBy.isEmpty() ? block.orderBy() : orderBy,
          limit,
          block.locking());
    }
    if (query instanceof Union union && union.limit() == null) {
      return new Union(
          union.distinct(), union.operands(), orderBy.isEmpty() ? union.orderBy() : orderBy, limit);
    }
    in.nesting.wrap();
    return new Union(false, List.of(query), orderBy, limit);
  }

  /** Locking clauses after a union belong to its last query block. */
  private static Query locked(Query query, List<Locking> locking) {
    if (locking.isEmpty()) {
      return query;
    }
    if (query instanceof With with) {
      return new With(with.tables(), locked(with.body(), locking));
    }
    if (query instanceof Union union) {
      List<Query> operands = new ArrayList<>(union.operands());
      operands.add(locked(operands.remove(operands.size() - 1), locking));
      return new Union(union.distinct(), operands, union.orderBy(), union.limit());
    }
    Select block = (Select) query;
    return new Select(
        block.distinct(),
        block.items(),
        block.from(),
        block.where(),
        block.groupBy(),
        block.having(),
        block.orderBy(),
        block.limit(),
        Stream.concat(block.locking().stream(), locking.stream()).toList());
  }
}
