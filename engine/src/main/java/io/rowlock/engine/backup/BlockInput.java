package io.rowlock.engine.backup;

import io.rowlock.engine.disk.FormatVersion;
import io.rowlock.engine.disk.StorageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** The content of a backup's blocks. No byte is given out before its checksum has matched. */
final class BlockInput {
  private final InputStream in;
  private final String name;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private int checksum;
  private long offset;
  private long blockOffset;

  BlockInput(InputStream in, String name) {
    this.in = in;
    this.name = name;
    byte[] preamble = upTo(BackupFormat.PREAMBLE_BYTES);
    ByteBuffer fields = ByteBuffer.wrap(preamble);
    if (preamble.length < BackupFormat.PREAMBLE_BYTES || fields.getLong() != BackupFormat.MAGIC) {
      throw new StorageException(
          StorageException.Reason.CORRUPT,
          "File " + name + " does not start like a Rowlock backup");
    }
    FormatVersion.requireReadable(name, fields.getInt());
    checksum = BackupFormat.checksumOfPreamble(preamble);
  }

  /** The next bytes of the content. The caller has checked the count against a limit. */
  ByteBuffer take(int count) {
    byte[] bytes = new byte[count];
    for (int done = 0; done < count; ) {
      if (!block.hasRemaining() && !nextBlock()) {
        throw damaged("the end marker comes before the last row");
      }
      int part = Math.min(block.remaining(), count - done);
      block.get(bytes, done, part);
      done += part;
    }
    return ByteBuffer.wrap(bytes);
  }

  /** Checks that the end marker follows, and then nothing. */
  void requireEnd() {
    if (block.hasRemaining() || nextBlock()) {
      throw damaged("there is more after the last row");
    }
    blockOffset = offset;
    if (upTo(1).length > 0) {
      throw damaged("there is more after the end marker");
    }
  }

  StorageException damaged(String problem) {
    return StorageException.corrupt(name, blockOffset, problem);
  }

  /** False for the end marker. */
  private boolean nextBlock() {
    blockOffset = offset;
    int length = exactly(Integer.BYTES).getInt();
    if (length < 0 || length > BackupFormat.BLOCK_BYTES) {
      throw damaged("no block has the length " + Integer.toUnsignedString(length));
    }
    block = exactly(length);
    checksum = BackupFormat.checksum(checksum, block);
    if (exactly(Integer.BYTES).getInt() != checksum) {
      throw damaged("the block does not match its checksum");
    }
    return length > 0;
  }

  private ByteBuffer exactly(int count) {
    byte[] bytes = upTo(count);
    if (bytes.length < count) {
      throw StorageException.corrupt(name, offset, "the file was cut short");
    }
    return ByteBuffer.wrap(bytes);
  }

  private byte[] upTo(int count) {
    try {
      byte[] bytes = in.readNBytes(count);
      offset += bytes.length;
      return bytes;
    } catch (IOException e) {
      throw new StorageException(
          StorageException.Reason.IO_FAILURE, "Cannot read " + name + ": " + e.getMessage(), e);
    }
  }
}
