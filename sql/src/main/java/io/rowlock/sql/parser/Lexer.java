package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Dialect;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.parser.Token.Kind;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits SQL text into tokens. Comments and optimizer hints are dropped. */
final class Lexer {
  /** Marks the quoted name after it as not {@link Name#exact}. To MySQL it is a comment. */
  static final String ANY_CASE = "/*any case*/";

  /** A versioned comment is code if it asks for no later MySQL than this. */
  private static final int MYSQL_VERSION = 80099;

  private static final int VERSION_DIGITS = 5;

  /** The optimizer hints that do more than choose a plan, and so cannot be dropped. */
  private static final Pattern MEANINGFUL_HINT =
      Pattern.compile("\\b(?:MAX_EXECUTION_TIME|SET_VAR)\\b", Pattern.CASE_INSENSITIVE);

  /** Longer symbols come before their prefixes. */
  private static final List<String> SYMBOLS =
      List.of(
          ", ( ) = . * ; + / % ^ ~ <=> <= <> << < >= >> > != ! ->> -> - && & || | := :: : @@"
              .split(" "));

  private final String sql;
  private final boolean mysql;
  private final List<Token> tokens = new ArrayList<>();
  private int position;
  private int start;
  private boolean inVersionedComment;

  private Lexer(String sql, Dialect dialect) {
    this.sql = sql;
    this.mysql = dialect == Dialect.MYSQL;
  }

  /** All tokens, the last of which is {@link Kind#END}. */
  static List<Token> tokenize(String sql, Dialect dialect) {
    return new Lexer(sql, dialect).run();
  }

  /** How many there are, up to the limit. It keeps only the one that the next may depend on. */
  static int count(String sql, Dialect dialect) {
    Lexer lexer = new Lexer(sql, dialect);
    int count = 0;
    for (lexer.skipBlanks();
        lexer.position < sql.length() && count < Parser.MAX_TOKENS;
        lexer.skipBlanks()) {
      Token token = lexer.next();
      lexer.tokens.clear();
      lexer.tokens.add(token);
      count++;
    }
    return count;
  }

  private List<Token> run() {
    for (skipBlanks(); position < sql.length(); skipBlanks()) {
      if (tokens.size() == Parser.MAX_TOKENS) {
        throw SyntaxError.TOO_MANY_TOKENS.error(Parser.MAX_TOKENS);
      }
      tokens.add(next());
    }
    if (inVersionedComment) {
      throw malformed();
    }
    tokens.add(token(Kind.END, ""));
    return tokens;
  }

  private void skipBlanks() {
    while (true) {
      start = position;
      char c = at(position);
      if (c == ' ' || (c >= '\t' && c <= '\r')) {
        position++;
      } else if (startsLineComment(c)) {
        skipWhile(next -> next != '\n');
      } else if (c == '/' && at(position + 1) == '*' && !startsAnyCaseName()) {
        blockComment();
      } else if (inVersionedComment && sql.startsWith("*/", position)) {
        inVersionedComment = false;
        position += 2;
      } else {
        return;
      }
    }
  }

  private boolean startsLineComment(char c) {
    if (c == '-' && at(position + 1) == '-') {
      return !mysql || at(position + 2) <= ' ';
    }
    return mysql && c == '#';
  }

  private boolean startsAnyCaseName() {
    return sql.startsWith(ANY_CASE, position) && at(position + ANY_CASE.length()) == '`';
  }

  private void blockComment() {
    position += 2;
    if (mysql && at(position) == '!' && !inVersionedComment) {
      int first = ++position;
      boolean versioned = skipWhile(Lexer::isDigit).length() >= VERSION_DIGITS;
      position = versioned ? first + VERSION_DIGITS : first;
      if (!versioned || Integer.parseInt(sql, first, position, 10) <= MYSQL_VERSION) {
        inVersionedComment = true;
        return;
      }
    }
    int end = sql.indexOf("*/", position);
    if (end < 0) {
      throw malformed();
    }
    if (at(position) == '+') {
      Matcher hint = MEANINGFUL_HINT.matcher(sql).region(position, end);
      if (hint.find()) {
        throw GeneralError.NOT_SUPPORTED.error("the hint " + hint.group());
      }
    }
    position = end + 2;
  }

  private Token next() {
    char c = at(position);
    if (c == '\'' || (c == '"' && mysql)) {
      return token(Kind.STRING, quoted(mysql));
    }
    if (c == '`' || c == '"') {
      return token(Kind.QUOTED_NAME, quoted(false));
    }
    if (c == '/' && startsAnyCaseName()) {
      position += ANY_CASE.length();
      return token(Kind.ANY_CASE_NAME, quoted(false));
    }
    if (isNamePart(c) && touchesPrevious() && previous().key().equals(".")) {
      return token(Kind.NAME, skipWhile(Lexer::isNamePart));
    }
    if (isDigit(c)
        || (c == '.' && isDigit(at(position + 1)) && !(touchesPrevious() && previous().isName()))) {
      return number();
    }
    if (isNamePart(c)) {
      return at(position + 1) == '\'' ? prefixedString(c) : word();
    }
    if (c == '?') {
      position++;
      return token(Kind.PARAMETER, skipWhile(Lexer::isDigit));
    }
    return c == '@' && at(position + 1) != '@' ? atName() : symbol();
  }

