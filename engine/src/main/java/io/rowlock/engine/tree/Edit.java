package io.rowlock.engine.tree;

import io.rowlock.engine.page.PagePointer;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes the next forest. One thread.
 *
 * <p>A node is copied when the edit first changes it, and changed in place from then on. Nothing
 * that another thread can see is touched, so an edit can be given up at any point.
 *
 * <p>A small commit may touch a great many nodes. Past its budget the edit <em>spills</em> them to
 * free pages, which need no sync: no checkpoint reaches them yet.
 */
public final class Edit {
  /**
   * What a finished edit made and left behind.
   *
   * @param addedBytes the heap that its unwritten nodes and values take
   * @param spilled the runs that it wrote
   * @param replacedNodes nodes that the new forest no longer reaches, though it may their children
   * @param replacedValues large values that it no longer reaches
   * @param droppedRoots the roots of the trees that it dropped
   */
  public record Outcome(
      Forest forest,
      long generation,
      long addedBytes,
      Set<PagePointer> spilled,
      List<TreeLink> replacedNodes,
      List<TreeLink> replacedValues,
      List<TreeLink> droppedRoots) {}

  private final TreeReader reader;
  private final long generation;
  private final long budgetBytes;
  private final Map<TreeId, TreeEditor> editors = new HashMap<>();
  private final List<TreeLink> made = new ArrayList<>();
  private final Set<PagePointer> spilled = new HashSet<>();
  private final List<TreeLink> replacedNodes = new ArrayList<>();
  private final List<TreeLink> replacedValues = new ArrayList<>();
  private final List<TreeLink> droppedRoots = new ArrayList<>();
  private Forest forest;

  /** Saves the look-up, as changes come grouped by tree. */
  private @Nullable TreeEditor lastUsed;

  /** An estimate of the heap taken since the last spill. */
  private long grownBytes;

  public Edit(TreeReader reader, Forest forest, long generation, long budgetBytes) {
    this.reader = reader;
    this.forest = forest;
    this.generation = generation;
    this.budgetBytes = budgetBytes;
  }

  public @Nullable StoredRow get(TreeId tree, byte[] key) {
    TreeEditor editor = existing(tree);
    return editor == null ? null : editor.get(key);
  }

  public void put(TreeId tree, byte[] key, byte[] value, long commit) {
    TreeEditor editor = existing(tree);
    if (editor == null) {
      editor = new TreeEditor(this, new Tree(tree, link(Node.empty(true)), 0, commit));
      editors.put(tree, editor);
    }
    editor.put(key, value, commit);
    spillIfOverBudget();
  }

  public void delete(TreeId tree, byte[] key, long commit) {
    TreeEditor editor = existing(tree);
    if (editor != null) {
      editor.delete(key, commit);
      spillIfOverBudget();
    }
  }

  public void drop(TreeId tree) {
    TreeEditor editor = existing(tree);
    if (editor != null) {
      droppedRoots.add(editor.tree().root());
      editors.remove(tree);
      lastUsed = null;
      forest = forest.without(tree);
    }
  }

  /** Makes the next checkpoint write something again, so that it moves. No row changes. */
  public void move(Compaction.Move move) {
    TreeEditor editor = existing(move.tree());
    if (editor != null) {
      editor.rewrite(move.key(), move.withValue());
    }
  }

  /** The trees that it may have changed, without those that it dropped. */
  public Set<TreeId> trees() {
    return editors.keySet();
  }

  /** Whether the edit is large enough that no more commits should join it. */
  public boolean isLarge() {
    return !spilled.isEmpty() || grownBytes > budgetBytes / 2;
  }

  public Outcome finish() {
    for (TreeEditor editor : editors.values()) {
      forest = forest.with(editor.tree());
    }
    long addedBytes = 0;
    for (TreeLink link : made) {
      addedBytes += link.unwrittenBytes();
    }
    return new Outcome(
        forest, generation, addedBytes, spilled, replacedNodes, replacedValues, droppedRoots);
  }

  /** Gives up an edit, finished or not, whose forest nobody has seen. */
  public void abandon() {
    spilled.forEach(reader.file().space()::free);
    spilled.clear();
  }

  private @Nullable TreeEditor existing(TreeId id) {
    if (lastUsed != null && lastUsed.edits(id)) {
      return lastUsed;
    }
    TreeEditor editor = editors.get(id);
    if (editor == null) {
      Tree tree = forest.get(id);
      if (tree != null) {
        editor = new TreeEditor(this, tree);
        editors.put(id, editor);
      }
    }
    lastUsed = editor;
    return editor;
  }

  private void spillIfOverBudget() {
    if (grownBytes > budgetBytes) {
      for (List<TreeLink> nodes = spillable(); !nodes.isEmpty(); nodes = spillable()) {
        TreeWriter.write(reader, nodes, (runs, freedHeapBytes) -> spilled.addAll(runs));
      }
      grownBytes = 0;
    }
  }

  /** Only nodes whose children are written: the others may be a running checkpoint's to write. */
  private List<TreeLink> spillable() {
    made.removeIf(link -> link.content() == null);
    return made.stream()
        .filter(link -> link.content() instanceof Node node && node.linksAreWritten())
        .toList();
  }

  TreeReader reader() {
    return reader;
  }

  /** A link to something that this edit made. */
  TreeLink link(Content content) {
    TreeLink link = new TreeLink(generation, content);
    made.add(link);
    grew(content.heapBytes());
    return link;
  }

  void grew(int bytes) {
    grownBytes += bytes;
  }

  /** Whether the edit may change the link's content in place. */
  boolean owns(TreeLink link) {
    return link.birth() == generation && link.content() != null;
  }

  void unlinkNode(TreeLink link) {
    unlink(link, replacedNodes);
  }

  void unlinkValue(TreeLink link) {
    unlink(link, replacedValues);
  }

  private void unlink(TreeLink link, List<TreeLink> replaced) {
    if (link.birth() != generation) {
      replaced.add(link);
      return;
    }
    // Nobody else has seen it.
    if (link.isWritten()) {
      spilled.remove(link.pointer());
    }
    link.free(reader.file().space());
  }
}
