package io.rowlock.engine.store;

import io.rowlock.engine.checkpoint.Checkpoints;
import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.tree.Edit;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Keeps room on the disk for the commits that free space. The committer owns it.
 *
 * <p>A delete takes room before it gives any back: in the log, and for the checkpoint that must
 * first write every changed node. So other commits are refused while there is still room for that
 * checkpoint, and a margin. Another program can take the margin, so a file holds as much again, and
 * is cut down when a delete needs it.
 */
final class DiskReserve {
  private static final String NAME = "rowlock.reserve";

  /** A node that is half empty still takes a whole page. */
  private static final int PAGE_BYTES_PER_HEAP_BYTE = 2;

  /** A release keeps this part of the file, since a checkpoint may use up the rest in vain. */
  private static final int KEPT_DIVISOR = 16;

  private static final int BLOCK_BYTES = 64 << 10;

  private final Disk disk;
  private final PageFile pages;
  private final Checkpoints checkpoints;
  private final int fullBytes;
  private long heldBytes;

  /** How much more commits may add before the disk is asked again. */
  private long creditBytes;

  /**
   * @param fullBytes the size of the margin, and of the file
   */
  DiskReserve(Disk disk, PageFile pages, Checkpoints checkpoints, int fullBytes) {
    this.disk = disk;
    this.pages = pages;
    this.checkpoints = checkpoints;
    this.fullBytes = fullBytes;
    if (disk.list().contains(NAME)) {
      try (DiskFile file = disk.open(NAME)) {
        heldBytes = file.size();
      }
    }
  }

  /** Whether a commit drops a tree, as emptying a table does too, or deletes and puts nothing. */
  static boolean isFreedBy(List<Change> changes) {
    boolean deletes = false;
    boolean puts = false;
    for (Change change : changes) {
      if (change instanceof Change.Drop) {
        return true;
      }
      deletes |= change instanceof Change.Delete;
      puts |= change instanceof Change.Put;
    }
    return deletes && !puts;
  }

  /** Throws unless a batch that has been applied may be written to the log. */
  void requireRoom(long logBytes, Edit.Outcome edit, boolean freesSpace) {
    StorageException stall = checkpoints.stall();
    if (stall != null) {
      if (!freesSpace || (checkpoints.isOverloaded() && edit.droppedRoots().isEmpty())) {
        throw stall;
      }
      // The checkpoint may fit once this batch has made a part of it needless.
      if (disk.freeBytes() < logBytes + fullBytes / KEPT_DIVISOR) {
        release();
      }
      return;
    }
    creditBytes -= logBytes + edit.addedBytes() + edit.spilled().size() * (long) pages.pageBytes();
    if (creditBytes > 0) {
      return;
    }
    long pageBytes = PAGE_BYTES_PER_HEAP_BYTE * (checkpoints.changedBytes() + edit.addedBytes());
    long missingBytes = Math.max(0, fullBytes - heldBytes);
    long marginBytes = fullBytes + missingBytes;
    long leftBytes = disk.freeBytes() - logBytes;
    if (leftBytes - pageBytes < marginBytes) {
      // Free pages are counted only now, since that takes time in a large file.
      pageBytes -= pages.freeBytes();
    }
    if (leftBytes - Math.max(0, pageBytes) >= marginBytes) {
      if (missingBytes > 0) {
        refill();
      }
      creditBytes = fullBytes / 4;
    } else if (!freesSpace) {
      throw new StorageException(
          StorageException.Reason.DISK_FULL,
          "The disk is full, but for a reserve from which rows and tables can be removed");
    } else if (leftBytes < pageBytes) {
      throw new StorageException(
          StorageException.Reason.DISK_FULL,
          "The disk is full, and its reserve is too small for this commit: delete fewer rows"
              + " at a time, or drop or truncate a table");
    }
  }

  /** After a commit has met a full disk. Returns whether another try may go better. */
  boolean makeRoom(boolean freesSpace) {
    creditBytes = 0;
    // The commit may have spilled nodes past the file's end.
    pages.shrink(0);
    return checkpoints.makeRoom(4L * fullBytes) || (freesSpace && release());
  }

  private boolean release() {
    if (heldBytes == 0) {
      return false;
    }
    creditBytes = 0;
    try (DiskFile file = disk.open(NAME)) {
      file.truncate(heldBytes / KEPT_DIVISOR);
      heldBytes = file.size();
    } catch (StorageException gone) {
      // The operator may have removed the file, or there is no handle to spare. This needs none.
      disk.delete(NAME);
      heldBytes = 0;
    }
    return true;
  }

  /** It needs no sync, since a file that a power cut shortens is simply filled again. */
  private void refill() {
    // Zeros would take no room on a file system that compresses.
    SplittableRandom random = new SplittableRandom(0);
    byte[] block = new byte[Math.min(BLOCK_BYTES, fullBytes)];
    try (DiskFile file = disk.create(NAME)) {
      for (heldBytes = 0; heldBytes < fullBytes; heldBytes += block.length) {
        random.nextBytes(block);
        file.write(heldBytes, ByteBuffer.wrap(block));
      }
    }
  }
}
