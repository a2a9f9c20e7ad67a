package io.rowlock.query.script;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a server said to a statement, in a form that is the same for Rowlock and MySQL.
 *
 * @param rowSets each row is its values, separated by commas
 * @param changes the affected rows, insert id and summary, or empty if there are none
 * @param error 0 if the statement succeeded
 */
record Answer(
    List<String> columns,
    List<List<String>> rowSets,
    String changes,
    List<Integer> warnings,
    int error,
    String message) {
  static Answer failure(int error, String message) {
    return new Answer(List.of(), List.of(), "", List.of(), error, message);
  }

  static String changes(long affected, long insertId, String summary) {

    boolean summarized = summary != null && !summary.isEmpty();
    return (affected == 0 && !summarized ? "" : affected + " affected")
        + (insertId == 0 ? "" : ", id " + Long.toUnsignedString(insertId))
        + (summarized ? ", " + summary.replace("  ", " ") : "");
  }

  /** Printable ASCII as it is, and anything else in hex. */
  static String ofBytes(byte[] bytes) {
    return IntStream.range(0, bytes.length).allMatch(i -> bytes[i] >= ' ' && bytes[i] <= '~')
        ? new String(bytes, UTF_8)
        : "0x" + HexFormat.of().formatHex(bytes);
  }

  /** Sums of floating-point numbers differ in their last digits with the order of the rows. */
  static String ofReal(double value, boolean single) {
    return new BigDecimal(value)
        .round(new MathContext(single ? 6 : 12))
        .stripTrailingZeros()
        .toString();
  }

  /** For a query whose order is not defined. */
  Answer sorted() {
    return new Answer(
        columns,
        rowSets.stream().map(rows -> rows.stream().sorted().toList()).toList(),
        changes,
        warnings,
        error,
        message);
  }

  /** For DDL, whose counts tell only which algorithm the server used. */
  Answer withoutChanges() {
    return new Answer(columns, rowSets, "", warnings, error, message);
  }

  /** One line; empty if there is nothing to say. */
  String text() {
    if (error != 0) {
      return "error " + error;
    }
    List<String> parts = new ArrayList<>();
    rowSets.forEach(rows -> parts.add(rows.isEmpty() ? "no rows" : String.join(" | ", rows)));
    if (!changes.isEmpty()) {
      parts.add(changes);
    }
    if (!warnings.isEmpty()) {
      parts.add(
          warnings.stream().map(String::valueOf).collect(Collectors.joining(" ", "warnings ", "")));
    }
    String line = String.join("; ", parts).replace("\n", "\\n");
    return (line.isEmpty() && !parts.isEmpty()) || line.endsWith(" ") ? line + "$" : line;
  }
}
