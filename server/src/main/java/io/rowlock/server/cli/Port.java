package io.rowlock.server.cli;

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
}
