package io.rowlock.query.memory;

import io.rowlock.query.spill.TemporaryFile;
import io.rowlock.sql.error.MemoryError;
import io.rowlock.sql.error.QueryException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A large frame from its first byte until its turn. It lies on the heap while there is memory to
 * spare, and otherwise in a temporary file. So a client that sends slowly, or stops half way, keeps
 * nothing from the others.
 *
 * <p>Thread-safe: its connection's thread fills and closes it, and a worker may take it.
 */
public final class Parcel implements AutoCloseable {
  /** Small enough for the collector to move, and for the JDK to keep a direct buffer of. */
  private static final int BLOCK_BYTES = 64 * 1024;

  /** Enough to tell what a request is about. */
  private static final int HEAD_BYTES = 64;

  private final ClientMemory memory;
  private final int size;
  private final byte[] head;
  private final Footprint footprint = new Footprint();
  private final List<byte[]> blocks = new ArrayList<>();
  private int arrived;
  private int spareBytes;
  private @Nullable FileChannel file;

  /** Why its bytes have been dropped. What still arrives is then only counted. */
  private @Nullable QueryException lost;

  Parcel(ClientMemory memory, int size) {
    this.memory = memory;
    this.size = size;
    this.head = new byte[Math.min(size, HEAD_BYTES)];
  }

  public int size() {
    return size;
  }

  /** How many bytes have yet to arrive. */
  public synchronized int missing() {
    return size - arrived;
  }

  /** Its first bytes, which nobody may change. */
  public byte[] head() {
    return head;
  }

  public Footprint footprint() {
    return footprint;
  }

  /** Takes over the next bytes, which are no more than {@link #missing}. */
  public synchronized void add(byte[] piece) {
    if (arrived < head.length) {
      System.arraycopy(piece, 0, head, arrived, Math.min(piece.length, head.length - arrived));
    }
    footprint.add(piece, 0, piece.length);
    try {
      if (lost == null) {
        store(piece);
      }
    } catch (IOException failure) {
      drop(
          MemoryError.NO_ROOM.error(
              "a large request cannot wait on disk: " + failure.getMessage()));
    }
    arrived += piece.length;
  }

  /** All its bytes, once. Fails if they could not be kept. */
  public synchronized byte[] take() {
    try {
      if (lost != null) {
        throw lost;
      }
      byte[] whole = new byte[size];
      int filled = 0;
      for (byte[] block : blocks) {
        System.arraycopy(block, 0, whole, filled, block.length);
        filled += block.length;
      }
      while (file != null && filled < size) {
        int count =
            file.read(ByteBuffer.wrap(whole, filled, Math.min(BLOCK_BYTES, size - filled)), filled);
        if (count < 0) {
          throw new EOFException("A request's temporary file is too short");
        }
        filled += count;
      }
      return whole;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } finally {
      close();
    }
  }

  @Override
  public synchronized void close() {
    if (lost == null) {
      drop(MemoryError.NO_ROOM.error("the request has been dropped"));
    }
  }

  private void store(byte[] piece) throws IOException {
    // A client may send a byte at a time, and each piece is an object.
    int weight = piece.length + 32;
    if (file == null && memory.spare.tryTake(weight)) {
      spareBytes += weight;
      blocks.add(piece);
      return;
    }
    FileChannel target = file;
    if (target == null) {
      target = openFile();
      for (byte[] block : blocks) {
        append(target, block);
      }
      freeBlocks();
    }
    append(target, piece);
  }

  private FileChannel openFile() throws IOException {
    if (!memory.disk.tryTake(size)) {
      throw new IOException(memory.disk.limitBytes + " bytes of others are there");
    }
    try {
      file = TemporaryFile.open(memory.folder, "request");
      return file;
    } catch (IOException failure) {
      memory.disk.giveBack(size);
      throw failure;
    }
  }

  private static void append(FileChannel target, byte[] piece) throws IOException {
    for (int at = 0; at < piece.length; ) {
      at += target.write(ByteBuffer.wrap(piece, at, Math.min(BLOCK_BYTES, piece.length - at)));
    }
  }

  private void freeBlocks() {
    blocks.clear();
    memory.spare.giveBack(spareBytes);
    spareBytes = 0;
  }

  private void drop(QueryException reason) {
    lost = reason;
    freeBlocks();
    if (file != null) {
      memory.disk.giveBack(size);
      try {
        file.close();
      } catch (IOException failure) {
        LoggerFactory.getLogger(Parcel.class)
            .warn("Could not close a request's temporary file", failure);
      }
      file = null;
    }
  }
}
