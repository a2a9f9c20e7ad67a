package io.rowlock.sql.parser;

/**
 * Keeps the depth of the tree being built within {@link Parser#MAX_DEPTH}.
 *
 * <p>A tree grows in two ways. The parser descends to read a child, and it puts what it has already
 * read under a new parent, as in {@code a + b + c}. The second takes none of the parser's stack,
 * but whoever walks the tree pays for both.
 */
final class Nesting {
  /** The level of the node being read. */
  private int depth;

  /** The level of the lowest leaf under that node. */
  private int deepest;

  /** Starts a node that many levels down, and returns the mark to give to {@link #leave}. */
  int enter(int levels) {
    int mark = deepest;
    depth += levels;
    deepest = depth;
    check();
    return mark;
  }

  void leave(int levels, int mark) {
    depth -= levels;
    deepest = Math.max(deepest, mark);
  }

  /** Puts everything read since {@link #enter} under a new parent. */
  void wrap() {
    deepest++;
    check();
  }

  private void check() {
    if (deepest > Parser.MAX_DEPTH) {
      throw SyntaxError.TOO_DEEP.error(Parser.MAX_DEPTH);
    }
  }
}
