package io.rowlock.sql.codec;

import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Any values, with no types given, for files that last as long as a statement.
 *
 * <pre>
 * varint   number of values; then for each
 * byte     tag: the place of its type in {@code TYPES}
 * varint   scale, for decimals and times only
 * a field: see {@link FieldCodec}
 * </pre>
 */
public final class SpillCodec {
  private static final List<SqlType> TYPES =
      List.of(
          SqlType.NULL,
          SqlType.BIGINT,
          SqlType.BIGINT_UNSIGNED,
          SqlType.LONGTEXT,
          SqlType.LONGBLOB,
          SqlType.DOUBLE,
          SqlType.FLOAT,
          SqlType.JSON,
          SqlType.UUID,
          SqlType.DATE,
          SqlType.of(TypeKind.DECIMAL),
          SqlType.time(0),
          SqlType.datetime(0),
          SqlType.timestamp(0));

  /** The variant that each of {@code TYPES} holds. */
  private static final List<Class<? extends Value>> VARIANTS =
      List.of(
          Value.Null.class,
          Value.Int.class,
          Value.Unsigned.class,
          Value.Text.class,
          Value.Bytes.class,
          Value.Float64.class,
          Value.Float32.class,
          Value.Json.class,
          Value.Uuid.class,
          Value.Date.class,
          Value.Decimal.class,
          Value.Time.class,
          Value.DateTime.class,
          Value.Timestamp.class);

  private static final int FIRST_SCALED_TAG = VARIANTS.indexOf(Value.Decimal.class);

  private SpillCodec() {}

  /** A slot that was never filled comes back as NULL. */
  public static byte[] encode(@Nullable Value[] values) {
    ByteSink out = new ByteSink(32 + 16 * values.length);
    out.putVarint(values.length);
    for (Value slot : values) {
      Value value = slot == null ? Value.NULL : slot;
      int tag = VARIANTS.indexOf(variantOf(value));
      SqlType type = TYPES.get(tag);
      out.put(tag);
      if (tag >= FIRST_SCALED_TAG) {
        type =
            scaled(
                type,
                value instanceof Value.Decimal exact
                    ? exact.value().scale()
                    : SqlType.of(value).scale());
        out.putVarint(type.scale());
      }
      FieldCodec.write(value, type, out);
    }
    return out.toBytes();
  }

  public static Value[] decode(byte[] record) {
    ByteSource in = new ByteSource(record);
    Value[] values = new Value[in.count()];
    for (int i = 0; i < values.length; i++) {
      int tag = in.next();
      SqlType type = TYPES.get(tag);
      values[i] =
          FieldCodec.read(tag >= FIRST_SCALED_TAG ? scaled(type, (int) in.varint()) : type, in);
    }
    return values;
  }

  /** An irregular date is written as the others of its kind are. */
  private static Class<? extends Value> variantOf(Value value) {
    return value instanceof Value.IrregularDate
        ? Temporals.at(0, SqlType.of(value)).getClass()
        : value.getClass();
  }

  private static SqlType scaled(SqlType type, int scale) {
    return new SqlType(
        type.kind(), type.length(), scale, false, false, type.collation(), List.of());
  }
}
