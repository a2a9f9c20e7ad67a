package io.rowlock.tools.format;

import io.rowlock.tools.Printable;
import io.rowlock.tools.remote.Heading;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A line for each value, for rows that are too wide for a table. */
public final class VerticalOutput implements RowOutput {
  private final Writer out;
  private final List<String> labels;
  private long rows;

  public VerticalOutput(Writer out, List<Heading> headings) {
    List<String> names = headings.stream().map(heading -> Printable.of(heading.name())).toList();
    int width = names.stream().mapToInt(TableOutput::widthOf).max().orElse(0);
    this.out = out;
    this.labels =
        names.stream()
            .map(name -> " ".repeat(width - TableOutput.widthOf(name)) + name + ": ")
            .toList();
  }

  @Override
  public void row(List<@Nullable String> cells) throws IOException {
    rows++;
    out.write("-- row " + rows + "\n");
    for (int i = 0; i < cells.size(); i++) {
      out.append(labels.get(i)).append(TableOutput.shown(cells.get(i))).append('\n');
    }
  }

  @Override
  public void end() {}
}
