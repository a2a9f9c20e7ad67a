package io.rowlock.tools.source;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how a file is written. One that is null is left to detection. */
public final class SourceFlags {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv, tsv, json or jsonl. Default: by the extension, or else by the content.")
  @Nullable FileFormat format;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "That of a file with no byte-order mark, such as windows-1252. Default: UTF-8.")
  @Nullable Charset encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description =
          "What stands between cells: a character, or 'tab'. Default: found among , ; tab and |.")
  @Nullable String delimiter;

  @Option(names = "--header-line", paramLabel = "N", description = "The table begins on this line.")
  @Nullable Integer headerLine;

  @Option(
      names = "--header-rows",
      paramLabel = "N",
      description =
          "The header has so many rows, of which the first has the names. Default: 1, or 0 with --columns.")
  @Nullable Integer headerRows;

  @Option(
      names = "--footer-rows",
      paramLabel = "N",
      description = "Leave out so many rows at the end.")
  @Nullable Integer footerRows;

  @Option(
      names = "--columns",
      paramLabel = "NAME",
      split = ",",
      description = "The names of the cells, for a file with no header.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--null",
      paramLabel = "TEXT",
      description = "A cell with this text is NULL, such as n/a. May be repeated.")
  List<String> nulls = new ArrayList<>();

  @Option(names = "--keep-spaces", description = "Keep the spaces around cells without quotes.")
  boolean keepSpaces;

  @Option(names = "--no-quotes", description = "A double quote is an ordinary character.")
  boolean noQuotes;

  @Option(
      names = "--spreadsheet",
      negatable = true,
      description =
          "Whether to take off the apostrophes that export --spreadsheet put before formulas.")
  @Nullable Boolean spreadsheet;

  /** Whether the user has said where the header ends. */
  public boolean fixHeaderRows() {
    return headerRows != null;
  }

  int headerRowCount() {
    return headerRows != null ? headerRows : columns.isEmpty() ? 1 : 0;
  }

  @Nullable Character delimiterCharacter() {
    if (delimiter == null) {
      return null;
    }
    String character =
        delimiter.equalsIgnoreCase("tab") || delimiter.equals("\\t") ? "\t" : delimiter;
    require(
        character.matches("[^\"\r\n]") && character.length() == 1,
        "--delimiter takes one character, or 'tab'");
    return character.charAt(0);
  }

  void check(FileFormat found) {
    require(headerLine == null || headerLine >= 1, "--header-line counts from 1");
    require(
        headerRowCount() >= (columns.isEmpty() ? 1 : 0), "a file with no header needs --columns");
    require(
        footerRows == null || (footerRows >= 0 && footerRows <= DelimitedScan.MAX_FOOTER_ROWS),
        "--footer-rows takes 0 to " + DelimitedScan.MAX_FOOTER_ROWS);
    boolean forCells =
        Stream.of(delimiter, headerLine, headerRows, footerRows, spreadsheet)
                .anyMatch(Objects::nonNull)
            || !columns.isEmpty()
            || !nulls.isEmpty()
            || keepSpaces
            || noQuotes;
    require(
        found.isDelimited() || !forCells,
        "the input is JSON, so the flags about cells and headers do not apply");
  }

  private static void require(boolean right, String why) {
    if (!right) {
      throw new CommandException(ExitStatus.USAGE, why);
    }
  }
}
