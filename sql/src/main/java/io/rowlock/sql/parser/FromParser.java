package io.rowlock.sql.parser;

import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.TableReference.IndexHint;
import io.rowlock.sql.ast.TableReference.Join;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Tables, derived tables and joins. */
record FromParser(Tokens in) {
  private static final Set<String> JOINS =
      ReservedWords.words("JOIN INNER CROSS STRAIGHT_JOIN LEFT RIGHT NATURAL");

  TableReference tables() {
    int mark = in.nesting.enter(0);
    TableReference left = joined(0);
    while (in.accept(",")) {
      in.nesting.wrap();
      left = new Join(Join.Kind.INNER, left, joined(1), null, List.of(), false, false);
    }
    in.nesting.leave(0, mark);
    return left;
  }

  private TableReference joined(int levels) {
    int mark = in.nesting.enter(levels);
    TableReference left = factor();
    while (in.atAny(JOINS)) {
      in.nesting.wrap();
      left = join(left);
    }
    in.refuse("FULL JOIN", "FULL");
    in.nesting.leave(levels, mark);
    return left;
  }

  private Join join(TableReference left) {
    boolean natural = in.accept("NATURAL");
    boolean straight = in.accept("STRAIGHT_JOIN");
    Join.Kind kind = straight ? Join.Kind.INNER : joinKind();
    boolean needsCondition = kind != Join.Kind.INNER && !natural;
    TableReference right;
    if (needsCondition) {
      // Further joins before the condition belong to the right side.
      right = joined(1);
    } else {
      int mark = in.nesting.enter(1);
      right = factor();
      in.nesting.leave(1, mark);
    }
    if (!natural && in.accept("ON")) {
      return new Join(
          kind, left, right, new ExpressionParser(in).expression(), List.of(), false, straight);
    }
    if (!natural && in.accept("USING")) {
      return new Join(kind, left, right, null, in.bracketedList(in::identifier), false, straight);
    }
    if (needsCondition) {
      throw in.unexpected();
    }
    return new Join(kind, left, right, null, List.of(), natural, straight);
  }

  private Join.Kind joinKind() {

    Join.Kind kind =
        in.accept("LEFT") ? Join.Kind.LEFT : in.accept("RIGHT") ? Join.Kind.RIGHT : Join.Kind.INNER;
    if (kind == Join.Kind.INNER) {
      in.acceptAny("INNER", "CROSS");
    } else {
      in.accept("OUTER");
    }
    in.expect("JOIN");
    return kind;
  }

  TableReference factor() {
    if (in.at("JSON_TABLE", "(")) {
      return new JsonTableParser(in).table();
    }
    boolean lateral = in.at("LATERAL", "(") && in.accept("LATERAL");
    if (lateral || in.atBracketedQuery()) {
      return derived(lateral);
    }
    in.refuse("table functions", "TABLE", "(");
    in.refuse("VALUES without ROW as a table", "(", "VALUES");
    return in.at("(") ? in.bracketed(this::tables) : named(in.qualifiedName());
  }

  private TableReference derived(boolean lateral) {
    int place = in.mark();
    Query query = new QueryParser(in).subquery();
    String alias = in.alias();
    if (alias != null) {
      return new TableReference.Derived(query, alias, in.optionalNames(), lateral);
    }
    if (!in.thin()) {
      throw SyntaxError.DERIVED_TABLE_NEEDS_ALIAS.error();
    }
    return new TableReference.Derived(query, "_derived_" + place, List.of(), lateral);
  }

  /** What may follow the name of a table. */
  TableReference.Named named(QualifiedName name) {
    in.refuse("partitions", "PARTITION");
    String alias = in.alias();
    List<IndexHint> hints = new ArrayList<>();
    while (in.at("USE") || in.at("FORCE") || in.at("IGNORE")) {
      hints.add(indexHint());
    }
    return new TableReference.Named(name, alias, hints);
  }

  private IndexHint indexHint() {
    IndexHint.Action action = in.oneOf(IndexHint.Action.values());
    in.expectAny("INDEX", "KEY");
    IndexHint.Purpose purpose =
        in.accept("FOR") ? in.oneOf(IndexHint.Purpose.values()) : IndexHint.Purpose.ANY;
    Supplier<String> index = () -> in.accept("PRIMARY") ? "PRIMARY" : in.identifier();
    return new IndexHint(
        action,
        purpose,
        action == IndexHint.Action.USE ? in.bracketedListOrEmpty(index) : in.bracketedList(index));
  }
}
