package io.rowlock.tools.backup;

import io.rowlock.engine.store.Store;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Tool;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** {@code rowlock check}. */
@CommandLine.Command(
    name = "check",
    description = "Checks a stopped server's data folder, or a backup. It changes nothing.")
public final class CheckCommand implements Tool {
  @Parameters(paramLabel = "PATH", description = "The folder or the backup.")
  Path path = Path.of("");

  @Override
  public ExitStatus run(Host host) {
    if (!Files.isDirectory(path)) {
      host.say(
          path + " is a sound backup: " + BackupFile.describe(BackupFile.verify(path, host)) + ".");
    } else if (Store.isAmong(Folders.namesIn(path))) {
      host.say(path + " is sound: " + FolderCheck.run(path, host) + ".");
    } else {
      throw new CommandException(ExitStatus.FAILED, path + " is not a Rowlock data folder");
    }
    return ExitStatus.OK;
  }
}
