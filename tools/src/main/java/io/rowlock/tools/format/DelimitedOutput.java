package io.rowlock.tools.format;

import io.rowlock.tools.remote.Heading;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** CSV as in RFC 4180, or the same with tabs. NULL is an empty cell, and the empty string is "". */
public final class DelimitedOutput implements RowOutput {
  private final Writer out;
  private final List<Heading> headings;
  private final char delimiter;
  private final boolean forSpreadsheet;

  /**
   * Writes the header.
   *
   * @param forSpreadsheet whether to write a byte-order mark and CRLF, and guard formulas
   */
  public DelimitedOutput(Writer out, List<Heading> headings, char delimiter, boolean forSpreadsheet)
      throws IOException {
    this.out = out;
    this.headings = headings;
    this.delimiter = delimiter;
    this.forSpreadsheet = forSpreadsheet;
    if (forSpreadsheet) {
      out.write('\uFEFF');
    }
    for (int i = 0; i < headings.size(); i++) {
      write(headings.get(i).name());
      endCell(i);
    }
  }

  @Override
  public void row(List<@Nullable String> cells) throws IOException {
    if (cells.stream().allMatch(Objects::isNull)) {
      out.write(Cells.NULL); // It would otherwise be an empty row, which readers skip.
    }
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i);
      if (cell != null && headings.get(i).kind() == Heading.Kind.NUMBER) {
        out.write(cell);
      } else if (cell != null) {
        write(cell);
      }
      endCell(i);
    }
  }

  @Override
  public void end() {}

  /** A spreadsheet may split at any delimiter of its locale, so all its text is quoted. */
  private void write(String text) throws IOException {
    if (forSpreadsheet || Cells.needsQuotes(text, delimiter)) {
      out.write('"');
      out.write((forSpreadsheet ? Cells.guard(text) : text).replace("\"", "\"\""));
      out.write('"');
    } else {
      out.write(text);
    }
  }

  private void endCell(int index) throws IOException {
    if (index + 1 < headings.size()) {
      out.write(delimiter);
    } else {
      out.write(forSpreadsheet ? "\r\n" : "\n");
    }
  }
}
