package io.rowlock.tools.shell;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Set;
import java.util.regex.Pattern;
import org.jline.reader.impl.history.DefaultHistory;

/** The shell's history, which takes no entry that could hold a password. */
final class PrivateHistory extends DefaultHistory {
  /** Every statement that sets a password has one of these words; a mistyped one likely too. */
  private static final Pattern SECRET =
      Pattern.compile("(?i)identified|password|(?:create|alter)\\s+user\\b");

  @Override
  public void add(Instant time, String entry) {
    if (!SECRET.matcher(entry).find()) {
      super.add(time, entry);
    }
  }

  /** Makes the file if it is missing, and sees to it that only its owner can read it. */
  static void prepare(Path file) throws IOException {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new IOException("it is not a plain file");
    }
    if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      var ownerOnly = PosixFilePermissions.fromString("rw-------");
      FileChannel.open(
              file,
              Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
              PosixFilePermissions.asFileAttribute(ownerOnly))
          .close();
      Files.setPosixFilePermissions(file, ownerOnly);
    }
  }
}
