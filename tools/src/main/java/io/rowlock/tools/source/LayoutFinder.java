package io.rowlock.tools.source;

import io.rowlock.tools.Printable;
import io.rowlock.tools.format.Cells;
import io.rowlock.tools.text.TextInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds a delimited file's delimiter and header from its first rows. */
final class LayoutFinder {
  private static final int SAMPLE_CHARACTERS = 256 << 10;
  private static final String DELIMITERS = ",;\t|";

  /** A first line that tells Excel the delimiter. */
  private static final Pattern DELIMITER_LINE =
      Pattern.compile("(?i)\"?sep=([^\r\n\"])\"?(?=[\r\n])");

  /** A number or a date, which a column's name seldom is. */
  private static final Pattern VALUE = Pattern.compile("[-+]?\\d[-\\d.,/: ]*");

  private final SourceFlags flags;
  private final List<Sample> samples = new ArrayList<>();
  private final boolean tabsNamed;

  /** How many lines come before the samples' first. */
  private final long linesBefore;

  static FileLayout find(
      TextInput in, FileFormat format, SourceFlags flags, List<String> knownColumns)
      throws IOException {
    LayoutFinder finder = new LayoutFinder(in, format, flags);
    if (finder.samples.stream().allMatch(sample -> sample.rows().isEmpty())) {
      throw new BadInput(
          flags.headerLine == null
              ? "the file is empty"
              : "the file is empty from that --header-line on");
    }
    finder.samples.removeIf(sample -> sample.rows().isEmpty());
    FileLayout layout =
        knownColumns.isEmpty() || !flags.columns.isEmpty()
            ? finder.byShape()
            : finder.byNames(knownColumns);
    Set<String> seen = new HashSet<>();
    for (String name : layout.names()) {
      if (!name.isEmpty() && !seen.add(name.toLowerCase(Locale.ROOT))) {
        throw new BadInput(
            layout.firstLine(),
            "two columns are named "
                + Printable.quoted(name)
                + "; rename one, or give --header-line or --columns");
      }
    }
    return layout;
  }

  private LayoutFinder(TextInput in, FileFormat format, SourceFlags flags) throws IOException {
    this.flags = flags;
    this.tabsNamed = format == FileFormat.TSV;
    this.linesBefore = flags.headerLine == null ? 0 : flags.headerLine - 1;
    in.skipTo(linesBefore + 1);
    StringBuilder text = new StringBuilder();
    while (in.peek() >= 0 && text.length() < SAMPLE_CHARACTERS) {
      text.append((char) in.read());
    }
    String candidates =
        format.delimiter() + DELIMITERS.replace(String.valueOf(format.delimiter()), "");
    Matcher told = DELIMITER_LINE.matcher(text);
    if (told.lookingAt()) {
      candidates = told.group(1);
      text.delete(0, told.end());
    }
    Character named = flags.delimiterCharacter();
    candidates = named == null ? candidates : named.toString();
    for (int i = 0; i < candidates.length(); i++) {
      samples.add(Sample.of(text.toString(), in.peek() < 0, candidates.charAt(i), flags));
    }
  }

  /** The header is the first row that has most of the table's names. */
  private FileLayout byNames(List<String> columns) {
    Set<String> wanted = columns.stream().map(FileLayout::looseName).collect(Collectors.toSet());
    Sample best = samples.get(0);
    CellReader.Line header = best.rows().get(0);
    long most = 0;
    for (Sample sample : samples) {
      for (CellReader.Line row :
          flags.headerLine == null ? sample.rows() : sample.rows().subList(0, 1)) {
        long matches =
            row.texts().stream()
                .map(FileLayout::looseName)
                .distinct()
                .filter(wanted::contains)
                .count();
        if (matches > most) {
          best = sample;
          header = row;
          most = matches;
        }
      }
    }
    if (most == 0) {
      throw ask(
          header,
          "no header names a column of the table ("
              + String.join(", ", columns)
              + "); if there is no header, name the cells with --columns, or else try --delimiter");
    }
    if (!best.hasOnlyTitleAbove(header)) {
      throw ask(
          header,
          "this looks like the header, but what is above it does not look like a title; "
              + "--header-line "
              + numberOf(header)
              + " leaves that out");
    }
    return layout(best, header, false);
  }

  /** With no names to go by, only a title that an empty row sets apart is passed over. */
  private FileLayout byShape() {
    Sample sample = evenest();
    CellReader.Line first = sample.rows().get(0);
    if (flags.headerLine != null || !flags.columns.isEmpty()) {
      return layout(sample, first, false);
    }
    long fullest = sample.rows().stream().mapToLong(CellReader.Line::filled).max().orElse(0);
    CellReader.Line full =
        sample.rows().stream().filter(row -> row.filled() == fullest).findFirst().orElse(first);
    CellReader.Line header = sample.hasEmptyRowAbove(full) ? full : first;
    if (header.cells().size() < sample.usualWidth() || 2 * header.filled() <= fullest) {
      throw ask(
          header,
          "this has fewer cells than the rows below; if it is a title, say where the header is, as in"
              + " --header-line "
              + numberOf(full)
              + ", or else give --header-line "
              + numberOf(header)
              + " or --delimiter");
    }
    for (String name : header.texts()) {
      if (VALUE.matcher(name).matches()) {
        throw ask(
            header,
            Printable.quoted(name)
                + " looks like a value, not a column's name; name the cells of a file"
                + " with no header with --columns, or say where the header is with --header-line");
      }
    }
    return layout(sample, header, true);
  }

  /** A delimiter that cuts only a few rows is a character of their text. */
  private Sample evenest() {
    long most = samples.stream().mapToLong(Sample::evenRows).max().orElse(0);
    List<Sample> best = samples.stream().filter(sample -> sample.evenRows() == most).toList();
    Sample first = best.get(0);
    if (most == 0
        || (first.usualWidth() == 1
            && first.rows().get(0).cells().size() == 1
            && 2 * most < first.rows().size())) {
      return samples.stream().filter(sample -> sample.evenRows() == 0).findFirst().orElse(first);
    }
    if (best.size() > 1 && !(tabsNamed && first.delimiter() == '\t')) {
      throw ask(
          first.rows().get(0),
          "both '"
              + first.delimiter()
              + "' and '"
              + best.get(1).delimiter()
              + "' could stand between the cells; say which with --delimiter");
    }
    return first;
  }

  private FileLayout layout(Sample sample, CellReader.Line header, boolean guessed) {
    if (header.problem() != null && flags.columns.isEmpty()) {
      throw ask(header, header.problem());
    }
    boolean unguard = Objects.equals(flags.spreadsheet, true);
    List<String> names =
        (flags.columns.isEmpty() ? header.texts() : flags.columns)
            .stream()
                .map(name -> unguard && Cells.isGuarded(name) ? name.substring(1) : name.strip())
                .toList();
    return new FileLayout(
        sample.delimiter(), numberOf(header), names, guessed, noteOn(sample, header, guessed));
  }

  private @Nullable String noteOn(Sample sample, CellReader.Line header, boolean guessed) {
    if (header.number() > sample.rows().get(0).number()) {
      return "the header is on line " + numberOf(header) + "; what is above it is left out";
    } else if (guessed && sample.setsFirstRowApart()) {
      return "line "
          + numberOf(header)
          + " is taken for the header; if it is a title, give --header-line "
          + numberOf(sample.rows().get(1));
    }
    return null;
  }

  private long numberOf(CellReader.Line line) {
    return linesBefore + line.number();
  }

  private BadInput ask(CellReader.Line line, String question) {
    return new BadInput(numberOf(line), question);
  }
}
