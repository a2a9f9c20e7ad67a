package io.rowlock.engine.log;

import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.StorageException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads one segment through a buffer, and gives out the bodies of its verified records. */
public final class RecordInput {
  private static final int BUFFER_BYTES = 128 << 10;
  private static final byte[] ZEROS = new byte[BUFFER_BYTES];

  private final Segment segment;
  private final long size;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).limit(0);

  /** Where in the file the buffer starts. */
  private long bufferOffset;

  private long recordOffset;

  RecordInput(Segment segment) {
    this.segment = segment;
    this.size = segment.file().size();
  }

  /** What {@link RecordOutput#putNumber} wrote. */
  public long getNumber() {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = require(1).get();
      number |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }

  /** What {@link RecordOutput#putBytes} wrote. */
  public byte[] getBytes(int maxLength) {
    long length = getNumber();
    if (length < 0 || length > maxLength) {
      throw damaged("a length of " + length + " is past the limit");
    }
    byte[] bytes = new byte[(int) length];
    for (int done = 0; done < bytes.length; ) {
      int part = Math.min(require(1).remaining(), bytes.length - done);
      buffer.get(bytes, done, part);
      done += part;
    }
    return bytes;
  }

  /** A failure that names the current record. */
  public StorageException damaged(String problem) {
    return StorageException.corrupt(segment.file().name(), recordOffset, problem);
  }

  /** If a whole record is at the offset, returns its header and goes to its body. */
  @Nullable RecordHeader enterRecord(long offset) {
    RecordHeader header = headerAt(offset);
    if (header == null || header.recordBytes() > size - offset) {
      return null;
    }
    CRC32C crc = new CRC32C();
    seek(offset);
    for (long left = RecordHeader.BYTES + header.bodyBytes(); left > 0; ) {
      int part = (int) Math.min(require(1).remaining(), left);
      crc.update(buffer.array(), buffer.position(), part);
      buffer.position(buffer.position() + part);
      left -= part;
    }
    if (require(Integer.BYTES).getInt() != (int) crc.getValue()) {
      return null;
    }
    recordOffset = offset;
    seek(offset + RecordHeader.BYTES);
    return header;
  }

  /** Whether a header of a commit after this one lies anywhere between the offsets. */
  boolean hasCommitAfter(long commit, long from, long until) {
    for (long offset = from; offset < until; offset += RecordHeader.ALIGNMENT) {
      RecordHeader header = headerAt(offset);
      if (header != null && header.firstCommit() > commit) {
        return true;
      }
    }
    return false;
  }

  /** The first offset, not before the given one, from which the file holds only zeros. */
  long startOfZeros(long from) {
    long start = from;
    for (seek(from); position() < size; buffer.position(buffer.limit())) {
      int length = require(1).remaining();
      if (!Arrays.equals(buffer.array(), buffer.position(), buffer.limit(), ZEROS, 0, length)) {
        while (buffer.get(buffer.position() + length - 1) == 0) {
          length--;
        }
        start = position() + length;
      }
    }
    return start;
  }

  /** Writes the bytes between the offsets to a place in a file, which may be their own. */
  void copy(long from, long until, DiskFile to, long toOffset) {
    for (long at = from; at < until; ) {
      seek(at);
      int length = (int) Math.min(require(1).remaining(), until - at);
      to.write(toOffset + at - from, buffer.slice(buffer.position(), length));
      at += length;
    }
  }

  /** The offset in the file of the next byte to be read. */
  public long position() {
    return bufferOffset + buffer.position();
  }

  private @Nullable RecordHeader headerAt(long offset) {
    if (offset + RecordHeader.BYTES > size) {
      return null;
    }
    seek(offset);
    return RecordHeader.readFrom(require(RecordHeader.BYTES), segment, offset);
  }

  private void seek(long offset) {
    if (offset >= bufferOffset && offset <= bufferOffset + buffer.limit()) {
      buffer.position((int) (offset - bufferOffset));
    } else {
      bufferOffset = offset;
      buffer.limit(0);
    }
  }

  private ByteBuffer require(int bytes) {
    if (buffer.remaining() < bytes) {
      bufferOffset = position();
      segment.file().read(bufferOffset, buffer.clear());
      if (buffer.flip().remaining() < bytes) {
        throw damaged("the file ends inside a record");
      }
    }
    return buffer;
  }
}
