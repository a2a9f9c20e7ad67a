package io.rowlock.engine.tree;

import io.rowlock.engine.page.PagePointer;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.List;

/** Finds what lies in the far end of a mostly empty data file, and so keeps it from shrinking. */
public final class Compaction {
  /** The nodes on the way to a key, and perhaps its overflow value, should be written anew. */
  public record Move(TreeId tree, byte[] key, boolean withValue) {}

  private final TreeReader reader;
  private final int boundaryPage;
  private final long budgetBytes;
  private final List<Move> moves = new ArrayList<>();
  private long bytes;

  private Compaction(TreeReader reader, int boundaryPage, long budgetBytes) {
    this.reader = reader;
    this.boundaryPage = boundaryPage;
    this.budgetBytes = budgetBytes;
  }

  /**
   * Moves, worth about the budget of heap, for what a written forest has past the boundary. A value
   * larger than the budget stays where it is.
   */
  public static List<Move> plan(
      TreeReader reader, Forest forest, int boundaryPage, long budgetBytes) {
    Compaction compaction = new Compaction(reader, boundaryPage, budgetBytes);
    for (Tree tree : forest.trees()) {
      compaction.visit(tree.id(), tree.root(), new byte[0]);
    }
    return compaction.moves;
  }

  private void visit(TreeId tree, TreeLink link, byte[] firstKey) {
    PagePointer pointer = link.pointer();
    if (bytes < budgetBytes && pointer.end() > boundaryPage) {
      moves.add(new Move(tree, firstKey, false));
      bytes += (long) pointer.pages() * reader.file().pageBytes();
    }
    if (bytes >= budgetBytes || !pointer.kind().pointsToOthers()) {
      return;
    }
    Node node = reader.nodeUncached(link);
    for (int i = 0; i < node.count() && bytes < budgetBytes; i++) {
      if (!node.isLeaf()) {
        visit(tree, node.link(i), i == 0 ? firstKey : node.key(i));
      } else if (node.hasLink(i)
          && node.link(i).pointer().end() > boundaryPage
          && node.overflowLength(i) <= budgetBytes) {
        moves.add(new Move(tree, node.key(i), true));
        bytes += node.overflowLength(i) + node.bytes();
      }
    }
  }
}
