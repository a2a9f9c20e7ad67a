package io.rowlock.engine.checkpoint;

import io.rowlock.engine.tree.Demolition;
import io.rowlock.engine.tree.Edit;
import io.rowlock.engine.tree.Link;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * What has happened since a checkpoint began. The committer owns it until it hands it to the next
 * checkpoint.
 */
final class Epoch {
  /** The generation of the checkpoint before. */
  private final long start;

  /** Nodes of the checkpoint before that have died. */
  final List<Link> replaced = new ArrayList<>();

  /** Pages that edits wrote and that are still alive, or part of something {@link #doomed}. */
  final BitSet spilled = new BitSet();

  /** Dropped trees and written large values, whose pages are known only by reading. */
  final List<Demolition.Dead> doomed = new ArrayList<>();

  /** The heap that its unwritten nodes and values take. */
  long changedBytes;

  /** How much there is to replay; see {@link Checkpoints#publish}. */
  long logCost;

  Epoch(long start) {
    this.start = start;
  }

  /** Notes an edit, and returns the links that can be retired at once. */
  List<Link> absorb(Edit.Outcome edit) {
    changedBytes += edit.addedBytes();
    edit.spilled().forEach(run -> spilled.set(run.page(), run.end()));
    List<Link> dead = edit.replacedNodes();
    for (Link node : dead) {
      if (node.birth() <= start) {
        replaced.add(node);
      } else if (node.isWritten()) {
        spilled.clear(node.pointer().page(), node.pointer().end());
      } else {
        changedBytes -= node.unwrittenBytes();
      }
    }
    for (Link value : edit.replacedValues()) {
      if (value.birth() <= start) {
        doomed.add(new Demolition.Dead(value, edit.generation()));
      } else {
        changedBytes -= value.unwrittenBytes();
        dead.add(value);
      }
    }
    edit.droppedRoots().forEach(root -> doomed.add(new Demolition.Dead(root, edit.generation())));
    return dead;
  }
}
