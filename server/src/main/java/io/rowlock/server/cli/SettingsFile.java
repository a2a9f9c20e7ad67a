package io.rowlock.server.cli;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.Host;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads the settings file, as any editor may have saved it.
 *
 * <pre>
 * # A comment.
 * x-port = 33060          # Another.
 * data = "/srv/my #1 data"
 * </pre>
 *
 * A backslash is an ordinary character, so a path needs no escapes. No error message repeats a
 * value, since the wrong file may hold secrets.
 */
final class SettingsFile {
  static final int MAX_BYTES = 64 << 10;

  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private static final Pattern MARGINS = Pattern.compile("^[\\h\\uFEFF\\u200B]+|[\\h\\u200B]+$");
  private static final Pattern SETTING = Pattern.compile("([\\w.-]{1,64})\\h*+=\\h*+(.*)");
  private static final Pattern QUOTED =
      Pattern.compile("(?:\"([^\"]*)\"|'([^']*)'|“([^”]*)”|‘([^’]*)’)\\h*(?:#.*)?");
  private static final Pattern COMMENT = Pattern.compile("(?:^|\\h)#.*");

  /**
   * One setting.
   *
   * @param name in lower case, with hyphens
   * @param place the file and the line's number
   */
  record Line(String name, String value, String place) {}

  private SettingsFile() {}

  /**
   * @throws IllegalArgumentException with a message for the user
   */
  static List<Line> read(Path file) {
    Map<String, Line> settings = new LinkedHashMap<>();
    List<String> lines = textOf(file).lines().map(SettingsFile::trim).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).isEmpty() || lines.get(i).startsWith("#")) {
        continue;
      }
      Line line = parse(lines.get(i), file + ", line " + (i + 1));
      Line earlier = settings.put(line.name, line);
      if (earlier != null) {
        throw new IllegalArgumentException(
            line.place + ": " + line.name + " is already set in " + earlier.place);
      }
    }
    return List.copyOf(settings.values());
  }

  private static Line parse(String text, String place) {
    Matcher setting = SETTING.matcher(text);
    if (!setting.matches()) {
      throw new IllegalArgumentException(place + ": expected 'name = value' or a # comment");
    }
    String name = setting.group(1).replace('_', '-').toLowerCase(Locale.ROOT);
    String value = unquote(setting.group(2), place);
    if (value.isEmpty()) {
      throw new IllegalArgumentException(place + ": " + name + " has no value");
    }
    if (Host.isGarbled(value)) {
      throw new IllegalArgumentException(
          place + ": the value of " + name + " is not Unicode text; save the file as UTF-8");
    }
    return new Line(name, value, place);
  }

  private static String unquote(String text, String place) {
    Matcher quoted = QUOTED.matcher(text);
    if (quoted.matches()) {
      return IntStream.rangeClosed(1, quoted.groupCount())
          .mapToObj(quoted::group)
          .filter(Objects::nonNull)
          .findFirst()
          .orElseThrow();
    }
    if (!text.isEmpty() && "\"'“‘".indexOf(text.charAt(0)) >= 0) {
      throw new IllegalArgumentException(place + ": the value does not end with its quote");
    }
    return trim(COMMENT.matcher(text).replaceFirst(""));
  }

  private static String trim(String text) {
    return MARGINS.matcher(text).replaceAll("");
  }

  private static String textOf(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    } catch (NoSuchFileException missing) {
      throw new IllegalArgumentException("there is no settings file " + file, missing);
    } catch (IOException failure) {

      throw new IllegalArgumentException(
          "cannot read the settings file " + file + ": " + CommandException.explain(failure),
          failure);
    }
    if (bytes.length > MAX_BYTES) {
      throw new IllegalArgumentException(
          "the settings file " + file + " is larger than " + MAX_BYTES + " bytes");
    }
    return new String(bytes, charsetOf(bytes));
  }

  /** The first character is a byte-order mark or ASCII, and either gives UTF-16 away. */
  private static Charset charsetOf(byte[] bytes) {
    if (bytes.length >= 2) {
      for (Charset wide : List.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
        char first = new String(bytes, 0, 2, wide).charAt(0);
        if (first == BYTE_ORDER_MARK || first < 0x80) {
          return wide;
        }
      }
    }
    return StandardCharsets.UTF_8;
  }
}
