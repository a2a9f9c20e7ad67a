package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.parser.Token.Kind;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.RawBytes;
import io.rowlock.sql.value.ValueError;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits SQL text into tokens. Comments are dropped, and {@link HintParser} reads those that are
 * hints.
 */
final class Lexer {
  /** Marks the quoted name after it as not {@link Name#exact}. To MySQL it is a comment. */
  static final String ANY_CASE = "/*any case*/";

  private static final int VERSION_DIGITS = 5;

  private static final int SHOWN_INVALID_CHARACTERS = 3;

  /** The optimizer hint that is more than advice, and that Rowlock lacks. */
  private static final Pattern MEANINGFUL_HINT =
      Pattern.compile("\\bSET_VAR\\b", Pattern.CASE_INSENSITIVE);

  /** Longer symbols come before their prefixes. */
  private static final List<String> SYMBOLS =
      List.of(
          ", ( ) = . * ; + / % ^ ~ <=> <= <> << < >= >> > != ! ->> -> - && & || | := :: : @@"
              .split(" "));

  private final String sql;
  private final Syntax syntax;
  private final boolean mysqlComments;
  private final boolean backslashEscapes;
  private final boolean ansiQuotes;
  private @Nullable Token previous;
  private int position;
  private int start;
  private boolean inVersionedComment;

  Lexer(String sql, int from, Syntax syntax) {
    this.sql = sql;
    this.position = from;
    this.syntax = syntax;
    mysqlComments = !syntax.has(Syntax.Feature.STANDARD_COMMENTS);
    backslashEscapes = !syntax.has(Syntax.Feature.NO_BACKSLASH_ESCAPES);
    ansiQuotes = syntax.has(Syntax.Feature.ANSI_QUOTES);
  }

  /** All tokens, the last of which is {@link Kind#END}. */
  static List<Token> tokenize(String sql, Syntax syntax) {
    Lexer lexer = new Lexer(sql, 0, syntax);
    List<Token> tokens = new ArrayList<>();
    Token token;
    do {
      token = lexer.advance();
      if (tokens.size() == Parser.MAX_TOKENS && token.kind() != Kind.END) {
        throw SyntaxError.TOO_MANY_TOKENS.error(Parser.MAX_TOKENS);
      }
      tokens.add(token);
    } while (token.kind() != Kind.END);
    return tokens;
  }

  /** How many there are, up to the limit. It keeps none of them. */
  static int count(String sql, Syntax syntax) {
    Lexer lexer = new Lexer(sql, 0, syntax);
    int count = 0;
    while (count < Parser.MAX_TOKENS && lexer.advance().kind() != Kind.END) {
      count++;
    }
    return count;
  }

  /** The next token, which is {@link Kind#END} once there is none. */
  Token advance() {
    skipBlanks();
    if (position == sql.length() - 1 && sql.charAt(position) == 0) {
      position++; // Some C programs send the end of their string too, and MySQL lets them.
    }
    if (position == sql.length() && inVersionedComment) {
      throw malformed();
    }
    Token token = position == sql.length() ? token(Kind.END, "") : next();
    previous = token;
    return token;
  }

  boolean inVersionedComment() {
    return inVersionedComment;
  }

  /** Fails with 1300 if the text has bytes that are no characters in the client's set. */
  static String requireValid(String text, Syntax syntax) {
    int raw = RawBytes.indexIn(text, 0);
    if (raw < 0) {
      return text;
    }
    CharacterSet set = syntax.characterSet();
    String rest = SyntaxError.prefix(text.substring(raw), SHOWN_INVALID_CHARACTERS);
    throw ValueError.INVALID_CHARACTERS.error(
        set.sqlName(), HexFormat.of().withUpperCase().formatHex(RawBytes.encode(rest, set)));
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
      return !mysqlComments || at(position + 2) <= ' ';
    }
    return mysqlComments && c == '#';
  }

  private boolean startsAnyCaseName() {
    return sql.startsWith(ANY_CASE, position) && at(position + ANY_CASE.length()) == '`';
  }

  private void blockComment() {
    position += 2;
    if (mysqlComments && at(position) == '!' && !inVersionedComment) {
      int first = ++position;
      boolean versioned = skipWhile(Lexer::isDigit).length() >= VERSION_DIGITS;
      position = versioned ? first + VERSION_DIGITS : first;
      if (!versioned || Integer.parseInt(sql, first, position, 10) <= MysqlVersion.NUMBER) {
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
    if (c == '\'' || (c == '"' && !ansiQuotes)) {
      return token(Kind.STRING, quoted(backslashEscapes));
    }
    if (c == '`' || c == '"') {
      return token(Kind.QUOTED_NAME, quoted(false));
    }
    if (c == '/' && startsAnyCaseName()) {
      position += ANY_CASE.length();
      return token(Kind.ANY_CASE_NAME, quoted(false));
    }
    if (isNamePart(c) && touches(before -> before.key().equals("."))) {
      return token(Kind.NAME, skipWhile(Lexer::isNamePart));
    }
    if (isDigit(c) || (c == '.' && isDigit(at(position + 1)) && !touches(Token::isName))) {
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
      return token(Kind.STRING, quoted(backslashEscapes));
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
      return token(
          Kind.AT_NAME, quoted(backslashEscapes && (c == '\'' || (c == '"' && !ansiQuotes))));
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
  private String quoted(boolean escapes) {
    char quote = sql.charAt(position++);
    int from = position;
    boolean plain = true;
    while (position < sql.length()) {
      char c = sql.charAt(position++);
      if ((c == '\\' && escapes) || (c == quote && at(position) == quote)) {
        plain = false;
        position++;
      } else if (c == quote) {
        int until = position - 1;
        return plain ? sql.substring(from, until) : unescaped(from, until, quote, escapes);
      }
    }
    throw malformed();
  }

  private String unescaped(int from, int until, char quote, boolean escapes) {
    StringBuilder content = new StringBuilder(until - from);
    int next = from;
    while (next < until) {
      char c = sql.charAt(next++);
      if (c == '\\' && escapes) {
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

  private boolean touches(Predicate<Token> test) {
    return previous != null && previous.end() == position && test.test(previous);
  }

  private Token token(Kind kind, String text) {
    return new Token(
        kind, kind == Kind.STRING ? text : requireValid(text, syntax), "", start, position);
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
