package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Hint;
import io.rowlock.sql.error.QueryException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads the optimizer hints in the comment that follows {@code SELECT}, {@code UPDATE} or {@code
 * DELETE}. Those that only advise MySQL's own optimizer are dropped.
 */
final class HintParser {
  private static final Set<String> JOIN_ORDERS =
      Stream.of(Hint.JoinOrder.Kind.values())
          .map(Enum::name)
          .collect(Collectors.toUnmodifiableSet());

  private final Tokens in;

  private HintParser(Tokens in) {
    this.in = in;
  }

  /** The hints after the token that was just taken. As in MySQL, a malformed one ends them. */
  static List<Hint> hints(Tokens statement) {
    String text = statement.hintComment();
    List<Hint> hints = new ArrayList<>();
    if (text != null) {
      try {
        new HintParser(new Tokens(text, statement.syntax())).readInto(hints);
      } catch (QueryException malformed) {
        if (text.toUpperCase(Locale.ROOT).contains("MAX_EXECUTION_TIME")
            && hints.stream().noneMatch(Hint.TimeLimit.class::isInstance)) {
          // A limit is more than advice, so it must not get lost.
          throw malformed;
        }
      }
    }
    return hints;
  }

  private void readInto(List<Hint> hints) {
    while (!in.at(Token.Kind.END)) {
      String name = in.expect(Token.Kind.WORD).key();
      if (name.equals("MAX_EXECUTION_TIME")) {
        hints.add(new Hint.TimeLimit(in.bracketed(in::number)));
      } else if (in.peek(1).kind() == Token.Kind.AT_NAME
          || in.peek(2).kind() == Token.Kind.AT_NAME) {
        // It is meant for another query block.
        in.skipBracketed();
      } else if (JOIN_ORDERS.contains(name)) {
        hints.add(
            new Hint.JoinOrder(
                Hint.JoinOrder.Kind.valueOf(name), in.bracketedListOrEmpty(this::name)));
      } else if (name.equals("INDEX") || name.equals("NO_INDEX")) {
        hints.add(in.bracketed(() -> index(name.equals("INDEX"))));
      } else {
        in.skipBracketed();
      }
    }
  }

  private Hint index(boolean wanted) {
    return new Hint.Index(wanted, name(), in.at(")") ? List.of() : in.commaSeparated(this::name));
  }

  private String name() {
    return in.nameAfterDot().text();
  }
}
