package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.parser.Token.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The parser's place in a statement, and the pieces of grammar that every family shares. */
final class Tokens {
  /** What may follow a bracketed query inside a larger bracketed query. */
  private static final Set<String> QUERY_CONTINUATIONS =
      ReservedWords.words(") UNION EXCEPT INTERSECT MINUS ORDER LIMIT OFFSET FETCH FOR LOCK");

  final Nesting nesting = new Nesting();

  private final String sql;
  private final Syntax syntax;
  private final List<Token> tokens;

  /** For each opening bracket, the index of its partner, or of the end if it has none. */
  private final int[] partners;

  private int position;
  private int unnumberedParameters;
  private int parameterCount;
  private @Nullable Set<String> procedureParameters;

  Tokens(String sql, Syntax syntax) {
    this.sql = sql;
    this.syntax = syntax;
    this.tokens = Lexer.tokenize(sql, syntax);
    this.partners = pairBrackets(tokens);
  }

  private static int[] pairBrackets(List<Token> tokens) {
    int[] partners = new int[tokens.size()];
    Deque<Integer> open = new ArrayDeque<>();
    for (int i = 0; i < tokens.size(); i++) {
      String key = tokens.get(i).key();
      if (key.equals("(")) {
        if (open.size() == Parser.MAX_DEPTH) {
          throw SyntaxError.TOO_DEEP.error(Parser.MAX_DEPTH);
        }
        open.push(i);
        partners[i] = tokens.size() - 1;
      } else if (key.equals(")") && !open.isEmpty()) {
        partners[open.pop()] = i;
      }
    }
    return partners;
  }

  boolean thin() {
    return syntax.isThin();
  }

  Syntax syntax() {
    return syntax;
  }

  boolean has(Syntax.Feature feature) {
    return syntax.has(feature);
  }

  Token peek() {
    return tokens.get(position);
  }

  Token peek(int ahead) {
    return tokenAt(position + ahead);
  }

  private Token tokenAt(int index) {
    return tokens.get(Math.min(index, tokens.size() - 1));
  }

  Token next() {
    Token token = peek();
    if (token.kind() == Kind.END) {
      throw unexpected();
    }
    position++;
    return token;
  }

  boolean at(Kind kind) {
    return peek().kind() == kind;
  }

  boolean at(String key) {
    return peek().key().equals(key);
  }

  /** Whether these keywords or symbols come next, in this order. */
  boolean at(String... keys) {
    for (int i = 0; i < keys.length; i++) {
      if (!peek(i).key().equals(keys[i])) {
        return false;
      }
    }
    return true;
  }

  boolean atAny(Set<String> keys) {
    return keys.contains(peek().key());
  }

  boolean accept(String key) {
    boolean found = at(key);
    position += found ? 1 : 0;
    return found;
  }

  /** Takes the whole sequence, or nothing. */
  boolean accept(String... keys) {
    boolean found = at(keys);
    position += found ? keys.length : 0;
    return found;
  }

  /** Takes one of the alternatives, if there is one. */
  boolean acceptAny(String... keys) {
    for (String key : keys) {
      if (accept(key)) {
        return true;
      }
    }
    return false;
  }

  /** Takes the words that spell one of the constants, an underscore parting two words. */
  <E extends Enum<E>> E oneOf(E[] constants) {
    for (E constant : constants) {
      if (accept(constant.name().split("_", -1))) {
        return constant;
      }
    }
    throw unexpected();
  }

  void expect(String... keys) {
    for (String key : keys) {
      if (!accept(key)) {
        throw unexpected();
      }
    }
  }

  void expectAny(String... keys) {
    if (!acceptAny(keys)) {
      throw unexpected();
    }
  }

  Token expect(Kind kind) {
    if (!at(kind)) {
      throw unexpected();
    }
    return next();
  }

  boolean ifExists() {
    return accept("IF", "EXISTS");
  }

  boolean ifNotExists() {
    return accept("IF", "NOT", "EXISTS");
  }

  <T> List<T> commaSeparated(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (accept(","));
    return items;
  }

  <T> T bracketed(Supplier<T> content) {
    expect("(");
    T result = content.get();
    expect(")");
    return result;
  }

  <T> List<T> bracketedList(Supplier<T> item) {
    expect("(");
    List<T> items = commaSeparated(item);
    expect(")");
    return items;
  }

  <T> List<T> bracketedListOrEmpty(Supplier<T> item) {
    return accept("(", ")") ? List.of() : bracketedList(item);
  }

  /** Takes a pair of brackets and whatever they hold. */
  void skipBracketed() {
    expect("(");
    position = partners[position - 1];
    expect(")");
  }

  /** A list of names in brackets, if one comes next. */
  List<String> optionalNames() {
    return at("(") ? bracketedList(this::identifier) : List.of();
  }

  /** Whether a bracket comes next that holds a query and nothing else. */
  boolean atBracketedQuery() {
    int index = position;
    while (tokenAt(index).key().equals("(")) {
      if (index > position && !QUERY_CONTINUATIONS.contains(tokenAt(partners[index] + 1).key())) {
        return false;
      }
      index++;
    }
    return index > position && startsQuery(index);
  }

  /** Whether a query that is not in brackets starts there. */
  private boolean startsQuery(int index) {
    return switch (tokenAt(index).key()) {
      case "SELECT", "WITH" -> true;
      case "TABLE" -> !thin();
      case "VALUES" -> tokenAt(index + 1).key().equals("ROW");
      default -> false;
    };
  }

