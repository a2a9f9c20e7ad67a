package io.rowlock.sql.json;

import java.util.HexFormat;

/** Writes JSON text exactly as MySQL does. */
public final class JsonPrinter {
  private final StringBuilder out;
  private final boolean pretty;

  private JsonPrinter(JsonValue value, boolean pretty) {
    out = new StringBuilder((int) value.weight() + 32);
    this.pretty = pretty;
    write(value, 0);
  }

  public static String print(JsonValue value) {
    return new JsonPrinter(value, false).out.toString();
  }

  /** One element or member a line, indented by two spaces a level. */
  public static String pretty(JsonValue value) {
    return new JsonPrinter(value, true).out.toString();
  }

  /** The characters of a string once it is quoted, which may be six times its own. */
  public static long quotedLength(String text) {
    return 2
        + text.chars().mapToLong(c -> needsEscape((char) c) ? escape((char) c).length() : 1).sum();
  }

  private void write(JsonValue value, int level) {
    if (value instanceof JsonValue.Text text) {
      quote(text.value());
    } else if (value instanceof JsonValue.Int integer) {
      out.append(integer.value());
    } else if (value instanceof JsonObject object) {
      out.append('{');
      for (int i = 0; i < object.size(); i++) {
        separate(i, level + 1);
        quote(object.name(i));
        out.append(": ");
        write(object.value(i), level + 1);
      }
      close('}', object.size(), level);
    } else if (value instanceof JsonArray array) {
      out.append('[');
      for (int i = 0; i < array.size(); i++) {
        separate(i, level + 1);
        write(array.get(i), level + 1);
      }
      close(']', array.size(), level);
    } else if (value instanceof JsonValue.Real real) {
      String digits = DoubleText.of(real.value());
      out.append(digits).append(digits.contains(".") || digits.contains("e") ? "" : ".0");
    } else if (value instanceof JsonValue.Numeric number) {
      out.append(number.decimal().toPlainString());
    } else if (value instanceof JsonValue.Bool bool) {
      out.append(bool.value());
    } else {
      out.append("null");
    }
  }

  private void separate(int index, int level) {
    if (index > 0) {
      out.append(pretty ? "," : ", ");
    }
    breakLine(level);
  }

  private void close(char bracket, int size, int level) {
    if (size > 0) {
      breakLine(level);
    }
    out.append(bracket);
  }

  private void breakLine(int level) {
    if (pretty) {
      // Indentation is the one thing that the tree's weight does not bound.
      JsonArray.checkLimits(level, out.length() + 2L * level);
      out.append('\n').append("  ".repeat(level));
    }
  }

  private void quote(String text) {
    out.append('"');
    int plainFrom = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (needsEscape(c)) {
        out.append(text, plainFrom, i).append(escape(c));
        plainFrom = i + 1;
      }
    }
    out.append(plainFrom == 0 ? text : text.substring(plainFrom)).append('"');
  }

  private static boolean needsEscape(char c) {
    return c < ' ' || c == '"' || c == '\\';
  }

  private static String escape(char c) {
    return switch (c) {
      case '"' -> "\\\"";
      case '\\' -> "\\\\";
      case '\b' -> "\\b";
      case '\f' -> "\\f";
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> "\\u" + HexFormat.of().toHexDigits(c);
    };
  }
}
