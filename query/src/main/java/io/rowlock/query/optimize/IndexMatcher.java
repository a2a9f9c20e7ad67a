package io.rowlock.query.optimize;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.KeyBox;
import io.rowlock.query.exec.KeyValues;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.table.Index;
import io.rowlock.query.variable.OptimizerRule;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.IndexProbe;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.pattern.LikePattern;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Matches the terms on a table with its indexes. */
final class IndexMatcher {
  final Terms terms;
  final ColumnMatcher columns;

  private final Optimizer optimizer;

  IndexMatcher(Optimizer optimizer, TableUse use, List<Bound> conditions) {
    this.optimizer = optimizer;
    terms =
        new Terms(
            optimizer,
            use.slots(),
            optimizer.allows(OptimizerRule.INDEX_RANGES) ? conditions : List.of());
    columns = new ColumnMatcher(use);
  }

  /**
   * One match for each branch of the ORs that narrow the index, or else just one. None if it is on
   * an array, and the conditions name no element.
   */
  List<IndexMatch> matches(Index index) {
    List<List<Terms.Term>> branches = List.of(terms.certain);
    IndexMatch plain = match(index, 0, terms.certain);
    List<IndexMatch> matches = plain == null ? List.of() : List.of(plain);
    for (List<List<Terms.Term>> choice : terms.choices) {
      if (Terms.mayMultiply(branches, choice) && (plain == null || !plain.isUnique())) {
        List<List<Terms.Term>> more = Terms.product(branches, choice);
        List<IndexMatch> narrower = matchAll(index, more, choice.get(0).get(0).source());
        branches = narrower == null ? branches : more;
        matches = narrower == null ? matches : narrower;
      }
    }
    return matches;
  }

  /** Null if the index is on an array, and the terms name no element. */
  @Nullable IndexMatch match(Index index, int firstPart, List<Terms.Term> known) {
    optimizer.execution.checkpoint(known.size() / 8);
    List<IndexDefinition.Part> parts = index.keyParts();
    List<KeyValues> values = new ArrayList<>(parts.size());
    List<Terms.Term> equalities = new ArrayList<>(parts.size());
    BitSet loose = new BitSet(0);
    int part = firstPart;
    for (; part < parts.size() && addEquality(index, part, known, values, equalities); part++) {
      loose.set(part, equalities.get(equalities.size() - 1).loose());
    }
    if (ShortLists.any(parts.subList(part, parts.size()), later -> later.elementType() != null)) {
      return null;
    }
    List<KeyBox.KeyBound> bounds = new ArrayList<>(0);
    List<Terms.Term> limits = new ArrayList<>(0);
    for (int i = 0; i < known.size() && part < parts.size(); i++) {
      if (bounds.addAll(boundsOf(known.get(i), parts.get(part), index.type(part)))) {
        limits.add(known.get(i));
        loose.set(part, loose.get(part) || known.get(i).loose());
      }
    }
    return new IndexMatch(new KeyBox(index, firstPart, values, bounds, loose), equalities, limits);
  }

  /** Null unless each branch is restricted, and the OR that is the source has a part in that. */
  private @Nullable List<IndexMatch> matchAll(
      Index index, List<List<Terms.Term>> branches, Bound source) {
    List<IndexMatch> all = new ArrayList<>(branches.size());
    for (List<Terms.Term> branch : branches) {
      IndexMatch match = match(index, 0, branch);
      if (match == null || !ShortLists.any(match.terms(), term -> term.source().equals(source))) {
        return null;
      }
      all.add(match);
    }
    return all;
  }

  /** Adds the narrowest that the terms give for the part, if any. */
  private boolean addEquality(
      Index index,
      int part,
      List<Terms.Term> known,
      List<KeyValues> values,
      List<Terms.Term> used) {
    IndexDefinition.Part definition = index.keyParts().get(part);
    Terms.Term best = null;
    KeyValues bestValues = null;
    for (Terms.Term term : known) {
      if (best == null || isNarrower(term, best)) {
        KeyValues found =
            definition.elementType() != null
                ? elements(term, definition.column())
                : equality(term, definition.column(), index.type(part));
        best = found == null ? best : term;
        bestValues = found == null ? bestValues : found;
      }
    }
    return best != null && bestValues != null && used.add(best) && values.add(bestValues);
  }

  /** Of two with as many values, a constant is better, since its rows can be counted. */
  private static boolean isNarrower(Terms.Term term, Terms.Term other) {
    int more = term.operands().size() - other.operands().size();
    return more < 0 || (more == 0 && term.isConstant() && !other.isConstant());
  }

