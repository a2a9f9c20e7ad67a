package io.rowlock.query.variable;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.value.Value;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The flags that {@code sql_mode} can hold, in MySQL's order. */
public enum SqlMode {
  ONLY_FULL_GROUP_BY,
  NO_AUTO_VALUE_ON_ZERO,
  STRICT_TRANS_TABLES,
  STRICT_ALL_TABLES,
  NO_ZERO_IN_DATE,
  NO_ZERO_DATE,
  ERROR_FOR_DIVISION_BY_ZERO,
  TRADITIONAL,
  NO_ENGINE_SUBSTITUTION;

  /** Rowlock has no zero dates and one engine, so these hold whether or not they are asked for. */
  private static final Set<SqlMode> ALWAYS =
      Set.of(NO_ZERO_IN_DATE, NO_ZERO_DATE, ERROR_FOR_DIVISION_BY_ZERO, NO_ENGINE_SUBSTITUTION);

  static Set<SqlMode> parse(String text) {
    Set<SqlMode> modes = EnumSet.copyOf(ALWAYS);
    // A word at a time, since the text may have millions.
    StringTokenizer words = new StringTokenizer(text.toUpperCase(Locale.ROOT), ",");
    while (words.hasMoreTokens()) {
      String word = words.nextToken();
      if (!word.isBlank()) {
        modes.add(
            Stream.of(values())
                .filter(mode -> mode.name().equals(word.strip()))
                .findFirst()
                .orElseThrow(() -> GeneralError.NOT_SUPPORTED.error("sql_mode " + word)));
      }
    }
    if (modes.contains(TRADITIONAL)) {
      modes.addAll(Set.of(STRICT_TRANS_TABLES, STRICT_ALL_TABLES));
    }
    return modes;
  }

  static Value normalize(String text) {
    return Value.of(parse(text).stream().map(SqlMode::name).collect(Collectors.joining(",")));
  }
}
