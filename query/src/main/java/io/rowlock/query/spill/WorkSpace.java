package io.rowlock.query.spill;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.sql.value.Value;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The memory and the folder that all statements share for sorts, groups and buffers. */
public final class WorkSpace {
  /** A statement that needs no more than this never spills. */
  private static final long FREE_BYTES = 128 * 1024;

  private final Path folder;

  /**
   * @param folder for temporary files, made when first needed
   */
  public WorkSpace(Path folder) {
    this.folder = folder;
  }

  /** Each statement may have a quarter of the memory for such work. */
  public Share newShare(MemoryAccount account) {
    return new Share(account.open(MemoryUse.WORK), account.limits().workBytes() / 4);
  }

  /** An estimate of the heap that a row takes. */
  public static long sizeOf(Value[] row) {
    long bytes = 16;
    for (Value value : row) {
      bytes += value.heapBytes();
    }
    return bytes;
  }

  /** One statement's memory and files, used by one thread at a time. Closing it frees them all. */
  public final class Share implements AutoCloseable {
    private final Set<SpillFile> files = new HashSet<>();
    private final Reservation reservation;
    private final long limitBytes;
    private long used;

    private Share(Reservation reservation, long limitBytes) {
      this.reservation = reservation;
      this.limitBytes = limitBytes;
    }

    /** Counts memory that has been taken. False if the statement is now over its budget. */
    public boolean add(long bytes) {
      used += bytes;
      return used <= FREE_BYTES || (used <= limitBytes && reservation.tryResize(used));
    }

    public long limitBytes() {
      return limitBytes;
    }

    public void remove(long bytes) {
      used -= bytes;
    }

    SpillFile newFile() {
      SpillFile file = new SpillFile(folder, files::remove);
      files.add(file);
      return file;
    }

    @Override
    public void close() {
      if (!files.isEmpty()) {
        List.copyOf(files).forEach(SpillFile::close);
      }
      reservation.close();
    }
  }
}
