package io.rowlock.sql.parser;

import static java.util.Objects.requireNonNull;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Hint;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Locking;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Query.CommonTable;
import io.rowlock.sql.ast.Query.Select;
import io.rowlock.sql.ast.Query.SetOperation;
import io.rowlock.sql.ast.Query.SetOperation.Operator;
import io.rowlock.sql.ast.Query.With;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Window;
import io.rowlock.sql.parser.Token.Kind;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Query blocks, set operations and {@code WITH}. Each subquery gets a parser of its own. */
final class QueryParser {
  /** Walking a query block takes more stack than walking an operator. */
  private static final int BLOCK_LEVELS = 3;

  /** MySQL cuts the name that it takes from an expression to this. */
  private static final int MAX_LABEL_LENGTH = 255;

  /** Options that only advise MySQL's optimizer or caches. */
  private static final Set<String> ADVICE =
      ReservedWords.words(
          "ALL HIGH_PRIORITY SQL_SMALL_RESULT SQL_BIG_RESULT SQL_BUFFER_RESULT SQL_NO_CACHE");

  private final Tokens in;
  private final ExpressionParser expressions;

  /** Whether no block has been read yet of a query that is a whole statement. */
  private boolean atFirstBlock;

  private boolean intoAllowed;
  private List<String> into = List.of();

  QueryParser(Tokens in) {
    this.in = in;
    this.expressions = new ExpressionParser(in);
  }

  /** A query that is a whole statement, and so may have {@code INTO}. */
  Statement statement(List<CommonTable> with) {
    intoAllowed = true;
    atFirstBlock = true;
    Query query = query(with);
    Select first = query.firstBlock();
    if (!into.isEmpty() && first != null && first.countsFoundRows()) {
      throw Tokens.unsupported("SQL_CALC_FOUND_ROWS with INTO");
    }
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
    boolean recursive = in.accept("RECURSIVE");
    int mark = in.nesting.enter(BLOCK_LEVELS);
    List<CommonTable> tables = in.commaSeparated(() -> commonTable(recursive));
    in.nesting.leave(BLOCK_LEVELS, mark);
    return tables;
  }

  private CommonTable commonTable(boolean recursive) {
    String name = in.identifier();
    List<String> columns = in.optionalNames();
    in.expect("AS");
    return new CommonTable(name, columns, new QueryParser(in).subquery(), recursive);
  }

  private Query query(List<CommonTable> with) {
    int levels = with.isEmpty() ? 0 : 1;
    int mark = in.nesting.enter(levels);
    Query body = intersections(0);
    while (operator() != null) {
      body = setOperation(body, () -> intersections(1));
    }
    body = ordered(body, expressions.orderBy(), limit());
    into();
    body = locked(body, locking());
    into();
    in.nesting.leave(levels, mark);
    return with.isEmpty() ? body : new With(with, body);
  }

  /** INTERSECT binds more tightly than UNION and EXCEPT. */
  private Query intersections(int levels) {
    int mark = in.nesting.enter(levels);
    Query query = term(0);
    while (operator() == Operator.INTERSECT) {
      query = setOperation(query, () -> term(1));
    }
    in.nesting.leave(levels, mark);
    return query;
  }

  /** The set operator that comes next, if one does. */
  private @Nullable Operator operator() {
    return switch (in.peek().key()) {
      case "UNION" -> Operator.UNION;
      case "EXCEPT" -> Operator.EXCEPT;
      case "MINUS" -> in.thin() ? Operator.EXCEPT : null;
      case "INTERSECT" -> Operator.INTERSECT;
      default -> null;
    };
  }

  /** A run of one operator is one node, however long. */
  private Query setOperation(Query first, Supplier<Query> operand) {
    if (!into.isEmpty()) {
      throw in.unexpected();
    }
    in.nesting.wrap();
    Operator operator = requireNonNull(operator());
    boolean all = in.peek(1).key().equals("ALL");
    List<Query> operands = new ArrayList<>(List.of(first));
    while (operator() == operator && in.peek(1).key().equals("ALL") == all) {
      in.next();
      in.acceptAny("ALL", "DISTINCT");
      operands.add(operand.get());
    }
    return new SetOperation(operator, !all, operands, List.of(), null);
  }

