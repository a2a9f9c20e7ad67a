package io.rowlock.tools;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Ends a command. The message is for its user, and is shown as one line. */
public class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ExitStatus status;

  public CommandException(ExitStatus status, String message) {
    super(message);
    this.status = status;
  }

  /**
   * @param action such as {@code "read people.csv"}
   */
  public static CommandException cannot(String action, IOException cause) {
    return new CommandException(ExitStatus.FAILED, "cannot " + action + ": " + explain(cause));
  }

  /** The reason alone, since the JDK's message is often just the file's name. */
  public static String explain(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason =
        cause instanceof FileSystemException file ? file.getReason() : cause.getMessage();
    return reason == null ? cause.getClass().getSimpleName() : reason;
  }

  public ExitStatus status() {
    return status;
  }
}
