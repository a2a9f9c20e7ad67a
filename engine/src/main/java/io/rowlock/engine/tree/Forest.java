package io.rowlock.engine.tree;

import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Every tree at one moment: an immutable trie over the bits of their ids, lowest first. A change
 * copies one short path, however many trees there are.
 */
public final class Forest {
  private static final int BITS = 4;
  private static final int WIDTH = 1 << BITS;

  public static final Forest EMPTY = new Forest(null);

  sealed interface TrieNode permits Tree, Branch {}

  private record Branch(@Nullable TrieNode[] slots) implements TrieNode {}

  private final @Nullable TrieNode top;

  private Forest(@Nullable TrieNode top) {
    this.top = top;
  }

  public @Nullable Tree get(TreeId id) {
    TrieNode slot = top;
    for (int shift = 0; slot instanceof Branch branch; shift += BITS) {
      slot = branch.slots[indexOf(id, shift)];
    }
    return slot instanceof Tree tree && tree.id().value() == id.value() ? tree : null;
  }

  public Forest with(Tree tree) {
    return new Forest(replace(top, 0, tree.id(), tree));
  }

  Forest without(TreeId id) {
    return new Forest(replace(top, 0, id, null));
  }

  /** The trees in the order of their ids. */
  public List<Tree> trees() {
    List<Tree> trees = new ArrayList<>();
    collect(top, trees);
    trees.sort(Comparator.comparingLong(tree -> tree.id().value()));
    return trees;
  }

  private static @Nullable TrieNode replace(
      @Nullable TrieNode slot, int shift, TreeId id, @Nullable Tree tree) {
    @Nullable TrieNode[] slots;
    if (slot instanceof Branch branch) {
      slots = branch.slots.clone();
    } else if (slot instanceof Tree other && !other.id().equals(id)) {
      if (tree == null) {
        return other;
      }
      slots = new TrieNode[WIDTH];
      slots[indexOf(other.id(), shift)] = other;
    } else {
      return tree;
    }
    int index = indexOf(id, shift);
    slots[index] = replace(slots[index], shift + BITS, id, tree);
    boolean empty = tree == null && Arrays.stream(slots).allMatch(Objects::isNull);
    return empty ? null : new Branch(slots);
  }

  private static void collect(@Nullable TrieNode slot, List<Tree> into) {
    if (slot instanceof Tree tree) {
      into.add(tree);
    } else if (slot instanceof Branch branch) {
      for (TrieNode child : branch.slots) {
        collect(child, into);
      }
    }
  }

  private static int indexOf(TreeId id, int shift) {
    return (int) (id.value() >>> shift) & (WIDTH - 1);
  }
}
