package io.rowlock.tools.format;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.rowlock.tools.remote.Heading;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An object for each row, one on a line: bare, as JSON Lines, or in an array. */
public final class JsonOutput implements RowOutput {
  /** A member that lists the JSON columns whose {@code null} is JSON's own and not NULL. */
  public static final String JSON_NULLS = "$json_null";

  /** What each object is. */
  public enum Shape {
    /** A member for each column. */
    ROW,
    /** The same, and {@link #JSON_NULLS} in the rare row that needs it. */
    EXACT_ROW,
    /** The value of the only column. */
    DOCUMENT
  }

  private final Writer out;
  private final List<Heading> headings;
  private final List<String> keys = new ArrayList<>();
  private final Shape shape;
  private final boolean array;
  private boolean empty = true;

  public JsonOutput(Writer out, List<Heading> headings, Shape shape, boolean array) {
    this.out = out;
    this.headings = headings;
    this.shape = shape;
    this.array = array;
    Set<String> taken = new HashSet<>();
    for (Heading heading : headings) {
      // A join may give two columns one name, and a reader would keep only one of them.
      String key = heading.name();
      for (int n = 2; !taken.add(key); n++) {
        key = heading.name() + "_" + n;
      }
      keys.add(quote(key));
    }
  }

  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder(text.length() + 2).append('"');
    JsonStringEncoder.getInstance().quoteAsString(text, quoted);
    return quoted.append('"').toString();
  }

  @Override
  public void row(List<@Nullable String> cells) throws IOException {
    if (array) {
      out.write(empty ? "[\n" : ",\n");
    }
    empty = false;
    if (shape == Shape.DOCUMENT) {
      out.write(String.valueOf(cells.get(0)));
    } else {
      writeObject(cells);
    }
    if (!array) {
      out.write('\n');
    }
  }

  @Override
  public void end() throws IOException {
    if (array) {
      out.write(empty ? "[]\n" : "\n]\n");
    }
  }

  private void writeObject(List<@Nullable String> cells) throws IOException {
    List<String> jsonNulls = new ArrayList<>();
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i);
      Heading.Kind kind = headings.get(i).kind();
      out.append(i == 0 ? "{" : ", ").append(keys.get(i)).append(": ");
      out.write(cell == null ? "null" : kind == Heading.Kind.STRING ? quote(cell) : cell);
      if (kind == Heading.Kind.JSON && "null".equals(cell)) {
        jsonNulls.add(keys.get(i));
      }
    }
    if (shape == Shape.EXACT_ROW && !jsonNulls.isEmpty()) {
      out.write(", " + quote(JSON_NULLS) + ": [" + String.join(", ", jsonNulls) + "]");
    }
    out.write('}');
  }
}
