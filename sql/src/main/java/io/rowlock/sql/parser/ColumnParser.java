package io.rowlock.sql.parser;

import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.ColumnDeclaration.Nullability;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.ColumnTypes;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one column's declaration, and holds it until the table's collation is known. */
final class ColumnParser {
  private static final Set<String> NOW =
      ReservedWords.words("NOW CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP");
  private static final Map<String, String> UNSUPPORTED =
      Map.of("SRID", "spatial types", "COLUMN_FORMAT", "COLUMN_FORMAT", "STORAGE", "STORAGE");

  private final Tokens in;
  private final List<Constraint> constraints;
  private final String name;
  private DeclaredType type;
  private Nullability nullability = Nullability.UNSPECIFIED;
  private @Nullable Expression defaultValue;
  private boolean defaultInBrackets;
  private boolean onUpdateNow;
  private boolean autoIncrement;
  private ColumnDeclaration.@Nullable Generated generated;
  private String comment = "";
  private boolean visible = true;
  private boolean unique;

  /** The digits of a second that {@code DEFAULT} and {@code ON UPDATE} asked {@code NOW} for. */
  private long defaultNowDigits = ColumnTypes.UNSPECIFIED;

  private long updateNowDigits = ColumnTypes.UNSPECIFIED;

  private ColumnParser(Tokens in, List<Constraint> constraints, String name, DeclaredType type) {
    this.in = in;
    this.constraints = constraints;
    this.name = name;
    this.type = type;
  }

  /** Reads a column, and adds the constraints that are written on it to the list. */
  static ColumnParser read(Tokens in, List<Constraint> constraints) {
    String name = in.identifier();
    boolean serial = in.accept("SERIAL");
    DeclaredType type =
        serial ? DeclaredType.of(SqlType.BIGINT_UNSIGNED) : new TypeParser(in).declaredType(name);
    ColumnParser column = new ColumnParser(in, constraints, name, type);
    if (serial) {
      column.makeSerial();
    }
    boolean more = true;
    while (more) {
      more = column.attribute() || column.constraint();
    }
    in.refuse(UNSUPPORTED);
    return column;
  }

  ColumnDeclaration declare(@Nullable Collation tableCollation) {
    SqlType resolved =
        type.resolve(name, tableCollation == null ? Collation.DEFAULT : tableCollation);
    if (!suitsNow(resolved, defaultNowDigits) && !in.thin()) {
      throw SyntaxError.INVALID_DEFAULT.error(name);
    }
    if ((resolved.kind().isLob() || resolved.kind() == TypeKind.JSON)
        && defaultValue instanceof Expression.Literal literal
        && !literal.value().isNull()
        && !defaultInBrackets
        && !in.thin()) {
      throw SyntaxError.LITERAL_DEFAULT.error(name);
    }
    if (!suitsNow(resolved, updateNowDigits)) {
      throw SyntaxError.INVALID_ON_UPDATE.error(name);
    }
    if (generated != null && (defaultValue != null || onUpdateNow || autoIncrement)) {
      String attribute = autoIncrement ? "AUTO_INCREMENT" : onUpdateNow ? "ON UPDATE" : "DEFAULT";
      throw SyntaxError.WRONG_USAGE.error(attribute, "generated column");
    }
    return new ColumnDeclaration(
        name,
        resolved,
        type.collationSource(),
        nullability,
        defaultValue,
        onUpdateNow,
        autoIncrement,
        generated,
        visible,
        comment);
  }

  private static boolean suitsNow(SqlType type, long digits) {
    boolean hasClock = type.kind() == TypeKind.DATETIME || type.kind() == TypeKind.TIMESTAMP;
    return digits == ColumnTypes.UNSPECIFIED || (hasClock && digits == type.scale());
  }

  private boolean attribute() {
    if (in.accept("NOT", "NULL")) {
      nullability = Nullability.NOT_NULL;
    } else if (in.accept("NULL")) {
      nullability = Nullability.NULL;
    } else if (in.accept("DEFAULT")) {
      defaultInBrackets = in.at("(");
      defaultNowDigits = in.atAny(NOW) ? nowDigits() : ColumnTypes.UNSPECIFIED;
      defaultValue =
          defaultNowDigits == ColumnTypes.UNSPECIFIED ? defaultValue(in) : now(defaultNowDigits);
    } else if (in.accept("ON", "UPDATE")) {
      updateNowDigits = nowDigits();
      onUpdateNow = true;
    } else if (in.accept("AUTO_INCREMENT")) {
      autoIncrement = true;
    } else if (in.accept("SERIAL", "DEFAULT", "VALUE")) {
      makeSerial();
    } else if (in.at("VISIBLE") || in.at("INVISIBLE")) {
      visible = in.next().key().equals("VISIBLE");
    } else if (in.accept("COMMENT")) {
      comment = in.string();
    } else if (in.accept("COLLATE")) {
      type = type.collated(in.wordOrString());
    } else if (in.accept("GENERATED", "ALWAYS", "AS") || in.accept("AS")) {
      Expression expression = ConstraintParser.storedExpression(in);
      generated =
          new ColumnDeclaration.Generated(expression, !in.accept("VIRTUAL") && in.accept("STORED"));
    } else {
      return false;
    }
    return true;
  }

  private boolean constraint() {
    String symbol = ConstraintParser.symbol(in);
    if (in.accept("PRIMARY", "KEY") || in.accept("KEY")) {
      addKey(null, Constraint.Key.Kind.PRIMARY);
    } else if (in.accept("UNIQUE")) {
      in.accept("KEY");
      makeUnique(symbol);
    } else if (in.at("CHECK")) {
      constraints.add(new ConstraintParser(in).check(symbol));
    } else if (in.at("REFERENCES")) {
      constraints.add(new ConstraintParser(in).references(symbol, null, List.of(name)));
    } else if (symbol != null) {
      throw in.unexpected();
    } else {
      return false;
    }
    return true;
  }

  private void makeSerial() {
    nullability = Nullability.NOT_NULL;
    autoIncrement = true;
    makeUnique(null);
  }

  private void makeUnique(@Nullable String symbol) {
    if (!unique) {
      unique = true;
      addKey(symbol, Constraint.Key.Kind.UNIQUE);
    }
  }

  private void addKey(@Nullable String symbol, Constraint.Key.Kind kind) {
    constraints.add(
        new Constraint.Key(symbol, kind, List.of(new Constraint.KeyPart.OfColumn(name, 0, false))));
  }

  private long nowDigits() {
    if (!in.atAny(NOW)) {
      throw in.unexpected();
    }
    in.next();
    return in.accept("(", ")") || !in.at("(") ? 0 : in.bracketed(in::number);
  }

  private static Expression now(long digits) {
    return digits == 0
        ? Expression.call("now")
        : Expression.call("now", new Expression.Literal(Value.of(digits), SqlType.BIGINT));
  }

  /** A signed literal, or an expression in brackets. The thin dialect needs no brackets. */
  static Expression defaultValue(Tokens in) {
    if (in.at("(")) {
      return ConstraintParser.storedExpression(in);
    }
    if (in.thin()) {
      return ConstraintParser.withoutParameters(
          in, () -> new ExpressionParser(in).child(Precedence.BIT_OR));
    }
    if ((in.at("-") || in.at("+")) && in.peek(1).isNumber()) {
      boolean negative = in.next().key().equals("-");
      return Literals.number(in.next(), negative);
    }
    Expression literal = Literals.read(in);
    if (literal == null) {
      throw in.unexpected();
    }
    return literal;
  }
}
