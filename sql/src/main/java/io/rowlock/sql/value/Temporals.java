package io.rowlock.sql.value;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.stream.IntStream;

/** The ranges, units and text of dates and times, all of which count in microseconds. */
public final class Temporals {
  public static final long SECOND = 1_000_000;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;

  /** The largest TIME, 838:59:59. */
  public static final long MAX_TIME = 839 * HOUR - SECOND;

  /** The first TIMESTAMP, 1970-01-01 00:00:01 UTC. */
  public static final long MIN_TIMESTAMP = SECOND;

  /** The last TIMESTAMP, 2038-01-19 03:14:07.999999 UTC. */
  public static final long MAX_TIMESTAMP = (1L << 31) * SECOND - 1;

  public static final int MAX_YEAR = 9999;

  private static final long[] STEPS = {1_000_000, 100_000, 10_000, 1000, 100, 10, 1};

  private static final String[] TWO_DIGITS =
      IntStream.range(0, 100).mapToObj(i -> (i < 10 ? "0" : "") + i).toArray(String[]::new);

  /** Days beyond this one count as it, so that they stay out of range and do not wrap around. */
  private static final long FARTHEST_DAY = 20_000_000;

  /** Irregular dates have their positions around this one, far below those of all others. */
  private static final long IRREGULAR_POSITIONS = Long.MIN_VALUE / 2;

  private Temporals() {}

  /** Microseconds since 1970-01-01 00:00 on the same clock. */
  public static long micros(LocalDateTime value) {
    long day = Math.max(-FARTHEST_DAY, Math.min(FARTHEST_DAY, value.toLocalDate().toEpochDay()));
    return day * DAY + microsOfDay(value);
  }

  public static long micros(Instant instant) {
    return instant.getEpochSecond() * SECOND + instant.getNano() / 1000;
  }

  /** The instant that a local time is in the zone; the earlier one, if it comes twice. */
  public static long micros(LocalDateTime local, ZoneId zone) {
    return micros(local.atZone(zone).toInstant());
  }

  /** The same for a DATETIME. A zone whose clocks never change needs no look at its fields. */
  public static long micros(Value.DateTime local, ZoneId zone) {
    ZoneRules rules = zone.getRules();
    return rules.isFixedOffset()
        ? local.micros() - rules.getOffset(Instant.EPOCH).getTotalSeconds() * SECOND
        : micros(local.value(), zone);
  }

  /** The number that orders a temporal value within its type. */
  public static long rank(Value value) {
    TypeKind kind = value instanceof Value.IrregularDate irregular ? irregular.kind() : null;
    if (value instanceof Value.Date || kind == TypeKind.DATE) {
      return DateFields.of(value).dayRank();
    }
    return value instanceof Value.DateTime || kind == TypeKind.DATETIME
        ? DateFields.of(value).rank()
        : position(value);
  }

  /** The reverse of {@link #rank}. */
  public static Value ofRank(long rank, SqlType type) {
    return switch (type.kind()) {
      case DATE -> DateFields.ofRank(rank * DAY).toDate();
      case DATETIME -> DateFields.ofRank(rank).toDateTime(type.scale());
      default -> at(rank, type);
    };
  }

  /** The number that stands for a temporal value in a row: days for a DATE, else microseconds. */
  public static long position(Value value) {
    if (value instanceof Value.IrregularDate irregular) {
      return IRREGULAR_POSITIONS + irregular.fields().rank();
    }
    if (value instanceof Value.Date date) {
      return date.epochDay();
    }
    if (value instanceof Value.DateTime dateTime) {
      return dateTime.micros();
    }
    return value instanceof Value.Time time
        ? time.micros()
        : ((Value.Timestamp) value).epochMicros();
  }

  /** The reverse of {@link #position}. */
  public static Value at(long position, SqlType type) {
    if (position < IRREGULAR_POSITIONS / 2) {
      return new Value.IrregularDate(
          DateFields.ofRank(position - IRREGULAR_POSITIONS), type.kind(), type.scale());
    }
    return switch (type.kind()) {
      case DATE -> new Value.Date(position);
      case DATETIME -> new Value.DateTime(position, type.scale());
      case TIMESTAMP -> new Value.Timestamp(position, type.scale());
      case TIME -> new Value.Time(position, type.scale());
      default -> throw new IllegalArgumentException(type + " is no date or time");
    };
  }

  /** The zero date, or the TIME 00:00:00. */
  public static Value zero(SqlType type) {
    return type.kind().hasDate()
        ? new Value.IrregularDate(DateFields.ZERO, type.kind(), type.scale())
        : at(0, type);
  }

  /** SYSTEM, an offset such as +5:30, or a name. Throws DateTimeException if it is none of them. */
  public static ZoneId zone(String name) {
    return name.equalsIgnoreCase("SYSTEM")
        ? ZoneId.systemDefault()
        : ZoneId.of(name.replaceFirst("^([+-])(\\d:)", "$10$2"));
  }

  public static long clampTime(long micros) {
    return Math.max(-MAX_TIME, Math.min(MAX_TIME, micros));
  }

  public static long microsOfDay(LocalDateTime value) {
    return value.toLocalTime().toNanoOfDay() / 1000;
  }

  public static LocalDateTime dateTime(long micros) {
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(micros, SECOND), (int) Math.floorMod(micros, SECOND) * 1000, ZoneOffset.UTC);
  }

  public static Instant instant(long epochMicros) {
    return Instant.ofEpochSecond(
        Math.floorDiv(epochMicros, SECOND), Math.floorMod(epochMicros, SECOND) * 1000);
  }

  public static boolean inRange(LocalDateTime value) {
    return value.getYear() >= 0 && value.getYear() <= MAX_YEAR;
  }

  /** Rounds half up to so many digits of a second. */
  public static long round(long micros, int digits) {
    return truncate(micros + STEPS[digits] / 2, digits);
  }

  public static long truncate(long micros, int digits) {
    return micros - Math.floorMod(micros, STEPS[digits]);
  }

  /** Rounds a TIME half away from zero. */
  public static long roundTime(long micros, int digits) {
    return Long.signum(micros) * round(Math.abs(micros), digits);
  }

  /** A number with zeros before it, up to the width. */
  public static String padded(long number, int width) {
    if (width == 2 && number >= 0 && number < TWO_DIGITS.length) {
      return TWO_DIGITS[(int) number];
    }
    String digits = Long.toString(number);
    return digits.length() >= width ? digits : "0".repeat(width - digits.length()) + digits;
  }

  static String timeText(long micros, int digits) {
    long span = Math.abs(micros);
    String whole =
        (micros < 0 ? "-" : "")
            + padded(span / HOUR, 2)
            + ":"
            + padded(span / MINUTE % 60, 2)
            + ":"
            + padded(span / SECOND % 60, 2);
    return digits == 0 ? whole : whole + "." + padded(span % SECOND, 6).substring(0, digits);
  }

  /** The number that is left of a date or time without its separators. */
  static BigDecimal digitsOf(String text) {
    BigDecimal number = new BigDecimal(text.replace("-", "").replace(":", "").replace(" ", ""));
    return text.startsWith("-") ? number.negate() : number;
  }
}
