package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Constraint.ForeignKey;
import io.rowlock.sql.ast.Constraint.KeyPart;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.value.SqlType;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Indexes, foreign keys and checks. */
record ConstraintParser(Tokens in) {
  static final Map<String, String> UNSUPPORTED_INDEXES =
      Map.of("FULLTEXT", "full-text indexes", "SPATIAL", "spatial indexes");

  private static final Set<String> NAMEABLE = ReservedWords.words("PRIMARY UNIQUE FOREIGN CHECK");

  /** Whether a constraint comes next in a table's definition, and not a column. */
  boolean atConstraint() {
    if (in.thin()) {
      // KEY and INDEX are not reserved, and may name a column.
      return in.atAny(NAMEABLE) || in.at("CONSTRAINT") || in.at("KEY", "(") || in.at("INDEX", "(");
    }
    in.refuse(UNSUPPORTED_INDEXES);
    return in.atAny(NAMEABLE) || in.at("CONSTRAINT") || in.at("KEY") || in.at("INDEX");
  }

  /** {@code CONSTRAINT [name]}, if it comes next. */
  static @Nullable String symbol(Tokens in) {
    return in.accept("CONSTRAINT") && !in.atAny(NAMEABLE) ? in.identifier() : null;
  }

  Constraint constraint() {
    String symbol = symbol(in);
    if (in.at("CHECK")) {
      return check(symbol);
    }
    if (in.accept("FOREIGN", "KEY")) {
      return references(symbol, indexName(), in.bracketedList(in::identifier));
    }
    if (in.accept("PRIMARY", "KEY")) {
      indexName();
      return key(null, Constraint.Key.Kind.PRIMARY);
    }
    boolean unique = in.accept("UNIQUE");
    if (!in.acceptAny("KEY", "INDEX") && !unique) {
      throw in.unexpected();
    }
    String name = indexName();
    return key(
        name == null ? symbol : name,
        unique ? Constraint.Key.Kind.UNIQUE : Constraint.Key.Kind.INDEX);
  }

  private @Nullable String indexName() {
    return in.atIdentifier() ? in.identifier() : null;
  }

  /** The parts of an index, and the options around them. */
  Constraint.Key key(@Nullable String name, Constraint.Key.Kind kind) {
    indexType();
    List<KeyPart> parts = in.bracketedList(this::keyPart);
    boolean visible = true;
    String comment = "";
    while (true) {
      in.refuse("full-text indexes", "WITH", "PARSER");
      if (in.accept("COMMENT")) {
        comment = in.string();
      } else if (in.at("VISIBLE") || in.at("INVISIBLE")) {
        visible = in.next().key().equals("VISIBLE");
      } else if (in.acceptAny("KEY_BLOCK_SIZE", "INLINE_SIZE", "PARALLEL")) {
        // These tune how MySQL and Ignite lay out or build an index, not what it holds.
        in.accept("=");
        in.number();
      } else if (!indexType()) {
        return new Constraint.Key(name, kind, parts, visible, comment);
      }
    }
  }

  /** As in InnoDB, every index is a B-tree, whichever of the two was asked for. */
  boolean indexType() {
    return in.accept("USING", "BTREE") || in.accept("USING", "HASH");
  }

  private KeyPart keyPart() {
    if (in.at("(", "CAST", "(") && in.bracketHolds(2, "ARRAY")) {
      in.expect("(", "CAST", "(");
      Expression array = withoutParameters(in, new ExpressionParser(in)::expression);
      in.expect("AS");
      SqlType elementType = new TypeParser(in).castType();
      in.expect("ARRAY", ")", ")");
      return new KeyPart.OfArray(array, elementType);
    }
    if (in.at("(")) {
      return new KeyPart.OfExpression(storedExpression(in), descending());
    }
    String column = in.identifier();
    int prefixLength = 0;
    if (in.at("(")) {
      prefixLength = (int) Math.min(in.bracketed(in::number), Integer.MAX_VALUE);
      if (prefixLength == 0) {
        throw SyntaxError.ZERO_KEY_PART.error(column);
      }
    }
    return new KeyPart.OfColumn(column, prefixLength, descending());
  }

  private boolean descending() {
    return !in.accept("ASC") && in.accept("DESC");
  }

  Constraint check(@Nullable String name) {
    in.expect("CHECK");
    Expression condition = storedExpression(in);
    return new Constraint.Check(
        name, condition, in.accept("ENFORCED") || !in.accept("NOT", "ENFORCED"));
  }

  ForeignKey references(@Nullable String name, @Nullable String indexName, List<String> columns) {
    in.expect("REFERENCES");
    QualifiedName parent = in.qualifiedName();
    List<String> parentColumns = in.optionalNames();
    if (in.accept("MATCH") && !in.accept("SIMPLE")) {
      throw Tokens.unsupported("MATCH FULL and MATCH PARTIAL");
    }
    ForeignKey.Action onDelete = ForeignKey.Action.NO_ACTION;
    ForeignKey.Action onUpdate = ForeignKey.Action.NO_ACTION;
    while (in.accept("ON")) {
      if (in.accept("DELETE")) {
        onDelete = action();
      } else {
        in.expect("UPDATE");
        onUpdate = action();
      }
    }
    return new ForeignKey(name, indexName, columns, parent, parentColumns, onDelete, onUpdate);
  }

  private ForeignKey.Action action() {
    in.refuse("SET DEFAULT in a foreign key", "SET", "DEFAULT");
    return in.oneOf(ForeignKey.Action.values());
  }

  /** An expression in brackets that the catalog will keep. */
  static Expression storedExpression(Tokens in) {
    return withoutParameters(in, () -> in.bracketed(new ExpressionParser(in)::expression));
  }

  static Expression withoutParameters(Tokens in, Supplier<Expression> reader) {
    int mark = in.mark();
    Expression expression = reader.get();
    for (Token token : in.since(mark)) {
      if (token.kind() == Token.Kind.PARAMETER) {
        throw in.unexpected(token);
      }
    }
    return expression;
  }
}
