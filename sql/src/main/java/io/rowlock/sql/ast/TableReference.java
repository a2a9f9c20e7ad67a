package io.rowlock.sql.ast;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@code FROM} clause reads. */
public sealed interface TableReference {
  /** A table, a view or a common table. */
  record Named(QualifiedName name, @Nullable String alias, List<IndexHint> hints)
      implements TableReference {
    public Named {
      hints = List.copyOf(hints);
    }

    public Named(QualifiedName name) {
      this(name, null, List.of());
    }
  }

  /**
   * A subquery. If there are {@code columns}, they rename those of the query.
   *
   * @param lateral whether it sees the tables before it
   */
  record Derived(Query query, String alias, List<String> columns, boolean lateral)
      implements TableReference {
    public Derived {
      columns = List.copyOf(columns);
    }

    public Derived(Query query, String alias, List<String> columns) {
      this(query, alias, columns, false);
    }
  }

  /** {@code JSON_TABLE}. Its document sees the tables before it. */
  record JsonTable(Expression document, JsonColumn.Nested rows, String alias)
      implements TableReference {}

  /**
   * A join, with at most one of {@code on}, {@code using} and {@code natural}. A comma and {@code
   * CROSS JOIN} are inner joins with none.
   *
   * @param straight whether the left side must be read first
   */
  record Join(
      Kind kind,
      TableReference left,
      TableReference right,
      @Nullable Expression on,
      List<String> using,
      boolean natural,
      boolean straight)
      implements TableReference {
    public Join {
      using = List.copyOf(using);
    }

    /** Which side keeps its rows that have no partner. */
    public enum Kind {
      INNER,
      LEFT,
      RIGHT
    }
  }

  /** {@code USE}, {@code FORCE} or {@code IGNORE INDEX}. The primary key is {@code PRIMARY}. */
  record IndexHint(Action action, Purpose purpose, List<String> indexes) {
    public IndexHint {
      indexes = List.copyOf(indexes);
    }

    /** What the hint asks for. */
    public enum Action {
      USE,
      FORCE,
      IGNORE
    }

    /** The part of the plan that the hint is {@code FOR}. */
    public enum Purpose {
      ANY,
      JOIN,
      ORDER_BY,
      GROUP_BY
    }
  }
}
