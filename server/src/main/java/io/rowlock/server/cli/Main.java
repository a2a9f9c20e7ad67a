package io.rowlock.server.cli;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.frontend.StartupException;
import io.rowlock.sql.error.QueryException;
import io.rowlock.tools.CommandLines;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.command.ToolCommands;
import java.util.Objects;
import picocli.CommandLine;

/**
 * Exit status: 0 for success, 1 if the command failed, 2 if it was given wrongly; see {@link
 * ExitStatus}.
 */
@CommandLine.Command(
    name = "rowlock",
    description = "One row store and one lock table behind three wire protocols.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.VersionProvider.class)
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    UnsafeNotice.skip();
    if (args.length > 0 && args[0].equals("serve")) {
      JvmSetup.begin();
    }
    System.exit(run(args, Host.ofThisProcess()));
  }

  /** Runs a command, and returns its exit status. */
  public static int run(String[] args, Host host) {
    String name = args.length > 0 ? args[0] : "";
    CommandLine root = new CommandLine(new Main());
    if (name.equals("serve")) {
      root.addSubcommand(new CommandLine(new ServeCommand()));
    } else if (!ToolCommands.addNamed(root, name, host)) {
      ToolCommands.addAll(root.addSubcommand(new CommandLine(new ServeCommand())));
    }
    return CommandLines.execute(withHandlers(root), args, host);
  }

  /** Each expected failure is one line on standard error. */
  private static CommandLine withHandlers(CommandLine root) {
    return root.setExecutionExceptionHandler(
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
  static final class VersionProvider implements CommandLine.IVersionProvider {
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
