package io.rowlock.tools.backup;

import io.rowlock.engine.backup.BackupReader;
import io.rowlock.engine.backup.BackupSummary;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.Host;
import io.rowlock.tools.Printable;
import io.rowlock.tools.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;

/** A backup on this host's disk. */
final class BackupFile {
  private BackupFile() {}

  /** Reads all of it. Fails with a {@link StorageException} that names the first fault. */
  static BackupSummary verify(Path file, Host host) {
    try (InputStream in = Files.newInputStream(file)) {
      BackupReader reader = new BackupReader(in, file.toString());
      try (Progress progress = new Progress(host, "Verifying", "record", reader.summary().rows())) {
        for (long rows = 1; reader.next() != null; rows++) {
          progress.reach(rows);
        }
      }
      return reader.summary();
    } catch (IOException e) {
      throw CommandException.cannot("read " + file, e);
    }
  }

  static String describe(BackupSummary backup) {
    return "commit "
        + backup.commit()
        + " of server "
        + backup.store()
        + ", taken "
        + backup.taken().truncatedTo(ChronoUnit.SECONDS)
        + ", with "
        + Printable.count(backup.rows(), "record");
  }
}
