package io.rowlock.protocol.thin.data;

/** Bytes that are not what the protocol says must be there. */
public final class MalformedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String message;

  private final boolean overLimit;

  public MalformedException(String message) {
    this(message, false);
  }

  private MalformedException(String message, boolean overLimit) {
    super(message, null, false, false);
    this.message = message;
    this.overLimit = overLimit;
  }

  static MalformedException overLimit(String message) {
    return new MalformedException(message, true);
  }

  /** Whether the bytes may be well-formed, but pass a limit of this package. */
  public boolean isOverLimit() {
    return overLimit;
  }

  @Override
  public String getMessage() {
    return message;
  }
}
