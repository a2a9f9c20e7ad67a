package io.rowlock.sql.ast;

import io.rowlock.sql.value.Collation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement about a session's own state, or about another session. */
public sealed interface SessionCommand extends Statement {
  /** {@code SET}. */
  record SetVariables(List<Setting> settings) implements SessionCommand {
    public SetVariables {
      settings = List.copyOf(settings);
    }
  }

  /** One item of a {@code SET}. Variable names are in lower case. */
  sealed interface Setting {
    /** {@code @name = value}. */
    record OfUser(String name, Expression value) implements Setting {}

    /**
     * {@code name = value}. A bare word such as {@code ON} comes as a string, and {@code DEFAULT}
     * as {@link Expression.Default}. Only {@code @@name} leaves the scope unspecified.
     */
    record OfSystem(VariableScope scope, String name, Expression value) implements Setting {}

    /** {@code NAMES}. Null is {@code DEFAULT}. */
    record Names(@Nullable Collation collation) implements Setting {}

    /** {@code CHARACTER SET}, as its default collation. Null is {@code DEFAULT}. */
    record ClientCharacterSet(@Nullable Collation collation) implements Setting {}
  }

  /** {@code SELECT ... INTO @variables}, their names in lower case. */
  record SelectInto(Query query, List<String> variables) implements SessionCommand {
    public SelectInto {
      variables = List.copyOf(variables);
    }
  }

  /** {@code LOCK TABLES}. */
  record LockTables(List<TableLock> tables) implements SessionCommand {
    public LockTables {
      tables = List.copyOf(tables);
    }
  }

  /** One table or view of a {@code LOCK TABLES}. */
  record TableLock(QualifiedName name, @Nullable String alias, boolean write) {}

  /** {@code UNLOCK TABLES}. */
  record UnlockTables() implements SessionCommand {}

  /** {@code FLUSH} of tables, logs, caches or counters. */
  record Flush() implements SessionCommand {}

  /** {@code FLUSH TABLES ... WITH READ LOCK}, of the whole server if no table is named. */
  record FlushWithReadLock(List<QualifiedName> tables) implements SessionCommand {
    public FlushWithReadLock {
      tables = List.copyOf(tables);
    }
  }

  /** {@code PREPARE}, from a string or a user variable. These three have names in lower case. */
  record Prepare(String name, Expression text) implements SessionCommand {}

  /** {@code EXECUTE}, whose arguments are user variables. */
  record Execute(String name, List<String> variables) implements SessionCommand {
    public Execute {
      variables = List.copyOf(variables);
    }
  }

  /** {@code DEALLOCATE PREPARE} and {@code DROP PREPARE}. */
  record Deallocate(String name) implements SessionCommand {}

  /** {@code USE}. */
  record Use(Name schema) implements SessionCommand {}

  /** {@code DO}. */
  record Do(List<Expression> expressions) implements SessionCommand {
    public Do {
      expressions = List.copyOf(expressions);
    }
  }

  /** {@code KILL [CONNECTION]} and {@code KILL QUERY}. */
  record Kill(Expression connectionId, boolean queryOnly) implements SessionCommand {}
}
