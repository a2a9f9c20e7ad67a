package io.rowlock.engine.backup;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The layout of a backup. Integers are big-endian.
 *
 * <pre>
 * file:    "ROWLOCKB" | u32 format version | block... | a block of length 0
 * block:   u32 length | that many bytes of the content | u32 checksum
 * content: 16 bytes store id | u64 commit | u64 Unix time in milliseconds | u64 trees | u64 rows
 *            | tree...
 * tree:    u64 id | u64 rows | row...                       ids and keys ascend
 * row:     u32 key length | u32 value length | key | value
 * </pre>
 *
 * A checksum is the CRC32C of the checksum before it, the length and the bytes, so a block that is
 * lost, repeated or moved is found. The first block follows that of the file's first 12 bytes.
 */
final class BackupFormat {
  static final long MAGIC = 0x524f574c4f434b42L;

  static final int PREAMBLE_BYTES = Long.BYTES + Integer.BYTES;

  /** The most that a block holds. Rows run on from one block into the next. */
  static final int BLOCK_BYTES = 128 << 10;

  private BackupFormat() {}

  static int checksumOfPreamble(byte[] preamble) {
    CRC32C crc = new CRC32C();
    crc.update(preamble, 0, PREAMBLE_BYTES);
    return (int) crc.getValue();
  }

  static int checksum(int previous, ByteBuffer content) {
    CRC32C crc = new CRC32C();
    crc.update(ByteBuffer.allocate(8).putInt(previous).putInt(content.remaining()).flip());
    crc.update(content.duplicate());
    return (int) crc.getValue();
  }
}
