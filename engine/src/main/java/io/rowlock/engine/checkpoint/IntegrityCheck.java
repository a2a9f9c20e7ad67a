package io.rowlock.engine.checkpoint;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.page.PageMap;
import io.rowlock.engine.page.PagePointer;
import io.rowlock.engine.tree.TreeCheck;
import io.rowlock.engine.tree.TreeReader;
import io.rowlock.engine.version.Versions;
import java.util.BitSet;

/**
 * Reads the whole of the last checkpoint, and checks that every tree is well formed and that every
 * page is exactly one of live, retired or free. Nothing may have changed since that checkpoint, and
 * nothing may change meanwhile.
 */
public final class IntegrityCheck {
  private final PageFile pages;
  private final BitSet seen = new BitSet();

  private IntegrityCheck(PageFile pages) {
    this.pages = pages;
  }

  /** Throws a {@link StorageException} that names the first fault. */
  public static void run(DataFile data, TreeReader reader, Versions versions) {
    IntegrityCheck check = new IntegrityCheck(data.pages());
    Manifest manifest = Manifest.read(data.pages(), data.superblock());
    TreeCheck trees = new TreeCheck(reader, check::claim);
    manifest.trees().forEach(trees::check);
    manifest.dead().forEach(dead -> trees.checkPart(dead.link()));
    check.requireSeen(new PageMap(data.pages(), manifest.pageMap()).pages(), "the page map");

    data.ownRuns().forEach(check::claim);
    versions.retiredRuns().forEach(check::claim);
    check.requireSeen(data.pages().space().takenPages(), "the free space");
  }

  private void claim(PagePointer run) {
    for (int page = run.page(); page < run.end(); page++) {
      if (seen.get(page)) {
        throw pages.damaged(page, "the page is used twice");
      }
    }
    seen.set(run.page(), run.end());
  }

  private void requireSeen(BitSet claimed, String claimant) {
    claimed.xor(seen);
    int page = claimed.nextSetBit(0);
    if (page >= 0) {
      throw pages.damaged(
          page,
          seen.get(page)
              ? "the page is in use, but free according to " + claimant
              : "nothing uses the page, but it is taken according to " + claimant);
    }
  }
}
