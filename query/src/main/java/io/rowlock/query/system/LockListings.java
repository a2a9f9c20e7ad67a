package io.rowlock.query.system;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockStatus;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Invocation;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code data_locks} and {@code data_lock_waits}, for the transactions of all protocols. */
final class LockListings {
  private static final String ENGINE = TableListings.ENGINE.toUpperCase(Locale.ROOT);
  private static final int MAX_SORTED = 10_000;

  private record Wait(LockStatus request, LockOwner blocker) {}

  private final Database database;
  private final LockNames names;

  LockListings(Invocation invocation) {
    invocation.principal().require(Privilege.PROCESS, GrantTarget.SERVER);
    this.database = invocation.database();
    this.names = new LockNames(database);
  }

  SystemTable locks() {
    return Listing.<LockStatus>performance("data_locks")
        .constant("ENGINE", ENGINE)
        .text("ENGINE_LOCK_ID", lock -> idOf(lock.key(), lock.owner()))
        .number("ENGINE_TRANSACTION_ID", lock -> lock.owner().id())
        .number("THREAD_ID", lock -> lock.owner().connectionId())
        .name("OBJECT_SCHEMA", lock -> nameOf(names.tableOf(lock.key()), ObjectName::schema))
        .name("OBJECT_NAME", lock -> nameOf(names.tableOf(lock.key()), ObjectName::name))
        .text("INDEX_NAME", lock -> nameOf(names.indexOf(lock.key()), IndexDefinition::name))
        .text(
            "LOCK_TYPE",
            lock -> lock.key().space() == LockKey.Space.ROW ? "RECORD" : lock.key().space().name())
        .text("LOCK_MODE", lock -> lock.mode().abbreviation())
        .text("LOCK_STATUS", lock -> lock.granted() ? "GRANTED" : "WAITING")
        .longText("LOCK_DATA", lock -> names.dataOf(lock.key()))
        .text(
            "TRANSACTION_LABEL",
            lock -> lock.owner().label().isEmpty() ? null : lock.owner().label())
        .of(this::all);
  }

  SystemTable waits() {
    return Listing.<Wait>performance("data_lock_waits")
        .constant("ENGINE", ENGINE)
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

  /** By transaction, unless there are too many to hold at once. */
  private Stream<LockStatus> all() {
    LockTable locks = database.transactions().locks();
    List<LockStatus> first = locks.describe().limit(MAX_SORTED).toList();
    return first.size() < MAX_SORTED
        ? first.stream().sorted(Comparator.comparingLong(lock -> lock.owner().id()))
        : locks.describe();
  }

  private static String idOf(LockKey key, LockOwner owner) {
    return owner.id() + ":" + key.id() + ":" + Integer.toHexString(key.hashCode());
  }

  private static <T> @Nullable String nameOf(@Nullable T thing, Function<T, String> name) {
    return thing == null ? null : name.apply(thing);
  }
}
