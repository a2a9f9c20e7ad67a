package io.rowlock.tools.source;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;

/** A file that cannot be read on, or only with a guess. */
public final class BadInput extends CommandException {
  private static final long serialVersionUID = 1L;

  public BadInput(String problem) {
    super(ExitStatus.BAD_DATA, problem);
  }

  public BadInput(long line, String problem) {
    this("line " + line + ": " + problem);
  }
}
