package io.rowlock.tools;

/** A command whose flags have been set. It fails with a {@link CommandException}. */
public interface Tool {
  ExitStatus run(Host host);
}
