package io.rowlock.engine.checkpoint;

import io.rowlock.engine.tree.Edit;
import io.rowlock.engine.tree.PageReclaimer;
import io.rowlock.engine.tree.TreeLink;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What has happened since a checkpoint began. The committer owns it until it hands it to the next
 * checkpoint.
 */
final class CheckpointInterval {
  /** The generation of the checkpoint before. */
  private final long start;

  /** Nodes of the checkpoint before that have died. */
  final Set<TreeLink> replaced = new LinkedHashSet<>();

  /** Pages that edits wrote and that are still alive, or part of something {@link #dropped}. */
  final BitSet spilled = new BitSet();

  /** Dropped trees and written large values, whose pages are known only by reading. */
  final Set<PageReclaimer.Dead> dropped = new LinkedHashSet<>();

  /** The heap that its unwritten nodes and values take. */
  long changedBytes;

  /** How much there is to replay; see {@link Checkpoints#publish}. */
  long logCost;

  CheckpointInterval(long start) {
    this.start = start;
  }

  /**
   * Notes an edit, and returns the links that can be retired at once. Noting it again after an
   * error only makes the count of bytes less exact.
   */
  List<TreeLink> absorb(Edit.Outcome edit) {
    changedBytes += edit.addedBytes();
    edit.spilled().forEach(run -> spilled.set(run.page(), run.end()));
    List<TreeLink> dead = new ArrayList<>(edit.replacedNodes());
    for (TreeLink node : dead) {
      if (node.birth() <= start) {
        replaced.add(node);
      } else if (node.isWritten()) {
        spilled.clear(node.pointer().page(), node.pointer().end());
      } else {
        changedBytes -= node.unwrittenBytes();
      }
    }
    for (TreeLink value : edit.replacedValues()) {
      if (value.birth() <= start) {
        dropped.add(new PageReclaimer.Dead(value, edit.generation()));
      } else {
        changedBytes -= value.unwrittenBytes();
        dead.add(value);
      }
    }
    edit.droppedRoots()
        .forEach(root -> dropped.add(new PageReclaimer.Dead(root, edit.generation())));
    return dead;
  }
}
