package io.rowlock.sql.parser;

/** The MySQL release that Rowlock answers as. Clients choose their SQL by this number. */
public final class MysqlVersion {
  /** As a versioned comment spells it. Such a comment is code if it asks for no later release. */
  static final int NUMBER = 80035;

  /** What {@code VERSION()} gives. */
  public static final String TEXT =
      NUMBER / 10_000 + "." + NUMBER / 100 % 100 + "." + NUMBER % 100 + "-Rowlock";

  private MysqlVersion() {}
}
