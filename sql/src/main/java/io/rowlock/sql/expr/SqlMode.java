package io.rowlock.sql.expr;

import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.value.CharacterSet;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The flags that {@code sql_mode} can hold, in MySQL's order. */
public enum SqlMode {
  REAL_AS_FLOAT(Syntax.Feature.REAL_AS_FLOAT),
  PIPES_AS_CONCAT(Syntax.Feature.PIPES_AS_CONCAT),
  ANSI_QUOTES(Syntax.Feature.ANSI_QUOTES),
  /** Allows a space between a function's name and its bracket, which Rowlock always does. */
  IGNORE_SPACE,
  ONLY_FULL_GROUP_BY,
  ANSI,
  NO_AUTO_VALUE_ON_ZERO,
  NO_BACKSLASH_ESCAPES(Syntax.Feature.NO_BACKSLASH_ESCAPES),
  STRICT_TRANS_TABLES,
  STRICT_ALL_TABLES,
  NO_ZERO_IN_DATE(Syntax.Feature.NO_ZERO_IN_DATE),
  NO_ZERO_DATE(Syntax.Feature.NO_ZERO_DATE),
  ALLOW_INVALID_DATES,
  ERROR_FOR_DIVISION_BY_ZERO,
  TRADITIONAL,
  HIGH_NOT_PRECEDENCE(Syntax.Feature.HIGH_NOT_PRECEDENCE),
  NO_ENGINE_SUBSTITUTION;

  /** What a server starts with. */
  public static final Set<SqlMode> DEFAULT =
      Set.of(
          ONLY_FULL_GROUP_BY,
          STRICT_TRANS_TABLES,
          NO_ZERO_IN_DATE,
          NO_ZERO_DATE,
          ERROR_FOR_DIVISION_BY_ZERO,
          NO_ENGINE_SUBSTITUTION);

  private final Syntax.@Nullable Feature feature;

  SqlMode() {
    this(null);
  }

  SqlMode(Syntax.@Nullable Feature feature) {
    this.feature = feature;
  }

  /** The flags that setting this one sets too. */
  public Set<SqlMode> implied() {
    return switch (this) {
      case ANSI ->
          Set.of(REAL_AS_FLOAT, PIPES_AS_CONCAT, ANSI_QUOTES, IGNORE_SPACE, ONLY_FULL_GROUP_BY);
      case TRADITIONAL ->
          Set.of(
              STRICT_TRANS_TABLES,
              STRICT_ALL_TABLES,
              NO_ZERO_IN_DATE,
              NO_ZERO_DATE,
              ERROR_FOR_DIVISION_BY_ZERO,
              NO_ENGINE_SUBSTITUTION);
      default -> Set.of();
    };
  }

  /** The value of {@code sql_mode} that holds these flags. */
  public static String text(Set<SqlMode> modes) {
    return modes.stream().sorted().map(SqlMode::name).collect(Collectors.joining(","));
  }

  /** The syntax of a client that has set these flags and sends text in this character set. */
  public static Syntax syntax(Set<SqlMode> modes, CharacterSet client) {
    Set<Syntax.Feature> features = EnumSet.noneOf(Syntax.Feature.class);

    for (SqlMode mode : modes) {
      if (mode.feature != null) {
        features.add(mode.feature);
      }
    }
    return new Syntax(features, client);
  }
}
