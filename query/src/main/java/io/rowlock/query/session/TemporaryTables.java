package io.rowlock.query.session;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.tx.TemporaryTrees;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.table.Tables;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The definitions of one session's temporary tables. They are ordinary tables in all but two ways:
 * their rows are in {@link TemporaryTrees}, and their names are found here before the catalog. Only
 * the session's running statement uses it.
 */
public final class TemporaryTables {
  /** A commit that has written to one copies the list of all their trees. */
  private static final int MAX_TABLES = 256;

  private record Entry(TableDefinition definition, long heapBytes) {}

  final TemporaryTrees trees;
  private final Tables compiled;
  private final Reservation memory;
  private final Map<ObjectName, Entry> entries = new HashMap<>();

  TemporaryTables(Database database, MemoryAccount account) {
    this.trees = new TemporaryTrees(database.transactions(), account);
    this.compiled = database.tables();
    this.memory = account.open(MemoryUse.SESSION);
  }

  public @Nullable TableDefinition find(ObjectName name) {
    Entry entry = entries.get(name);
    return entry == null ? null : entry.definition;
  }

  /** An id for a table or a tree. It lasts only if the statement ends with a table that has it. */
  public long newId() {
    return trees.newTree().value();
  }

  /** Fails unless there is room for this definition, beside any that it replaces. */
  public void requireRoom(TableDefinition table) {
    if (table.version() == 1 && entries.size() >= MAX_TABLES) {
      throw SessionError.LIMIT_REACHED.error(MAX_TABLES + " temporary tables");
    }
    memory.resize(heapBytes() + CatalogStore.heapBytesOf(table));
  }

  /**
   * Ends a DDL statement, and frees the trees that no table has.
   *
   * @param changes what each name now stands for; none if the statement has failed
   */
  public void apply(Map<ObjectName, Optional<Relation>> changes) {
    changes.forEach(
        (name, now) -> {
          if (now.orElse(null) instanceof TableDefinition table) {
            entries.put(name, new Entry(table, CatalogStore.heapBytesOf(table)));
          } else {
            entries.remove(name);
          }
        });
    trees.keepOnly(
        entries.values().stream()
            .flatMap(entry -> entry.definition.trees().stream())
            .collect(Collectors.toSet()));
    memory.record(heapBytes());
  }

  void close() {
    entries.values().forEach(entry -> compiled.forget(entry.definition));
    entries.clear();
    trees.close();
    memory.close();
  }

  private long heapBytes() {
    return entries.values().stream().mapToLong(Entry::heapBytes).sum();
  }
}
