package io.rowlock.frontend.tls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * Keeps what holds data and keys from the machine's other users. Without POSIX permissions it does
 * nothing.
 */
public final class Privacy {
  private static final Set<PosixFilePermission> OF_OTHERS =
      PosixFilePermissions.fromString("---rwxrwx");
  private static final int STICKY = 0x200;

  private Privacy() {}

  /**
   * Takes the permissions of group and others away from something that is the server's own, such as
   * a data folder that was made or copied by hand. A folder that is shared by design, as /tmp is,
   * stays.
   */
  public static void restrict(Path own) {
    try {
      Set<PosixFilePermission> permissions = permissionsOf(own);
      if (permissions.removeAll(OF_OTHERS)) {
        if (((int) Files.getAttribute(own, "unix:mode") & STICKY) != 0) {
          throw new IOException("it is a shared folder");
        }
        Files.setPosixFilePermissions(own, permissions);
      }
    } catch (IOException failure) {
      LoggerFactory.getLogger(Privacy.class)
          .warn(
              "Other users can look into {}, which cannot be changed: {}",
              own,
              failure.getMessage());
    }
  }

  /** For a key that is the user's, and that other programs may need. */
  static void warnIfPublic(Path key) {
    try {
      if (permissionsOf(key).contains(PosixFilePermission.OTHERS_READ)) {
        LoggerFactory.getLogger(Privacy.class)
            .warn("Every user of this machine can read the private key {}", key);
      }
    } catch (IOException failure) {
      LoggerFactory.getLogger(Privacy.class).debug("Could not see who may read {}", key, failure);
    }
  }

  private static Set<PosixFilePermission> permissionsOf(Path path) throws IOException {
    return path.getFileSystem().supportedFileAttributeViews().contains("unix")
        ? new HashSet<>(Files.getPosixFilePermissions(path))
        : new HashSet<>();
  }
}
