package io.rowlock.tools;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.disk.FileDisk;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/**
 * An output file that gets its name only once it is whole and synced. Until then it lies beside
 * that place, under a name that ends in {@code .part}. It is for its owner alone.
 */
public final class DraftFile implements AutoCloseable {
  private final Path target;
  private final boolean overwrite;
  private final Path draft;
  private final FileChannel channel;

  public DraftFile(Path target, boolean overwrite) throws IOException {
    this.target = target;
    this.overwrite = overwrite;
    if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      if (!Files.isRegularFile(target, LinkOption.NOFOLLOW_LINKS)) {
        throw new CommandException(ExitStatus.FAILED, target + " exists, and is not a plain file");
      } else if (!overwrite) {
        throw exists();
      }
    }
    draft = Files.createTempFile(folder(), "rowlock-", ".part");
    draft.toFile().deleteOnExit(); // For Ctrl-C.
    channel = FileChannel.open(draft, StandardOpenOption.WRITE);
  }

  /** Unbuffered, and closed with this. */
  public OutputStream output() {
    return Channels.newOutputStream(channel);
  }

  /** Where the bytes are for now. */
  public Path path() {
    return draft;
  }

  public void sync() throws IOException {
    channel.force(true);
  }

  /** Makes the file durable under its name. */
  public void publish() throws IOException {
    sync();
    if (overwrite) {
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } else {
      moveUnlessTaken();
    }
    FileDisk.sync(folder());
  }

  /** Deletes the draft. */
  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(draft);
  }

  /** Only a link fails atomically if the name was taken meanwhile, but some disks have none. */
  private void moveUnlessTaken() throws IOException {
    try {
      try {
        Files.createLink(target, draft);
      } catch (FileSystemException | UnsupportedOperationException noLink) {
        Files.move(draft, target);
      }
      Files.deleteIfExists(draft);
    } catch (FileAlreadyExistsException taken) {
      throw exists();
    }
  }

  private Path folder() {
    return requireNonNull(target.toAbsolutePath().getParent());
  }

  private CommandException exists() {
    return new CommandException(ExitStatus.FAILED, target + " exists; --overwrite replaces it");
  }
}
