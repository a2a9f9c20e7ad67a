package io.rowlock.server.cli;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.query.error.QueryException;
import io.rowlock.server.StartupException;
import java.util.Objects;
import picocli.CommandLine;

/** Exit status: 0 for success, 1 if the command failed, 2 if it was given wrongly. */
@CommandLine.Command(
    name = "rowlock",
    description = "One row store and one lock table behind two wire protocols.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    subcommands = ServeCommand.class)
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    UnsafeNotice.skip();
    if (args.length > 0 && args[0].equals("serve")) {
      JvmSetup.begin();
    }
    System.exit(commandLine().execute(args));
  }

  /** Each expected failure is one line on standard error. */
  private static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (failure, args) -> {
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
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              if (!(failure instanceof StartupException
                  || failure instanceof StorageException
                  || failure instanceof QueryException)) {
                throw failure;
              }
              command.getErr().println("rowlock: " + failure.getMessage());
              return CommandLine.ExitCode.SOFTWARE;
            });
  }

  /** The version in the jar's manifest. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "rowlock "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
