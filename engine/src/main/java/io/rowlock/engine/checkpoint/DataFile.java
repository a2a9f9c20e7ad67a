package io.rowlock.engine.checkpoint;

import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.log.Log;
import io.rowlock.engine.log.LogPosition;
import io.rowlock.engine.page.Overflow;
import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.page.PageMap;
import io.rowlock.engine.page.PagePointer;
import io.rowlock.engine.page.PageWriter;
import io.rowlock.engine.tree.Forest;
import io.rowlock.engine.tree.PageReclaimer;
import io.rowlock.engine.version.Version;
import java.util.BitSet;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The data file and the last checkpoint in it. After it is opened the checkpointer owns it, but for
 * {@link #pages}.
 */
public final class DataFile implements AutoCloseable {

  private static final String NAME = "rowlock.data";
  private static final String UNFINISHED_NAME = "rowlock.data.new";

  /** A checkpoint that is written, but for its superblock. */
  record Prepared(Superblock superblock, Manifest manifest, List<PagePointer> manifestRuns) {}

  private final DiskFile file;
  private final PageFile pages;
  private final PageMap pageMap;
  private Superblock superblock;
  private Manifest manifest;
  private List<PagePointer> manifestRuns;

  private DataFile(DiskFile file) {
    this.file = file;
    this.superblock = Superblock.readNewest(file);
    this.pages = new PageFile(file, superblock.pageBytes());
    this.manifest = Manifest.read(pages, superblock);
    this.manifestRuns = Overflow.runs(pages, superblock.manifest());
    this.pageMap = new PageMap(pages, manifest.pageMap());
    BitSet taken = pageMap.pages();
    ownRuns().forEach(run -> taken.set(run.page(), run.end()));
    pages.space().take(taken);
    superblock.secure(file);
  }

  /** Opens the folder's data file. In a new folder, first makes it and the log. */
  public static DataFile open(Disk disk, int pageBytes, int logSegmentBytes) {
    if (!disk.list().contains(NAME)) {
      create(disk, pageBytes, logSegmentBytes);
    }
    DiskFile file = disk.open(NAME);
    try {
      return new DataFile(file);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** The unfinished file marks a folder in the making; its renaming is the store's birth. */
  private static void create(Disk disk, int pageBytes, int logSegmentBytes) {
    boolean resuming = disk.list().contains(UNFINISHED_NAME);
    if (!resuming && Log.existsOn(disk)) {
      throw new StorageException(
          StorageException.Reason.CORRUPT,
          "The data folder has a log, but its file " + NAME + " is missing");
    }
    try (DiskFile file = resuming ? disk.open(UNFINISHED_NAME) : disk.create(UNFINISHED_NAME)) {
      disk.syncFolder();
      UUID store = UUID.randomUUID();
      LogPosition log = Log.create(disk, store, logSegmentBytes);
      PageWriter writer = new PageWriter(new PageFile(file, pageBytes));
      byte[] bytes = Manifest.EMPTY.encode();
      PagePointer manifest = Overflow.write(writer, bytes);
      writer.keep();
      new Superblock(store, pageBytes, 0, 0, 0, log, manifest, bytes.length).writeBothCopies(file);
    }
    // Recovery, which follows, syncs the folder before the first commit.
    disk.rename(UNFINISHED_NAME, NAME);
  }

  /** Whether this is the data file's name, or its name while it is made. */
  public static boolean isNamed(String name) {
    return name.equals(NAME) || name.equals(UNFINISHED_NAME);
  }

  public PageFile pages() {
    return pages;
  }

  public Superblock superblock() {
    return superblock;
  }

  /** The trees of the last checkpoint. */
  public Forest forest() {
    return manifest.forest();
  }

  Manifest manifest() {
    return manifest;
  }

  PageMap pageMap() {
    return pageMap;
  }

  /** The runs of the manifest and the page map. */
  List<PagePointer> ownRuns() {
    return Stream.concat(manifestRuns.stream(), manifest.pageMap().stream()).toList();
  }

  /**
   * Writes the page map and the manifest for a version, all of whose nodes are written and in the
   * page map. If this fails nothing has changed.
   */
  Prepared prepare(Version version, List<PageReclaimer.Dead> dead, LogPosition log) {
    PageWriter writer = new PageWriter(pages);
    try {
      Manifest next = new Manifest(version.forest().trees(), dead, pageMap.write(writer));
      byte[] bytes = next.encode();
      PagePointer head = Overflow.write(writer, bytes);
      writer.keep();
      return new Prepared(
          new Superblock(
              superblock.store(),
              superblock.pageBytes(),
              superblock.sequence() + 1,
              version.commit(),
              version.generation(),
              log,
              head,
              bytes.length),
          next,
          Overflow.runs(pages, head));
    } finally {
      writer.rollBack();
    }
  }

  /** Makes it the last checkpoint, unless it is that already. */
  void switchTo(Prepared next) {
    if (superblock.sequence() == next.superblock.sequence()) {
      return;
    }
    // No superblock may name a page that a power cut could take back.
    pages.sync();
    try {
      next.superblock.writeBothCopies(file);
    } catch (StorageException e) {
      // One copy may be torn, so trying again could tear the other, whatever the cause was.
      throw new StorageException(
          StorageException.Reason.IO_FAILURE, "Cannot write a superblock. " + e.getMessage(), e);
    }
    manifestRuns.forEach(pages.space()::free);
    pageMap.stored(next.manifest.pageMap());
    manifestRuns = next.manifestRuns;
    manifest = next.manifest;
    superblock = next.superblock;
  }

  @Override
  public void close() {
    file.close();
  }
}
