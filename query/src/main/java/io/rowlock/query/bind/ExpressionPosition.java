package io.rowlock.query.bind;

import io.rowlock.sql.ast.Expression;
import java.util.Set;

/**
 * Where in a statement an expression stands, as far as that decides whether its arguments may vary
 * between runs of one plan.
 *
 * <p>Many functions look at a constant operand while they are built, for a result type or a
 * pattern, and an index on an expression is found by its spelling. So an argument varies only where
 * every call above it is known to do neither. Anywhere else its value is built into the plan.
 */
enum ExpressionPosition {
  /** The WHERE clause. */
  CONDITION,
  /** What is assigned or inserted. */
  VALUE,
  OTHER;

  private static final Set<String> TESTS =
      Set.of("and", "or", "not", "=", "<>", "<", "<=", ">", ">=", "between", "in");

  private static final Set<String> SUMS = Set.of("+", "-");

  /** They take a document, and then pairs of a path and a value. */
  private static final Set<String> EDITS =
      Set.of("json_set", "json_insert", "json_replace", "json_array_append", "json_array_insert");

  /** That of an operand of a call in this position. */
  ExpressionPosition ofOperand(Expression.Call call, int index) {
    String name = call.name();
    boolean passes =
        switch (this) {
          case CONDITION ->
              TESTS.contains(name)
                  || (name.equals("concat")
                      && call.arguments().size() == 1
                      && call.arguments().get(0) instanceof Expression.Parameter);
          case VALUE ->
              SUMS.contains(name)
                  || (EDITS.contains(name)
                      && (index == 0
                          ? !(call.arguments().get(0) instanceof Expression.Parameter)
                          : index % 2 == 0));
          case OTHER -> false;
        };
    return passes ? this : OTHER;
  }
}
