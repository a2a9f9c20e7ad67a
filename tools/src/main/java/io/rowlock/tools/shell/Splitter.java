package io.rowlock.tools.shell;

import io.rowlock.sql.value.RawBytes;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.text.TextLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts lines of SQL into statements, by the server's rules for quotes and comments.
 *
 * <p>A statement ends with the delimiter or with {@code \G}. In a procedure's {@code BEGIN ... END}
 * a semicolon ends nothing; scripts for MySQL use {@code DELIMITER} to that end, which works too.
 */
final class Splitter {
  private static final String SEMICOLON = ";";
  private static final String BINARY = "_binary";
  private static final String VERTICAL = "\\G";
  private static final Pattern DIRECTIVE = Pattern.compile("(?i)\\s*delimiter\\s+(\\S+)\\s*");

  /**
   * @param line where it begins, from 1
   * @param vertical whether it ended with {@code \G}
   * @param hasBinary whether a {@code _binary} string in it goes beyond ASCII
   * @param hasRawText whether another string in it has {@link RawBytes}
   */
  record Statement(
      String sql, long line, boolean vertical, boolean hasBinary, boolean hasRawText) {}

  /** How far the words so far have come into {@code CREATE PROCEDURE ... BEGIN ... END}. */
  private enum Body {
    UNDECIDED,
    CREATE,
    PROCEDURE,
    /** Only here does END close the body; elsewhere it closes a CASE. */
    BETWEEN_STATEMENTS,
    IN_STATEMENT,
    NONE
  }

  private final Supplier<SessionSyntax> syntax;
  private final StringBuilder sql = new StringBuilder();
  private String delimiter;
  private Body body = Body.UNDECIDED;
  private int brackets;
  private char quote;
  private boolean inComment;
  private boolean inVersionedComment;
  private boolean afterBinary;
  private boolean hasBinary;
  private boolean hasRawText;
  private String pending = "";
  private int position;
  private long line;
  private long firstLine;

  /**
   * @param syntax asked as the text is read, since a statement may change it for the next
   */
  Splitter(Supplier<SessionSyntax> syntax) {
    this(syntax, SEMICOLON);
  }

  private Splitter(Supplier<SessionSyntax> syntax, String delimiter) {
    this.syntax = syntax;
    this.delimiter = delimiter;
  }

  /** One with the same delimiter, that has seen nothing. */
  Splitter fresh() {
    return new Splitter(syntax, delimiter);
  }

  /** Whether it stands between two statements. */
  boolean isIdle() {
    return sql.isEmpty() && !inComment;
  }

  /** Takes a line with its end, once {@link #next} has used up the one before. */
  void add(String text) {
    line++;
    Matcher directive = DIRECTIVE.matcher(text);
    boolean isDirective = isIdle() && directive.matches();
    delimiter = isDirective ? directive.group(1) : delimiter;
    pending = isDirective ? "" : text;
    position = 0;
  }

  /** The next statement that ends on the line, or null if there is no more. */
  @Nullable Statement next() {
    List<Statement> ended = new ArrayList<>(1);
    while (position < pending.length() && ended.isEmpty()) {
      position =
          quote != 0
              ? inQuotes(pending, position)
              : inComment ? inComment(pending, position) : inCode(pending, position, ended);
    }
    TextLimit.check(sql.length(), firstLine, "the statement");
    return ended.isEmpty() ? null : ended.get(0);
  }

  /** What is left at the end of the input, where the delimiter may be missing. */
  List<Statement> finish() {
    if (inComment && sql.isEmpty()) {
      throw new CommandException(ExitStatus.BAD_DATA, "the input ends inside a comment");
    }
    List<Statement> ended = new ArrayList<>();
    end(false, ended);
    return ended;
  }

  private int inQuotes(String text, int at) {
    char c = text.charAt(at);
    int until = Math.min(text.length(), at + (c == '\\' && syntax.get().escapesIn(quote) ? 2 : 1));
    if (text.charAt(until - 1) >= 0x80) {
      hasBinary |= afterBinary;
      hasRawText |= !afterBinary && RawBytes.isAt(text, until - 1);
    }
    quote = c == quote ? 0 : quote;
    return keep(text, at, until);
  }

