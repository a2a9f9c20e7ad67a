package io.rowlock.tools.notation;

import io.rowlock.tools.source.BadInput;
import io.rowlock.tools.source.Field;
import io.rowlock.tools.source.InputRow;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Looks at every row of a file, to learn its notation and the types for new columns. */
public final class FileSurvey {
  private final Function<String, @Nullable ValueType> knownTypes;
  private final Map<String, ColumnSurvey> columns = new HashMap<>();

  /** The line of each column's first cell that is two quotes. */
  private final Map<String, Long> emptyStrings = new HashMap<>();

  private boolean hasNulls;
  private OptionalLong repeatedHeader = OptionalLong.empty();
  private @Nullable InputRow first;

  /**
   * @param knownTypes by the file's name for a column; null for one whose type is to be guessed
   */
  public FileSurvey(Function<String, @Nullable ValueType> knownTypes) {
    this.knownTypes = knownTypes;
  }

  public void add(InputRow row) {
    first = first == null ? row : first;
    if (repeatedHeader.isEmpty() && repeatsHeader(row)) {
      repeatedHeader = OptionalLong.of(row.line());
    }
    row.fields()
        .forEach(
            (name, field) -> {
              hasNulls |= field.kind() == Field.Kind.BLANK || field.kind() == Field.Kind.NULL;
              if (field.kind() == Field.Kind.CELL && field.text().isEmpty()) {
                emptyStrings.putIfAbsent(name, row.line());
              }
              if (field.isWritten() && knownTypes.apply(name) != ValueType.TEXT) {
                column(name).add(field.text(), row.line());
              }
            });
  }

  /**
   * Fails where the values leave a doubt. A point is the default, and only a file whose cells are
   * not set apart by commas is believed to have decimal commas.
   *
   * @param delimiter that of the cells, or a comma for JSON
   */
  public DecimalMark decimalMark(char delimiter) {
    Evidence all = evidence(column -> column.numbers);
    String doubt;
    if (all.onlyFirst != null && all.onlySecond != null) {
      doubt =
          all.onlyFirst
              + " seems to have a decimal point, and "
              + all.onlySecond
              + " a decimal comma";
    } else if (all.onlySecond != null) {
      if (delimiter != ',') {
        return DecimalMark.COMMA;
      }
      doubt = all.onlySecond + " may be a number with a decimal comma";
    } else if (all.onlyFirst == null
        && all.either != null
        && (delimiter == ';' || all.either.text().contains(","))) {
      doubt = "the mark in " + all.either + " may stand before decimals or between thousands";
    } else {
      return DecimalMark.POINT;
    }
    throw new BadInput(
        doubt + "; say how the file writes numbers with --decimal point or --decimal comma");
  }

  /** What to say if a point was only the default, or null if the values settle it or need none. */
  public @Nullable String doubtAboutPoint() {
    Evidence all = evidence(column -> column.numbers);
    return all.onlyFirst != null || all.either == null
        ? null
        : all.either
            + " is read with a decimal point; if that stands between thousands, use --decimal comma";
  }

  /**
   * The line of the first empty string in these columns, if the file never writes NULL otherwise.
   */
  public OptionalLong firstDoubtfulEmptyString(Predicate<String> names) {
    return hasNulls
        ? OptionalLong.empty()
        : emptyStrings.entrySet().stream()
            .filter(first -> names.test(first.getKey()))
            .mapToLong(Map.Entry::getValue)
            .min();
  }

  /** The line of the first row that has the header's names, as where two files were joined. */
  public OptionalLong repeatedHeader() {
    return repeatedHeader;
  }

  /** Fails where the values leave a doubt. */
  public DateOrder dateOrder() {
    Evidence all = evidence(column -> column.dates);
    String doubt;
    if (all.onlyFirst != null && all.onlySecond != null) {
      doubt = all.onlyFirst + " has the day first, and " + all.onlySecond + " the month";
    } else if (all.onlyFirst == null && all.onlySecond == null && all.either != null) {
      doubt = all.either + " may have the day or the month first";
    } else {
      return all.onlySecond != null ? DateOrder.MDY : DateOrder.DMY;
    }
    throw new BadInput(
        doubt + "; say how the file writes dates with --date-order dmy or --date-order mdy");
  }

  /**
   * The narrowest type that loses nothing of the column's values.
   *
   * @param inDocument whether they are to be JSON values
   */
  public Guess guess(String name, FileNotation notation, boolean inDocument) {
    return column(name).guess(notation, inDocument);
  }

  /** Why a column of mostly numbers or dates is guessed to be text, or null if it is not such. */
  public @Nullable String whyText(String name, FileNotation notation) {
    Occurrence obstacle = column(name).obstacle(notation);
    if (obstacle == null) {
      return null;
    }
    return "column "
        + name
        + " is text because of "
        + obstacle
        + FileNotation.adviceOn(obstacle.text());
  }

  /**
   * Fails if the first row has only words, above columns of numbers or dates.
   *
   * @param headerGuessed whether what was taken for the header may be a title, and this row the
   *     header
   */
  public void requireNoRowOfUnits(boolean headerGuessed) {
    InputRow row = first;
    if (row != null
        && columns.values().stream().anyMatch(column -> column.hasOnlyStrayOn(row.line()))
        && row.fields().values().stream()
            .noneMatch(
                field ->
                    FileNotation.truth(field.text()) != null
                        || DecimalMark.POINT.read(field.text()) != null
                        || DateOrder.DMY.read(field.text()) != null)) {
      throw new BadInput(
          row.line(),
          "this looks like a second row of the header, such as units; --header-rows 2 leaves it out, and --header-rows 1 keeps it"
              + (headerGuessed
                  ? "; if it is the header itself, below a title, give --header-line " + row.line()
                  : ""));
    }
  }

  /** The second file may have brought its byte-order mark. */
  private static boolean repeatsHeader(InputRow row) {
    for (Map.Entry<String, Field> cell : row.fields().entrySet()) {
      Field field = cell.getValue();
      if (field.kind() != Field.Kind.CELL
          || !field.text().replace("\uFEFF", "").equals(cell.getKey())) {
        return false;
      }
    }
    return !row.fields().isEmpty();
  }

  private ColumnSurvey column(String name) {
    return columns.computeIfAbsent(name, unused -> new ColumnSurvey(knownTypes.apply(name)));
  }

  private Evidence evidence(Function<ColumnSurvey, Evidence> kind) {
    Evidence all = new Evidence();
    columns.values().stream()
        .filter(column -> column.holds(kind.apply(column)))
        .map(kind)
        .forEach(all::addAll);
    return all;
  }
}
