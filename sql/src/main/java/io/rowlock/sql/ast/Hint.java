package io.rowlock.sql.ast;

import java.util.List;

/** An optimizer hint that has an effect. Tables are named by their aliases. */
public sealed interface Hint {
  /** The order in which some of a block's tables are joined. */
  record JoinOrder(Kind kind, List<String> tables) implements Hint {
    public JoinOrder {
      tables = List.copyOf(tables);
    }

    /** Each is spelled as its hint is. */
    public enum Kind {
      /** These tables come in this order, and the others anywhere. */
      JOIN_ORDER,
      /** These tables come first. */
      JOIN_PREFIX,
      /** These tables come last. */
      JOIN_SUFFIX,
      /** All tables come as they are written. This is also {@code SELECT STRAIGHT_JOIN}. */
      JOIN_FIXED_ORDER
    }
  }

  /** {@code INDEX} or {@code NO_INDEX}. No indexes stand for all of the table's. */
  record Index(boolean wanted, String table, List<String> indexes) implements Hint {
    public Index {
      indexes = List.copyOf(indexes);
    }
  }

  /** {@code MAX_EXECUTION_TIME}. Zero leaves the session's limit in force. */
  record TimeLimit(long millis) implements Hint {}
}
