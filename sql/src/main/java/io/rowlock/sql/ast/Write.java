package io.rowlock.sql.ast;

import io.rowlock.sql.value.CharacterSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that changes rows. */
public sealed interface Write extends Statement {
  /** The {@code RETURNING} list; empty if there is none. */
  List<SelectItem> returning();

  /**
   * {@code INSERT}, {@code REPLACE}, {@code LOAD DATA} and Ignite's {@code MERGE}. The {@code SET}
   * form is one row of values.
   *
   * @param columns empty for all columns; then an empty row of values means all defaults
   */
  record Insert(
      QualifiedName table,
      List<String> columns,
      Source source,
      boolean ignore,
      OnDuplicate onDuplicate,
      List<SelectItem> returning)
      implements Write {
    public Insert {
      columns = List.copyOf(columns);
      returning = List.copyOf(returning);
    }
  }

  /** Where inserted rows come from. */
  sealed interface Source {
    /** {@code VALUES}. A value may be a bare {@link Expression.Default}. */
    record Rows(List<List<Expression>> rows) implements Source {
      public Rows {
        rows = rows.stream().map(List::copyOf).toList();
      }
    }

    /** {@code SELECT}. */
    record FromQuery(Query query) implements Source {}

    /**
     * {@code LOAD DATA LOCAL}. The insert has no columns of its own.
     *
     * @param characterSet null for that of the current schema
     * @param fields a column or a user variable for each field of a line; empty for all columns
     */
    record FromFile(
        String name,
        @Nullable CharacterSet characterSet,
        FileSyntax format,
        List<Expression> fields,
        List<Assignment> assignments)
        implements Source {
      public FromFile {
        fields = List.copyOf(fields);
        assignments = List.copyOf(assignments);
      }

      /** Null unless the statement is a {@code LOAD DATA}. */
      public static @Nullable FromFile of(Statement statement) {
        return statement instanceof Insert insert && insert.source instanceof FromFile file
            ? file
            : null;
      }
    }
  }

  /** What an insert does when a unique key is taken. */
  sealed interface OnDuplicate {
    /** A plain {@code INSERT}. */
    record Fail() implements OnDuplicate {}

    /** {@code REPLACE}: the rows in the way are deleted. */
    record Replace() implements OnDuplicate {}

    /** Ignite's {@code MERGE}: an upsert by the {@code key} columns, or else the primary key. */
    record Upsert(List<String> key) implements OnDuplicate {
      public Upsert {
        key = List.copyOf(key);
      }
    }

    /** {@code ON DUPLICATE KEY UPDATE}. The aliases name the new row and its columns. */
    record Assign(
        List<Assignment> assignments, @Nullable String rowAlias, List<String> columnAliases)
        implements OnDuplicate {
      public Assign {
        assignments = List.copyOf(assignments);
        columnAliases = List.copyOf(columnAliases);
      }
    }
  }

  /** {@code UPDATE}. A join has neither order nor limit. */
  record Update(
      List<Query.CommonTable> with,
      List<Hint> hints,
      TableReference tables,
      List<Assignment> assignments,
      @Nullable Expression where,
      List<Ordering> orderBy,
      @Nullable Limit limit,
      boolean ignore,
      List<SelectItem> returning)
      implements Write {
    public Update {
      with = List.copyOf(with);
      hints = List.copyOf(hints);
      assignments = List.copyOf(assignments);
      orderBy = List.copyOf(orderBy);
      returning = List.copyOf(returning);
    }
  }

  /**
   * {@code DELETE}.
   *
   * @param targets the names or aliases in {@code from} that lose rows; empty in the one-table
   *     form, which alone has an order and a limit
   */
  record Delete(
      List<Query.CommonTable> with,
      List<Hint> hints,
      List<QualifiedName> targets,
      TableReference from,
      @Nullable Expression where,
      List<Ordering> orderBy,
      @Nullable Limit limit,
      boolean ignore,
      List<SelectItem> returning)
      implements Write {
    public Delete {
      with = List.copyOf(with);
      hints = List.copyOf(hints);
      targets = List.copyOf(targets);
      orderBy = List.copyOf(orderBy);
      returning = List.copyOf(returning);
    }
  }

  /** Standard {@code MERGE}. Each source row takes the first clause that applies to it. */
  record Merge(
      TableReference.Named target, TableReference source, Expression on, List<MergeClause> clauses)
      implements Write {
    public Merge {
      clauses = List.copyOf(clauses);
    }

    @Override
    public List<SelectItem> returning() {
      return List.of();
    }
  }

  /** One {@code WHEN} of a {@link Merge}. */
  sealed interface MergeClause {
    /** The condition after {@code AND}. */
    @Nullable Expression condition();

    /** {@code WHEN MATCHED THEN UPDATE}. */
    record UpdateMatched(@Nullable Expression condition, List<Assignment> assignments)
        implements MergeClause {
      public UpdateMatched {
        assignments = List.copyOf(assignments);
      }
    }

    /** {@code WHEN MATCHED THEN DELETE}. */
    record DeleteMatched(@Nullable Expression condition) implements MergeClause {}

    /** {@code WHEN NOT MATCHED THEN INSERT}. No columns means all. */
    record InsertUnmatched(
        @Nullable Expression condition, List<String> columns, List<Expression> values)
        implements MergeClause {
      public InsertUnmatched {
        columns = List.copyOf(columns);
        values = List.copyOf(values);
      }
    }
  }
}
