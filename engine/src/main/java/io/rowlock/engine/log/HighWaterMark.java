package io.rowlock.engine.log;

import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.StorageException;
import java.nio.ByteBuffer;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Names a commit that was durable, in a file beside the log, so that recovery can tell a log that
 * has lost its end from one that ends there.
 *
 * <p>It is written only after that commit's sync, so it is true whenever it reaches the disk. A
 * mark that is old, torn or missing proves less, but nothing false.
 *
 * <pre>
 * 16 bytes store id | u64 commit | u64 segment that holds it | u32 CRC32C of all before
 * </pre>
 */
record HighWaterMark(UUID store, long commit, long segment) {
  static final String NAME = "rowlock.mark";

  private static final int CHECKSUM_OFFSET = 4 * Long.BYTES;
  private static final int BYTES = CHECKSUM_OFFSET + Integer.BYTES;

  /** Opens the file, or makes it. Returns null if the disk is too full for that. */
  static @Nullable DiskFile openFile(Disk disk) {
    try {
      return disk.list().contains(NAME) ? disk.open(NAME) : disk.create(NAME);
    } catch (StorageException e) {
      if (e.reason() != StorageException.Reason.DISK_FULL) {
        throw e;
      }
      return null;
    }
  }

  /** The folder's mark, if it is whole and of this store. */
  static @Nullable HighWaterMark read(Disk disk, UUID store) {
    if (!disk.list().contains(NAME)) {
      return null;
    }
    ByteBuffer in = ByteBuffer.allocate(BYTES);
    try (DiskFile file = disk.open(NAME)) {
      file.read(0, in);
    }
    in.clear();
    HighWaterMark mark =
        new HighWaterMark(new UUID(in.getLong(), in.getLong()), in.getLong(), in.getLong());
    return in.getInt() == checksum(in) && mark.store.equals(store) ? mark : null;
  }

  void writeTo(DiskFile file) {
    ByteBuffer out = ByteBuffer.allocate(BYTES);
    out.putLong(store.getMostSignificantBits()).putLong(store.getLeastSignificantBits());
    out.putLong(commit).putLong(segment);
    file.write(0, out.putInt(checksum(out)).flip());
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.slice(0, CHECKSUM_OFFSET));
    return (int) crc.getValue();
  }
}
