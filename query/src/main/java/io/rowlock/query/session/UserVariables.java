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

/** A session's {@code @variables}. */
final class UserVariables {
  static final int MAX_COUNT = 10_000;

  /** Of heap, for all of them. */
  static final long MAX_BYTES = 16 << 20;

  private static final int ENTRY_BYTES = 128;

  private final Map<String, Constant> values = new HashMap<>();
  private final Reservation memory;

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

  void set(String name, Constant value) {
    Constant old = values.get(name);
    long after = memory.bytes() + sizeOf(name, value) - (old == null ? 0 : sizeOf(name, old));
    if (after > MAX_BYTES || (old == null && values.size() >= MAX_COUNT)) {
      throw SessionError.LIMIT_REACHED.error(
          MAX_COUNT + " user variables, of " + MAX_BYTES + " bytes in all");
    }
    memory.resize(after);
    values.put(name, value);
  }

  void clear() {
    values.clear();
    memory.close();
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
