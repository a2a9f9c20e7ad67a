package io.rowlock.tools.source;

import io.rowlock.tools.Printable;
import io.rowlock.tools.format.Cells;
import io.rowlock.tools.text.TextInput;
import io.rowlock.tools.text.TextLimit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts delimited text into rows of cells, as RFC 4180 has it but for any line end and padding. */
final class CellReader {
  /** Far more than a table has columns, since a spreadsheet may pad a row to its own width. */
  static final int MAX_CELLS = 16_384;

  record Cell(String text, boolean quoted) {
    boolean isBlank() {
      return text.isEmpty() && !quoted;
    }
  }

  /**
   * @param problem what is wrong with its quotes, or null
   */
  record Line(long number, List<Cell> cells, @Nullable String problem) {
    boolean isBlank() {
      return problem == null && cells.stream().allMatch(Cell::isBlank);
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.text.isEmpty()).count();
    }

    List<String> texts() {
      return cells.stream().map(Cell::text).toList();
    }
  }

  private final TextInput in;
  private final char delimiter;
  private final SourceFlags flags;
  private final StringBuilder cell = new StringBuilder();
  private long number;
  private long characters;
  private @Nullable String problem;

  CellReader(TextInput in, char delimiter, SourceFlags flags) {
    this.in = in;
    this.delimiter = delimiter;
    this.flags = flags;
  }

  /** The next row, or null after the last. */
  @Nullable Line next() throws IOException {
    if (in.peek() < 0) {
      return null;
    }
    number = in.line();
    characters = 0;
    problem = null;
    List<Cell> cells = new ArrayList<>();
    int end;
    long lastLine;
    do {
      Cell next = cell();
      if (cells.size() < MAX_CELLS) {
        cells.add(next);
      } else {
        problem = "the row has more than " + Printable.count(MAX_CELLS, "cell");
      }
      lastLine = in.line();
      end = in.read();
    } while (end == delimiter);
    if (end == '\r' && in.peek() == '\n') {
      in.read();
    }
    return new Line(
        number,
        cells,
        problem == null || lastLine == number
            ? problem
            : problem + " (the row runs on to line " + lastLine + ")");
  }

  private Cell cell() throws IOException {
    cell.setLength(0);
    while (!atEndOfCell() && Cells.isPadding((char) in.peek())) {
      take();
    }
    int start = cell.length();
    if (in.peek() == '"' && !flags.noQuotes) {
      return quoted();
    }
    while (!atEndOfCell()) {
      take();
    }
    int end = cell.length();
    while (end > start && Cells.isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return new Cell(flags.keepSpaces ? cell.toString() : cell.substring(start, end), false);
  }

  private Cell quoted() throws IOException {
    cell.setLength(0);
    in.read();
    while (true) {
      if (in.peek() < 0) {
        problem =
            "a quote is opened and never closed; if quotes are plain text here, use --no-quotes";
        break;
      }
      if (in.peek() == '"' && in.read() == '"' && in.peek() != '"') {
        break;
      }
      take();
    }
    while (!atEndOfCell()) {
      if (!Cells.isPadding((char) in.read())) {
        problem =
            "text follows a closing quote; a quote within quotes is written twice, or use --no-quotes";
      }
    }
    return new Cell(cell.toString(), true);
  }

  private boolean atEndOfCell() throws IOException {
    int next = in.peek();
    return next < 0 || next == delimiter || next == '\n' || next == '\r';
  }

  private void take() throws IOException {
    cell.append((char) in.read());
    TextLimit.check(++characters, number, "the row");
  }
}
