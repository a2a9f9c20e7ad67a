package io.rowlock.engine.tree;

import java.util.Arrays;

/** The nodes from a root, at level 0, down to a leaf, and the cell taken in each. */
final class TreePath {
  private Node[] nodes = new Node[4];
  private int[] indexes = new int[4];
  private int length;

  void clear() {
    length = 0;
  }

  void push(Node node, int index) {
    if (length == nodes.length) {
      nodes = Arrays.copyOf(nodes, length * 2);
      indexes = Arrays.copyOf(indexes, length * 2);
    }
    nodes[length] = node;
    indexes[length++] = index;
  }

  void pop() {
    length--;
  }

  /** The deepest level, or -1 if the path is empty. */
  int last() {
    return length - 1;
  }

  Node node(int level) {
    return nodes[level];
  }

  int index(int level) {
    return indexes[level];
  }

  void setNode(int level, Node node) {
    nodes[level] = node;
  }

  void setIndex(int level, int index) {
    indexes[level] = index;
  }
}
