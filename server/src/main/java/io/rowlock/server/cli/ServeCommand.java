package io.rowlock.server.cli;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.store.Store;
import io.rowlock.server.Server;
import io.rowlock.server.ServerOptions;
import io.rowlock.sql.ast.Password;
import io.rowlock.tools.Host;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** {@code rowlock serve}. */
@CommandLine.Command(
    name = "serve",
    description = "Runs the server until it gets SIGTERM or SIGINT.",
    sortOptions = false,
    abbreviateSynopsis = true,
    showDefaultValues = true,
    modelTransformer = ServeCommand.KeepUnknownFlags.class,
    footer = {
      "",
      "Each flag is also a variable and a line of the settings file, in this order of precedence:"
          + " --x-port 3, ROWLOCK_X_PORT=3, x-port = 3.",
      "On the first start, ROWLOCK_ROOT_PASSWORD gives root a password."
    })
final class ServeCommand implements Callable<Integer> {
  @Option(
      names = SettingSources.FILE_FLAG,
      paramLabel = "FILE",
      description = "A settings file, with lines such as 'x-port = 33060'.")
  @Nullable Path file;

  @CommandLine.Mixin ServeSettings settings = new ServeSettings();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    CommandLine command = requireNonNull(spec).commandLine();
    ServerOptions options = options(System.getenv());
    Server server = new Server(options);
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> stop(server, command), "rowlock-shutdown"));
    command.getOut().println(Greeting.of(options, server));
    Optional<String> breakdown = server.awaitBreakdown();
    if (breakdown.isPresent()) {
      // Every acknowledged commit is in the log, and a supervisor restarts only what has ended.
      command.getErr().println("rowlock: " + breakdown.get() + ", so the server stops");
      Runtime.getRuntime().halt(CommandLine.ExitCode.SOFTWARE);
    }
    Thread.currentThread().join();
    return CommandLine.ExitCode.OK;
  }

  /** To be called once the flags are parsed. */
  ServerOptions options(Map<String, String> environment) {
    CommandLine command = requireNonNull(spec).commandLine();
    SettingSources.apply(command, environment);
    String password = environment.getOrDefault(SettingSources.ROOT_PASSWORD, "");
    // Root would get a password that nobody can type, and that many others match.
    if (Host.isGarbled(password) && !holdsStore(settings.data)) {
      throw new CommandLine.ParameterException(
          command, SettingSources.ROOT_PASSWORD + " " + Host.NOT_IN_LOCALE);
    }
    try {
      return settings.toOptions(new Password(password));
    } catch (IllegalArgumentException outOfRange) {
      throw new CommandLine.ParameterException(command, outOfRange.getMessage());
    }
  }

  private static boolean holdsStore(Path folder) {
    String[] names = folder.toFile().list();
    return names != null && Store.isAmong(List.of(names));
  }

  /** Halts, because the JVM would otherwise report the signal as a failure. */
  private static void stop(Server server, CommandLine command) {
    int status = CommandLine.ExitCode.OK;
    try {
      server.close();
      command.getOut().println("Rowlock has stopped.");
    } catch (RuntimeException failure) {
      command.getErr().println("rowlock: " + failure.getMessage());
      status = CommandLine.ExitCode.SOFTWARE;
    }
    Runtime.getRuntime().halt(status);
  }

  /** Leaves an unknown flag to {@link SettingSources}, which knows what it may have meant. */
  static final class KeepUnknownFlags implements CommandLine.IModelTransformer {
    @Override
    public CommandLine.Model.CommandSpec transform(CommandLine.Model.CommandSpec command) {
      command.parser().unmatchedArgumentsAllowed(true);
      return command;
    }
  }
}
