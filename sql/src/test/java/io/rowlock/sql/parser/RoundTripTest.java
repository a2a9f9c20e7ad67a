package io.rowlock.sql.parser;

import static io.rowlock.sql.ast.Expression.call;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Hint;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Locking;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.ast.Window;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Whatever tree is written, with whatever names and text in it, parses back equal. */
class RoundTripTest {
  private static final List<String> AWKWARD =
      List.of(
          "a",
          "select",
          "a`b",
          "it's",
          "\\",
          "\\%",
          "\"",
          "\0\n\r\t\032",
          "*/ --",
          "?",
          "1e1",
          "a.b",
          "世界😀",
          " ");
  private static final List<String> UNARY =
      List.of(
          "not",
          "negate",
          "~",
          "binary",
          "is null",
          "is true",
          "is false",
          "trim",
          "sys.f",
          "select",
          "sum",
          "a b");
  private static final List<String> BINARY =
      List.of(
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
          "=",
          "<=>",
          "<>",
          "<",
          ">=",
          "and",
          "or",
          "xor",
          "in",
          "like",
          "regexp",
          "member of",
          "case",
          "trim",
          "ltrim",
          "rtrim",
          "left",
          "substring",
          "interval",
          "position");
  private static final List<String> TERNARY =
      List.of("between", "in", "like", "case", "case value", "and", "if");
  private static final List<SqlType> TYPES =
      List.of(
          SqlType.BIGINT,
          SqlType.BIGINT_UNSIGNED,
          SqlType.INT,
          SqlType.BOOLEAN,
          SqlType.DOUBLE,
          SqlType.JSON,
          SqlType.UUID,
          SqlType.LONGTEXT,
          SqlType.LONGBLOB,
          SqlType.decimal(9, 2),
          SqlType.time(3),
          SqlType.varbinary(4),
          SqlType.varchar(7, Collation.UTF8MB4_0900_BIN));

  private final Random random = new Random(1);

  @Test
  void expressions() {
    for (int round = 0; round < 10_000; round++) {
      Expression expression = expression(4);
      String text = SqlWriter.write(expression);
      assertThat(Parser.parseExpression(text, Syntax.MYSQL)).as(text).isEqualTo(expression);
    }
  }

  @Test
  void queries() {
    for (int round = 0; round < 2000; round++) {
      CorpusTest.assertRoundTrip(query(3));
    }
  }

  @Test
  void writes() {
    for (int round = 0; round < 1000; round++) {
      List<Assignment> assignments = some(1, () -> new Assignment(column(), expression(2)));
      List<SelectItem> returning = some(0, () -> item(1));
      Write.Source source = new Write.Source.FromQuery(query(2));
      Write.OnDuplicate assign = new Write.OnDuplicate.Assign(assignments, null, List.of());
      CorpusTest.assertRoundTrip(
          new Write.Insert(table(), some(0, this::word), source, flip(), assign, returning));
      CorpusTest.assertRoundTrip(
          new Write.Update(
              List.of(),
              some(0, this::hint),
              tables(2),
              assignments,
              expression(1),
              List.of(),
              null,
              flip(),
              returning));
      CorpusTest.assertRoundTrip(
          new Write.Delete(
              List.of(),
              some(0, this::hint),
              some(1, this::table),
              tables(2),
              null,
              List.of(),
              null,
              flip(),
              returning));
    }
  }

  private Expression expression(int depth) {
    if (depth <= 0) {
      return leaf();
    }
    Supplier<Expression> child = () -> expression(random.nextInt(depth));
    return switch (random.nextInt(20)) {
      case 0, 1, 2 -> call(pick(UNARY), child.get());
      case 3, 4 -> call(pick(TERNARY), child.get(), child.get(), child.get());
      case 5 -> new Expression.Cast(child.get(), pick(TYPES));
      case 6 ->
          new Expression.Aggregate(
              "group_concat", some(1, child), flip(), orderBy(depth - 1), maybe(this::word));
      case 7 ->
          flip()
              ? new Expression.Subquery(query(depth - 2))
              : new Expression.Exists(query(depth - 2));
      case 8 ->
          new Expression.Quantified(
              child.get(),
              "<",
              pick(List.of(Expression.Quantified.Quantifier.values())),
              query(depth - 2));
      case 9 -> new Expression.RowConstructor(some(2, child));
      case 10 -> new Expression.AssignVariable(word(), child.get());
      case 11 -> call("collate", child.get(), Literals.word("utf8mb4_bin"));
      case 12 -> call("date_sub", child.get(), call("abs", child.get()), Literals.word("DAY"));
      case 13 ->
          new Expression.WindowCall(
              pick(List.of("sum", "lag", "last_value")), List.of(child.get()), window(depth - 2));
      default -> call(pick(BINARY), child.get(), child.get());
    };
  }

  private Expression leaf() {
    return switch (random.nextInt(6)) {
      case 0 -> new Expression.Parameter(random.nextInt(3));
      case 1 ->
          flip()
              ? new Expression.UserVariable(word())
              : new Expression.SystemVariable(VariableScope.GLOBAL, word());
      case 2 -> column();
      default -> {
        Value value = value();
        yield new Expression.Literal(value, SqlType.of(value));
      }
    };
  }

