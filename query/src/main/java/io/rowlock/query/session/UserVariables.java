package io.rowlock.query.session;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.convert.Casts;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * A session's {@code @variables}. A statement on a worker may make room while the session closes.
 */
final class UserVariables {
  static final int MAX_COUNT = 10_000;

  /** Of heap, for all of them. */
  static final long MAX_BYTES = 16 << 20;

  private static final int ENTRY_BYTES = 128;

  private final Map<String, Constant> values = new HashMap<>();
  private final Reservation memory;
  private long bytes;

  UserVariables(MemoryAccount account) {
    this.memory = account.open(MemoryUse.SESSION);
  }

  Constant get(String name) {
    return values.getOrDefault(name, Constant.NULL);
  }

  Map<String, Value> all() {
    Map<String, Value> all = new TreeMap<>();
    values.forEach((name, constant) -> all.put(name, constant.value()));
    return all;
  }

  /** Sets all of them or, if they pass a limit, none. */
  synchronized void setAll(Map<String, Constant> changes) {
    bytes = makeRoomFor(changes);
    values.putAll(changes);
    trim();
  }

  /** Fails now if {@link #setAll} would, and returns what all variables will then take. */
  synchronized long makeRoomFor(Map<String, Constant> changes) {
    long after = bytes;
    int count = values.size();
    for (Map.Entry<String, Constant> change : changes.entrySet()) {
      Constant old = values.get(change.getKey());
      after +=
          sizeOf(change.getKey(), change.getValue())
              - (old == null ? 0 : sizeOf(change.getKey(), old));
      count += old == null ? 1 : 0;
    }
    if (after > MAX_BYTES || count > MAX_COUNT) {
      throw SessionError.LIMIT_REACHED.error(
          MAX_COUNT + " user variables, of " + MAX_BYTES + " bytes in all");
    }
    memory.resize(Math.max(bytes, after));
    return after;
  }

  /** Gives back room that was made and not used. */
  synchronized void trim() {
    memory.resize(bytes);
  }

  synchronized void clear() {
    values.clear();
    bytes = 0;
    trim();
  }

  /** The type that a variable has after it is given a value of this one. */
  static SqlType typeFor(SqlType type) {
    return switch (type.kind().family()) {
      case INTEGER -> type.unsigned() ? SqlType.BIGINT_UNSIGNED : SqlType.BIGINT;
      case DECIMAL -> SqlType.decimal(SqlType.MAX_PRECISION, type.scale());
      case REAL -> SqlType.DOUBLE;
      case BYTES -> SqlType.LONGBLOB;
      case TEXT -> SqlType.LONGTEXT.withCollation(type.collation());
      case NULL, TEMPORAL, JSON, UUID -> SqlType.LONGTEXT;
    };
  }

  static Constant stored(Value value, SqlType type, Environment env) {
    return new Constant(Casts.convert(value, type, typeFor(type), env), typeFor(type));
  }

  private static long sizeOf(String name, Constant value) {
    return ENTRY_BYTES + name.length() + WorkSpace.sizeOf(new Value[] {value.value()});
  }
}
