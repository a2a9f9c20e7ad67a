package io.rowlock.engine.checkpoint;

import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.FormatVersion;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.log.LogPosition;
import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.page.PagePointer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.CRC32C;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Names a checkpoint. The data file has two copies, at offsets 0 and 4096, written one after the
 * other with a sync between, so at least one is always whole.
 *
 * <pre>
 * "ROWLOCKD" | u32 format version | u32 page size | 16 bytes store id | u64 sequence | u64 commit
 *   | u64 generation | u64 log segment | u64 log offset | page pointer to the manifest
 *   | u32 length of the manifest | zeros | at 508: u32 CRC32C of all before
 * </pre>
 *
 * Later formats must keep the magic number, the version and the checksum where they are.
 *
 * @param sequence counts checkpoints
 * @param log where the commit after {@code commit} starts
 */
public record Superblock(
    UUID store,
    int pageBytes,
    long sequence,
    long commit,
    long generation,
    LogPosition log,
    PagePointer manifest,
    int manifestBytes) {
  private static final Logger LOG = LoggerFactory.getLogger(Superblock.class);
  private static final long MAGIC = 0x524f574c4f434b44L;

  private static final int BYTES = 512;
  private static final int CHECKSUM_OFFSET = BYTES - Integer.BYTES;
  private static final List<Integer> OFFSETS = List.of(0, PageFile.RESERVED_BYTES / 2);

  /** The newer of the copies that are whole. */
  static Superblock readNewest(DiskFile file) {
    return OFFSETS.stream()
        .map(offset -> read(file, offset))
        .flatMap(Optional::stream)
        .max(Comparator.comparingLong(Superblock::sequence))
        .orElseThrow(() -> unreadable(file));
  }

  /**
   * Makes the superblock that recovery picked durable, before the log and the pages of the one
   * before are given up. Both copies are written again, the doubtful one first: after a sync that
   * failed, the kernel shows bytes that the disk never got.
   *
   * <p>This also gives a folder of an earlier format the current version, before any commit can
   * store what its release would misread. That release refuses the folder if either copy has it.
   */
  void secure(DiskFile file) {
    List<Integer> order = new ArrayList<>(OFFSETS);
    if (isAt(file, order.get(0))) {
      Collections.reverse(order);
    }
    if (!isAt(file, order.get(0))) {
      LOG.info(
          "Rewriting the stale or damaged superblock at offset {} of {}",
          order.get(0),
          file.name());
      file.sync();
    }
    order.forEach(offset -> writeCopy(file, offset));
  }

  private boolean isAt(DiskFile file, int offset) {
    return read(file, offset).filter(copy -> copy.sequence == sequence).isPresent();
  }

  /** Once this returns, recovery cannot pick an earlier checkpoint. */
  void writeBothCopies(DiskFile file) {
    OFFSETS.forEach(offset -> writeCopy(file, offset));
  }

  private void writeCopy(DiskFile file, int offset) {
    ByteBuffer out = ByteBuffer.allocate(BYTES);
    out.putLong(MAGIC).putInt(FormatVersion.CURRENT).putInt(pageBytes);
    out.putLong(store.getMostSignificantBits()).putLong(store.getLeastSignificantBits());
    out.putLong(sequence).putLong(commit).putLong(generation);
    out.putLong(log.segment()).putLong(log.offset());
    manifest.writeTo(out);
    out.putInt(manifestBytes).putInt(CHECKSUM_OFFSET, checksum(out));
    file.write(offset, out.clear());
    // The other copy may be touched only while this one is sure to be whole.
    file.sync();
  }

  private static Optional<Superblock> read(DiskFile file, int offset) {
    ByteBuffer in = bytesAt(file, offset);
    if (in.getLong() != MAGIC || in.getInt(CHECKSUM_OFFSET) != checksum(in)) {
      return Optional.empty();
    }
    FormatVersion.requireReadable(file.name(), in.getInt());
    int pageBytes = in.getInt();
    return Optional.of(
        new Superblock(
            new UUID(in.getLong(), in.getLong()),
            pageBytes,
            in.getLong(),
            in.getLong(),
            in.getLong(),
            new LogPosition(in.getLong(), in.getLong()),
            PagePointer.readFrom(in),
            in.getInt()));
  }

  private static StorageException unreadable(DiskFile file) {
    ByteBuffer in = bytesAt(file, 0);
    if (in.getLong() != MAGIC) {
      return StorageException.corrupt(file.name(), 0, "it does not start like a Rowlock data file");
    }
    int version = in.getInt();
    return version > FormatVersion.CURRENT
        ? StorageException.newerFormat(file.name(), version, FormatVersion.CURRENT)
        : StorageException.corrupt(file.name(), 0, "neither superblock matches its checksum");
  }

  private static ByteBuffer bytesAt(DiskFile file, int offset) {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES);
    file.read(offset, bytes);
    return bytes.clear();
  }

  private static int checksum(ByteBuffer block) {
    CRC32C crc = new CRC32C();
    crc.update(block.slice(0, CHECKSUM_OFFSET));
    return (int) crc.getValue();
  }
}
