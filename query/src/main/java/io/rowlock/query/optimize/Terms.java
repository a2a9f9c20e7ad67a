package io.rowlock.query.optimize;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.convert.IndexProbe;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/** What the conditions on a table say of its columns, in the forms that an index can use. */
final class Terms {
  private static final Map<String, String> MIRRORED =
      Map.of("=", "=", "<=>", "<=>", "<>", "<>", "<", ">", "<=", ">=", ">", "<", ">=", "<=");
  private static final Set<String> ON_ARRAYS =
      Set.of("member of", "json_contains", "json_overlaps");

  /** ORs within an AND multiply. Past so many branches, further ones are left to the filter. */
  static final int MAX_BRANCHES = 256;

  /** Whole numbers up to this stay apart as doubles. */
  private static final double MAX_EXACT_NUMBER = 0x1p53;

  /**
   * {@code subject operator operands}, where only the subject depends on the table's row. With
   * {@code =} it equals one of them, and with {@code <>} none, and is not NULL.
   *
   * @param loose whether it is known to hold only where the subject is a JSON number
   * @param source the condition that it is from
   * @param siblings how many terms together say all that the source does; 0 if they do not
   */
  record Term(
      Bound subject,
      String operator,
      List<Bound> operands,
      boolean loose,
      Bound source,
      int siblings) {
    boolean isConstant() {
      return ShortLists.all(operands, Bound::isConstant);
    }
  }

  /** Those that hold for every row. */
  final List<Term> certain = new ArrayList<>(2);

  /** For each OR, its branches. All terms of at least one branch hold. */
  final List<List<List<Term>>> choices = new ArrayList<>(0);

  private final Optimizer optimizer;
  private final BitSet own;

  Terms(Optimizer optimizer, BitSet own, List<Bound> conditions) {
    this.optimizer = optimizer;
    this.own = own;
    for (Bound condition : conditions) {
      List<List<Term>> branches = branchesOf(condition, condition);
      if (branches.size() == 1) {
        certain.addAll(branches.get(0));
      } else if (!ShortLists.any(branches, List::isEmpty)) {
        choices.add(branches);
      }
    }
  }

  /** Whether the rows that meet the conditions all have one value of the expression. */
  boolean fixes(Bound value) {
    return ShortLists.any(
        certain, term -> term.subject.isLike(value) && isFixing(term, term.subject.type()));
  }

  /** The same for a slot. */
  boolean fixes(int slot) {
    return ShortLists.any(
        certain, term -> term.subject.slot() == slot && isFixing(term, term.subject.type()));
  }

  /** Whether the term leaves one value of the type, whatever the arguments are. */
  boolean isFixing(Term term, SqlType type) {
    if (!term.operator.equals("=") || term.loose || term.operands.size() != 1) {
      return term.operator.equals("is null");
    }
    Bound operand = term.operands.get(0);
    Expr expr = operand.expr();
    return IndexProbe.mayServe(type, expr)
        && (operand.isConstant()
            ? holdsFor(
                expr,
                (value, env) ->
                    IndexProbe.forEquality(type, expr, value, env).fit() != IndexProbe.Fit.UNUSABLE)
            : operand.type().kind().family() == type.kind().family() && !type.kind().hasLabels());
  }

  /** Each combination of a branch of one with a branch of the other. */
  static List<List<Term>> product(List<List<Term>> some, List<List<Term>> others) {
    List<List<Term>> both = new ArrayList<>(some.size() * others.size());
    for (List<Term> one : some) {
      for (List<Term> other : others) {
        List<Term> terms = new ArrayList<>(one);
        terms.addAll(other);
        both.add(terms);
      }
    }
    return both;
  }

  static boolean mayMultiply(List<List<Term>> some, List<List<Term>> others) {
    return some.size() == 1
        || others.size() == 1
        || (long) some.size() * others.size() <= MAX_BRANCHES;
  }

  private List<List<Term>> branchesOf(Bound condition, Bound source) {
    optimizer.execution.checkpoint(1);
    List<List<Term>> branches = new ArrayList<>(1);
    if (condition.operator().equals("or")) {
      condition.operands().forEach(operand -> branches.addAll(branchesOf(operand, source)));
      return branches;
    }
    if (!condition.operator().equals("and")) {
      return condition.reads(own) ? branchesOfTest(condition, source) : List.of(List.of());
    }
    List<List<Term>> all = List.of(List.of());
    for (Bound operand : condition.operands()) {
      List<List<Term>> next = branchesOf(operand, source);
      all = mayMultiply(all, next) ? product(all, next) : all;
    }
    return all;
  }

