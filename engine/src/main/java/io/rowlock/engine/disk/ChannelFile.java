package io.rowlock.engine.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A real file.
 *
 * <p>An interrupt closes the channel that its thread is using. Only the store's own threads write,
 * and nobody interrupts them. Any thread reads, so reads have a channel of their own, which is
 * opened again when that happens.
 */
final class ChannelFile implements DiskFile {
  private final Path path;
  private final FileChannel writing;
  private volatile @Nullable FileChannel reading;

  ChannelFile(Path path, FileChannel writing) {
    this.path = path;
    this.writing = writing;
  }

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public long size() {
    try {
      return writing.size();
    } catch (IOException e) {
      throw FileDisk.failure("measure", path, e);
    }
  }

  @Override
  public void read(long offset, ByteBuffer into) {
    long origin = offset - into.position();
    boolean interrupted = false;
    try {
      while (into.hasRemaining()) {
        FileChannel channel = reading;
        if (channel == null || !channel.isOpen()) {
          channel = openForReading();
        }
        try {
          if (channel.read(into, origin + into.position()) < 0) {
            return;
          }
        } catch (ClosedChannelException e) {
          interrupted |= Thread.interrupted();
        }
      }
    } catch (IOException e) {
      throw FileDisk.failure("read offset " + offset + " of", path, e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private synchronized FileChannel openForReading() throws IOException {
    if (!writing.isOpen()) {
      throw new StorageException(StorageException.Reason.CLOSED, "File " + path + " is closed");
    }
    FileChannel channel = reading;
    if (channel == null || !channel.isOpen()) {
      channel = FileChannel.open(path, StandardOpenOption.READ);
      reading = channel;
    }
    return channel;
  }

  @Override
  public void write(long offset, ByteBuffer from) {
    try {
      for (long at = offset; from.hasRemaining(); ) {
        at += writing.write(from, at);
      }
    } catch (IOException e) {
      throw FileDisk.writeFailure("write", path, e);
    }
  }

  @Override
  public void truncate(long size) {
    try {
      writing.truncate(size);
    } catch (IOException e) {
      throw FileDisk.failure("truncate", path, e);
    }
  }

  @Override
  public void sync() {
    try {
      writing.force(false);
    } catch (IOException e) {
      throw FileDisk.failure("sync", path, e);
    }
  }

  @Override
  public synchronized void close() {
    try (writing) {
      FileChannel channel = reading;
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw FileDisk.failure("close", path, e);
    }
  }
}
