package io.rowlock.protocol.classic;

import static java.util.Objects.requireNonNull;

/** A message ends too soon, or holds what its layout does not allow. */
public final class MalformedPacket extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MalformedPacket(String problem) {
    super(problem, null, false, false);
  }

  public String problem() {
    return requireNonNull(getMessage());
  }
}
