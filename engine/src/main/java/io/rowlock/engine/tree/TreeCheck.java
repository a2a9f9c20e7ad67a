package io.rowlock.engine.tree;

import io.rowlock.engine.page.Overflow;
import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.page.PageKind;
import io.rowlock.engine.page.PagePointer;
import io.rowlock.engine.row.KeyRange;
import java.util.function.Consumer;

/** Reads written trees from the file, past every cache, and checks their structure. */
public final class TreeCheck {
  private final TreeReader reader;
  private final PageFile file;
  private final Consumer<PagePointer> claim;
  private long rows;
  private int leafDepth;

  /** Tells {@code claim} of every run of pages that it comes upon. */
  public TreeCheck(TreeReader reader, Consumer<PagePointer> claim) {
    this.reader = reader;
    this.file = reader.file();
    this.claim = claim;
  }

  public void check(Tree tree) {
    checkPart(tree.root());
    require(rows == tree.rowCount(), tree.root(), "the tree's row count is wrong");
  }

  /** Checks a subtree or a large value on its own. */
  public void checkPart(TreeLink link) {
    rows = 0;
    leafDepth = -1;
    PageKind kind = link.pointer().kind();
    if (kind == PageKind.OVERFLOW || kind == PageKind.OVERFLOW_INDEX) {
      checkValue(link);
    } else {
      checkNode(link, KeyRange.ALL, 0);
    }
  }

  private void checkNode(TreeLink link, KeyRange range, int depth) {
    claim.accept(link.pointer());
    Node node = reader.nodeUncached(link);
    require(node.kind() == link.pointer().kind(), link, "the node is not of its stated kind");
    require(node.count() > 0 || (depth == 0 && node.isLeaf()), link, "the node is empty");
    for (int i = 0; i < node.count(); i++) {
      byte[] key = node.key(i);
      boolean open = i == 0 && !node.isLeaf();
      require(open ? key.length == 0 : range.contains(key), link, "a key is in the wrong node");
      require(i == 0 || node.compareKey(i - 1, key) < 0, link, "keys are out of order");
      if (node.hasLink(i)) {
        TreeLink child = node.link(i);
        require(child.birth() <= link.birth(), link, "a child is younger than its parent");
        if (node.isLeaf()) {
          require(checkValue(child) == node.overflowLength(i), child, "the length is wrong");
        } else {
          byte[] until = i + 1 < node.count() ? node.key(i + 1) : range.until();
          checkNode(child, new KeyRange(open ? range.from() : key, until), depth + 1);
        }
      }
    }
    if (node.isLeaf()) {
      require(leafDepth < 0 || leafDepth == depth, link, "leaves are at different depths");
      leafDepth = depth;
      rows += node.count();
    }
  }

  /** Returns the value's length. */
  private long checkValue(TreeLink link) {
    long length = 0;
    for (PagePointer run : Overflow.runs(file, link.pointer())) {
      claim.accept(run);
      length += run.kind() == PageKind.OVERFLOW ? file.read(run).remaining() : 0;
    }
    return length;
  }

  private void require(boolean holds, TreeLink link, String problem) {
    if (!holds) {
      throw file.damaged(link.pointer().page(), problem);
    }
  }
}
