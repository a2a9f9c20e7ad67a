package io.rowlock.query.spill;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Opens files that are deleted when they are closed. On Unix they have no name from the start, so a
 * crash leaves nothing behind.
 */
public final class TemporaryFile {
  private TemporaryFile() {}

  /** Makes the folder too, if need be. */
  public static FileChannel open(Path folder, String prefix) throws IOException {
    return FileChannel.open(
        Files.createTempFile(Files.createDirectories(folder), prefix, null),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }
}
