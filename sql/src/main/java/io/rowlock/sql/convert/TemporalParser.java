package io.rowlock.sql.convert;

import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times in MySQL's relaxed formats, from text and from numbers. */
public final class TemporalParser {
  /** Only so much of a text is looked at, which bounds the cost of the patterns. */
  private static final int MAX_LENGTH = 80;

  private static final String USUAL_FORM = "0000-00-00 00:00:00.000000";
  private static final int DATE_LENGTH = 10;
  private static final int SECONDS_LENGTH = 19;

  private static final String FRACTION = "(?:\\.(\\d*))?";
  private static final Pattern DELIMITED =
      Pattern.compile(
          "(\\d{1,4})\\p{Punct}+(\\d\\d?)\\p{Punct}+(\\d\\d?)"
              + "(?:(?:T|[\\s\\p{Punct}]+)(\\d\\d?)(?:\\p{Punct}(\\d\\d?)(?:\\p{Punct}(\\d\\d?)"
              + FRACTION
              + "([+-]\\d\\d:\\d\\d)?)?)?)?(?!\\d)");
  private static final Pattern PACKED =
      Pattern.compile(
          "(\\d{4}|\\d\\d)(\\d\\d)(\\d\\d)(?:T?(\\d\\d)(\\d\\d)(\\d\\d))?"
              + FRACTION
              + "([+-]\\d\\d:\\d\\d)?(?!\\d)");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(-)?(?:(\\d{1,9}) +(?=\\d))?(\\d{1,12})(?::(\\d\\d?)(?::(\\d\\d?))?)?" + FRACTION);

  /**
   * A date, or a date and time.
   *
   * @param digits how many digits of a second were given, 6 at most
   * @param complete whether nothing was left over
   */
  public record Moment(DateFields fields, boolean hasTime, int digits, boolean complete) {
    /** Only for a day that the calendar has. */
    public LocalDateTime value() {
      return fields.toLocal();
    }
  }

  /** A time, which may be beyond the range of TIME. */
  public record Span(long micros, int digits, boolean complete) {}

  private TemporalParser() {}

  /**
   * Null if the text starts with no date, regular or not. One with an offset is moved into the
   * zone.
   */
  public static @Nullable Moment moment(String source, Supplier<ZoneId> zone) {
    Moment usual = inUsualForm(source);
    if (usual != null) {
      return usual;
    }
    String text = bounded(source);
    Matcher match = DELIMITED.matcher(text);
    if (!match.lookingAt() && !match.usePattern(PACKED).lookingAt()) {
      return null;
    }
    int year = number(match, 1);
    int month = number(match, 2);
    int day = number(match, 3);
    boolean shortYear = match.group(1).length() == 2 && (year | month | day) != 0;
    long fraction = fractionMicros(match.group(7));
    DateFields fields =
        DateFields.of(
            shortYear ? fullYear(year) : year,
            month,
            day,
            number(match, 4),
            number(match, 5),
            number(match, 6),
            fraction % Temporals.SECOND);
    if (fields != null && (fraction == Temporals.SECOND || match.group(8) != null)) {
      fields = shifted(fields, fraction / Temporals.SECOND, match.group(8), zone);
    }
    return fields == null
        ? null
        : new Moment(
            fields, match.group(4) != null, digits(match.group(7)), match.end() == text.length());
  }

  /**
   * The quick way for what drivers send, which is read again for each row when it is a parameter.
   */
  private static @Nullable Moment inUsualForm(String text) {
    int length = text.length();
    boolean hasTime = length > DATE_LENGTH;
    if (length != DATE_LENGTH && (length < SECONDS_LENGTH || length > USUAL_FORM.length())) {
      return null;
    }
    for (int i = 0; i < length; i++) {
      char wanted = USUAL_FORM.charAt(i);
      if (wanted == '0' ? !Numbers.isDigit(text.charAt(i)) : text.charAt(i) != wanted) {
        return null;
      }
    }
    DateFields fields =
        DateFields.of(
            field(text, 0, 4),
            field(text, 5, 7),
            field(text, 8, 10),
            field(text, 11, 13),
            field(text, 14, 16),
            field(text, 17, 19),
            field(text, 20, 26));
    return fields == null
        ? null
        : new Moment(fields, hasTime, Math.max(0, length - SECONDS_LENGTH - 1), true);
  }

