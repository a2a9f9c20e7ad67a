package io.rowlock.tools.source;

import io.rowlock.tools.Printable;
import io.rowlock.tools.format.Cells;
import io.rowlock.tools.text.TextInput;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of a delimited file between its header and its footer, but for the empty ones. */
final class DelimitedScan implements RowScan {
  /** So many rows are held back to see whether they are the last. */
  static final int MAX_FOOTER_ROWS = 100;

  private final CellReader reader;
  private final List<String> names;
  private final SourceFlags flags;
  private final boolean marked;
  private final int footerRows;
  private final Deque<CellReader.Line> ahead = new ArrayDeque<>();
  private boolean begun;

  DelimitedScan(TextInput text, FileLayout layout, SourceFlags flags) throws IOException {
    text.skipTo(layout.firstLine());
    this.reader = new CellReader(text, layout.delimiter(), flags);
    this.names = layout.names();
    this.flags = flags;
    this.marked = text.isMarked();
    this.footerRows = Objects.requireNonNullElse(flags.footerRows, 0);
    int passed = 0;
    while (passed < flags.headerRowCount() && reader.next() != null) {
      passed++;
    }
  }

  @Override
  public @Nullable InputRow next() throws IOException {
    while (ahead.size() < footerRows + 2) {
      CellReader.Line line = reader.next();
      if (line == null) {
        break;
      } else if (!isEmptyRow(line)) {
        ahead.add(line);
      }
    }
    if (ahead.size() <= footerRows) {
      return null;
    }
    CellReader.Line line = ahead.remove();
    if (begun && ahead.isEmpty() && flags.footerRows == null) {
      requireNoTotal(line);
    }
    begun = true;
    return rowOf(line);
  }

  /**
   * A program that quotes everything writes an empty row as a row of empty strings, which is data.
   */
  private static boolean isEmptyRow(CellReader.Line line) {
    return line.problem() == null
        && line.cells().stream().allMatch(cell -> !cell.quoted() && cell.text().isBlank());
  }

  private static void requireNoTotal(CellReader.Line last) {
    CellReader.Cell label =
        last.cells().stream().filter(cell -> !cell.isBlank()).findFirst().orElse(null);
    if (label != null && !label.quoted() && Cells.isTotalLabel(label.text())) {
      throw new BadInput(
          last.number(),
          "the last row looks like a row of totals; --footer-rows 1 leaves it out, and --footer-rows 0 keeps it");
    }
  }

  private InputRow rowOf(CellReader.Line line) {
    if (line.problem() != null) {
      return InputRow.bad(line.number(), line.problem());
    }
    List<CellReader.Cell> cells = line.cells();
    Map<String, Field> fields = new LinkedHashMap<>();
    for (int i = 0; i < Math.max(cells.size(), names.size()); i++) {
      boolean named = i < names.size() && !names.get(i).isEmpty();
      if (named ? i >= cells.size() : i >= names.size() && !cells.get(i).text().isEmpty()) {
        return InputRow.bad(
            line.number(),
            "the row has "
                + Printable.count(cells.size(), "cell")
                + ", and the header "
                + names.size());
      } else if (named) {
        fields.put(names.get(i), fieldOf(cells.get(i), line.number()));
      } else if (i < cells.size() && !cells.get(i).text().isEmpty()) {
        throw new BadInput(
            line.number(),
            "cell "
                + (i + 1)
                + " has a value, but no name in the header; say where the"
                + " header is with --header-line, or name all the cells with --columns and --header-rows 1");
      }
    }
    return new InputRow(line.number(), fields, null);
  }

  private Field fieldOf(CellReader.Cell cell, long line) {
    String text = cell.text();
    if (flags.nulls.contains(text) || (!cell.quoted() && text.equals(Cells.NULL))) {
      return Field.NULL;
    } else if (cell.isBlank()) {
      return Field.BLANK;
    } else if (!Cells.isGuarded(text)) {
      return new Field(Field.Kind.CELL, text);
    }
    // Of the exports, only the one for a spreadsheet has a byte-order mark.
    if (flags.spreadsheet == null && marked) {
      throw new BadInput(
          line,
          "the apostrophe in "
              + text.substring(0, Math.min(text.length(), 20))
              + " may only keep a"
              + " spreadsheet from computing it; --spreadsheet takes it off, and --no-spreadsheet keeps it");
    }
    return new Field(
        Field.Kind.CELL, Objects.equals(flags.spreadsheet, true) ? text.substring(1) : text);
  }
}
