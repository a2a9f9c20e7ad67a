package io.rowlock.tools.format;

import io.rowlock.tools.Printable;
import io.rowlock.tools.remote.Heading;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jline.utils.WCWidth;
import org.jspecify.annotations.Nullable;

/** A table for the eye. A long result becomes several, each as wide as its own rows need. */
public final class TableOutput implements RowOutput {
  static final int PAGE_ROWS = 10_000;
  private static final long PAGE_CHARACTERS = 4 << 20;

  /** A longer value overhangs its column, so that the other rows are not padded to its width. */
  private static final int MAX_COLUMN_WIDTH = 500;

  private final Writer out;
  private final List<Heading> headings;
  private final List<List<String>> page = new ArrayList<>();
  private long characters;
  private boolean printed;

  public TableOutput(Writer out, List<Heading> headings) {
    this.out = out;
    this.headings = headings;
  }

  @Override
  public void row(List<@Nullable String> cells) throws IOException {
    List<String> shown = cells.stream().map(TableOutput::shown).toList();
    page.add(shown);
    characters += shown.stream().mapToLong(cell -> cell.length() + 16).sum();
    if (page.size() == PAGE_ROWS || characters >= PAGE_CHARACTERS) {
      printPage();
    }
  }

  @Override
  public void end() throws IOException {
    if (!page.isEmpty() || !printed) {
      printPage();
    }
  }

  static String shown(@Nullable String cell) {
    return cell == null ? "NULL" : Printable.of(cell);
  }

  /** How many of a terminal's columns the text takes. */
  static int widthOf(String text) {
    return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
  }

  private void printPage() throws IOException {
    List<String> names = headings.stream().map(heading -> shown(heading.name())).toList();
    int[] widths = names.stream().mapToInt(TableOutput::widthOf).toArray();
    for (List<String> row : page) {
      Arrays.setAll(
          widths, i -> Math.max(widths[i], Math.min(widthOf(row.get(i)), MAX_COLUMN_WIDTH)));
    }
    String rule =
        Arrays.stream(widths)
            .mapToObj(width -> "-".repeat(width + 2))
            .collect(Collectors.joining("+", "+", "+\n"));
    out.write(rule);
    printRow(names, widths);
    out.write(rule);
    for (List<String> row : page) {
      printRow(row, widths);
    }
    if (!page.isEmpty()) {
      out.write(rule);
    }
    page.clear();
    characters = 0;
    printed = true;
  }

  private void printRow(List<String> cells, int[] widths) throws IOException {
    for (int i = 0; i < widths.length; i++) {
      String cell = cells.get(i);
      String padding = " ".repeat(Math.max(0, widths[i] - widthOf(cell)));
      boolean right = headings.get(i).kind() == Heading.Kind.NUMBER;
      out.append("| ").append(right ? padding : cell).append(right ? cell : padding).append(' ');
    }
    out.write("|\n");
  }
}
