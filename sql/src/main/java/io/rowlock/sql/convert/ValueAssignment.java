package io.rowlock.sql.convert;

import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Makes values fit a column. Where MySQL's strict mode fails, so does this if the environment is
 * strict; otherwise, as for INSERT IGNORE, it warns and stores the nearest value. Any thread may
 * use it.
 */
public final class ValueAssignment {
  private final String column;
  private final SqlType type;

  public ValueAssignment(String column, SqlType type) {
    this.column = column;
    this.type = type;
  }

  /**
   * A value that conforms to the column's type. NULL stays NULL.
   *
   * @param row the number of the row in its statement, from 1, for messages
   */
  public Value convert(Value value, SqlType from, long row, Environment env) {
    if (value.isNull()) {
      return value;
    }
    Destination to = new Destination(column, type, row, env);
    return switch (type.kind().family()) {
      case NULL -> Value.NULL;
      case INTEGER, DECIMAL, REAL ->
          NumberAssignment.convert(Coercions.local(Coercions.numberOf(value, from), env), to);
      case TEXT, BYTES -> StringAssignment.convert(value, from, to);
      case TEMPORAL -> TemporalAssignment.convert(value, to);
      case JSON -> json(value);
      case UUID -> uuid(value, to);
    };
  }

  /**
   * The value as a strict write would store it, or null if that would fail. It gives no warning.
   */
  public @Nullable Value convertExactly(Value value, Environment env) {
    Trial trial = new Trial(env);
    Value converted = convert(value, SqlType.of(value), 1, trial);
    return trial.failed ? null : converted;
  }

  /** Notes a complaint, and passes none on. */
  private static final class Trial implements Environment {
    private final Environment session;
    private boolean failed;

    Trial(Environment session) {
      this.session = session;
    }

    @Override
    public void complain(QueryException problem) {
      failed = true;
    }

    @Override
    public void warn(Warning warning) {}

    @Override
    public Instant now() {
      return session.now();
    }

    @Override
    public ZoneId zone() {
      return session.zone();
    }

    @Override
    public boolean strict() {
      return true;
    }

    @Override
    public boolean has(SqlMode mode) {
      return session.has(mode);
    }

    @Override
    public void checkpoint(long work) {
      session.checkpoint(work);
    }
  }

  /** What a NOT NULL column gets when nothing else can be stored. */
  public static Value implicitDefault(SqlType type) {
    return switch (type.kind().family()) {
      case NULL -> Value.NULL;
      case INTEGER, DECIMAL -> NumericRange.value(type, BigDecimal.valueOf(0, type.scale()));
      case REAL -> type.kind() == TypeKind.FLOAT ? Value.ofFloat(0) : Value.of(0.0);
      case TEXT -> Value.of(type.kind() == TypeKind.ENUM ? type.labels().get(0) : "");
      case BYTES -> Value.of(new byte[type.kind() == TypeKind.BINARY ? type.length() : 0]);
      case TEMPORAL -> Temporals.zero(type);
      case JSON -> Value.of(JsonValue.NULL);
      case UUID -> Value.of(new UUID(0, 0));
    };
  }

  /** Bad JSON is an error even under IGNORE. */
  private Value json(Value value) {
    if (value instanceof Value.Json) {
      return value;
    }
    if (value instanceof Value.Bytes) {
      throw JsonError.BINARY_STRING.error();
    }
    JsonParser.Problem problem = JsonParser.Problem.inColumn(column);
    if (value instanceof Value.Text text) {
      return Value.of(JsonParser.parse(text.text(), problem));
    }
    throw problem.about("not a JSON text, may need CAST", 0);
  }

  private Value uuid(Value value, Destination to) {
    UUID uuid = Coercions.readUuid(value);
    if (uuid == null) {
      to.incorrect("uuid", Coercions.quoted(value));
      return implicitDefault(type);
    }
    return Value.of(uuid);
  }
}
