package io.rowlock.engine.tree;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.page.Overflow;
import io.rowlock.engine.page.PageKind;
import io.rowlock.engine.page.PagePointer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes dropped trees and replaced large values apart, a bounded amount at a time, to learn which
 * pages they took. It changes nothing, so a round that fails can be run again.
 */
public final class PageReclaimer {
  private static final Logger LOG = LoggerFactory.getLogger(PageReclaimer.class);

  /** Reading a page counts as much as finding this many links. */
  private static final int READ_COST = 16;

  /** A link that no forest reaches from the generation of its death on. */
  public record Dead(TreeLink link, long death) {}

  /**
   * What one round found.
   *
   * @param done the single nodes and runs that it freed from the rest
   * @param pending what is still to be taken apart, each link with all that it reaches
   */
  public record Round(List<Dead> done, List<Dead> pending) {}

  private final TreeReader reader;
  private final List<Dead> done = new ArrayList<>();

  /** All written. Taken from the end, so that a tree is walked depth first and this stays short. */
  private final List<Dead> pending;

  private PageReclaimer(TreeReader reader, List<Dead> pending) {
    this.reader = reader;
    this.pending = new ArrayList<>(pending);
  }

  /**
   * Takes on more beside what the last round left, and does about {@code budget} links' worth of
   * work. What is on the heap is always done, as it cannot be stored.
   */
  public static Round run(TreeReader reader, List<Dead> left, Collection<Dead> more, int budget) {
    PageReclaimer reclaimer = new PageReclaimer(reader, left);
    more.forEach(reclaimer::add);
    reclaimer.advance(budget);
    return new Round(reclaimer.done, reclaimer.pending);
  }

  private void advance(int budget) {
    for (int reads = 0; !pending.isEmpty() && done.size() + reads * READ_COST < budget; ) {
      Dead dead = pending.remove(pending.size() - 1);
      if (dead.link.pointer().kind().pointsToOthers()) {
        reads++;
        takeApart(dead);
      } else {
        done.add(dead);
      }
    }
  }

  private void add(Dead dead) {
    if (dead.link.isWritten()) {
      pending.add(dead);
      return;
    }
    if (dead.link.content() instanceof Node node) {
      addChildren(node, dead.death);
    }
    done.add(dead);
  }

  private void takeApart(Dead dead) {
    PagePointer pointer = dead.link.pointer();
    try {
      if (pointer.kind() == PageKind.OVERFLOW_INDEX) {
        for (PagePointer run : Overflow.runs(reader.file(), pointer)) {
          done.add(new Dead(new TreeLink(dead.link.birth(), run), dead.death));
        }
        return;
      }
      addChildren(reader.nodeUncached(dead.link), dead.death);
    } catch (StorageException e) {
      if (e.reason() != StorageException.Reason.CORRUPT) {
        throw e;
      }
      // Dropping a damaged table is the way to be rid of it, so this must not stop checkpoints.
      LOG.warn("Some pages of deleted data cannot be reused. {}", e.getMessage());
    }
    done.add(dead);
  }

  private void addChildren(Node node, long death) {
    for (int i = 0; i < node.count(); i++) {
      if (node.hasLink(i)) {
        add(new Dead(node.link(i), death));
      }
    }
  }
}
