package io.rowlock.engine.log;

import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.FormatVersion;
import io.rowlock.engine.disk.StorageException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.zip.CRC32C;

/**
 * One file of the log: a header, records, and zeros to its end. It gets its name only once it is
 * whole and synced, so a bad header is always damage.
 *
 * <pre>
 * "ROWLOCKL" | u32 format version | u32 preallocated size | 16 bytes store id | u64 number
 *   | u64 salt | 12 zeros | u32 CRC32C of all before
 * </pre>
 *
 * @param salt a random number that is part of each record header's checksum, so that no stored
 *     value can pass for a record
 */
record Segment(DiskFile file, long number, int preallocatedBytes, long salt)
    implements AutoCloseable {
  static final int HEADER_BYTES = 64;
  static final String UNFINISHED_NAME = "log.new";

  private static final long MAGIC = 0x524f574c4f434b4cL;

  private static final int CHECKSUM_OFFSET = HEADER_BYTES - Integer.BYTES;
  private static final int ZEROS_BYTES = 64 << 10;

  /** Made at the start, since the JDK opens a device for it and there may be no handle later. */
  private static final SecureRandom SALTS = new SecureRandom();

  private static final String PREFIX = "log-";
  private static final int DIGITS = 16;

  static String nameOf(long number) {
    return PREFIX + HexFormat.of().toHexDigits(number);
  }

  static boolean isName(String name) {
    return name.startsWith(PREFIX)
        && name.length() == PREFIX.length() + DIGITS
        && name.chars().skip(PREFIX.length()).allMatch(HexFormat::isHexDigit);
  }

  /** The numbers of the segments in the folder, ascending. */
  static List<Long> list(Disk disk) {
    return disk.list().stream()
        .filter(Segment::isName)
        .map(name -> name.substring(PREFIX.length()))
        .map(HexFormat::fromHexDigitsToLong)
        .sorted()
        .toList();
  }

  static void create(Disk disk, UUID store, long number, int bytes) {
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    header.putLong(MAGIC).putInt(FormatVersion.CURRENT).putInt(bytes);
    header.putLong(store.getMostSignificantBits()).putLong(store.getLeastSignificantBits());
    header.putLong(number).putLong(SALTS.nextLong());
    header.putInt(CHECKSUM_OFFSET, checksum(header));
    try (DiskFile file = disk.create(UNFINISHED_NAME)) {
      writeZeros(file, 0, bytes);
      file.write(0, header.clear());
      file.sync();
    } catch (StorageException e) {
      if (e.reason() == StorageException.Reason.DISK_FULL) {
        disk.delete(UNFINISHED_NAME);
      }
      throw e;
    }
    disk.rename(UNFINISHED_NAME, nameOf(number));
    // A commit in a file whose name a power cut takes back would be lost.
    disk.syncFolder();
  }

  static Segment open(Disk disk, UUID store, long number) {
    DiskFile file = disk.open(nameOf(number));
    try {
      ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
      file.read(0, header);
      if (header.clear().getLong() != MAGIC || header.getInt(CHECKSUM_OFFSET) != checksum(header)) {
        throw StorageException.corrupt(file.name(), 0, "the header does not match its checksum");
      }
      FormatVersion.requireReadable(file.name(), header.getInt());
      int bytes = header.getInt();
      if (!new UUID(header.getLong(), header.getLong()).equals(store)
          || header.getLong() != number) {
        throw StorageException.corrupt(file.name(), 0, "it is not this store's log file");
      }
      if (file.size() < bytes) {
        throw StorageException.corrupt(file.name(), file.size(), "the file was cut short");
      }
      return new Segment(file, number, bytes, header.getLong());
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** Durably removes a record that was not written whole, so that zeros follow the log again. */
  void erase(long from, long until) {
    long size = Math.max(from, preallocatedBytes);
    file.truncate(size);
    writeZeros(file, from, Math.min(until, size));
    file.sync();
  }

  @Override
  public void close() {
    file.close();
  }

  private static void writeZeros(DiskFile file, long from, long until) {
    ByteBuffer zeros = ByteBuffer.allocate((int) Math.max(0, Math.min(ZEROS_BYTES, until - from)));
    for (long at = from; at < until; at += ZEROS_BYTES) {
      file.write(at, zeros.clear().limit((int) Math.min(ZEROS_BYTES, until - at)));
    }
  }

  private static int checksum(ByteBuffer header) {
    CRC32C crc = new CRC32C();
    crc.update(header.slice(0, CHECKSUM_OFFSET));
    return (int) crc.getValue();
  }
}
