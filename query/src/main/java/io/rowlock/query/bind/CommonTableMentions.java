package io.rowlock.query.bind;

import io.rowlock.query.plan.Logical;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;

/**
 * The common tables of one statement that are not merged into their queries. Each is bound once,
 * unless it reads an outer row.
 */
final class CommonTableMentions {
  /**
   * A common table, and the names and types of its columns.
   *
   * @param sources how many tables it names. They count at each mention, as a plan shows them there
   */
  record Entry(Logical.Common rows, List<BoundQuery.Output> outputs, int sources) {}

  private final IdentityHashMap<Namespace.CommonTables, Entry> entries = new IdentityHashMap<>(0);
  private final BitSet shared = new BitSet(0);
  private int count;

  Entry mention(Namespace.CommonTables table, Binding binding, Supplier<Binding.Nested> binder) {
    Entry entry = entries.get(table);
    if (entry == null) {
      int before = binding.sourceCount();
      Binding.Nested nested = binder.get();
      entry =
          new Entry(
              new Logical.Common(count++, nested.rows()),
              nested.outputs(),
              binding.sourceCount() - before);
      if (nested.rows().reads().isEmpty()) {
        entries.put(table, entry);
      }
    } else {
      binding.countSources(entry.sources);
      shared.set(entry.rows.number());
    }
    return entry;
  }

  /** The numbers of those that have been mentioned more than once. */
  BitSet shared() {
    return shared;
  }
}