  private int inComment(String text, int at) {
    int close = text.indexOf("*/", at);
    inComment = close < 0;
    return keepIfBegun(text, at, inComment ? text.length() : close + 2);
  }

  private int inCode(String text, int at, List<Statement> ended) {
    char c = text.charAt(at);
    boolean inBody = body == Body.BETWEEN_STATEMENTS || body == Body.IN_STATEMENT;
    if (inVersionedComment && (c == ';' || text.startsWith("*/", at))) {
      inVersionedComment = c == ';';
      return keep(text, at, at + (c == ';' ? 1 : 2));
    } else if (c == ';' && inBody) {
      body = Body.BETWEEN_STATEMENTS;
      return keep(text, at, at + 1);
    } else if (text.startsWith(delimiter, at)) {
      end(false, ended);
      return at + delimiter.length();
    } else if (text.startsWith(VERTICAL, at)) {
      end(true, ended);
      return at + VERTICAL.length();
    } else if (c == '#'
        || (text.startsWith("--", at) && (at + 2 == text.length() || text.charAt(at + 2) <= ' '))) {
      return keepIfBegun(text, at, text.length());
    } else if (text.startsWith("/*!", at)) {
      // What is in /*! ... */ is code to the server.
      inVersionedComment = true;
      return keep(text, at, at + 3);
    } else if (text.startsWith("/*", at)) {
      inComment = true;
      return keepIfBegun(text, at, at + 2);
    } else if (Character.isWhitespace(c)) {
      return keepIfBegun(text, at, at + 1);
    } else if (isWordPart(c)) {
      return word(text, at);
    }
    quote = c == '\'' || c == '"' || c == '`' ? c : 0;
    afterBinary &= quote != 0;
    brackets += c == '(' ? 1 : c == ')' ? -1 : 0;
    return keep(text, at, at + 1);
  }

  private int word(String text, int at) {
    int until = at + 1;
    while (until < text.length()
        && isWordPart(text.charAt(until))
        && !text.startsWith(delimiter, until)) {
      until++;
    }
    afterBinary =
        until - at == BINARY.length() && text.regionMatches(true, at, BINARY, 0, until - at);
    if (body != Body.NONE && !inVersionedComment && delimiter.equals(SEMICOLON)) {
      body = after(text.substring(at, until).toUpperCase(Locale.ROOT));
    }
    return keep(text, at, until);
  }

  private Body after(String word) {
    return switch (body) {
      case UNDECIDED -> word.equals("CREATE") ? Body.CREATE : Body.NONE;
      case CREATE -> word.equals("PROCEDURE") ? Body.PROCEDURE : body;
      case PROCEDURE ->
          switch (brackets == 0 ? word : "") {
            case "BEGIN" -> Body.BETWEEN_STATEMENTS;
            case "SELECT", "INSERT", "REPLACE", "UPDATE", "DELETE" -> Body.NONE;
            default -> body;
          };
      case BETWEEN_STATEMENTS -> word.equals("END") ? Body.NONE : Body.IN_STATEMENT;
      case IN_STATEMENT, NONE -> body;
    };
  }

  private static boolean isWordPart(char c) {
    return Character.isLetterOrDigit(c) || c == '_' || c == '$' || c == '.' || c == '@';
  }

  private int keep(String text, int from, int until) {
    if (sql.isEmpty()) {
      firstLine = line;
    }
    sql.append(text, from, until);
    return until;
  }

  private int keepIfBegun(String text, int from, int until) {
    return sql.isEmpty() ? until : keep(text, from, until);
  }

  private void end(boolean vertical, List<Statement> ended) {
    if (!sql.isEmpty()) {
      ended.add(new Statement(sql.toString(), firstLine, vertical, hasBinary, hasRawText));
    }
    sql.setLength(0);
    body = Body.UNDECIDED;
    brackets = 0;
    inVersionedComment = false;
    afterBinary = false;
    hasBinary = false;
    hasRawText = false;
  }
}
