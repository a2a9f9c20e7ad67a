package io.rowlock.protocol.x;

/** What the peer sent is not the X Protocol. The connection cannot go on. */
public final class FrameException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What is wrong. */
  public enum Reason {
    EMPTY,
    TOO_LARGE,
    UNPARSABLE,
    TOO_DEEP,
    TOO_MANY_FIELDS,
    /** A compressed payload does not expand to its declared size. */
    BAD_COMPRESSION,
    /** It does, but not to whole, plain frames. */
    BAD_EXPANSION
  }

  private final Reason reason;

  public FrameException(Reason reason) {
    super(reason.name(), null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
