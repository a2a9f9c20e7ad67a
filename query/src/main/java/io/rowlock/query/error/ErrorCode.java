package io.rowlock.query.error;

import java.util.Locale;

/** A class of failure, numbered as in MySQL. Implemented by one enum a layer. */
public interface ErrorCode {
  /**
   * What a code stands for.
   *
   * @param format the message, with a {@code %s} for each detail
   */
  record Definition(int number, String sqlState, ErrorKind kind, String format) {}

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
    return new QueryException(this, String.format(Locale.ROOT, definition().format(), details));
  }
}