  private @Nullable KeyValues equality(Terms.Term term, int column, SqlType type) {
    String operator = term.operator();
    if (operator.equals("is null")) {
      return columns.match(term.subject(), column) == ColumnMatcher.Match.EXACT
          ? KeyValues.NULL_ONLY
          : null;
    }
    boolean equals =
        operator.equals("=")
            || (operator.equals("<=>") && !term.operands().get(0).expr().nullable());
    return equals && serves(term, type, columns.match(term.subject(), column))
        ? KeyValues.equalTo(Bound.exprs(term.operands()))
        : null;
  }

  private List<KeyBox.KeyBound> boundsOf(Terms.Term term, IndexDefinition.Part part, SqlType type) {
    String operator = term.operator();
    if (operator.equals("like")) {
      return prefixOf(term, part.column(), type);
    }
    boolean excepts = operator.equals("<>");
    boolean limits =
        operator.startsWith(">") || (operator.startsWith("<") && !operator.equals("<=>"));
    if (!limits
        || part.prefixLength() > 0
        || columns.match(term.subject(), part.column()) != ColumnMatcher.Match.EXACT
        || !serves(term, type, ColumnMatcher.Match.EXACT)) {
      return List.of();
    }
    if (term.operands().isEmpty()) {
      return List.of(new KeyBox.KeyBound(Constant.NULL, KeyBox.Side.NOT_NULL, false));
    }
    KeyBox.Side side =
        excepts
            ? KeyBox.Side.EXCEPT
            : operator.startsWith(">") ? KeyBox.Side.LOWER : KeyBox.Side.UPPER;
    return ShortLists.map(
        term.operands(),
        operand -> new KeyBox.KeyBound(operand.expr(), side, operator.endsWith("=")));
  }

  /** What the column starts with where a LIKE holds. */
  private List<KeyBox.KeyBound> prefixOf(Terms.Term like, int column, SqlType type) {
    if (!type.kind().isString()
        || type.kind().hasLabels()
        || !like.subject().type().kind().isString()
        || !ShortLists.all(
            like.operands(), each -> each.isConstant() && each.type().kind().isText())
        || !serves(like, type, columns.match(like.subject(), column))) {
      return List.of();
    }
    String escape = like.operands().size() > 1 ? builtIn(like.operands().get(1)).text() : "\\";
    String pattern = builtIn(like.operands().get(0)).text();
    String prefix =
        escape.length() != 1
            ? ""
            : LikePattern.compile(pattern, escape.charAt(0), type.collation()).prefix();
    Value start = type.kind().isText() ? Value.of(prefix) : Value.of(prefix.getBytes(UTF_8));
    return type.collation().sortKeyStart(prefix).length == 0
        ? List.of()
        : List.of(new KeyBox.KeyBound(new Constant(start, type), KeyBox.Side.PREFIX, true));
  }

  /** MEMBER OF, JSON_CONTAINS or JSON_OVERLAPS of the array and a constant. */
  private @Nullable KeyValues elements(Terms.Term term, int column) {
    boolean member = term.operator().equals("member of");
    boolean overlaps = term.operator().equals("json_overlaps");
    if (!(member || overlaps || term.operator().equals("json_contains"))
        || !term.isConstant()
        || columns.match(term.subject(), column) != ColumnMatcher.Match.EXACT) {
      return null;
    }
    Bound other = term.operands().get(0);
    Value value = builtIn(other);
    JsonValue wanted =
        member || value.isNull() || value instanceof Value.Json
            ? Coercions.toJson(
                value,
                Coercions.jsonSourceType(other.expr()),
                optimizer.execution.withoutWarnings())
            : JsonParser.parse(value.text());
    List<JsonValue> elements = member ? List.of(wanted) : JsonArray.wrap(wanted).elements();
    return elements.isEmpty()
        ? null
        : KeyValues.elements(overlaps ? elements : elements.subList(0, 1));
  }

  private static boolean serves(Terms.Term term, SqlType type, ColumnMatcher.Match match) {
    if (match == ColumnMatcher.Match.NONE) {
      return false;
    }
    // An expression that stands for a string column compares as that column does only with a
    // string.
    boolean needsText =
        match == ColumnMatcher.Match.EQUALITY
            || term.subject().type().kind().family() != type.kind().family();
    for (Bound operand : term.operands()) {
      boolean isText =
          operand.type().kind().isText() && operand.expr().coercibility() == Coercibility.COERCIBLE;
      if ((needsText && !isText) || !IndexProbe.mayServe(type, operand.expr())) {
        return false;
      }
    }
    return true;
  }

  /** A value to build into the plan. */
  private Value builtIn(Bound constant) {
    if (!(constant.expr() instanceof Constant)) {
      optimizer.assumptions.forOneUse(); // It may depend on the clock.
    }
    return constant
        .expr()
        .evaluate(optimizer.execution.frame(), optimizer.execution.withoutWarnings());
  }
}
