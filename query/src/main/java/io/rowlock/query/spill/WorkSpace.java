package io.rowlock.query.spill;

import io.rowlock.sql.value.Value;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** The memory and the folder that all statements share for sorts, groups and buffers. */
public final class WorkSpace {
  /** Reserved in steps of this size. The first is free, so small statements never spill. */
  private static final long STEP_BYTES = 128 * 1024;

  private final Path folder;
  private final long statementBytes;
  private final long totalBytes;
  private final AtomicLong reservedBytes = new AtomicLong();

  /**
   * @param folder for temporary files, made when first needed
   * @param totalBytes for all statements together; each may have a quarter
   */
  public WorkSpace(Path folder, long totalBytes) {
    this.folder = folder;
    this.totalBytes = totalBytes;
    this.statementBytes = totalBytes / 4;
  }

  public Share newShare() {
    return new Share();
  }

  /** An estimate of the heap that a row takes. */
  public static long sizeOf(Value[] row) {
    long bytes = 16 + 32L * row.length;
    for (Value value : row) {
      if (value instanceof Value.Text text) {
        bytes += 40 + 2L * text.text().length();
      } else if (value instanceof Value.Bytes string) {
        bytes += 16 + string.bytes().length;
      } else if (value instanceof Value.Json json) {
        bytes += 64 + 6 * json.tree().weight();
      }
    }
    return bytes;
  }

  /** One statement's memory and files, used by one thread at a time. Closing it frees them all. */
  public final class Share implements AutoCloseable {
    private final Set<SpillFile> files = new HashSet<>();
    private long used;
    private long reserved;

    /** Counts memory that has been taken. False if the statement is now over its budget. */
    public boolean add(long bytes) {
      used += bytes;
      if (used <= reserved + STEP_BYTES) {
        return true;
      }
      long more = used - reserved;
      if (used > statementBytes) {
        return false;
      }
      if (reservedBytes.addAndGet(more) > totalBytes) {
        reservedBytes.addAndGet(-more);
        return false;
      }
      reserved = used;
      return true;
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
      if (reserved > 0) {
        reservedBytes.addAndGet(-reserved);
        reserved = 0;
      }
    }
  }
}
