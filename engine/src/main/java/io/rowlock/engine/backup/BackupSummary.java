package io.rowlock.engine.backup;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.UUID;

/**
 * What a backup is of, and how much it holds.
 *
 * @param commit the newest commit of that store which it shows
 * @param rows those of all trees, so index entries count
 */
public record BackupSummary(UUID store, long commit, Instant taken, long trees, long rows) {
  static final int BYTES = 6 * Long.BYTES;

  static BackupSummary decode(ByteBuffer in) {
    return new BackupSummary(
        new UUID(in.getLong(), in.getLong()),
        in.getLong(),
        Instant.ofEpochMilli(in.getLong()),
        in.getLong(),
        in.getLong());
  }

  ByteBuffer encode() {
    return ByteBuffer.allocate(BYTES)
        .putLong(store.getMostSignificantBits())
        .putLong(store.getLeastSignificantBits())
        .putLong(commit)
        .putLong(taken.toEpochMilli())
        .putLong(trees)
        .putLong(rows)
        .flip();
  }
}