  private Value value() {
    return switch (random.nextInt(7)) {
      case 0 -> Value.NULL;
      case 1 -> Value.of(random.nextLong() >> random.nextInt(64));
      case 2 -> Value.of(BigDecimal.valueOf(random.nextInt(), random.nextInt(12)));
      case 3 -> Value.of(Math.scalb(random.nextGaussian(), random.nextInt(-200, 200)));
      case 4 -> Value.of(word().getBytes(UTF_8));
      case 5 -> Value.of(LocalDate.ofEpochDay(random.nextInt(50_000)));
      default -> Value.of(word() + word());
    };
  }

  private Query query(int depth) {
    int shape = depth <= 0 ? -1 : random.nextInt(6);
    if (shape == 0) {
      return new Query.SetOperation(
          pick(List.of(Query.SetOperation.Operator.values())),
          flip(),
          some(2, () -> query(depth - 1)),
          orderBy(0),
          maybe(this::limit));
    }
    if (shape == 1) {
      boolean recursive = flip();
      return new Query.With(
          some(
              1,
              () ->
                  new Query.CommonTable(word(), some(0, this::word), query(depth - 1), recursive)),
          query(depth - 1));
    }
    Supplier<Expression> expression = () -> expression(depth - 1);
    if (shape == 2) {
      return new Query.Values(some(1, () -> some(1, expression)));
    }
    List<Expression> groupBy = some(0, expression);
    return new Query.Select(
        some(0, this::hint),
        false,
        flip(),
        some(1, () -> item(depth - 1)),
        maybe(() -> tables(depth)),
        maybe(expression),
        groupBy,
        !groupBy.isEmpty() && flip(),
        maybe(expression),
        some(0, () -> new Window.Named(word(), window(depth - 2))),
        orderBy(depth - 1),
        maybe(this::limit),
        some(0, this::locking));
  }

  private Window window(int depth) {
    Window.Boundary start =
        new Window.Boundary(Window.Boundary.Kind.PRECEDING, expression(depth), "DAY");
    return new Window(
        maybe(this::word),
        some(0, () -> expression(depth)),
        orderBy(depth),
        maybe(
            () ->
                flip()
                    ? Window.Frame.DEFAULT
                    : new Window.Frame(
                        Window.Frame.Unit.ROWS, start, Window.Boundary.CURRENT_ROW)));
  }

  private Hint hint() {
    List<String> names = some(0, () -> pick(List.of("a", "b`c", "select")));
    return flip()
        ? new Hint.Index(flip(), "t", names)
        : new Hint.JoinOrder(pick(List.of(Hint.JoinOrder.Kind.values())), names);
  }

  private TableReference tables(int depth) {
    int shape = depth <= 0 ? 0 : random.nextInt(4);
    if (shape == 0) {
      return new TableReference.Named(table(), maybe(this::word), List.of());
    }
    if (shape == 1) {
      return new TableReference.Derived(query(depth - 1), word(), some(0, this::word), flip());
    }
    TableReference.Join.Kind kind = pick(List.of(TableReference.Join.Kind.values()));
    int condition = random.nextInt(kind == TableReference.Join.Kind.INNER ? 4 : 3);
    return new TableReference.Join(
        kind,
        tables(depth - 1),
        tables(depth - 1),
        condition == 0 ? expression(1) : null,
        condition == 1 ? some(1, this::word) : List.of(),
        condition == 2,
        kind == TableReference.Join.Kind.INNER && flip());
  }

  private SelectItem item(int depth) {
    return random.nextInt(5) == 0
        ? new SelectItem.AllColumns(maybe(this::table))
        : new SelectItem.Single(expression(depth), maybe(this::word), "");
  }

  private List<Ordering> orderBy(int depth) {
    return some(0, () -> new Ordering(expression(depth), flip(), flip()));
  }

  private Limit limit() {
    return new Limit(new Expression.Parameter(0), maybe(() -> new Expression.Parameter(1)));
  }

  private Locking locking() {
    return new Locking(
        pick(List.of(Locking.Strength.values())),
        some(0, this::table),
        pick(List.of(Locking.WhenLocked.values())));
  }

  private Expression.Column column() {
    Name table = maybe(this::name);
    return new Expression.Column(table == null ? null : maybe(this::name), table, word());
  }

  private QualifiedName table() {
    return new QualifiedName(maybe(this::name), name());
  }

  private Name name() {
    return new Name(word(), flip());
  }

  private String word() {
    return pick(AWKWARD);
  }

  private boolean flip() {
    return random.nextBoolean();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private <T> @Nullable T maybe(Supplier<T> maker) {
    return flip() ? maker.get() : null;
  }

  private <T> List<T> some(int least, Supplier<T> maker) {
    return Stream.generate(maker).limit((long) least + random.nextInt(2)).toList();
  }
}
