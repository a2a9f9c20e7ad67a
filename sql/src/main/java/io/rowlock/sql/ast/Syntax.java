package io.rowlock.sql.ast;

import io.rowlock.sql.value.CharacterSet;
import java.util.Set;

/**
 * Everything besides its text that decides which tree a statement parses to. So it is part of the
 * key of whatever keeps trees or plans, and is stored with any text that a user wrote.
 *
 * @param features how it differs from MySQL's grammar under the default {@code sql_mode}
 * @param characterSet that in which the client sent the text, by which {@code _binary '...'} gets
 *     its bytes back
 */
public record Syntax(Set<Feature> features, CharacterSet characterSet) {
  /** The names are stored with procedures, so they must not change. */
  public enum Feature {
    /** Double quotes make a name, not a string. */
    ANSI_QUOTES,
    /** A backslash in a string stands for itself. */
    NO_BACKSLASH_ESCAPES,
    /** {@code ||} joins strings, and is not OR. */
    PIPES_AS_CONCAT,
    /** NOT binds as tightly as {@code !}. */
    HIGH_NOT_PRECEDENCE,
    /** The type REAL is FLOAT, not DOUBLE. */
    REAL_AS_FLOAT,
    /** {@code DATE '0000-00-00'} is no literal. */
    NO_ZERO_DATE,
    /** {@code DATE '2020-01-00'} is no literal. */
    NO_ZERO_IN_DATE,
    /** {@code --} needs no space after it, {@code #} starts no comment, and no comment is code. */
    STANDARD_COMMENTS,
    /** Names without quotes become upper case. */
    UPPER_CASE_NAMES,
    /** Ignite's reserved words, types, literals and extra forms, and its rules for running them. */
    THIN
  }

  /**
   * That of the text which the catalog writes for views and columns. It never gains a feature, so
   * that such text keeps its meaning.
   */
  public static final Syntax STORED = new Syntax(Set.of(), CharacterSet.UTF8MB4);

  /** That of a MySQL session that has set nothing. */
  public static final Syntax MYSQL =
      new Syntax(Set.of(Feature.NO_ZERO_DATE, Feature.NO_ZERO_IN_DATE), CharacterSet.UTF8MB4);

  /** Ignite's. */
  public static final Syntax THIN =
      new Syntax(
          Set.of(
              Feature.ANSI_QUOTES,
              Feature.NO_BACKSLASH_ESCAPES,
              Feature.PIPES_AS_CONCAT,
              Feature.REAL_AS_FLOAT,
              Feature.NO_ZERO_DATE,
              Feature.NO_ZERO_IN_DATE,
              Feature.STANDARD_COMMENTS,
              Feature.UPPER_CASE_NAMES,
              Feature.THIN),
          CharacterSet.UTF8MB4);

  public Syntax {
    features = Set.copyOf(features);
  }

  public boolean has(Feature feature) {
    return features.contains(feature);
  }

  public boolean isThin() {
    return has(Feature.THIN);
  }
}
