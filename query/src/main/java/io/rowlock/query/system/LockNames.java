package io.rowlock.query.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.session.Database;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.value.Value;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says what locks are on, by the catalog as it was when this was made. */
public final class LockNames {
  private record Place(TableDefinition table, @Nullable IndexDefinition index) {}

  private final Database database;

  /** By the id of a table or of one of its trees. Those ids are distinct. */
  private final Map<Long, Place> places = new HashMap<>();

  public LockNames(Database database) {
    this.database = database;
    for (TableDefinition table : database.catalog().tables()) {
      places.put(table.id(), new Place(table, null));
      table.indexes().forEach(index -> places.put(index.tree().value(), new Place(table, index)));
    }
  }

  /** In words, such as {@code row 7 of shop.jobs}. It may read a row. */
  public String describe(LockKey key) {
    ObjectName table = tableOf(key);
    String name = table == null ? "a table that is being made or is gone" : table.toString();
    IndexDefinition index = indexOf(key);
    return switch (key.space()) {
      case ROW ->
          index == null || index.isPrimary()
              ? "row " + keyText(key) + " of " + name
              : "value " + keyText(key) + " of index " + index.name() + " of " + name;
      case TABLE -> "the definition of " + name;
      case GUARD -> "a guarded condition on " + name;
      case USER -> "the named lock " + dataOf(key);
      case NAME -> "a name in the catalog";
    };
  }

  @Nullable ObjectName tableOf(LockKey key) {
    Place place = places.get(key.id());
    return place == null ? null : place.table.name();
  }

  @Nullable IndexDefinition indexOf(LockKey key) {
    Place place = places.get(key.id());
    return place == null ? null : place.index;
  }

  /** The key of a row or the name of a named lock; null for any other. */
  @Nullable String dataOf(LockKey key) {
    return switch (key.space()) {
      case ROW -> keyText(key);
      case USER -> new String(key.key(), UTF_8);
      case TABLE, GUARD, NAME -> null;
    };
  }

  /** Keys cannot be decoded, so this shows the committed row's values, or else the key in hex. */
  private String keyText(LockKey key) {
    Place place = places.get(key.id());
    if (place != null && place.index != null) {
      try (Snapshot snapshot = database.store().snapshot()) {
        StoredRow row = snapshot.get(place.index.tree(), key.key());
        row =
            row == null || place.index.isPrimary()
                ? row
                : snapshot.get(place.table.tree(), row.value());
        if (row != null) {
          Value[] values = database.tables().of(place.table).decodeEssential(row.value());
          return place.index.parts().stream()
              .map(part -> Coercions.quoted(values[part.column()]))
              .collect(Collectors.joining(", "));
        }
      }
    }
    return "0x" + HexFormat.of().formatHex(key.key());
  }
}
