package io.rowlock.tools.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.tools.text.TextInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The first rows of a file, as one delimiter cuts them. */
record Sample(char delimiter, List<CellReader.Line> lines) {
  private static final int MAX_LINES = 100;

  /**
   * @param whole whether the text is all of the file; if not, its last row may be cut short
   */
  static Sample of(String text, boolean whole, char delimiter, SourceFlags flags)
      throws IOException {
    CellReader reader =
        new CellReader(
            new TextInput(new ByteArrayInputStream(text.getBytes(UTF_8)), UTF_8), delimiter, flags);
    List<CellReader.Line> lines = new ArrayList<>();
    for (var line = reader.next();
        line != null && lines.size() <= MAX_LINES;
        line = reader.next()) {
      lines.add(line);
    }
    if (!whole && lines.size() > 1) {
      lines.remove(lines.size() - 1);
    }
    return new Sample(delimiter, lines);
  }

  List<CellReader.Line> rows() {
    return lines.stream().filter(line -> !line.isBlank()).toList();
  }

  /** The number of cells that most rows have; of equally common ones, the least. */
  int usualWidth() {
    return rows().stream()
        .map(row -> row.cells().size())
        .max(Comparator.comparingLong(this::rowsOfWidth).thenComparing(Comparator.reverseOrder()))
        .orElse(0);
  }

  /** How many rows the delimiter cuts into the same number of cells. */
  long evenRows() {
    return rows().stream()
        .map(row -> row.cells().size())
        .filter(width -> width > 1)
        .mapToLong(this::rowsOfWidth)
        .max()
        .orElse(0);
  }

  /** Whether the rows above this one look like a title: each has less in it. */
  boolean hasOnlyTitleAbove(CellReader.Line header) {
    return rows().stream()
        .allMatch(row -> row.number() >= header.number() || row.filled() < header.filled());
  }

  /** Whether an empty row follows the first row, and none follows the second. */
  boolean setsFirstRowApart() {
    List<CellReader.Line> rows = rows();
    return rows.size() > 2 && hasEmptyRowAbove(rows.get(1)) && !hasEmptyRowAbove(rows.get(2));
  }

  boolean hasEmptyRowAbove(CellReader.Line row) {
    int place = lines.indexOf(row);
    return place > 0 && lines.get(place - 1).isBlank();
  }

  private long rowsOfWidth(int width) {
    return rows().stream()
        .filter(row -> row.problem() == null && row.cells().size() == width)
        .count();
  }
}