  /** Whether the bracket {@code ahead} tokens away holds the key, outside any inner brackets. */
  boolean bracketHolds(int ahead, String key) {
    int end = partners[position + ahead];
    for (int i = position + ahead + 1; i < end; i = Math.max(i, partners[i]) + 1) {
      if (tokens.get(i).key().equals(key)) {
        return true;
      }
    }
    return false;
  }

  boolean atQuery() {
    return startsQuery(position) || atBracketedQuery();
  }

  /** The inside of the comment of hints that directly follows the last token taken, if one does. */
  @Nullable String hintComment() {
    int from = peek(-1).end();
    while (from < peek().start() && Character.isWhitespace(sql.charAt(from))) {
      from++;
    }
    return !thin() && sql.startsWith("/*+", from)
        ? sql.substring(from + 3, sql.indexOf("*/", from + 3))
        : null;
  }

  /** From here on, the statements are the body of a procedure with these parameters. */
  void enterProcedure(Collection<String> parameters) {
    procedureParameters = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    procedureParameters.addAll(parameters);
  }

  boolean inProcedure() {
    return procedureParameters != null;
  }

  boolean isProcedureParameter(int ahead) {
    Token token = peek(ahead);
    return procedureParameters != null
        && token.isName()
        && procedureParameters.contains(token.text());
  }

  boolean atIdentifier() {
    return peek().isName() && !ReservedWords.contains(peek().key(), syntax);
  }

  String identifier() {
    return name().text();
  }

  Name name() {
    if (!atIdentifier()) {
      throw unexpected();
    }
    return nameAfterDot();
  }

  /** A name in a place where even a reserved word is one. */
  Name nameAfterDot() {
    if (!peek().isName()) {
      throw unexpected();
    }
    Token token = next();
    if (token.text().length() > Parser.MAX_NAME_LENGTH) {
      throw SyntaxError.NAME_TOO_LONG.error(SyntaxError.excerpt(token.text()));
    }
    return switch (token.kind()) {
      case QUOTED_NAME -> Name.of(token.text());
      case ANY_CASE_NAME -> new Name(token.text(), false);
      default ->
          has(Syntax.Feature.UPPER_CASE_NAMES)
              ? new Name(token.text().toUpperCase(Locale.ROOT), false)
              : Name.of(token.text());
    };
  }

  QualifiedName qualifiedName() {
    Name first = name();
    if (at(".") && peek(1).isName()) {
      next();
      return new QualifiedName(first, nameAfterDot());
    }
    return new QualifiedName(null, first);
  }

  /** {@code [AS] name}, if it comes next. */
  @Nullable String alias() {
    if (at("OFFSET") && (peek(1).kind() == Kind.INTEGER || peek(1).kind() == Kind.PARAMETER)) {
      return null;
    }
    boolean present =
        accept("AS") || (atIdentifier() && !ReservedWords.needsAsToBeAlias(peek().key()));
    return present ? identifier() : null;
  }

  /**
   * A string that must be text, such as a comment. {@link Literals} reads those that may be bytes.
   */
  String string() {
    return Lexer.requireValid(expect(Kind.STRING).text(), syntax);
  }

  /** The name of a collation, an engine or the like, as written: a word or a string. */
  String wordOrString() {
    return peek().isName() ? next().text() : string();
  }

  String userVariable() {
    return expect(Kind.AT_NAME).text().toLowerCase(Locale.ROOT);
  }

  /** An unsigned integer that fits a {@code long}. */
  long number() {
    if (!at(Kind.INTEGER)) {
      throw unexpected();
    }
    try {
      long number = Long.parseLong(peek().text());
      next();
      return number;
    } catch (NumberFormatException tooLarge) {
      throw unexpected();
    }
  }

  /** A {@code ?}, or a {@code ?1} that gives its own position. */
  Expression.Parameter parameter() {
    String digits = peek().text();
    if (inProcedure() || digits.length() > 9 || digits.startsWith("0")) {
      throw unexpected();
    }
    expect(Kind.PARAMETER);
    int number = digits.isEmpty() ? ++unnumberedParameters : Integer.parseInt(digits);
    if (number > Parser.MAX_PARAMETERS) {
      throw SyntaxError.TOO_MANY_PARAMETERS.error();
    }
    parameterCount = Math.max(parameterCount, number);
    return new Expression.Parameter(number - 1);
  }

  int parameterCount() {
    return parameterCount;
  }

  /** The current place, for {@link #textSince} and {@link #since}. */
  int mark() {
    return position;
  }

  List<Token> since(int mark) {
    return tokens.subList(mark, position);
  }

  /** The source of the tokens taken since the mark, cut to at most {@code maxLength}. */
  String textSince(int mark, int maxLength) {
    int start = tokens.get(mark).start();
    return sql.substring(
        start, start + Math.min(tokens.get(position - 1).end() - start, maxLength));
  }

  /** The failure for a semicolon that is not the last token. */
  QueryException severalStatements() {
    return SyntaxError.SEVERAL_STATEMENTS.near(sql, peek().start());
  }

  /** Fails by name if the next word is a key of {@code features}. */
  void refuse(Map<String, String> features) {
    String feature = features.get(peek().key());
    if (feature != null) {
      throw unsupported(feature);
    }
  }

  /** Fails by name if these keywords come next. */
  void refuse(String feature, String... keys) {
    if (at(keys)) {
      throw unsupported(feature);
    }
  }

  static QueryException unsupported(String feature) {
    return GeneralError.NOT_SUPPORTED.error(feature);
  }

  QueryException unexpected() {
    return unexpected(peek());
  }

  QueryException unexpected(Token token) {
    return SyntaxError.SYNTAX.near(sql, token.start());
  }
}
