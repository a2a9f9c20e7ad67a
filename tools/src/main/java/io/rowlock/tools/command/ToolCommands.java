package io.rowlock.tools.command;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Tool;
import io.rowlock.tools.backup.BackupCommand;
import io.rowlock.tools.backup.CheckCommand;
import io.rowlock.tools.backup.RestoreCommand;
import io.rowlock.tools.shell.SqlCommand;
import io.rowlock.tools.transfer.ExportCommand;
import io.rowlock.tools.transfer.ImportCommand;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The commands other than {@code serve}, whose start does not load this class. */
public final class ToolCommands {
  private static final List<Map.Entry<String, Supplier<Tool>>> ALL =
      List.of(
          Map.entry("sql", SqlCommand::new),
          Map.entry("import", ImportCommand::new),
          Map.entry("export", ExportCommand::new),
          Map.entry("backup", BackupCommand::new),
          Map.entry("restore", RestoreCommand::new),
          Map.entry("check", CheckCommand::new));

  private ToolCommands() {}

  /** Adds only the one of this name, since reading a command's flags takes time. */
  public static boolean addNamed(CommandLine root, String name, Host host) {
    for (Map.Entry<String, Supplier<Tool>> entry : ALL) {
      if (entry.getKey().equals(name)) {
        Tool command = entry.getValue().get();
        root.addSubcommand(describe(command))
            .setCaseInsensitiveEnumValuesAllowed(true)
            .registerConverter(Charset.class, ToolCommands::charset)
            .setExecutionStrategy(
                parsed ->
                    CommandLine.printHelpIfRequested(parsed)
                        ? ExitStatus.OK.code()
                        : execute(command, host));
        return true;
      }
    }
    return false;
  }

  /** For the list in the help. */
  public static void addAll(CommandLine root) {
    ALL.forEach(entry -> root.addSubcommand(describe(entry.getValue().get())));
  }

  private static CommandLine describe(Tool command) {
    CommandLine line = new CommandLine(command);
    Map<String, String> statuses = new LinkedHashMap<>();
    Stream.of(ExitStatus.values())
        .forEach(status -> statuses.put(Integer.toString(status.code()), status.meaning()));
    line.getCommandSpec()
        .addOption(
            CommandLine.Model.OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build())
        .usageMessage()
        .width(100)
        .longOptionsMaxWidth(26)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .exitCodeListHeading("%nExit status:%n")
        .exitCodeList(statuses);
    return line;
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new CommandLine.TypeConversionException(
          "'" + name + "' is not an encoding such as UTF-16LE, windows-1252 or Shift_JIS");
    }
  }

  private static int execute(Tool command, Host host) {
    try {
      return command.run(host).code();
    } catch (CommandException failure) {
      return fail(host, failure.getMessage(), failure.status());
    } catch (StorageException failure) {
      boolean damage = failure.reason() == StorageException.Reason.CORRUPT;
      return fail(host, failure.getMessage(), damage ? ExitStatus.BAD_DATA : ExitStatus.FAILED);
    } catch (OutOfMemoryError full) {
      return fail(
          host,
          "out of memory; give Java a larger heap, as in ROWLOCK_JAVA_OPTS=-Xmx2g",
          ExitStatus.FAILED);
    }
  }

  private static int fail(Host host, @Nullable String message, ExitStatus status) {
    host.warn(String.valueOf(message));
    return status.code();
  }
}
