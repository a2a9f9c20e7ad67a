package io.rowlock.server.cli;

import static java.util.Objects.requireNonNull;

import io.rowlock.tools.remote.ConnectionFlags;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Gives a command's options the values of their variables and of their lines in the settings file.
 * A flag comes before a variable, and a variable before a line.
 */
final class SettingSources {
  static final String FILE_FLAG = "--config";
  static final String ROOT_PASSWORD = "ROWLOCK_ROOT_PASSWORD";

  private static final String PREFIX = "ROWLOCK_";

  /** Variables that are no settings: the launcher's, and passwords, which no flag should show. */
  private static final List<String> OTHER_VARIABLES =
      List.of("ROWLOCK_JAVA_OPTS", ROOT_PASSWORD, ConnectionFlags.PASSWORD_VARIABLE);

  /** What Kubernetes sets in every container, given a service whose name starts with "rowlock". */
  private static final Pattern SERVICE_LINK =
      Pattern.compile("\\w+_(SERVICE_(HOST|PORT\\w*)=.*|PORT_\\d+_TCP\\w*=.*|PORT=tcp://.*)");

  /**
   * A value that did not come from a flag.
   *
   * @param origin as an error message calls its place
   */
  private record Given(String value, String origin) {}

  private final CommandLine command;
  private final List<String> flags;
  private final Map<String, Given> given = new LinkedHashMap<>();

  private SettingSources(CommandLine command) {
    this.command = command;
    this.flags = flagsOf(command);
  }

  /**
   * Fills in a command that has parsed its flags.
   *
   * @throws CommandLine.ParameterException for an unknown name or a wrong value
   */
  static void apply(CommandLine command, Map<String, String> environment) {
    SettingSources sources = new SettingSources(command);
    sources.refuseUnknownFlags();
    sources.readVariables(environment);
    sources.readFile();
    sources.parseAgain();
  }

  /** The flags that are settings. */
  static List<String> flagsOf(CommandLine command) {
    return command.getCommandSpec().options().stream()
        .filter(option -> !option.usageHelp())
        .map(OptionSpec::longestName)
        .toList();
  }

  static String variableOf(String flag) {
    return PREFIX + flag.substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
  }

  private void refuseUnknownFlags() {
    List<String> unknown = command.getUnmatchedArguments();
    if (!unknown.isEmpty()) {
      String name = unknown.get(0).split("=", 2)[0];
      throw wrong("Unknown option: '" + name + "'" + Spelling.suggest(name, flags));
    }
  }

  /** An empty variable counts as unset, which is how templates leave a setting out. */
  private void readVariables(Map<String, String> environment) {
    Map<String, String> flagsByVariable = new LinkedHashMap<>();
    flags.forEach(flag -> flagsByVariable.put(variableOf(flag), flag));
    for (Map.Entry<String, String> variable : new TreeMap<>(environment).entrySet()) {
      String name = variable.getKey();
      String value = variable.getValue().strip();
      String flag = flagsByVariable.get(name);
      if (flag != null) {
        if (!value.isEmpty()) {
          given.put(flag, new Given(value, name));
        }
      } else if (name.startsWith(PREFIX)
          && !OTHER_VARIABLES.contains(name)
          && !SERVICE_LINK.matcher(name + "=" + value).matches()) {
        List<String> known =
            Stream.concat(flagsByVariable.keySet().stream(), OTHER_VARIABLES.stream())
                .map(each -> each.substring(PREFIX.length()))
                .toList();
        throw wrong(
            "Unknown variable: "
                + name
                + Spelling.suggest(name.substring(PREFIX.length()), known, PREFIX));
      }
    }
  }

  private void readFile() {
    Path file = command.getParseResult().matchedOptionValue(FILE_FLAG, null);
    Given variable = given.remove(FILE_FLAG);
    if (file == null && variable == null) {
      return;
    }
    List<String> names =
        flags.stream()
            .filter(flag -> !flag.equals(FILE_FLAG))
            .map(flag -> flag.substring(2))
            .toList();
    try {
      for (SettingsFile.Line line :
          SettingsFile.read(file != null ? file : Path.of(requireNonNull(variable).value))) {
        if (!names.contains(line.name())) {
          throw wrong(
              line.place()
                  + ": unknown setting '"
                  + line.name()
                  + "'"
                  + Spelling.suggest(line.name(), names));
        }
        given.putIfAbsent("--" + line.name(), new Given(line.value(), line.place()));
      }
    } catch (IllegalArgumentException unreadable) {
      throw wrong(String.valueOf(unreadable.getMessage()));
    }
  }

  /** Every value goes through its flag's own parser, so all three places accept the same text. */
  private void parseAgain() {
    List<String> arguments = new ArrayList<>();
    for (OptionSpec option : command.getParseResult().matchedOptions()) {
      given.remove(option.longestName());
      arguments.add(option.longestName() + "=" + option.originalStringValues().get(0));
    }
    if (given.isEmpty()) {
      return;
    }
    given.forEach((flag, setting) -> arguments.add(flag + "=" + setting.value));
    try {
      command.parseArgs(arguments.toArray(String[]::new));
    } catch (CommandLine.ParameterException failure) {
      Given culprit =
          failure.getArgSpec() instanceof OptionSpec option
              ? given.get(option.longestName())
              : null;
      throw culprit == null ? failure : wrong(culprit.origin + ": " + failure.getMessage());
    }
  }

  private CommandLine.ParameterException wrong(String message) {
    return new CommandLine.ParameterException(command, message);
  }
}
