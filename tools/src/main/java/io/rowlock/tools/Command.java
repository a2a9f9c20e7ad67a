package io.rowlock.tools;

/** A command whose flags have been set. It fails with a {@link CommandException}. */
public interface Command {
  ExitStatus run(Host host);
}
