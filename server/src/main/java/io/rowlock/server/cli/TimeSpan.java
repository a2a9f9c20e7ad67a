package io.rowlock.server.cli;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/** Reads a time such as {@code 500ms} or {@code 2m}, or {@code off}, which is zero. */
final class TimeSpan implements CommandLine.ITypeConverter<Duration> {
  /** The digits are bounded so that the nanoseconds fit a long. */
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,6}|\\d{1,9}(?= ?m?s)) ?(ms|s|m|min|h)");

  @Override
  public Duration convert(String text) {
    if (text.equalsIgnoreCase("off") || text.equals("0")) {
      return Duration.ZERO;
    }
    Matcher time = FORM.matcher(text.toLowerCase(Locale.ROOT));
    if (!time.matches()) {
      throw new CommandLine.TypeConversionException(
          "'" + text + "' is not a time such as 500ms, 30s, 2m or 1h, or off");
    }
    long count = Long.parseLong(time.group(1));
    return switch (time.group(2)) {
      case "ms" -> Duration.ofMillis(count);
      case "s" -> Duration.ofSeconds(count);
      case "h" -> Duration.ofHours(count);
      default -> Duration.ofMinutes(count);
    };
  }
}
