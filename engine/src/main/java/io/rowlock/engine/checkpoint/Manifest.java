package io.rowlock.engine.checkpoint;

import io.rowlock.engine.page.Overflow;
import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.page.PagePointer;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tree.Forest;
import io.rowlock.engine.tree.PageReclaimer;
import io.rowlock.engine.tree.Tree;
import io.rowlock.engine.tree.TreeLink;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * All that a checkpoint reaches, stored like an overflow value.
 *
 * <pre>
 * u32 count, then for each tree:        u64 id | u64 rows | u64 last change | link to the root
 * u32 count, then for each dead part:   u64 generation of death | link
 * u32 count, then for each map stretch: page pointer
 * </pre>
 *
 * @param dead parts of dropped trees and replaced values whose pages are yet to be freed
 */
record Manifest(List<Tree> trees, List<PageReclaimer.Dead> dead, List<PagePointer> pageMap) {
  static final Manifest EMPTY = new Manifest(List.of(), List.of(), List.of());

  static Manifest read(PageFile file, Superblock superblock) {
    ByteBuffer in =
        ByteBuffer.wrap(Overflow.read(file, superblock.manifest(), superblock.manifestBytes()));
    return new Manifest(
        readList(in, Manifest::readTree),
        readList(in, Manifest::readDead),
        readList(in, PagePointer::readFrom));
  }

  byte[] encode() {
    ByteBuffer out =
        ByteBuffer.allocate(
            3 * Integer.BYTES
                + trees.size() * (3 * Long.BYTES + TreeLink.BYTES)
                + dead.size() * (Long.BYTES + TreeLink.BYTES)
                + pageMap.size() * PagePointer.BYTES);
    out.putInt(trees.size());
    for (Tree tree : trees) {
      out.putLong(tree.id().value()).putLong(tree.rowCount()).putLong(tree.lastChange());
      tree.root().writeTo(out);
    }
    out.putInt(dead.size());
    dead.forEach(part -> part.link().writeTo(out.putLong(part.death())));
    out.putInt(pageMap.size());
    pageMap.forEach(stretch -> stretch.writeTo(out));
    return out.array();
  }

  Forest forest() {
    Forest forest = Forest.EMPTY;
    for (Tree tree : trees) {
      forest = forest.with(tree);
    }
    return forest;
  }

  private static Tree readTree(ByteBuffer in) {
    TreeId id = new TreeId(in.getLong());
    long rows = in.getLong();
    long lastChange = in.getLong();
    return new Tree(id, TreeLink.readFrom(in), rows, lastChange);
  }

  private static PageReclaimer.Dead readDead(ByteBuffer in) {
    long death = in.getLong();
    return new PageReclaimer.Dead(TreeLink.readFrom(in), death);
  }

  private static <T> List<T> readList(ByteBuffer in, Function<ByteBuffer, T> item) {
    List<T> items = new ArrayList<>();
    for (int count = in.getInt(); count > 0; count--) {
      items.add(item.apply(in));
    }
    return items;
  }
}
