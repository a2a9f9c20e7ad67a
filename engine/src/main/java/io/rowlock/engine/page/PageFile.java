package io.rowlock.engine.page;

import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.StorageException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.zip.CRC32C;

/**
 * The pages of the data file. Any thread may read.
 *
 * <p>What is stored takes a run of adjacent pages, nearly always one:
 *
 * <pre>
 * u32 CRC32C of what follows, without the padding | u32 length of the body | u8 kind | body | zeros
 * </pre>
 */
public final class PageFile {
  /** The start of the file belongs to the superblocks. */
  public static final int RESERVED_BYTES = 8192;

  static final int HEADER_BYTES = 9;

  /** The JDK keeps a native buffer as large as a thread's largest read. */
  private static final int MAX_READ_BYTES = 128 << 10;

  /** Cutting a file takes time, during which no page can be taken or freed. */
  private static final int MAX_TRUNCATION_BYTES = 16 << 20;

  /** The kernel's cache answers within a few microseconds, and a device takes hundreds. */
  private static final long SLOW_READ_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

  /** How long one slow read marks the disk as slow. */
  private static final long SLOW_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final DiskFile file;
  private final int pageBytes;
  private final FreeSpace space;
  private final LongAdder reads = new LongAdder();
  private volatile long slowUntilNanos = System.nanoTime();

  public PageFile(DiskFile file, int pageBytes) {
    this.file = file;
    this.pageBytes = pageBytes;
    this.space = new FreeSpace((RESERVED_BYTES + pageBytes - 1) / pageBytes);
  }

  public FreeSpace space() {
    return space;
  }

  public int pageBytes() {
    return pageBytes;
  }

  /** The room in the file that no run takes. */
  public long freeBytes() {
    return Math.max(0, file.size() - RESERVED_BYTES - (long) space.takenCount() * pageBytes);
  }

  /** The length of the run that holds a body of this size. */
  public int pagesFor(int bodyBytes) {
    return (HEADER_BYTES + bodyBytes + pageBytes - 1) / pageBytes;
  }

  /** The largest body that a run of this length holds. */
  public int capacityOf(int pages) {
    return pages * pageBytes - HEADER_BYTES;
  }

  /** The verified body: the remaining bytes of a heap buffer that the caller may keep. */
  public ByteBuffer read(PagePointer pointer) {
    reads.increment();
    ByteBuffer run = ByteBuffer.allocate(pointer.pages() * pageBytes);
    while (run.position() < run.capacity()) {
      run.limit(Math.min(run.capacity(), run.position() + MAX_READ_BYTES));
      readTimed(offsetOf(pointer.page()) + run.position(), run);
      if (run.hasRemaining()) {
        throw damaged(pointer.page(), "the file ends before this page does");
      }
    }
    int length = run.getInt(Integer.BYTES);
    if (length < 0
        || length > capacityOf(pointer.pages())
        || run.getInt(0) != checksum(run.array(), 0, length)) {
      throw damaged(pointer.page(), "the page does not match its checksum");
    }
    if (run.getInt(0) != pointer.checksum()) {
      throw damaged(pointer.page(), "the page is not the one that was written here");
    }
    return run.limit(HEADER_BYTES + length).position(HEADER_BYTES);
  }

  private void readTimed(long offset, ByteBuffer into) {
    long beganNanos = System.nanoTime();
    file.read(offset, into);
    long endedNanos = System.nanoTime();
    if (endedNanos - beganNanos > SLOW_READ_NANOS) {
      slowUntilNanos = endedNanos + SLOW_PERIOD_NANOS;
    }
  }

  /** Whether a recent read took so long that it must have come from the device. */
  public boolean isSlow() {
    return System.nanoTime() - slowUntilNanos < 0;
  }

  /** How many runs have been read. */
  public long reads() {
    return reads.sum();
  }

  public StorageException damaged(int page, String problem) {
    return StorageException.corrupt(file.name(), offsetOf(page), problem);
  }

  public void sync() {
    file.sync();
  }

  /** Gives the free pages at the file's end back, if they are more than the slack. */
  public void shrink(long slackBytes) {
    if (file.size() - offsetOf(space.end()) > slackBytes) {
      boolean more = true;
      while (more) {
        more = space.whileEndIsFixed(this::truncateTowards);
      }
    }
  }

  private boolean truncateTowards(int endPage) {
    long size = file.size();
    long target = Math.max(offsetOf(endPage), size - MAX_TRUNCATION_BYTES);
    if (target < size) {
      file.truncate(target);
    }
    return target > offsetOf(endPage);
  }

  void write(int page, ByteBuffer pages) {
    file.write(offsetOf(page), pages);
  }

  private long offsetOf(int page) {
    return (long) page * pageBytes;
  }

  static int checksum(byte[] bytes, int runStart, int bodyBytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, runStart + Integer.BYTES, HEADER_BYTES - Integer.BYTES + bodyBytes);
    return (int) crc.getValue();
  }
}
