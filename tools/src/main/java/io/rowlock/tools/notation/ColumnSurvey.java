package io.rowlock.tools.notation;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the values of one column have in common. Its size does not grow with their number. */
final class ColumnSurvey {
  private static final int MAX_VARCHAR_LENGTH = 255;
  private static final int MAX_SECOND_DIGITS = 6;

  /** Digits that are more likely a postal code, a telephone number or an address than an amount. */
  private static final Pattern CODE =
      Pattern.compile("\\+.*|-?0\\d.*|\\d+(?: \\d+)+|\\d+(?:\\.\\d+){2,}");

  /** A longer text is no number that a new column could hold. */
  private static final int SHORT_LENGTH = 80;

  final Evidence numbers = new Evidence();
  final Evidence dates = new Evidence();

  /** That of the table's column, or null if one is to be guessed. */
  private final @Nullable ValueType known;

  private final NumberRange withPoint = new NumberRange();
  private final NumberRange withComma = new NumberRange();
  private long values;
  private long truths;
  private long amounts;
  private int longest;
  private boolean hasTime;
  private int secondDigits;

  ColumnSurvey(@Nullable ValueType known) {
    this.known = known;
  }

  void add(String written, long line) {
    String text = written.strip();
    Occurrence value = new Occurrence(line, text);
    values++;
    longest = Math.max(longest, written.length());
    truths += FileNotation.truth(text) == null ? 0 : 1;
    if (known == null
        && amounts == values - 1
        && text.length() <= SHORT_LENGTH
        && FileNotation.AMOUNT.matcher(text).matches()) {
      amounts++;
    }
    if (known == null ? isWorthCounting(numbers) : known.isNumber()) {
      addNumber(value);
    }
    if (known == null ? isWorthCounting(dates) : known == ValueType.MOMENT) {
      addDate(value);
    }
  }

  /** Whether its values have a say in the file's notation. */
  boolean holds(Evidence kind) {
    return known != null || kind.stray == null;
  }

  Guess guess(FileNotation notation, boolean inDocument) {
    boolean point = notation.mark() == DecimalMark.POINT;
    Guess number = (point ? withPoint : withComma).type(inDocument);
    if (values > 0 && truths == values) {
      return new Guess(ValueType.BOOLEAN, "BOOLEAN");
    } else if (values > 0 && number != null && numbers.obstacleTo(point) == null) {
      return number;
    } else if (values > 0 && dates.obstacleTo(notation.order() == DateOrder.DMY) == null) {
      return new Guess(
          ValueType.MOMENT,
          !hasTime ? "DATE" : secondDigits == 0 ? "DATETIME" : "DATETIME(" + secondDigits + ")");
    }
    return new Guess(
        ValueType.TEXT,
        longest <= MAX_VARCHAR_LENGTH ? "VARCHAR(" + MAX_VARCHAR_LENGTH + ")" : "LONGTEXT");
  }

  /** The value that keeps a column of mostly numbers or dates from being one, if any. */
  @Nullable Occurrence obstacle(FileNotation notation) {
    if (amounts == values || (numbers.readable > 0 && numbers.readable >= numbers.strays)) {
      return numbers.obstacleTo(notation.mark() == DecimalMark.POINT);
    }
    return dates.readable > 0 && dates.readable >= dates.strays
        ? dates.obstacleTo(notation.order() == DateOrder.DMY)
        : null;
  }

  /** Whether it is all numbers or all dates, but for the value on this line. */
  boolean hasOnlyStrayOn(long line) {
    return Stream.of(numbers, dates)
        .anyMatch(
            kind ->
                kind.stray != null
                    && kind.stray.line() == line
                    && kind.strays == 1
                    && kind.readable > 1);
  }

  /** Plain text soon shows itself, and need not be tried as a number and a date to the end. */
  private static boolean isWorthCounting(Evidence kind) {
    return kind.strays <= kind.readable + 100;
  }

  private void addNumber(Occurrence value) {
    boolean code =
        known == null
            && (value.text().length() > SHORT_LENGTH
                || CODE.matcher(DecimalMark.inAscii(value.text())).matches());
    String point = code ? null : DecimalMark.POINT.read(value.text());
    String comma = code ? null : DecimalMark.COMMA.read(value.text());
    numbers.add(point, comma, value);
    if (known == null && point != null) {
      withPoint.add(point);
    }
    if (known == null && comma != null) {
      withComma.add(comma);
    }
  }

  private void addDate(Occurrence value) {
    DateOrder.Moment dayFirst = usable(DateOrder.DMY.read(value.text()));
    DateOrder.Moment monthFirst = usable(DateOrder.MDY.read(value.text()));
    dates.add(dayFirst, monthFirst, value);
    DateOrder.Moment any = dayFirst != null ? dayFirst : monthFirst;
    if (any != null) {
      hasTime |= any.time() != null;
      secondDigits = Math.max(secondDigits, any.fraction().length());
    }
  }

  /** A new column is text if a DATETIME would lose an offset or a digit. */
  private DateOrder.@Nullable Moment usable(DateOrder.@Nullable Moment moment) {
    return known == null
            && moment != null
            && (moment.offset() != null || moment.fraction().length() > MAX_SECOND_DIGITS)
        ? null
        : moment;
  }
}
