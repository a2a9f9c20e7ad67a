package io.rowlock.query.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.AccessPath;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.KeyValues;
import io.rowlock.query.table.Index;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.IndexProbe;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.pattern.LikePattern;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads a table's conditions for what they say about the parts of its indexes. */
final class Restrictions {
  private static final Map<String, String> MIRRORED =
      Map.of("=", "=", "<=>", "<=>", "<", ">", "<=", ">=", ">", "<", ">=", "<=");

  /** A guess at how many rows a subquery gives. */
  private static final int SUBQUERY_ROWS = 10;

  /**
   * The values that a part can have.
   *
   * @param fixed whether the rows that meet the conditions all have one value in it
   */
  record Equality(KeyValues values, int count, BooleanSupplier fixed) {
    boolean isFixed() {
      return fixed.getAsBoolean();
    }
  }

  /** Whole numbers up to this stay apart as doubles. */
  private static final double MAX_EXACT_NUMBER = 0x1p53;

  /**
   * {@code subject operator operands}, where only the subject depends on the table's row.
   *
   * @param loose whether it is known to hold only where the subject is a JSON number
   */
  private record Comparison(Bound subject, String operator, List<Bound> operands, boolean loose) {
    Comparison(Bound subject, String operator, List<Bound> operands) {
      this(subject, operator, operands, false);
    }
  }

  private final Execution execution;
  private final Assumptions assumptions;
  private final ColumnMatcher matcher;
  private final BitSet own;
  private final List<Bound> conditions;
  private final List<Comparison> comparisons = new ArrayList<>(2);

  Restrictions(Planning planning, JoinTree.Stored table, List<Bound> conditions) {
    this.execution = planning.execution;
    this.assumptions = planning.assumptions;
    this.matcher = new ColumnMatcher(table.use());
    this.own = table.slots();
    this.conditions = conditions;
    conditions.forEach(condition -> read(condition, comparisons));
    for (int i = comparisons.size() - 1; i >= 0; i--) {
      addLoose(comparisons.get(i));
    }
  }

  ColumnMatcher matcher() {
    return matcher;
  }

  /** Whether the rows that meet the conditions all have one value of the expression. */
  boolean fixes(Bound value) {
    return ShortLists.any(comparisons, each -> each.subject.isLike(value) && fixes(each));
  }

  /** The same for a column. */
  boolean fixes(int column) {
    return ShortLists.any(
        comparisons, each -> each.subject.slot() == own.nextSetBit(0) + column && fixes(each));
  }

  /** Those of the index's first parts whose restrictions hold only for JSON numbers. */
  BitSet looseParts(Index index, int restricted) {
    BitSet parts = new BitSet();
    for (Comparison comparison : comparisons) {
      for (int part = 0; comparison.loose && part < restricted; part++) {
        if (index.type(part).kind() == TypeKind.JSON
            && matcher.match(comparison.subject, index.definition().parts().get(part).column())
                == ColumnMatcher.Match.EXACT) {
          parts.set(part);
        }
      }
    }
    return parts;
  }

  /** The narrowest that the conditions give. */
  @Nullable Equality equalityOn(Index index, int part) {
    IndexDefinition.Part definition = index.definition().parts().get(part);
    if (definition.elementType() != null) {
      return conditions.stream()
          .map(condition -> elements(condition, definition.column()))
          .filter(Objects::nonNull)
          .findFirst()
          .orElse(null);
    }
    Equality best = null;
    for (Comparison comparison : comparisons) {
      Equality found = equality(comparison, definition.column(), index.type(part));
      best = found != null && (best == null || found.count < best.count) ? found : best;
    }
    for (Bound condition : conditions) {
      KeyValues members = condition.membership();
      if (best == null
          && members != null
          && condition.operands().get(0).slot() >= 0
          && matcher.match(condition.operands().get(0), definition.column())
              == ColumnMatcher.Match.EXACT) {
        best = new Equality(members, SUBQUERY_ROWS, () -> false);
      }
    }
    return best;
  }

  List<AccessPath.KeyBound> limitsOn(Index index, int part) {
    IndexDefinition.Part definition = index.definition().parts().get(part);
    List<AccessPath.KeyBound> limits = new ArrayList<>(0);
    for (Comparison comparison : comparisons) {
      String operator = comparison.operator;
      boolean isLimit =
          operator.startsWith(">") || (operator.startsWith("<") && !operator.equals("<=>"));
      if (isLimit
          && definition.prefixLength() == 0
          && definition.elementType() == null
          && matcher.match(comparison.subject, definition.column()) == ColumnMatcher.Match.EXACT
          && serves(comparison, index.type(part), ColumnMatcher.Match.EXACT)) {
        limits.add(
            new AccessPath.KeyBound(
                comparison.operands.get(0).expr(),
                operator.startsWith(">") ? AccessPath.Side.LOWER : AccessPath.Side.UPPER,
                operator.endsWith("=")));
      } else if (operator.equals("like") && definition.elementType() == null) {
        prefixOf(comparison, definition.column(), index.type(part)).ifPresent(limits::add);
      }
    }
    return limits;
  }

