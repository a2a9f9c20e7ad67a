package io.rowlock.sql.parser;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** How tightly operators bind, from the loosest up, as in MySQL. */
enum Precedence {
  ASSIGNMENT,
  OR,
  XOR,
  AND,
  NOT,
  COMPARISON,
  PREDICATE,
  BIT_OR,
  BIT_AND,
  SHIFT,
  SUM,
  PRODUCT,
  BIT_XOR,
  /** That of {@code ||} under PIPES_AS_CONCAT. */
  CONCAT,
  UNARY,
  COLLATE,
  OPERAND;

  private static final List<Precedence> ASCENDING = List.of(values());

  /** That of the plain infix operator with this call name, or null if it is none. */
  static @Nullable Precedence ofInfix(String name) {
    return switch (name) {
      case "or" -> OR;
      case "xor" -> XOR;
      case "and" -> AND;
      case "=", "<=>", "<>", "<", "<=", ">", ">=" -> COMPARISON;
      case "|" -> BIT_OR;
      case "&" -> BIT_AND;
      case "<<", ">>" -> SHIFT;
      case "+", "-" -> SUM;
      case "*", "/", "div", "%" -> PRODUCT;
      case "^" -> BIT_XOR;
      default -> null;
    };
  }

  Precedence tighter() {
    return ASCENDING.get(ASCENDING.indexOf(this) + 1);
  }

  boolean looserThan(Precedence other) {
    return compareTo(other) < 0;
  }
}
