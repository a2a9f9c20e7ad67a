package io.rowlock.engine.backup;

import io.rowlock.engine.disk.FormatVersion;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Gives out a snapshot in the {@link BackupFormat}, a block for each call, so the receiver sets the
 * pace. It holds one row at a time. For one thread at a time; the caller closes the snapshot.
 */
public final class BackupWriter {
  private final Snapshot snapshot;
  private final Iterator<TreeId> trees;

  /** Content that is in no block yet. */
  private final Deque<ByteBuffer> pending = new ArrayDeque<>();

  private @Nullable Cursor rows;
  private int checksum;
  private boolean begun;
  private boolean ended;

  public BackupWriter(Snapshot snapshot, UUID store, Instant now) {
    List<TreeId> all = snapshot.trees();
    long rowCount = all.stream().mapToLong(snapshot::rowCount).sum();
    this.snapshot = snapshot;
    this.trees = all.iterator();
    pending.add(new BackupSummary(store, snapshot.commit(), now, all.size(), rowCount).encode());
  }

  /** The next bytes of the file, or null after the last. */
  public byte @Nullable [] next() {
    if (!begun) {
      begun = true;
      return preamble();
    }
    return ended ? null : block();
  }

  private byte[] preamble() {
    byte[] bytes =
        ByteBuffer.allocate(BackupFormat.PREAMBLE_BYTES)
            .putLong(BackupFormat.MAGIC)
            .putInt(FormatVersion.CURRENT)
            .array();
    checksum = BackupFormat.checksumOfPreamble(bytes);
    return bytes;
  }

  private byte[] block() {
    ByteBuffer content = ByteBuffer.allocate(BackupFormat.BLOCK_BYTES);
    while (content.hasRemaining() && (!pending.isEmpty() || advance())) {
      ByteBuffer piece = pending.element();
      int count = Math.min(piece.remaining(), content.remaining());
      content.put(piece.slice(piece.position(), count));
      if (!piece.position(piece.position() + count).hasRemaining()) {
        pending.remove();
      }
    }
    ended = !content.flip().hasRemaining();
    checksum = BackupFormat.checksum(checksum, content);
    return ByteBuffer.allocate(content.remaining() + 2 * Integer.BYTES)
        .putInt(content.remaining())
        .put(content)
        .putInt(checksum)
        .array();
  }

  /** Queues the next row, or the head of the next tree. False at the end. */
  private boolean advance() {
    if (rows != null && rows.next()) {
      byte[] key = rows.key();
      byte[] value = rows.row().value();
      pending.add(ByteBuffer.allocate(8).putInt(key.length).putInt(value.length).flip());
      pending.add(ByteBuffer.wrap(key));
      pending.add(ByteBuffer.wrap(value));
      return true;
    }
    rows = null;
    if (!trees.hasNext()) {
      return false;
    }
    TreeId tree = trees.next();
    pending.add(
        ByteBuffer.allocate(16).putLong(tree.value()).putLong(snapshot.rowCount(tree)).flip());
    rows = snapshot.scan(tree, KeyRange.ALL, Direction.ASCENDING);
    return true;
  }
}
