package io.rowlock.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import picocli.CommandLine;

/** How every command, {@code serve} too, takes its arguments and reports a wrong one. */
public final class CommandLines {
  private CommandLines() {}

  /** Runs the command that the arguments name, and returns its exit status. */
  public static int execute(CommandLine root, String[] args, Host host) {
    for (String argument : args) {
      if (Host.isGarbled(argument)) {
        host.warn("an argument " + Host.NOT_IN_LOCALE);
        return ExitStatus.USAGE.code();
      }
    }
    return root.setOut(new PrintWriter(host.out(), true, UTF_8))
        .setErr(new PrintWriter(host.err(), true, UTF_8))
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (failure, given) -> {
              CommandLine command = failure.getCommandLine();
              command
                  .getErr()
                  .println(
                      "rowlock: "
                          + failure.getMessage()
                          + " (see "
                          + command.getCommandSpec().qualifiedName()
                          + " --help)");
              return CommandLine.ExitCode.USAGE;
            })
        .execute(args);
  }
}