  private Query term(int levels) {
    boolean bracketed = in.at("(");
    int depth = bracketed ? levels : levels + BLOCK_LEVELS;
    int mark = in.nesting.enter(depth);
    Query term = bracketed ? bracketed() : block();
    atFirstBlock = false;
    in.nesting.leave(depth, mark);
    return term;
  }

  private Query bracketed() {
    QueryParser inner = new QueryParser(in);
    inner.atFirstBlock = atFirstBlock;
    return inner.subquery();
  }

  private Query block() {
    if (in.accept("TABLE")) {
      return Query.allOf(in.qualifiedName(), null, null);
    }
    return in.accept("VALUES") ? new Query.Values(in.commaSeparated(this::row)) : select();
  }

  private List<Expression> row() {
    in.expect("ROW");
    return in.bracketedListOrEmpty(expressions::expressionOrDefault);
  }

  private Select select() {
    in.expect("SELECT");
    List<Hint> hints = HintParser.hints(in);
    Limit top = top();
    boolean distinct = false;
    boolean countsFoundRows = false;
    while (true) {
      if (in.acceptAny("DISTINCT", "DISTINCTROW")) {
        distinct = true;
      } else if (in.accept("SQL_CALC_FOUND_ROWS")) {
        countsFoundRows = true;
      } else if (in.accept("STRAIGHT_JOIN")) {
        hints.add(new Hint.JoinOrder(Hint.JoinOrder.Kind.JOIN_FIXED_ORDER, List.of()));
      } else if (in.atAny(ADVICE)) {
        in.next();
      } else {
        break;
      }
    }
    if (countsFoundRows && !atFirstBlock) {
      throw SyntaxError.MISPLACED_OPTION.error("SQL_CALC_FOUND_ROWS");
    }
    top = top == null ? top() : top;
    List<SelectItem> items = selectItems();
    into();
    TableReference from =
        in.accept("FROM") && !in.accept("DUAL") ? new FromParser(in).tables() : null;
    Expression where = expressions.clause("WHERE");
    boolean rollup = in.at("GROUP", "BY", "ROLLUP", "(");
    List<Expression> groupBy = groupBy();
    rollup |= !groupBy.isEmpty() && in.accept("WITH", "ROLLUP");
    Expression having = expressions.clause("HAVING");
    List<Window.Named> windows = new WindowParser(in, expressions).namedWindows();
    List<Ordering> orderBy = top == null ? List.of() : expressions.orderBy();
    List<Locking> locking = locking();
    if (!locking.isEmpty() && (in.at("ORDER") || in.at("LIMIT"))) {
      throw in.unexpected();
    }
    return new Select(
        hints,
        countsFoundRows,
        distinct,
        items,
        from,
        where,
        groupBy,
        rollup,
        having,
        windows,
        orderBy,
        top,
        locking);
  }

  private @Nullable Limit top() {
    Kind following = in.peek(1).kind();
    boolean counted = following == Kind.INTEGER || following == Kind.PARAMETER;
    return in.thin() && counted && in.accept("TOP") ? new Limit(rowCount(), null) : null;
  }

  private List<Expression> groupBy() {
    if (!in.accept("GROUP", "BY")) {
      return List.of();
    }
    in.refuse("GROUPING SETS", "GROUPING", "SETS");
    in.refuse("CUBE", "CUBE", "(");
    return in.at("ROLLUP", "(") && in.accept("ROLLUP")
        ? in.bracketedList(expressions::expression)
        : in.commaSeparated(expressions::expression);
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
      return block.ordered(orderBy.isEmpty() ? block.orderBy() : orderBy, limit);
    }
    if (query instanceof SetOperation set && set.limit() == null) {
      return set.ordered(orderBy.isEmpty() ? set.orderBy() : orderBy, limit);
    }
    in.nesting.wrap();
    return SetOperation.around(query, orderBy, limit);
  }

  /** Locking clauses after a set operation belong to its last query block. */
  private static Query locked(Query query, List<Locking> locking) {
    if (locking.isEmpty()) {
      return query;
    }
    if (query instanceof With with) {
      return new With(with.tables(), locked(with.body(), locking));
    }
    if (query instanceof SetOperation set) {
      List<Query> operands = new ArrayList<>(set.operands());
      operands.add(locked(operands.remove(operands.size() - 1), locking));
      return new SetOperation(set.operator(), set.distinct(), operands, set.orderBy(), set.limit());
    }
    return query instanceof Select block ? block.alsoLocking(locking) : query;
  }
}