  private List<List<Term>> branchesOfTest(Bound condition, Bound source) {
    boolean negated = condition.operator().equals("not");
    Bound test = negated ? condition.operands().get(0) : condition;
    String operator = test.operator();
    List<Bound> operands = test.operands();
    List<Bound> rest = operands.isEmpty() ? operands : operands.subList(1, operands.size());
    List<Term> terms = new ArrayList<>(2);
    int alone = condition.equals(source) ? 1 : 0;
    String mirrored = MIRRORED.get(operator);
    if (mirrored != null && (!negated || operator.equals("="))) {
      add(terms, operands.get(0), negated ? "<>" : operator, rest, source, alone);
      add(terms, operands.get(1), negated ? "<>" : mirrored, operands.subList(0, 1), source, alone);
    } else if (operator.equals("in") || operator.equals("is null")) {
      add(
          terms,
          operands.get(0),
          negated ? "<>" : operator.equals("in") ? "=" : operator,
          rest,
          source,
          alone);
    } else if (operator.equals("between")
        && rest.get(0).type().kind().isNumeric() == rest.get(1).type().kind().isNumeric()) {
      List<Term> upper = negated ? new ArrayList<>(1) : terms;
      add(
          terms,
          operands.get(0),
          negated ? "<" : ">=",
          rest.subList(0, 1),
          source,
          negated ? 0 : 2 * alone);
      add(
          upper,
          operands.get(0),
          negated ? ">" : "<=",
          rest.subList(1, 2),
          source,
          negated ? 0 : 2 * alone);
      return negated ? List.of(terms, upper) : List.of(terms);
    } else if (!negated && operator.equals("like")) {
      add(terms, operands.get(0), operator, rest, source, 0);
    } else if (!negated && ON_ARRAYS.contains(operator) && operands.size() == 2) {
      int array =
          operator.equals("member of")
                  || (operator.equals("json_overlaps") && operands.get(0).isConstant())
              ? 1
              : 0;
      add(terms, operands.get(array), operator, List.of(operands.get(1 - array)), source, 0);
    }
    return List.of(terms);
  }

  private void add(
      List<Term> terms,
      Bound subject,
      String operator,
      List<Bound> operands,
      Bound source,
      int siblings) {
    if (!subject.reads(own)
        || ShortLists.any(operands, operand -> operand.reads(own) || operand.isVolatile())) {
      return;
    }
    terms.add(new Term(subject, operator, operands, false, source, siblings));
    // Unquoted JSON compares with a number as the JSON itself does, if that is a number.
    if (subject.operator().equals("json_unquote")
        && subject.operands().get(0).type().kind() == TypeKind.JSON
        && MIRRORED.containsKey(operator)
        && !operator.equals("<>")
        && ShortLists.all(operands, this::isPlainNumber)) {
      terms.add(new Term(subject.operands().get(0), operator, operands, true, source, 0));
    }
  }

  private boolean isPlainNumber(Bound operand) {
    TypeKind kind = operand.type().kind();
    return operand.isConstant()
        && kind.isNumeric()
        && kind != TypeKind.BOOLEAN
        && kind != TypeKind.BIT
        && holdsFor(operand.expr(), (value, env) -> Math.abs(value.toDouble()) < MAX_EXACT_NUMBER);
  }

  /**
   * Tests a value that may differ the next time. The condition is evaluated again for each row, and
   * warns then.
   */
  private boolean holdsFor(Expr constant, BiPredicate<Value, Environment> test) {
    boolean answer = holdsFor(constant, test, optimizer.execution);
    if (!(constant instanceof Constant)) {
      optimizer.assumptions.add(
          (context, execution) -> holdsFor(constant, test, execution) == answer);
    }
    return answer;
  }

  private static boolean holdsFor(
      Expr constant, BiPredicate<Value, Environment> test, Execution execution) {
    Environment quiet = execution.withoutWarnings();
    return test.test(constant.evaluate(execution.frame(), quiet), quiet);
  }
}
