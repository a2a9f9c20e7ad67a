package io.rowlock.tools.notation;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The two ways to read 01/02/2024. Both also read a date whose year comes first, or whose month is
 * an English name. A year has four digits.
 */
public enum DateOrder {
  DMY,
  MDY;

  private static final int MAX_LENGTH = 60;
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(?<y>\\d{4})([-/.])(?<m>\\d\\d?)\\2(?<d>\\d\\d?)");
  private static final Pattern DAY_FIRST =
      Pattern.compile("(?<d>\\d\\d?)([-/.])(?<m>\\d\\d?)\\2(?<y>\\d{4})");
  private static final Pattern MONTH_FIRST =
      Pattern.compile("(?<m>\\d\\d?)([-/.])(?<d>\\d\\d?)\\2(?<y>\\d{4})");
  private static final Pattern DAY_AND_NAME =
      Pattern.compile("(?<d>\\d\\d?)[- ](?<m>[A-Za-z]{3,9})[- ](?<y>\\d{4})");
  private static final Pattern NAME_AND_DAY =
      Pattern.compile("(?<m>[A-Za-z]{3,9}) (?<d>\\d\\d?),? (?<y>\\d{4})");
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)[T ](?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:\\.(?<fraction>\\d{1,9}))?)?"
              + "(?: ?(?<half>[AP])M)?(?<offset>Z|[-+]\\d\\d(?::?\\d\\d)?)?");

  /**
   * A date, perhaps with a time.
   *
   * @param fraction the digits of a second as they were written
   */
  public record Moment(
      LocalDate date, @Nullable LocalTime time, String fraction, @Nullable ZoneOffset offset) {
    /** As SQL has it. */
    public String text() {
      if (time == null) {
        return date.toString();
      }
      return date
          + " "
          + DateTimeFormatter.ISO_LOCAL_TIME.format(time)
          + (fraction.isEmpty() ? "" : "." + fraction)
          + (offset == null ? "" : offset.getId().replace("Z", "+00:00"));
    }
  }

  /** Null if the text is no date. */
  public @Nullable Moment read(String text) {
    if (text.length() > MAX_LENGTH) {
      return null;
    }
    for (Pattern form :
        List.of(YEAR_FIRST, this == DMY ? DAY_FIRST : MONTH_FIRST, DAY_AND_NAME, NAME_AND_DAY)) {
      Matcher date = form.matcher(text);
      if (date.lookingAt()) {
        try {
          return withClock(
              LocalDate.of(number(date, "y"), month(date.group("m")), number(date, "d")),
              text.substring(date.end()));
        } catch (DateTimeException noSuchMoment) {
          return null;
        }
      }
    }
    return null;
  }

  private static @Nullable Moment withClock(LocalDate date, String rest) {
    if (rest.isEmpty()) {
      return new Moment(date, null, "", null);
    }
    Matcher clock = CLOCK.matcher(rest);
    if (!clock.matches()) {
      return null;
    }
    int hour = number(clock, "hour");
    String half = clock.group("half");
    if (half != null) {
      if (hour < 1 || hour > 12) {
        return null;
      }
      hour = hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
    }
    String offset = clock.group("offset");
    return new Moment(
        date,
        LocalTime.of(hour, number(clock, "minute"), number(clock, "second")),
        Objects.requireNonNullElse(clock.group("fraction"), ""),
        offset == null ? null : ZoneOffset.of(offset.toUpperCase(Locale.ROOT)));
  }

  /** 0 if it is none. */
  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    String name = text.toUpperCase(Locale.ROOT);
    return Stream.of(Month.values())
        .filter(month -> month.name().startsWith(name))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  private static int number(Matcher match, String group) {
    String digits = match.group(group);
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
