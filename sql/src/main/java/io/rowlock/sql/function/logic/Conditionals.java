package io.rowlock.sql.function.logic;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.Derivation;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Cast;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;

/**
 * CASE, and the functions that pick one of their arguments. What is not picked is not evaluated.
 */
public final class Conditionals {
  private static final SqlType JSON_TEXT = SqlType.LONGTEXT.withCollation(Collation.UTF8MB4_BIN);

  private Conditionals() {}

  public static void register(Registry registry) {
    registry.add("case", 2, Registry.MANY, Conditionals::searchedCase);
    registry.add("if", 3, 3, Conditionals::searchedCase);
    registry.add("case value", 3, Registry.MANY, Conditionals::simpleCase);
    registry.add("coalesce", 1, Registry.MANY, Conditionals::coalesce);
    registry.add("ifnull", 2, 2, Conditionals::coalesce);
    registry.add("nullif", 2, 2, Conditionals::nullIf);
    registry.add("greatest", 2, Registry.MANY, args -> extreme(args, 1));
    registry.add("least", 2, Registry.MANY, args -> extreme(args, -1));
    registry.add("any_value", 1, 1, args -> args.get(0));
  }

  private static Expr searchedCase(Arguments args) {
    List<Expr> conditions = everySecond(args, 0).stream().map(LogicOperators::truth).toList();
    return Results.ofCase(args, 0)
        .branching(
            (row, env) -> {
              int branch = 0;
              while (branch < conditions.size()
                  && !Coercions.isTrue(conditions.get(branch).evaluate(row, env), env)) {
                branch++;
              }
              return branch;
            });
  }

  private static Expr simpleCase(Arguments args) {
    Expr subject = args.get(0);
    List<Candidate> candidates =
        everySecond(args, 1).stream().map(when -> Candidate.of("case", subject, when)).toList();
    return Results.ofCase(args, 1)
        .branching(
            (row, env) -> {
              Value value = subject.evaluate(row, env);
              int branch = 0;
              while (branch < candidates.size()
                  && candidates.get(branch).compare(value, row, env) != 0) {
                branch++;
              }
              return branch;
            });
  }

  /** The first of each whole pair of arguments from the start on. */
  private static List<Expr> everySecond(Arguments args, int start) {
    return IntStream.iterate(start, i -> i + 1 < args.size(), i -> i + 2)
        .mapToObj(args::get)
        .toList();
  }

  private static Expr coalesce(Arguments args) {
    Results results = Results.of(args.name(), args.list());
    return results.choice(
        results.list.stream().allMatch(Expr::nullable),
        (row, env) -> {
          Value value = Value.NULL;
          for (int i = 0; i < results.list.size() && value.isNull(); i++) {
            value = results.list.get(i).evaluate(row, env);
          }
          return value;
        });
  }

  private static Expr nullIf(Arguments args) {
    Expr subject = args.get(0);
    Candidate other = Candidate.exacting(args.name(), subject, args.get(1));
    return new Choice(
        subject.type(),
        true,
        subject.coercibility(),
        subject.readsRow(),
        (row, env) -> {
          Value value = subject.evaluate(row, env);
          return other.compare(value, row, env) == 0 ? Value.NULL : value;
        });
  }

  private static Expr extreme(Arguments args, int sign) {
    List<Expr> operands =
        args.list().stream()
            .map(each -> each.type().kind() == TypeKind.JSON ? Cast.to(JSON_TEXT, each) : each)
            .toList();
    Results results = Results.of(args.name(), operands);
    if (results.type.kind().isString()
        && operands.stream().anyMatch(each -> each.type().kind().hasDate())) {
      return ExtremeDate.of(args, sign);
    }
    SqlType order =
        results.type.kind().hasLabels()
            ? SqlType.LONGTEXT.withCollation(results.type.collation())
            : results.type;
    return results.choice(
        results.anyNullable(),
        (row, env) -> {
          Value best = Value.NULL;
          for (Expr operand : results.list) {
            Value value = operand.evaluate(row, env);
            if (value.isNull()) {
              return value;
            }
            if (best.isNull() || Integer.signum(ValueOrder.compare(value, best, order)) == sign) {
              best = value;
            }
          }
          return best;
        });
  }

  /** The expressions that may give the result, each converted to their common type. */
  private record Results(
      List<Expr> written, List<Expr> list, SqlType type, Coercibility coercibility) {
    static Results of(String operation, List<Expr> results) {
      SqlType common = SqlType.common(results.stream().map(Expr::type).toList());
      if (common.kind() == TypeKind.DECIMAL) {
        common = SqlType.common(results.stream().map(Results::ownDigits).toList());
      }
      Derivation derivation = Derivation.of(operation, results);
      boolean recollated =
          common.kind().isString() && !common.collation().equals(derivation.collation());
      SqlType type =
          recollated ? SqlType.string(common.maxTextLength(), derivation.collation()) : common;
      return new Results(
          results,
          results.stream().map(result -> Cast.to(type, result)).toList(),
          type,
          derivation.coercibility());
    }

    /** A whole number that is written out widens a DECIMAL only by the digits that it has. */
    private static SqlType ownDigits(Expr result) {
      return result instanceof Constant constant && constant.value() instanceof Value.Int number
          ? SqlType.decimal(number.toDecimal().precision(), 0)
          : result.type();
    }

    /** The second of each pair from the start on, then the ELSE, which is NULL if it is absent. */
    static Results ofCase(Arguments args, int start) {
      List<Expr> results = new ArrayList<>();
      for (int i = start + 1; i < args.size(); i += 2) {
        results.add(args.get(i));
      }
      results.add((args.size() - start) % 2 == 1 ? args.get(args.size() - 1) : Constant.NULL);
      return of(args.name(), results);
    }

    boolean anyNullable() {
      return list.stream().anyMatch(Expr::nullable);
    }

    Expr choice(boolean nullable, BiFunction<Value[], Environment, Value> choose) {
      return new Choice(
          type, nullable, coercibility, list.stream().anyMatch(Expr::readsRow), choose);
    }

    Expr branching(ToIntBiFunction<Value[], Environment> select) {
      return new Branching(this, list, anyNullable(), select);
    }
  }

  /** IF or CASE, which gives the branch with the selected number. */
  private record Branching(
      Results results,
      List<Expr> branches,
      boolean nullable,
      ToIntBiFunction<Value[], Environment> select)
      implements Expr {
    @Override
    public SqlType type() {
      return results.type;
    }

    @Override
    public Coercibility coercibility() {
      return results.coercibility;
    }

    @Override
    public boolean isCondition() {
      return false;
    }

    @Override
    public Expr unpadded() {
      if (type().kind() != TypeKind.DECIMAL) {
        return this;
      }
      List<Expr> own =
          results.written.stream()
              .map(
                  each ->
                      each.type().kind() == TypeKind.DECIMAL
                          ? each.unpadded()
                          : Cast.to(SqlType.decimal(SqlType.MAX_PRECISION, 0), each))
              .toList();
      return new Branching(results, own, nullable, select);
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      return branches.get(select.applyAsInt(row, env)).evaluate(row, env);
    }
  }

  private record Choice(
      SqlType type,
      boolean nullable,
      Coercibility coercibility,
      boolean readsRow,
      BiFunction<Value[], Environment, Value> choose)
      implements Expr {
    @Override
    public boolean isCondition() {
      return false;
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      return choose.apply(row, env);
    }
  }
}
