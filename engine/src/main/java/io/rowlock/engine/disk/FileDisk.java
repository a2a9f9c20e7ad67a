package io.rowlock.engine.disk;

import io.rowlock.engine.disk.StorageException.Reason;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A folder of the real file system, locked against other servers while it is open. */
public final class FileDisk implements Disk {
  /** The file that a server locks. It stays when the server stops. */
  public static final String LOCK_FILE = "rowlock.lock";

  /** With less room than this, a failed write is put down to a full disk in any language. */
  private static final long NEARLY_FULL_BYTES = 1 << 20;

  /** Closing any channel on a lock file frees the whole process's lock, so none opens it twice. */
  private static final Set<Path> LOCKED_BY_THIS_PROCESS = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel lock;

  private FileDisk(Path folder, FileChannel lock) {
    this.folder = folder;
    this.lock = lock;
  }

  /** Makes the folder if need be, for its owner alone, and locks it. */
  public static FileDisk open(Path folder) {
    try {
      makeFolder(folder.toAbsolutePath());
      Path real = folder.toRealPath();
      if (!Files.isWritable(real)) {
        throw new AccessDeniedException(real.toString());
      }
      return new FileDisk(real, lock(real));
    } catch (IOException e) {
      throw new StorageException(
          Reason.FOLDER_UNUSABLE, "Cannot use the data folder " + folder + ": " + explain(e), e);
    }
  }

  private static void makeFolder(Path folder) throws IOException {
    Path parent = folder.getParent();
    if (parent != null && !Files.isDirectory(folder)) {
      makeFolder(parent);
      Files.createDirectories(folder, permissions(folder, "rwx------"));
      if (Files.isReadable(parent)) {
        sync(parent);
      }
    }
  }

  private static FileChannel lock(Path folder) throws IOException {
    if (LOCKED_BY_THIS_PROCESS.add(folder)) {
      FileChannel channel = null;
      boolean locked = false;
      try {
        channel = openChannel(folder.resolve(LOCK_FILE), StandardOpenOption.CREATE);
        locked = channel.tryLock() != null;
        if (locked) {
          return channel;
        }
      } finally {
        if (!locked) {
          LOCKED_BY_THIS_PROCESS.remove(folder);
          if (channel != null) {
            channel.close();
          }
        }
      }
    }
    throw inUse(folder);
  }

  /** Keeps servers out of the folder until it is closed, and changes nothing there. */
  static Closeable lockForReading(Path folder) throws IOException {
    if (!LOCKED_BY_THIS_PROCESS.add(folder)) {
      throw inUse(folder);
    }
    Closeable release = () -> LOCKED_BY_THIS_PROCESS.remove(folder);
    Path file = folder.resolve(LOCK_FILE);
    try {
      if (Files.exists(file)) {
        FileChannel channel = FileChannel.open(file, StandardOpenOption.READ);
        Closeable forget = release;
        release =
            () -> {
              try (forget) {
                channel.close();
              }
            };
        if (channel.tryLock(0, Long.MAX_VALUE, true) == null) {
          throw inUse(folder);
        }
      }
      return release;
    } catch (IOException | RuntimeException e) {
      release.close();
      throw e;
    }
  }

  private static StorageException inUse(Path folder) {
    return new StorageException(
        Reason.FOLDER_UNUSABLE, "The data folder " + folder + " is locked: another server uses it");
  }

  @Override
  public List<String> list() {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    } catch (IOException e) {
      throw failure("list", folder, e);
    }
  }

  @Override
  public DiskFile create(String name) {
    delete(name);
    Path file = folder.resolve(name);
    try {
      return new ChannelFile(file, openChannel(file, StandardOpenOption.CREATE_NEW));
    } catch (IOException e) {
      throw writeFailure("create", file, e);
    }
  }

  @Override
  public DiskFile open(String name) {
    Path file = folder.resolve(name);
    try {
      return new ChannelFile(file, openChannel(file, StandardOpenOption.READ));
    } catch (IOException e) {
      throw failure("open", file, e);
    }
  }

  @Override
  public void rename(String from, String to) {
    try {
      Files.move(folder.resolve(from), folder.resolve(to), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw writeFailure("rename", folder.resolve(from), e);
    }
  }

  @Override
  public void delete(String name) {
    try {
      Files.deleteIfExists(folder.resolve(name));
    } catch (IOException e) {
      throw failure("delete", folder.resolve(name), e);
    }
  }

  @Override
  public void syncFolder() {
    try {
      sync(folder);
    } catch (IOException e) {
      throw failure("sync", folder, e);
    }
  }

  @Override
  public long freeBytes() {
    long bytes = folder.toFile().getUsableSpace();
    // A file system that keeps no count says 0 to both.
    return bytes == 0 && folder.toFile().getTotalSpace() == 0 ? Long.MAX_VALUE : bytes;
  }

  @Override
  public synchronized void close() {
    if (lock.isOpen()) {
      try {
        lock.close();
      } catch (IOException e) {
        throw failure("unlock", folder, e);
      } finally {
        LOCKED_BY_THIS_PROCESS.remove(folder);
      }
    }
  }

  /** Makes the names in any folder durable. */
  public static void sync(Path folder) throws IOException {
    // Windows cannot open a folder, and journals its entries without being asked.
    if (isPosix(folder)) {
      try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
        channel.force(true);
      }
    }
  }

  private static FileChannel openChannel(Path file, StandardOpenOption mode) throws IOException {
    return FileChannel.open(
        file,
        EnumSet.of(mode, StandardOpenOption.READ, StandardOpenOption.WRITE),
        permissions(file, "rw-------"));
  }

  private static FileAttribute<?>[] permissions(Path path, String mode) {
    return isPosix(path)
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  /**
   * A plain {@link FileSystemException} comes from a call that takes a path, such as an open.
   * Nothing is in doubt after one, as it is after a write or a sync. Java hides the error number
   * and the message depends on the language, so each is put down to a lack of handles.
   */
  static StorageException failure(String action, Path path, IOException cause) {
    Reason reason =
        cause.getClass() == FileSystemException.class ? Reason.OUT_OF_RESOURCES : Reason.IO_FAILURE;
    return new StorageException(
        reason, "Cannot " + action + " " + path + ": " + explain(cause), cause);
  }

  /** Java hides the error number, so a full disk is known by the message or by the room left. */
  static StorageException writeFailure(String action, Path file, IOException cause) {
    String why = explain(cause);
    boolean full =
        Stream.of("No space left", "quota exceeded", "File too large").anyMatch(why::contains)
            || (Files.exists(file) && file.toFile().getUsableSpace() < NEARLY_FULL_BYTES);
    return full
        ? new StorageException(
            Reason.DISK_FULL, "The disk is full: cannot " + action + " " + file + ": " + why, cause)
        : failure(action, file, cause);
  }

  private static String explain(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof FileAlreadyExistsException inTheWay) {
      return inTheWay.getFile() + " is in the way";
    } else if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    String reason = e instanceof FileSystemException f ? f.getReason() : e.getMessage();
    return reason == null ? e.getClass().getSimpleName() : reason;
  }
}
