package io.rowlock.sql.error;

import java.util.Locale;
import java.util.stream.Stream;

/** A class of failure, numbered as in MySQL. Implemented by one enum a layer. */
public interface ErrorCode {
  /**
   * What a code stands for.
   *
   * @param format the message, with a {@code %s} for each detail
   */
  record Definition(int number, String sqlState, ErrorKind kind, String format) {}

  /** A detail is often a client's own text, and sessions keep their last message. */
  int MAX_DETAIL_LENGTH = 4096;

  Definition definition();

  default int number() {
    return definition().number();
  }

  default String sqlState() {
    return definition().sqlState();
  }

  default ErrorKind kind() {
    return definition().kind();
  }

  /** The failure to throw, with the details filled into the message. */
  default QueryException error(Object... details) {
    Object[] shown = Stream.of(details).map(detail -> cut(String.valueOf(detail))).toArray();
    return new QueryException(this, String.format(Locale.ROOT, definition().format(), shown));
  }

  private static String cut(String detail) {
    return detail.codePointCount(0, detail.length()) <= MAX_DETAIL_LENGTH
        ? detail
        : detail.substring(0, detail.offsetByCodePoints(0, MAX_DETAIL_LENGTH)) + "...";
  }
}