  private Token word() {
    String text = skipWhile(Lexer::isNamePart);
    // Some letters outside ASCII have an upper case inside it, but they spell no keyword.
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return token(Kind.NAME, text);
      }
    }
    return new Token(Kind.WORD, text, text.toUpperCase(Locale.ROOT), start, position);
  }

  private Token prefixedString(char prefix) {
    if ("nNxXbB".indexOf(prefix) < 0) {
      return word();
    }
    position++;
    if (prefix == 'n' || prefix == 'N') {
      return token(Kind.STRING, quoted(mysql));
    }
    String digits = quoted(false);
    if (prefix == 'x' || prefix == 'X') {
      if (digits.length() % 2 == 0 && digits.chars().allMatch(HexFormat::isHexDigit)) {
        return token(Kind.HEX, digits);
      }
    } else if (digits.chars().allMatch(Lexer::isBit)) {
      return token(Kind.BITS, digits);
    }
    throw malformed();
  }

  private Token number() {
    if (sql.startsWith("0x", position) || sql.startsWith("0b", position)) {
      boolean hex = at(position + 1) == 'x';
      position += 2;
      String digits = skipWhile(hex ? HexFormat::isHexDigit : Lexer::isBit);
      if (!digits.isEmpty() && !isNamePart(at(position))) {
        return token(hex ? Kind.HEX : Kind.BITS, digits);
      }
      position = start;
    }
    Kind kind = Kind.INTEGER;
    skipWhile(Lexer::isDigit);
    if (at(position) == '.') {
      kind = Kind.DECIMAL;
      position++;
      skipWhile(Lexer::isDigit);
    }
    if (at(position) == 'e' || at(position) == 'E') {
      int exponent = position + (at(position + 1) == '-' || at(position + 1) == '+' ? 2 : 1);
      if (isDigit(at(exponent))) {
        kind = Kind.FLOAT;
        position = exponent;
        skipWhile(Lexer::isDigit);
      }
    }
    if (kind == Kind.INTEGER && isNamePart(at(position))) {
      // A name may begin with digits, as in 2nd.
      kind = Kind.NAME;
      skipWhile(Lexer::isNamePart);
    }
    return token(kind, sql.substring(start, position));
  }

  private Token atName() {
    char c = at(++position);
    if (c == '\'' || c == '"' || c == '`') {
      return token(Kind.AT_NAME, quoted(mysql && c != '`'));
    }
    String name = skipWhile(next -> isNamePart(next) || next == '.');
    if (name.isEmpty()) {
      throw malformed();
    }
    return token(Kind.AT_NAME, name);
  }

  private Token symbol() {
    for (String symbol : SYMBOLS) {
      if (sql.startsWith(symbol, position)) {
        position += symbol.length();
        return new Token(Kind.SYMBOL, symbol, symbol, start, position);
      }
    }
    throw malformed();
  }

  /**
   * Reads from the quote at the current position through its partner. The end is found first, since
   * a buffer that grows would take several times the size of a long string.
   */
  private String quoted(boolean backslashEscapes) {
    char quote = sql.charAt(position++);
    int from = position;
    boolean plain = true;
    while (position < sql.length()) {
      char c = sql.charAt(position++);
      if ((c == '\\' && backslashEscapes) || (c == quote && at(position) == quote)) {
        plain = false;
        position++;
      } else if (c == quote) {
        int until = position - 1;
        return plain ? sql.substring(from, until) : unescaped(from, until, quote, backslashEscapes);
      }
    }
    throw malformed();
  }

  private String unescaped(int from, int until, char quote, boolean backslashEscapes) {
    StringBuilder content = new StringBuilder(until - from);
    int next = from;
    while (next < until) {
      char c = sql.charAt(next++);
      if (c == '\\' && backslashEscapes) {
        unescape(sql.charAt(next++), content);
      } else {
        content.append(c);
        next += c == quote ? 1 : 0;
      }
    }
    return content.toString();
  }

  private static void unescape(char c, StringBuilder content) {
    switch (c) {
      case '0' -> content.append('\0');
      case 'b' -> content.append('\b');
      case 'n' -> content.append('\n');
      case 'r' -> content.append('\r');
      case 't' -> content.append('\t');
      case 'Z' -> content.append('\032');
      // These two keep their backslash, for LIKE to see.
      case '%', '_' -> content.append('\\').append(c);
      default -> content.append(c);
    }
  }

  private String skipWhile(IntPredicate test) {
    int from = position;
    while (position < sql.length() && test.test(sql.charAt(position))) {
      position++;
    }
    return sql.substring(from, position);
  }

  private char at(int index) {
    return index < sql.length() ? sql.charAt(index) : '\0';
  }

  private boolean touchesPrevious() {
    return !tokens.isEmpty() && previous().end() == position;
  }

  private Token previous() {
    return tokens.get(tokens.size() - 1);
  }

  private Token token(Kind kind, String text) {
    return new Token(kind, text, "", start, position);
  }

  private QueryException malformed() {
    return SyntaxError.SYNTAX.near(sql, start);
  }

  private static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isBit(int c) {
    return c == '0' || c == '1';
  }

  static boolean isNamePart(int c) {
    return (c >= 'a' && c <= 'z')
        || (c >= 'A' && c <= 'Z')
        || isDigit(c)
        || c == '_'
        || c == '$'
        || c >= 0x80;
  }
}
