package io.rowlock.server.cli;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;

/**
 * Reads a size such as {@code 512m} or {@code 512 MB}. The suffixes k, m and g are powers of 1024.
 */
final class ByteSize implements CommandLine.ITypeConverter<Long> {
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,9}|\\d{1,18}$) ?(?:([kmg])(?:i?b)?)?", Pattern.CASE_INSENSITIVE);

  @Override
  public Long convert(String text) {
    Matcher size = FORM.matcher(text);
    if (!size.matches()) {
      throw new CommandLine.TypeConversionException(
          "'" + text + "' is not a size such as 64m or 2g");
    }
    String unit = Objects.requireNonNullElse(size.group(2), "").toLowerCase(Locale.ROOT);
    return Long.parseLong(size.group(1)) << (unit.isEmpty() ? 0 : 10 * (1 + "kmg".indexOf(unit)));
  }
}
