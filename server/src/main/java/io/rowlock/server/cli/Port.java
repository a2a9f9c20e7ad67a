package io.rowlock.server.cli;

import java.util.OptionalInt;
import picocli.CommandLine;

/** Reads a TCP port. */
final class Port implements CommandLine.ITypeConverter<Integer> {
  @Override
  public Integer convert(String text) {
    if (!text.matches("\\d{1,5}") || Integer.parseInt(text) > 0xFFFF) {
      throw new CommandLine.TypeConversionException("'" + text + "' is not a port from 0 to 65535");
    }
    return Integer.valueOf(text);
  }

  /** Reads a port, or {@code off} for none. */
  static final class OrOff implements CommandLine.ITypeConverter<OptionalInt> {
    @Override
    public OptionalInt convert(String text) {
      try {
        return text.equalsIgnoreCase("off")
            ? OptionalInt.empty()
            : OptionalInt.of(new Port().convert(text));
      } catch (CommandLine.TypeConversionException wrong) {
        throw new CommandLine.TypeConversionException(wrong.getMessage() + ", or off");
      }
    }
  }
}
