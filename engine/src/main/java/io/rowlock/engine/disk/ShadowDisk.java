package io.rowlock.engine.disk;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A real folder that is only read. What is written goes to one temporary file instead, and is gone
 * on closing, so a store can be recovered and checked while its files stay as they are.
 *
 * <p>It holds the folder's lock, shared, so no server runs there meanwhile. One monitor guards it
 * and its files.
 */
public final class ShadowDisk implements Disk {
  private static final int BLOCK_BYTES = 4096;

  private final Path folder;
  private final Closeable lock;
  private final Map<String, ShadowFile> files = new HashMap<>();
  private final List<FileChannel> channels = new ArrayList<>();
  private final FileChannel scratch;
  private long scratchBytes;

  private ShadowDisk(Path folder, Closeable lock) throws IOException {
    this.folder = folder;
    this.lock = lock;
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path file : entries.filter(Files::isRegularFile).toList()) {
        String name = file.getFileName().toString();
        files.put(name, new ShadowFile(file, Files.size(file)));
      }
    }
    scratch =
        FileChannel.open(
            Files.createTempFile("rowlock", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    channels.add(scratch);
  }

  /** Fails if a server uses the folder. */
  public static ShadowDisk over(Path folder) {
    try {
      Path real = folder.toRealPath();
      Closeable lock = FileDisk.lockForReading(real);
      try {
        return new ShadowDisk(real, lock);
      } catch (IOException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw FileDisk.failure("read", folder, e);
    }
  }

  @Override
  public synchronized List<String> list() {
    return List.copyOf(files.keySet());
  }

  @Override
  public synchronized DiskFile create(String name) {
    ShadowFile file = new ShadowFile(folder.resolve(name), 0);
    files.put(name, file);
    return file;
  }

  @Override
  public synchronized DiskFile open(String name) {
    ShadowFile file = files.get(name);
    if (file == null) {
      throw FileDisk.failure("open", folder.resolve(name), new NoSuchFileException(name));
    }
    return file;
  }

  @Override
  public synchronized void rename(String from, String to) {
    files.put(to, (ShadowFile) open(from));
    files.remove(from);
  }

  @Override
  public synchronized void delete(String name) {
    files.remove(name);
  }

  @Override
  public void syncFolder() {}

  @Override
  public long freeBytes() {
    return Long.MAX_VALUE;
  }

  @Override
  public synchronized void close() {
    try (lock) {
      for (FileChannel channel : channels) {
        channel.close();
      }
    } catch (IOException e) {
      throw FileDisk.failure("close", folder, e);
    }
  }

  private static void fill(ByteBuffer into, FileChannel from, long offset) throws IOException {
    long origin = offset - into.position();
    while (into.hasRemaining()) {
      if (from.read(into, origin + into.position()) < 0) {
        throw new EOFException("it has become shorter");
      }
    }
  }

  /** The real file's bytes, under the blocks that have been written. */
  private final class ShadowFile implements DiskFile {
    private final Path path;

    /** Where in the scratch file each written block is, by its number. */
    private final Map<Long, Long> written = new HashMap<>();

    private @Nullable FileChannel real;

    /** How much of the real file still shows. Zeros follow it. */
    private long realBytes;

    private long size;

    ShadowFile(Path path, long size) {
      this.path = path;
      this.realBytes = size;
      this.size = size;
    }

    @Override
    public String name() {
      return path.toString();
    }

    @Override
    public long size() {
      synchronized (ShadowDisk.this) {
        return size;
      }
    }

    @Override
    public void read(long offset, ByteBuffer into) {
      synchronized (ShadowDisk.this) {
        for (long at = offset; into.hasRemaining() && at < size; ) {
          int within = (int) (at % BLOCK_BYTES);
          int count = (int) Math.min(Math.min(BLOCK_BYTES - within, into.remaining()), size - at);
          into.put(load(at / BLOCK_BYTES), within, count);
          at += count;
        }
      }
    }

    @Override
    public void write(long offset, ByteBuffer from) {
      synchronized (ShadowDisk.this) {
        for (long at = offset; from.hasRemaining(); ) {
          int within = (int) (at % BLOCK_BYTES);
          int count = Math.min(BLOCK_BYTES - within, from.remaining());
          byte[] block = load(at / BLOCK_BYTES);
          from.get(block, within, count);
          store(at / BLOCK_BYTES, block);
          at += count;
          size = Math.max(size, at);
        }
      }
    }

    @Override
    public void truncate(long newSize) {
      synchronized (ShadowDisk.this) {
        if (newSize < size) {
          long last = newSize / BLOCK_BYTES;
          byte[] block = load(last);
          Arrays.fill(block, (int) (newSize % BLOCK_BYTES), BLOCK_BYTES, (byte) 0);
          store(last, block);
          written.keySet().removeIf(number -> number > last);
          realBytes = Math.min(realBytes, newSize);
          size = newSize;
        }
      }
    }

    @Override
    public void sync() {}

    /** The disk closes the channels, since a file may be opened again. */
    @Override
    public void close() {}

    private byte[] load(long number) {
      byte[] block = new byte[BLOCK_BYTES];
      long start = number * BLOCK_BYTES;
      Long place = written.get(number);
      try {
        if (place != null) {
          fill(ByteBuffer.wrap(block), scratch, place);
        } else if (start < realBytes) {
          if (real == null) {
            real = FileChannel.open(path, StandardOpenOption.READ);
            channels.add(real);
          }
          int count = (int) Math.min(BLOCK_BYTES, realBytes - start);
          fill(ByteBuffer.wrap(block, 0, count), real, start);
        }
      } catch (IOException e) {
        throw FileDisk.failure("read offset " + start + " of", path, e);
      }
      return block;
    }

    private void store(long number, byte[] block) {
      long place = written.computeIfAbsent(number, unused -> scratchBytes);
      scratchBytes = Math.max(scratchBytes, place + BLOCK_BYTES);
      try {
        for (ByteBuffer rest = ByteBuffer.wrap(block); rest.hasRemaining(); ) {
          scratch.write(rest, place + rest.position());
        }
      } catch (IOException e) {
        throw FileDisk.failure("keep a temporary copy of", path, e);
      }
    }
  }
}