  /** Digits past the end of the text are zeros. */
  private static int field(String text, int start, int end) {
    int number = 0;
    for (int i = start; i < end; i++) {
      number = 10 * number + (i < text.length() ? text.charAt(i) - '0' : 0);
    }
    return number;
  }

  /** Adds the second that a fraction rounded up to, and moves from the offset into the zone. */
  private static @Nullable DateFields shifted(
      DateFields fields, long seconds, @Nullable String offset, Supplier<ZoneId> zone) {
    try {
      LocalDateTime value = fields.toLocal().plusSeconds(seconds);
      if (offset != null) {
        value =
            value.atOffset(ZoneOffset.of(offset)).atZoneSameInstant(zone.get()).toLocalDateTime();
      }
      return Temporals.inRange(value) ? DateFields.of(value) : null;
    } catch (DateTimeException noSuchDay) {
      return null;
    }
  }

  /** Reads YYMMDD, YYYYMMDD, or either followed by HHMMSS. */
  public static @Nullable Moment moment(BigDecimal number) {
    int whole = number.precision() - number.scale();
    if (number.signum() < 0 || whole > 14) {
      return null;
    }
    int width = whole <= 6 ? 6 : whole <= 8 ? 8 : whole <= 12 ? 12 : 14;
    return moment(
        "0".repeat(width - Math.max(whole, 1)) + number.toPlainString(), () -> ZoneOffset.UTC);
  }

  /** Reads [D ]H:M[:S], HHMMSS, or the time of a date and time. Null if it is none of them. */
  public static @Nullable Span span(String source, Supplier<ZoneId> zone) {
    String text = bounded(source);
    Moment moment = text.length() >= 12 ? moment(text, zone) : null;
    if (moment != null
        && moment.hasTime()
        && (text.contains(" ") || text.contains("T") || !text.contains(":"))) {
      return new Span(moment.fields().microsOfDay(), moment.digits(), moment.complete());
    }
    Matcher match = CLOCK.matcher(text);
    if (!match.lookingAt()) {
      return null;
    }
    long first = Long.parseLong(match.group(3));
    boolean packed = match.group(2) == null && match.group(4) == null;
    long hours = packed ? first / 10_000 : number(match, 2) * 24L + first;
    long minutes = packed ? first / 100 % 100 : number(match, 4);
    long seconds = packed ? first % 100 : number(match, 5);
    if (minutes > 59 || seconds > 59) {
      return null;
    }
    long micros =
        Math.min(hours, Integer.MAX_VALUE) * Temporals.HOUR
            + minutes * Temporals.MINUTE
            + seconds * Temporals.SECOND
            + fractionMicros(match.group(6));
    return new Span(
        match.group(1) == null ? micros : -micros,
        digits(match.group(6)),
        match.end() == text.length());
  }

  /** 00 to 69 are this century's years, 70 to 99 the last one's. */
  public static int fullYear(int twoDigits) {
    return twoDigits + (twoDigits < 70 ? 2000 : 1900);
  }

  private static String bounded(String source) {
    String text = source.strip();
    return text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "~" : text;
  }

  private static int number(Matcher match, int group) {
    String digits = match.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  private static long fractionMicros(@Nullable String fraction) {
    return fraction == null ? 0 : (Long.parseLong(fraction + "0000000", 0, 7, 10) + 5) / 10;
  }

  private static int digits(@Nullable String fraction) {
    return fraction == null ? 0 : Math.min(fraction.length(), SqlType.MAX_FRACTION_DIGITS);
  }
}
