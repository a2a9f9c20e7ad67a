package io.rowlock.protocol.thin;

import java.util.Arrays;

/** How a request ended. */
public enum Status {
  SUCCESS(0),
  FAILED(1),
  UNKNOWN_OP(2),
  NODE_STOPPING(10),
  NODE_RECOVERING(11),
  FUNCTION_DISABLED(100),
  NO_SUCH_CACHE(1000),
  CACHE_EXISTS(1001),
  INVALID_CACHE_CONFIGURATION(1002),
  TOO_MANY_CURSORS(1010),
  NO_SUCH_RESOURCE(1011),
  NOT_AUTHORIZED(1012),
  TOO_MANY_TRANSACTIONS(1020),
  NO_SUCH_TRANSACTION(1021),
  AUTHENTICATION_FAILED(2000);

  private final int code;

  Status(int code) {
    this.code = code;
  }

  /** A code that is not listed here is {@link #FAILED}. */
  public static Status of(int code) {
    return Arrays.stream(values()).filter(status -> status.code == code).findFirst().orElse(FAILED);
  }

  public int code() {
    return code;
  }
}
