package io.rowlock.protocol.classic;

/** The bits by which an OK or end packet tells the state of the session and of its result. */
public final class ServerStatus {
  public static final int IN_TRANSACTION = 0x1;
  public static final int AUTOCOMMIT = 0x2;
  public static final int MORE_RESULTS = 0x8;
  public static final int CURSOR_EXISTS = 0x40;
  public static final int LAST_ROW_SENT = 0x80;
  public static final int NO_BACKSLASH_ESCAPES = 0x200;
  public static final int IN_READ_ONLY_TRANSACTION = 0x2000;
  public static final int STATE_CHANGED = 0x4000;

  private ServerStatus() {}
}
