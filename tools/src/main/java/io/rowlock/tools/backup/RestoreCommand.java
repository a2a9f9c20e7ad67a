package io.rowlock.tools.backup;

import io.rowlock.engine.backup.BackupReader;
import io.rowlock.engine.backup.BackupSummary;
import io.rowlock.engine.backup.Restore;
import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Progress;
import io.rowlock.tools.Tool;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** {@code rowlock restore}. */
@CommandLine.Command(
    name = "restore",
    description = "Makes a new data folder from a backup. It needs no server.")
public final class RestoreCommand implements Tool {
  /** What an empty volume, or a folder that no server ever started in, may hold. */
  private static final Set<String> NO_DATA = Set.of("lost+found", FileDisk.LOCK_FILE);

  @Parameters(index = "0", paramLabel = "FILE", description = "The backup.")
  Path file = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "DIR",
      description = "The data folder, which must be missing or empty.")
  Path folder = Path.of("");

  @Override
  public ExitStatus run(Host host) {
    requireNoData();
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new CommandException(ExitStatus.FAILED, file + " is not a plain file");
    }
    BackupSummary summary = BackupFile.verify(file, host);
    try (InputStream in = Files.newInputStream(file);
        Progress progress = new Progress(host, "Restoring", "record", summary.rows())) {
      Restore.run(
          new BackupReader(in, file.toString()),
          FileDisk.open(folder),
          StoreOptions.defaults().withRowTierBytes(0),
          progress::reach);
    } catch (IOException e) {
      throw CommandException.cannot("read " + file, e);
    }
    host.say("Restored " + BackupFile.describe(summary) + ".");
    host.say("To serve it: rowlock serve --data " + folder);
    return ExitStatus.OK;
  }

  private void requireNoData() {
    List<String> names = Files.exists(folder) ? Folders.namesIn(folder) : List.of();
    if (!Store.isUnfinishedAmong(names) && !NO_DATA.containsAll(names)) {
      throw new CommandException(
          ExitStatus.FAILED, folder + " is not empty; restore into a new or empty folder");
    }
  }
}