  /** What the column starts with where a LIKE holds. */
  private Optional<AccessPath.KeyBound> prefixOf(Comparison like, int column, SqlType type) {
    ColumnMatcher.Match match = matcher.match(like.subject, column);
    if (match == ColumnMatcher.Match.NONE
        || !type.kind().isString()
        || type.kind().hasLabels()
        || !like.subject.type().kind().isString()
        || !like.operands.stream()
            .allMatch(each -> each.isConstant() && each.type().kind().isText())
        || !serves(like, type, match)) {
      return Optional.empty();
    }
    String escape = like.operands.size() > 1 ? quietly(like.operands.get(1)).text() : "\\";
    String pattern = quietly(like.operands.get(0)).text();
    String prefix =
        escape.length() != 1
            ? ""
            : type.collation()
                .searchablePrefix(
                    LikePattern.compile(pattern, escape.charAt(0), type.collation()).prefix());
    Value start = type.kind().isText() ? Value.of(prefix) : Value.of(prefix.getBytes(UTF_8));
    return prefix.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new AccessPath.KeyBound(new Constant(start, type), AccessPath.Side.PREFIX, true));
  }

  private boolean fixes(Comparison comparison) {
    SqlType type = comparison.subject.type();
    return comparison.operator.equals("is null")
        || (comparison.operator.equals("=")
            && !comparison.loose
            && comparison.operands.size() == 1
            && IndexProbe.mayServe(type, comparison.operands.get(0).expr())
            && isAlwaysUsable(comparison.operands.get(0), type));
  }

  /** Unquoted JSON compares with a number as the JSON itself does, if that is a number. */
  private void addLoose(Comparison comparison) {
    if (comparison.subject.operator().equals("json_unquote")
        && comparison.subject.operands().get(0).type().kind() == TypeKind.JSON
        && !comparison.operands.isEmpty()
        && comparison.operands.stream().allMatch(this::isPlainNumber)) {
      comparisons.add(
          new Comparison(
              comparison.subject.operands().get(0),
              comparison.operator,
              comparison.operands,
              true));
    }
  }

  private boolean isPlainNumber(Bound operand) {
    TypeKind kind = operand.type().kind();
    return operand.isConstant()
        && kind.isNumeric()
        && kind != TypeKind.BOOLEAN
        && kind != TypeKind.BIT
        && holdsFor(operand, value -> Math.abs(value.toDouble()) < MAX_EXACT_NUMBER);
  }

  private @Nullable Equality equality(Comparison comparison, int column, SqlType type) {
    ColumnMatcher.Match match = matcher.match(comparison.subject, column);
    if (comparison.operator.equals("is null")) {
      return match == ColumnMatcher.Match.EXACT
          ? new Equality(KeyValues.NULL_ONLY, 1, () -> true)
          : null;
    }
    boolean equals =
        comparison.operator.equals("=")
            || (comparison.operator.equals("<=>") && !comparison.operands.get(0).expr().nullable());
    if (!equals || match == ColumnMatcher.Match.NONE || !serves(comparison, type, match)) {
      return null;
    }
    List<Bound> operands = comparison.operands;
    return new Equality(
        KeyValues.equalTo(Bound.exprs(operands)),
        operands.size(),
        () -> operands.size() == 1 && !comparison.loose && isAlwaysUsable(operands.get(0), type));
  }

  private boolean isAlwaysUsable(Bound operand, SqlType type) {
    return operand.isConstant()
        ? holdsFor(
            operand,
            value ->
                IndexProbe.forEquality(type, operand.expr(), value, quiet()).fit()
                    != IndexProbe.Fit.UNUSABLE)
        : operand.type().kind().family() == type.kind().family() && !type.kind().hasLabels();
  }

  private static boolean serves(Comparison comparison, SqlType type, ColumnMatcher.Match match) {
    // An expression that stands for a string column compares as that column does only with a
    // string.
    boolean needsText =
        match == ColumnMatcher.Match.EQUALITY
            || comparison.subject.type().kind().family() != type.kind().family();
    for (Bound operand : comparison.operands) {
      boolean isText =
          operand.type().kind().isText() && operand.expr().coercibility() == Coercibility.COERCIBLE;
      if ((needsText && !isText) || !IndexProbe.mayServe(type, operand.expr())) {
        return false;
      }
    }
    return true;
  }

  private void read(Bound condition, List<Comparison> found) {
    String operator = condition.operator();
    List<Bound> operands = condition.operands();
    String mirrored = MIRRORED.get(operator);
    if (mirrored != null) {
      add(found, operands.get(0), operator, operands.subList(1, 2));
      add(found, operands.get(1), mirrored, operands.subList(0, 1));
    } else if (operator.equals("between")) {
      if (operands.get(1).type().kind().isNumeric() == operands.get(2).type().kind().isNumeric()) {
        add(found, operands.get(0), ">=", operands.subList(1, 2));
        add(found, operands.get(0), "<=", operands.subList(2, 3));
      }
    } else if (operator.equals("like")) {
      add(found, operands.get(0), operator, operands.subList(1, operands.size()));
    } else if (operator.equals("in")) {
      add(found, operands.get(0), "=", operands.subList(1, operands.size()));
    } else if (operator.equals("is null")) {
      add(found, operands.get(0), operator, List.of());
    } else if (operator.equals("or")) {
      readAlternatives(operands, found);
    }
  }

  /** Where every alternative gives a subject some values, it has one of them all. */
  private void readAlternatives(List<Bound> alternatives, List<Comparison> found) {
    List<Comparison> common = null;
    for (Bound alternative : alternatives) {
      execution.checkpoint(common == null ? 0 : common.size());
      List<Comparison> equalities = new ArrayList<>();
      alternative.conjuncts().forEach(conjunct -> read(conjunct, equalities));
      equalities.removeIf(comparison -> !comparison.operator.equals("="));
      if (common == null) {
        common = new ArrayList<>();
        for (Comparison first : equalities) {
          common.add(new Comparison(first.subject, "=", new ArrayList<>(first.operands)));
        }
        continue;
      }
      for (Iterator<Comparison> each = common.iterator(); each.hasNext(); ) {
        Comparison sofar = each.next();
        equalities.stream()
            .filter(other -> other.subject.isLike(sofar.subject))
            .findFirst()
            .ifPresentOrElse(other -> sofar.operands.addAll(other.operands), each::remove);
      }
    }
    found.addAll(requireNonNull(common));
  }

  private void add(List<Comparison> found, Bound subject, String operator, List<Bound> operands) {
    if (subject.reads(own)
        && !ShortLists.any(operands, operand -> operand.reads(own) || operand.isVolatile())) {
      found.add(new Comparison(subject, operator, operands));
    }
  }

  /** MEMBER OF, JSON_CONTAINS or JSON_OVERLAPS of the array and a constant. */
  private @Nullable Equality elements(Bound condition, int column) {
    String operator = condition.operator();
    boolean member = operator.equals("member of");
    boolean overlaps = operator.equals("json_overlaps");
    if (!(member || overlaps || operator.equals("json_contains"))
        || condition.operands().size() != 2) {
      return null;
    }
    int arrayAt = member || (overlaps && condition.operands().get(0).isConstant()) ? 1 : 0;
    Bound other = condition.operands().get(1 - arrayAt);
    if (!other.isConstant()
        || matcher.match(condition.operands().get(arrayAt), column) != ColumnMatcher.Match.EXACT) {
      return null;
    }
    Value value = quietly(other);
    JsonValue wanted =
        member || value.isNull() || value instanceof Value.Json
            ? Coercions.toJson(value, Coercions.jsonSourceType(other.expr()), quiet())
            : JsonParser.parse(value.text());
    List<JsonValue> elements = member ? List.of(wanted) : JsonArray.wrap(wanted).elements();
    if (elements.isEmpty()) {
      return null;
    }
    List<JsonValue> sought = overlaps ? elements : elements.subList(0, 1);
    return new Equality(KeyValues.elements(sought), sought.size(), () -> false);
  }

  /** A value to build into the plan. */
  private Value quietly(Bound constant) {
    if (!(constant.expr() instanceof Constant)) {
      assumptions.forOneUse(); // It may depend on the clock.
    }
    return constant.expr().evaluate(execution.frame(), quiet());
  }

  private boolean holdsFor(Bound constant, Predicate<Value> test) {
    Expr expr = constant.expr();
    return expr instanceof Constant known
        ? test.test(known.value())
        : assumptions.ask(() -> test.test(expr.evaluate(execution.frame(), quiet())));
  }

  /** The condition is evaluated again for each row, and warns then. */
  private Environment quiet() {
    return execution.withoutWarnings();
  }
}
