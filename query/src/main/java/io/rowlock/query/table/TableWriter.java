package io.rowlock.query.table;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Claim;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Changes rows for one attempt of a statement. Every write of any protocol passes through here, so
 * indexes, unique keys and foreign keys hold whichever side writes.
 *
 * <p>The caller has {@link Tables#lock locked} the table, and gives rows that are {@link
 * Table#complete complete}. A method that throws may have written a part of its change.
 */
public final class TableWriter {
  /** An existing row that has a key which a new row wants. */
  public record Conflict(Index index, byte[] rowKey) {}

  private final Attempt attempt;
  private final Environment env;
  private final @Nullable ForeignKeys foreignKeys;

  public TableWriter(Attempt attempt, Tables tables, Environment env, boolean checkForeignKeys) {
    this.attempt = attempt;
    this.env = env;
    this.foreignKeys = checkForeignKeys ? new ForeignKeys(this, attempt, tables, env) : null;
  }

  /** Locks the key exclusively, and reads its row with this statement's changes so far. */
  public @Nullable Row lock(Table table, byte[] key) {
    attempt.lock(LockKey.row(table.tree(), key), LockMode.EXCLUSIVE);
    return read(table, key);
  }

  /** Fails with 1062 if one of the row's unique keys is taken. */
  public Row insert(Table table, Value[] values) {
    byte[] key = table.primaryKey().keyOf(values);
    if (reserve(table.tree(), key) != null) {
      throw table.primaryKey().duplicate(values);
    }
    Row row = new Row(key, table.encode(values), values);
    store(table, null, row);
    return row;
  }

  /** Replaces a locked row, under another primary key if that has changed. */
  public Row update(Table table, Row old, Value[] values) {
    byte[] key =
        table.primaryKey().differs(old.values(), values)
            ? table.primaryKey().keyOf(values)
            : old.key();
    if (!Arrays.equals(key, old.key()) && reserve(table.tree(), key) != null) {
      throw table.primaryKey().duplicate(values);
    }
    Row row = new Row(key, table.encode(values), values);
    store(table, old, row);
    return row;
  }

  /** Deletes a locked row. */
  public void delete(Table table, Row old) {
    store(table, old, null);
  }

  /**
   * The first row that stands in the way of inserting this one, by primary key and then by each
   * unique index. Until the transaction ends, nobody else can take or free the keys looked at.
   *
   * @param only the one index to look in, or null for all
   */
  public @Nullable Conflict findConflict(Table table, Value[] values, @Nullable Index only) {
    byte[] key = table.primaryKey().keyOf(values);
    if ((only == null || only == table.primaryKey()) && claim(table.tree(), key) != null) {
      return new Conflict(table.primaryKey(), key);
    }
    for (Index index : table.secondaryIndexes()) {
      if (only == null ? index.definition().unique() : only == index) {
        for (Index.Entry entry : index.entriesOf(values, 0, key)) {
          StoredRow taken = entry.exclusive() ? claim(index.tree(), entry.key()) : null;
          if (taken != null) {
            return new Conflict(index, taken.value());
          }
        }
      }
    }
    return null;
  }

  @Nullable Row read(Table table, byte[] key) {
    StoredRow row = attempt.current(table.tree(), key);
    if (row == null) {
      return null;
    }
    env.expect(row.value().length);
    return new Row(key, row.value(), table.decodeEssential(row.value()));
  }

  private void store(Table table, @Nullable Row old, @Nullable Row row) {
    boolean sameKey = old != null && row != null && Arrays.equals(old.key(), row.key());
    if (old != null && !sameKey) {
      attempt.write(table.tree(), old.key(), old.stored(), null);
    }
    if (row != null) {
      if (table.hasOtherId(row.values())) {
        table.counter(Counter.Kind.OTHER_IDS).use(attempt, 1);
      }
      attempt.write(
          table.tree(), row.key(), old != null && sameKey ? old.stored() : null, row.stored());
    }
    for (Index index : table.secondaryIndexes()) {
      if (old == null || row == null || !sameKey || index.differs(old.values(), row.values())) {
        reindex(index, old, row);
      }
    }
    for (Index index : table.indexes()) {
      if (attempt.mayBeGuarded(index.tree())) {
        if (old != null && (row == null || !sameKey || index.differs(old.values(), row.values()))) {
          passGuards(table, index, old);
        }
        if (row != null) {
          passGuards(table, index, row);
        }
      }
    }
    // A temporary table has no foreign keys, though it may have the name of some table's parent.
    if (foreignKeys != null && !table.definition().isTemporary()) {
      foreignKeys.enforce(table, old, row);
    }
  }

  private void passGuards(Table table, Index index, Row row) {
    if (index == table.primaryKey()) {
      attempt.passGuards(table.tree(), row.key(), index.tree(), row.key());
      return;
    }
    for (Index.Entry entry : index.entriesOf(row.values(), 0, row.key())) {
      attempt.passGuards(table.tree(), row.key(), index.tree(), entry.key());
    }
  }

  private void reindex(Index index, @Nullable Row old, @Nullable Row row) {
    if (old != null) {
      for (Index.Entry entry : index.entriesOf(old.values(), 0, old.key())) {
        if (entry.exclusive()) {
          attempt.lock(LockKey.row(index.tree(), entry.key()), LockMode.EXCLUSIVE);
        }
        attempt.write(index.tree(), entry.key(), old.key(), null);
      }
    }
    if (row != null) {
      for (Index.Entry entry : index.entriesOf(row.values(), 0, row.key())) {
        if (entry.exclusive() && reserve(index.tree(), entry.key()) != null) {
          throw index.duplicate(row.values());
        }
        attempt.write(index.tree(), entry.key(), null, row.key());
      }
    }
  }

  /**
   * Locks a key that is meant to be new, and returns what has it already. To learn that it is taken
   * a shared lock is enough, so a duplicate does not wait for those who only read.
   */
  private @Nullable StoredRow reserve(TreeId tree, byte[] key) {
    LockKey lock = LockKey.row(tree, key);
    Claim claim = attempt.lock(lock, LockMode.EXCLUSIVE, WaitPolicy.SKIP);
    if (claim == null) {
      boolean present = attempt.current(tree, key) != null;
      claim = attempt.lock(lock, present ? LockMode.SHARED : LockMode.EXCLUSIVE);
      if (present && attempt.current(tree, key) == null) {
        throw attempt.restart();
      }
    }
    StoredRow taken = attempt.current(tree, key);
    if (taken == null) {
      claim.reservesNewKey();
    } else {
      claim.drop();
    }
    return taken;
  }

  private @Nullable StoredRow claim(TreeId tree, byte[] key) {
    Claim claim = attempt.lock(LockKey.row(tree, key), LockMode.EXCLUSIVE);
    StoredRow taken = attempt.current(tree, key);
    if (taken == null) {
      claim.reservesNewKey();
    }
    return taken;
  }
}
