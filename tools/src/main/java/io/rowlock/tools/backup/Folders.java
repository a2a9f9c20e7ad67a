package io.rowlock.tools.backup;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Looks at a folder without changing it. */
final class Folders {
  private Folders() {}

  static List<String> namesIn(Path folder) {
    if (Files.isRegularFile(folder)) {
      throw new CommandException(ExitStatus.FAILED, folder + " is a file, not a folder");
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      throw CommandException.cannot("read " + folder, e);
    }
  }
}
