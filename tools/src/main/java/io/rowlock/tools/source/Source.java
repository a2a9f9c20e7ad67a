package io.rowlock.tools.source;

import io.rowlock.tools.text.TextInput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file whose format and layout have been found, and whose rows can be read again and again. */
public final class Source {
  private final InputFile file;
  private final SourceFlags flags;
  private final FileFormat format;
  private final @Nullable FileLayout layout;

  /**
   * @param knownColumns those of the table that the rows are for, if it exists
   */
  public Source(InputFile file, SourceFlags flags, List<String> knownColumns) throws IOException {
    this.file = file;
    this.flags = flags;
    this.format = findFormat(file, flags);
    flags.check(format);
    this.layout =
        format.isDelimited()
            ? LayoutFinder.find(file.text(flags.encoding), format, flags, knownColumns)
            : null;
  }

  private static FileFormat findFormat(InputFile file, SourceFlags flags) throws IOException {
    TextInput text = file.text(flags.encoding);
    while (Character.isWhitespace(text.peek())) {
      text.read();
    }
    int first = text.peek();
    if (first == '`'
        && text.read() == '`'
        && text.read() == '`'
        && text.read() == '`'
        && flags.headerLine == null) {
      throw new BadInput(
          text.line(), "this is a Markdown code fence; delete it, and the one at the end");
    }
    FileFormat named = flags.format != null ? flags.format : FileFormat.of(file.path());
    if (named == null) {
      return first == '{' || first == '[' || first < 0 ? FileFormat.JSON : FileFormat.CSV;
    }
    return named == FileFormat.JSONL && first == '[' ? FileFormat.JSON : named;
  }

  /** How its cells are arranged, or null for JSON. */
  public @Nullable FileLayout layout() {
    return layout;
  }

  /** Starts a pass, which ends any earlier one. */
  public RowScan scan() throws IOException {
    TextInput text = file.text(flags.encoding);
    if (layout != null) {
      return new DelimitedScan(text, layout, flags);
    }
    return format == FileFormat.JSONL ? JsonScans.ofLines(text) : JsonScans.ofStream(text);
  }
}
