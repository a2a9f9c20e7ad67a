package io.rowlock.tools.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Printable;

/** Bounds what is held of an input at once: one row, or one statement. */
public final class TextLimit {
  /** Enough for the largest value in hexadecimal, unless its copies would not fit the heap. */
  public static final int MAX_CHARACTERS =
      (int) Math.min(160 << 20, Runtime.getRuntime().maxMemory() / 16);

  private TextLimit() {}

  /**
   * @param line where the thing begins
   */
  public static void check(long characters, long line, String thing) {
    if (characters > MAX_CHARACTERS) {
      throw new CommandException(
          ExitStatus.BAD_DATA,
          "line "
              + line
              + ": "
              + thing
              + " has more than "
              + Printable.count(MAX_CHARACTERS, "character")
              + ", the most for this heap; is a closing quote missing?");
    }
  }

  /** For parsers that take strings up to this limit, and any number of different names. */
  public static JsonFactoryBuilder jsonFactory() {
    return new JsonFactoryBuilder()
        .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
        .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
        .streamReadConstraints(
            StreamReadConstraints.builder().maxStringLength(MAX_CHARACTERS).build());
  }
}
