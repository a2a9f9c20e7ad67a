package io.rowlock.query.variable;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.stream.Stream;

/** The values of the variables that say how text is read: character sets and {@code sql_mode}. */
public final class TextDomains {
  static final Domain COLLATION =
      (variable, value) ->
          Value.of(
              (isNumber(variable, value)
                      ? withId(value, ValueError.UNKNOWN_COLLATION)
                      : Collation.named(value.text()))
                  .name());

  static final Domain CLIENT_CHARACTER_SET =
      (variable, value) -> Value.of(characterSetOf(variable, value).sqlName());

  /** NULL is how a client says that results are not to be converted. */
  static final Domain RESULTS_CHARACTER_SET =
      (variable, value) -> value.isNull() ? value : CLIENT_CHARACTER_SET.accept(variable, value);

  static final Domain SQL_MODE = (variable, value) -> Value.of(SqlMode.text(modesOf(value.text())));

  /** MySQL's flags that Rowlock lacks. */
  private static final Set<String> UNSUPPORTED_MODES =
      Set.of(
          "NO_DIR_IN_CREATE",
          "NO_UNSIGNED_SUBTRACTION",
          "PAD_CHAR_TO_FULL_LENGTH",
          "TIME_TRUNCATE_FRACTIONAL");

  private TextDomains() {}

  /** The set with this name, or that of the collation with this number. */
  public static CharacterSet characterSetOf(String variable, Value value) {
    return isNumber(variable, value)
        ? withId(value, ValueError.UNKNOWN_CHARACTER_SET).characterSet()
        : CharacterSet.named(value.text());
  }

  static Set<SqlMode> modesOf(String text) {
    Set<SqlMode> modes = EnumSet.noneOf(SqlMode.class);
    // A word at a time, since the text may have millions.
    StringTokenizer words = new StringTokenizer(text.toUpperCase(Locale.ROOT), ",");
    while (words.hasMoreTokens()) {
      String word = words.nextToken();
      if (!word.isBlank()) {
        SqlMode mode =
            Stream.of(SqlMode.values())
                .filter(each -> each.name().equals(word.strip()))
                .findFirst()
                .orElseThrow(
                    () ->
                        UNSUPPORTED_MODES.contains(word.strip())
                            ? GeneralError.NOT_SUPPORTED.error("sql_mode " + word)
                            : VariableError.BAD_VALUE.error(
                                "sql_mode", Coercions.quoted(Value.of(word))));
        modes.add(mode);
        modes.addAll(mode.implied());
      }
    }
    return Collections.unmodifiableSet(modes);
  }

  /** Fails with 1231 for NULL. */
  private static boolean isNumber(String variable, Value value) {
    if (value.isNull()) {
      throw VariableError.BAD_VALUE.error(variable, value.text());
    }
    return value instanceof Value.Int || value instanceof Value.Unsigned;
  }

  private static Collation withId(Value id, ValueError unknown) {
    Collation collation = Collation.withId((int) id.toDouble());
    if (collation == null) {
      throw unknown.error(id.text());
    }
    return collation;
  }
}
