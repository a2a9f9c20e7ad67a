package io.rowlock.query.system;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockStatus;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.convert.Coercions;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.Services;
import io.rowlock.query.value.Value;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code data_locks} and {@code data_lock_waits}, for the transactions of both protocols. */
final class LockListings {
  private record Place(TableDefinition table, @Nullable IndexDefinition index) {}

  private record Wait(LockStatus request, LockOwner blocker) {}

  private final Services services;

  /** By the id of a table or of one of its trees. Those ids are distinct. */
  private final Map<Long, Place> places = new HashMap<>();

  LockListings(Invocation invocation) {
    invocation.principal().require(Privilege.PROCESS, GrantTarget.SERVER);
    this.services = invocation.services();
    for (TableDefinition table : services.catalogs().current().tables()) {
      places.put(table.id(), new Place(table, null));
      table.indexes().forEach(index -> places.put(index.tree().value(), new Place(table, index)));
    }
  }

  SystemTable locks() {
    return new Listing<LockStatus>()
        .text("ENGINE", lock -> CatalogListings.ENGINE)
        .text("ENGINE_LOCK_ID", lock -> idOf(lock.key(), lock.owner()))
        .number("ENGINE_TRANSACTION_ID", lock -> lock.owner().id())
        .number("THREAD_ID", lock -> lock.owner().connectionId())
        .name("OBJECT_SCHEMA", lock -> ofPlace(lock, place -> place.table.name().schema()))
        .name("OBJECT_NAME", lock -> ofPlace(lock, place -> place.table.name().name()))
        .text(
            "INDEX_NAME",
            lock -> ofPlace(lock, place -> place.index == null ? null : place.index.name()))
        .text(
            "LOCK_TYPE",
            lock -> lock.key().space() == LockKey.Space.ROW ? "RECORD" : lock.key().space().name())
        .text("LOCK_MODE", lock -> lock.mode() == LockMode.SHARED ? "S" : "X")
        .text("LOCK_STATUS", lock -> lock.granted() ? "GRANTED" : "WAITING")
        .longText(
            "LOCK_DATA",
            lock -> lock.key().space() == LockKey.Space.ROW ? keyText(lock.key()) : null)
        .text(
            "TRANSACTION_LABEL",
            lock -> lock.owner().label().isEmpty() ? null : lock.owner().label())
        .of(this::all);
  }

  SystemTable waits() {
    return new Listing<Wait>()
        .text("ENGINE", wait -> CatalogListings.ENGINE)
        .text("REQUESTING_ENGINE_LOCK_ID", wait -> idOf(wait.request.key(), wait.request.owner()))
        .number("REQUESTING_ENGINE_TRANSACTION_ID", wait -> wait.request.owner().id())
        .number("REQUESTING_THREAD_ID", wait -> wait.request.owner().connectionId())
        .text("BLOCKING_ENGINE_LOCK_ID", wait -> idOf(wait.request.key(), wait.blocker))
        .number("BLOCKING_ENGINE_TRANSACTION_ID", wait -> wait.blocker.id())
        .number("BLOCKING_THREAD_ID", wait -> wait.blocker.connectionId())
        .of(
            () ->
                all()
                    .flatMap(
                        lock -> lock.blockers().stream().map(blocker -> new Wait(lock, blocker))));
  }

  private Stream<LockStatus> all() {
    return services.transactions().locks().describe().stream()
        .sorted(Comparator.comparingLong(lock -> lock.owner().id()));
  }

  private static String idOf(LockKey key, LockOwner owner) {
    return owner.id() + ":" + key.id() + ":" + Integer.toHexString(key.hashCode());
  }

  private @Nullable String ofPlace(LockStatus lock, Function<Place, @Nullable String> part) {
    Place place = places.get(lock.key().id());
    return place == null ? null : part.apply(place);
  }

  /** Keys cannot be decoded, so this shows the committed row's values, or else the key in hex. */
  private String keyText(LockKey key) {
    Place place = places.get(key.id());
    if (place != null && place.index != null) {
      try (Snapshot snapshot = services.transactions().store().snapshot()) {
        StoredRow row = snapshot.get(place.index.tree(), key.key());
        row =
            row == null || place.index.isPrimary()
                ? row
                : snapshot.get(place.table.tree(), row.value());
        if (row != null) {
          Value[] values = services.tables().of(place.table).decodeEssential(row.value());
          return place.index.parts().stream()
              .map(part -> Coercions.quoted(values[part.column()]))
              .collect(Collectors.joining(", "));
        }
      }
    }
    return "0x" + HexFormat.of().formatHex(key.key());
  }
}
