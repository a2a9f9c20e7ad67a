package io.rowlock.tools;

/** How a command ends. The numbers are a part of the command line, and stay as they are. */
public enum ExitStatus {
  OK(0, "Done"),
  FAILED(1, "The server refused something, or a file or folder could not be used"),
  USAGE(2, "A wrong flag or argument"),
  NO_CONNECTION(3, "Could not connect or log in, or the connection was lost"),
  BAD_DATA(4, "The input is damaged, has a bad row, or is ambiguous"),
  ROWS_SKIPPED(5, "An import finished, but left bad rows out");

  private final int code;
  private final String meaning;

  ExitStatus(int code, String meaning) {
    this.code = code;
    this.meaning = meaning;
  }

  public int code() {
    return code;
  }

  public String meaning() {
    return meaning;
  }
}
