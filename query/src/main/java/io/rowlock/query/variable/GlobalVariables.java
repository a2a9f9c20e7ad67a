package io.rowlock.query.variable;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/**
 * The server's values of variables, and its status counters. Thread-safe.
 *
 * <p>A variable that was set to persist is a row of its own tree: its name, and its value in the
 * form of {@link #encode}.
 */
public final class GlobalVariables {
  private final Map<String, Supplier<Value>> facts = new ConcurrentSkipListMap<>();
  private final Map<String, Supplier<String>> status = new ConcurrentSkipListMap<>();
  private final AtomicReference<Settings> settings = new AtomicReference<>(Settings.INITIAL);

  public GlobalVariables(Store store) {
    try (Snapshot snapshot = store.snapshot()) {
      Cursor rows = snapshot.scan(SystemTrees.VARIABLES, KeyRange.ALL, Direction.ASCENDING);
      while (rows.next()) {
        SystemVariable variable = SystemVariable.named(new String(rows.key(), UTF_8)).orElseThrow();
        set(variable, decode(rows.row().value()));
      }
    }
  }

  public Settings settings() {
    return requireNonNull(settings.get());
  }

  public void set(SystemVariable variable, Value value) {
    settings.updateAndGet(old -> old.with(variable, value));
  }

  /** Stores the value that the variable will have after a restart. */
  public static void persist(Attempt attempt, SystemVariable variable, Value value) {
    byte[] key = variable.sqlName().getBytes(UTF_8);
    attempt.lock(LockKey.row(SystemTrees.VARIABLES, key), LockMode.EXCLUSIVE);
    StoredRow old = attempt.current(SystemTrees.VARIABLES, key);
    attempt.write(
        SystemTrees.VARIABLES,
        key,
        old == null ? null : old.value(),
        encode(variable.accept(value)));
  }

  /** Adds a read-only variable, such as {@code mysqlx_port}. The name is in lower case. */
  public void publish(String name, Supplier<Value> value) {
    facts.put(name, value);
  }

  /** Adds a line to SHOW STATUS. */
  public void publishStatus(String name, Supplier<String> value) {
    status.put(name, value);
  }

  /** The read-only variables, by name. */
  public Map<String, Supplier<Value>> facts() {
    return Collections.unmodifiableMap(facts);
  }

  public Map<String, Supplier<String>> status() {
    return Collections.unmodifiableMap(status);
  }

  /** {@code s} for a string or {@code n} for a number, then its text. NULL is empty. */
  private static byte[] encode(Value value) {
    return value.isNull()
        ? new byte[0]
        : ((value instanceof Value.Text ? "s" : "n") + value.text()).getBytes(UTF_8);
  }

  private static Value decode(byte[] stored) {
    if (stored.length == 0) {
      return Value.NULL;
    }
    String text = new String(stored, 1, stored.length - 1, UTF_8);
    if (stored[0] == 's') {
      return Value.of(text);
    }
    return text.contains(".")
        ? Value.of(new BigDecimal(text))
        : Value.ofUnsigned(Long.parseUnsignedLong(text));
  }
}
