package io.rowlock.thinclient.transaction;

import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.thinclient.cache.Cache;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What expiry has to hear of once a transaction has committed. An attempt that is undone may leave
 * something here, which costs a look and does no harm.
 */
final class ExpiryUpdates {
  /** A read that gives its entry a new deadline. */
  record Access(Cache cache, EntryKey key, long deadline) {}

  /** Bounds the list. Later reads of so large a transaction do not count as accesses. */
  private static final int MAX_ACCESSES = WireReader.MAX_LIST_ITEMS;

  private final List<Access> accesses = new ArrayList<>();
  private @Nullable Map<Long, Long> earliestByTable;

  void accessed(Cache cache, EntryKey key, long deadline) {
    if (accesses.size() < MAX_ACCESSES && cache.layout() instanceof PlainLayout) {
      accesses.add(new Access(cache, key, deadline));
    }
  }

  void expires(TableDefinition table, long deadline) {
    if (deadline != Entry.NEVER) {
      if (earliestByTable == null) {
        earliestByTable = new HashMap<>();
      }
      earliestByTable.merge(table.id(), deadline, Math::min);
    }
  }

  List<Access> accesses() {
    return accesses;
  }

  void tell(Reaper reaper) {
    if (earliestByTable != null) {
      earliestByTable.forEach(reaper::expect);
    }
  }
}
