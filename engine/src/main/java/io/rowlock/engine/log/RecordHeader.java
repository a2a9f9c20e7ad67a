package io.rowlock.engine.log;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The start of a record, which holds the commits that one sync made durable.
 *
 * <pre>
 * u64 first commit | u64 length of the body | u32 number of commits
 *   | u32 CRC32C of the segment's salt, the record's offset (u64 each) and the three fields
 *   | body | u32 CRC32C of the header and the body | zeros to a multiple of 8
 * </pre>
 */
record RecordHeader(long firstCommit, long bodyBytes, int commits) {
  static final int BYTES = 24;
  static final int ALIGNMENT = 8;

  /** The header at this place, or null if the bytes there are not one. */
  static @Nullable RecordHeader readFrom(ByteBuffer in, Segment segment, long offset) {
    RecordHeader header = new RecordHeader(in.getLong(), in.getLong(), in.getInt());
    int checksum = in.getInt();
    boolean plausible =
        header.firstCommit > 0 && header.commits > 0 && header.bodyBytes >>> 48 == 0;
    return plausible && checksum == header.checksum(segment, offset) ? header : null;
  }

  void writeTo(ByteBuffer out, Segment segment, long offset) {
    out.putLong(firstCommit).putLong(bodyBytes).putInt(commits).putInt(checksum(segment, offset));
  }

  /** From this record's start to the next one's. */
  long recordBytes() {
    return (BYTES + bodyBytes + Integer.BYTES + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  }

  private int checksum(Segment segment, long offset) {
    ByteBuffer fields = ByteBuffer.allocate(4 * Long.BYTES + Integer.BYTES);
    fields.putLong(segment.salt()).putLong(offset);
    fields.putLong(firstCommit).putLong(bodyBytes).putInt(commits);
    CRC32C crc = new CRC32C();
    crc.update(fields.array());
    return (int) crc.getValue();
  }
}
