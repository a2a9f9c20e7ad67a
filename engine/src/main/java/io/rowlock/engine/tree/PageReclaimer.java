package io.rowlock.engine.tree;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.page.Overflow;
import io.rowlock.engine.page.PageKind;
import io.rowlock.engine.page.PagePointer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes dropped trees and replaced large values apart, a bounded amount at a time, to learn which
 * pages they took. The checkpointer owns it.
 */
public final class PageReclaimer {
  private static final Logger LOG = LoggerFactory.getLogger(PageReclaimer.class);

  /** Reading a page counts as much as finding this many links. */
  private static final int READ_COST = 16;

  /** A link that no forest reaches from the generation of its death on. */
  public record Dead(TreeLink link, long death) {}

  private final TreeReader reader;

  /** All written. Taken from the end, so that a tree is walked depth first and this stays short. */
  private final Deque<Dead> pending = new ArrayDeque<>();

  public PageReclaimer(TreeReader reader, List<Dead> pending) {
    this.reader = reader;
    this.pending.addAll(pending);
  }

  /** What is still to be taken apart, each link with all that it reaches. */
  public List<Dead> pending() {
    return List.copyOf(pending);
  }

  /**
   * Takes on more, does about {@code budget} links' worth of work, and returns the single nodes and
   * runs that it freed from the rest. What is on the heap is always done, as it cannot be stored.
   */
  public List<Dead> advance(List<Dead> more, int budget) {
    List<Dead> done = new ArrayList<>();
    more.forEach(dead -> add(dead, done));
    for (int reads = 0; !pending.isEmpty() && done.size() + reads * READ_COST < budget; ) {
      Dead dead = pending.removeLast();
      if (dead.link.pointer().kind().pointsToOthers()) {
        reads++;
        takeApart(dead, done);
      } else {
        done.add(dead);
      }
    }
    return done;
  }

  private void add(Dead dead, List<Dead> done) {
    if (dead.link.isWritten()) {
      pending.addLast(dead);
      return;
    }
    if (dead.link.content() instanceof Node node) {
      addChildren(node, dead.death, done);
    }
    done.add(dead);
  }

  private void takeApart(Dead dead, List<Dead> done) {
    PagePointer pointer = dead.link.pointer();
    try {
      if (pointer.kind() == PageKind.OVERFLOW_INDEX) {
        for (PagePointer run : Overflow.runs(reader.file(), pointer)) {
          done.add(new Dead(new TreeLink(dead.link.birth(), run), dead.death));
        }
        return;
      }
      addChildren(reader.nodeUncached(dead.link), dead.death, done);
    } catch (StorageException e) {
      if (e.reason() != StorageException.Reason.CORRUPT) {
        throw e;
      }
      // Dropping a damaged table is the way to be rid of it, so this must not stop checkpoints.
      LOG.warn("Some pages of deleted data cannot be reused. {}", e.getMessage());
    }
    done.add(dead);
  }

  private void addChildren(Node node, long death, List<Dead> done) {
    for (int i = 0; i < node.count(); i++) {
      if (node.hasLink(i)) {
        add(new Dead(node.link(i), death), done);
      }
    }
  }
}
