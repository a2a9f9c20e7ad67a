package io.rowlock.query.spill;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.Consumer;

/** A {@link TemporaryFile} of records, each a four-byte length and that many bytes. */
final class SpillFile implements AutoCloseable {
  private static final int BUFFER_BYTES = 16 * 1024;

  private final FileChannel channel;
  private final Consumer<SpillFile> onClose;
  private final ByteBuffer output = ByteBuffer.allocate(BUFFER_BYTES);
  private long length;

  SpillFile(Path folder, Consumer<SpillFile> onClose) {
    this.onClose = onClose;
    try {
      channel = TemporaryFile.open(folder, "spill");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  long length() {
    return length;
  }

  void append(byte[] record) {
    if (output.remaining() < Integer.BYTES) {
      flush();
    }
    output.putInt(record.length);
    for (int done = 0; done < record.length; ) {
      if (!output.hasRemaining()) {
        flush();
      }
      int count = Math.min(output.remaining(), record.length - done);
      output.put(record, done, count);
      done += count;
    }
    length += Integer.BYTES + record.length;
  }

  /** Reads the records between two values that {@link #length} had. */
  Reader read(long from, long until) {
    flush();
    return new Reader(from, until);
  }

  /** For a file that is a table, not a series of records. What was never written is zero. */
  byte[] readAt(long offset, int size) {
    ByteBuffer bytes = ByteBuffer.allocate(size);
    try {
      int count = 0;
      while (count >= 0 && bytes.hasRemaining()) {
        count = channel.read(bytes, offset + bytes.position());
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return bytes.array();
  }

  void writeAt(long offset, byte[] content) {
    try {
      for (ByteBuffer bytes = ByteBuffer.wrap(content); bytes.hasRemaining(); ) {
        channel.write(bytes, offset + bytes.position());
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public void close() {
    onClose.accept(this);
    try {
      channel.close();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void flush() {
    try {
      for (output.flip(); output.hasRemaining(); ) {
        channel.write(output);
      }
      output.clear();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  final class Reader {
    private final ByteBuffer input = ByteBuffer.allocate(BUFFER_BYTES).flip();
    private long filePosition;
    private long unread;

    private Reader(long from, long until) {
      filePosition = from;
      unread = until - from;
    }

    boolean hasNext() {
      return unread > 0;
    }

    byte[] next() {
      return take(ByteBuffer.wrap(take(Integer.BYTES)).getInt());
    }

    private byte[] take(int size) {
      byte[] bytes = new byte[size];
      for (int done = 0; done < size; ) {
        if (!input.hasRemaining()) {
          fill();
        }
        int count = Math.min(input.remaining(), size - done);
        input.get(bytes, done, count);
        done += count;
      }
      unread -= size;
      return bytes;
    }

    private void fill() {
      try {
        int count = channel.read(input.clear(), filePosition);
        if (count < 0) {
          throw new EOFException("A temporary file is shorter than what was written to it");
        }
        filePosition += count;
        input.flip();
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
