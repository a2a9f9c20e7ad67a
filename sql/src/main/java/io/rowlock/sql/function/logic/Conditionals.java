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
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * CASE, and the functions that pick one of their arguments. What is not picked is not evaluated.
 */
public final class Conditionals {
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
    Results results = Results.ofCase(args, 0);
    return results.choice(
        results.anyNullable(),
        (row, env) -> {
          int branch = 0;
          while (branch < conditions.size()
              && !Coercions.isTrue(conditions.get(branch).evaluate(row, env), env)) {
            branch++;
          }
          return results.list.get(branch).evaluate(row, env);
        });
  }

  private static Expr simpleCase(Arguments args) {
    Expr subject = args.get(0);
    List<Candidate> candidates =
        everySecond(args, 1).stream().map(when -> Candidate.of("case", subject, when)).toList();
    Results results = Results.ofCase(args, 1);
    return results.choice(
        results.anyNullable(),
        (row, env) -> {
          Value value = subject.evaluate(row, env);
          int branch = 0;
          while (branch < candidates.size()
              && candidates.get(branch).compare(value, row, env) != 0) {
            branch++;
          }
          return results.list.get(branch).evaluate(row, env);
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
    Candidate other = Candidate.of(args.name(), subject, args.get(1));
    return new Choice(
        subject.type(),
        true,
        subject.coercibility(),
        (row, env) -> {
          Value value = subject.evaluate(row, env);
          return other.compare(value, row, env) == 0 ? Value.NULL : value;
        });
  }

  private static Expr extreme(Arguments args, int sign) {
    Results results = Results.of(args.name(), args.list());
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
  private record Results(List<Expr> list, SqlType type, Coercibility coercibility) {
    static Results of(String operation, List<Expr> results) {
      SqlType common = SqlType.common(results.stream().map(Expr::type).toList());
      Derivation derivation = Derivation.of(operation, results);
      boolean recollated =
          common.kind().isString() && !common.collation().equals(derivation.collation());
      SqlType type =
          recollated ? SqlType.string(common.maxTextLength(), derivation.collation()) : common;
      return new Results(
          results.stream().map(result -> Cast.to(type, result)).toList(),
          type,
          derivation.coercibility());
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
      return new Choice(type, nullable, coercibility, choose);
    }
  }

  private record Choice(
      SqlType type,
      boolean nullable,
      Coercibility coercibility,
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
