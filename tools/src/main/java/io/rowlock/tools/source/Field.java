package io.rowlock.tools.source;

/** A value as the file has it. */
public record Field(Kind kind, String text) {
  static final Field BLANK = new Field(Kind.BLANK, "");
  static final Field NULL = new Field(Kind.NULL, "null");

  /** How it was written. */
  public enum Kind {
    /** An empty cell. */
    BLANK,
    NULL,
    /** A cell, whose text may spell a value of any type. */
    CELL,
    /** A JSON string. */
    STRING,
    /** Any other JSON value, as JSON text with its numbers' own digits. */
    JSON
  }

  /** Whether it is text with something in it, which may follow a country's conventions. */
  public boolean isWritten() {
    return (kind == Kind.CELL || kind == Kind.STRING) && !text.isBlank();
  }
}
