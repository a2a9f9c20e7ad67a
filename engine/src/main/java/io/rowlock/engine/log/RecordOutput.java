package io.rowlock.engine.log;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.disk.DiskFile;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Takes a record's body. A record that fits the buffer is one write; a larger one streams through
 * it, so that a large value is never copied whole.
 */
public final class RecordOutput {
  private static final int MAX_NUMBER_BYTES = 10;

  private final ByteBuffer buffer;
  private final CRC32C crc = new CRC32C();
  private @Nullable DiskFile file;
  private long offset;

  RecordOutput(int bufferBytes) {
    this.buffer = ByteBuffer.allocateDirect(bufferBytes);
  }

  /** How many bytes {@link #putNumber} takes. */
  public static int sizeOfNumber(long number) {
    return (Long.SIZE - Long.numberOfLeadingZeros(number | 1) + 6) / 7;
  }

  /** How many bytes {@link #putBytes} takes. */
  public static int sizeOfBytes(byte[] bytes) {
    return sizeOfNumber(bytes.length) + bytes.length;
  }

  /** An unsigned varint: seven bits a byte, lowest first, the top bit set if more follow. */
  public void putNumber(long number) {
    makeRoom(MAX_NUMBER_BYTES);
    long rest = number;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      buffer.put((byte) (rest | 0x80));
    }
    buffer.put((byte) rest);
  }

  /** The length as a number, then the bytes. */
  public void putBytes(byte[] bytes) {
    putNumber(bytes.length);
    for (int done = 0; done < bytes.length; ) {
      makeRoom(1);
      int length = Math.min(buffer.remaining(), bytes.length - done);
      buffer.put(bytes, done, length);
      done += length;
    }
  }

  void write(Segment segment, long start, RecordHeader header, Consumer<RecordOutput> body) {
    file = segment.file();
    offset = start;
    crc.reset();
    header.writeTo(buffer.clear(), segment, start);
    body.accept(this);
    if (offset + buffer.position() != start + RecordHeader.BYTES + header.bodyBytes()) {
      throw new IllegalStateException("A log record is not as long as was announced");
    }
    makeRoom(Integer.BYTES + RecordHeader.ALIGNMENT);
    crc.update(buffer.flip());
    buffer.limit(buffer.capacity()).putInt((int) crc.getValue());
    while (offset + buffer.position() < start + header.recordBytes()) {
      buffer.put((byte) 0);
    }
    drain();
  }

  private void makeRoom(int bytes) {
    if (buffer.remaining() < bytes) {
      crc.update(buffer.flip());
      drain();
    }
  }

  private void drain() {
    requireNonNull(file).write(offset, buffer.flip());
    offset += buffer.limit();
    buffer.clear();
  }
}
