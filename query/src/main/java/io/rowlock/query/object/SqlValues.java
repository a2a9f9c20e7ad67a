package io.rowlock.query.object;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Converts between data objects and SQL values.
 *
 * <p>An object that SQL has no type for is <em>boxed</em>: it becomes a byte string that starts
 * with a fixed mark. So it can pass through any plan and lie in any binary column, and still
 * reaches the client as the object that it was. The mark is part of the data format.
 *
 * @param zone where the protocol's instants are read as dates and times of day
 */
public record SqlValues(ZoneId zone) {
  private static final byte[] BOX_MARK = HexFormat.of().parseHex("f57468696e6f626a9c41d7e2");

  /** Far more than a DECIMAL holds, and little enough that arithmetic on it is quick. */
  private static final int MAX_DECIMAL_SIZE = 400;

  /** The object as a value of the type that suits it best. */
  public Constant toSql(DataObject object) {
    Constant scalar = toScalar(object);
    return scalar != null ? scalar : new Constant(box(object), SqlType.LONGBLOB);
  }

  /** The object as a value for a column, which it need not fit yet. Only bytes can hold a box. */
  public Constant toSql(DataObject object, SqlType column) {
    Constant scalar = toScalar(object);
    if (column.kind().isBinary()) {
      return scalar != null && (object.isNull() || scalar.type().kind().isBinary())
          ? scalar
          : new Constant(box(object), SqlType.LONGBLOB);
    }
    if (scalar == null) {
      throw ObjectError.UNFIT.error(object, "a column of type " + column.sql());
    }
    return scalar;
  }

  /** The value as an object of the given class, to whose SQL type it must be near enough. */
  public DataObject toObject(Value value, JavaType type) {
    if (value.isNull()) {
      return DataObject.NULL;
    }
    return switch (type) {
      case BOOLEAN -> DataObject.ofBoolean(value.isTrue());
      case BYTE -> DataObject.ofByte((byte) value.toLong());
      case SHORT -> DataObject.ofShort((short) value.toLong());
      case INT -> DataObject.ofInt((int) value.toLong());
      case LONG ->
          value instanceof Value.Unsigned && value.toLong() < 0
              ? DataObject.ofDecimal(value.toDecimal())
              : DataObject.ofLong(value.toLong());
      case FLOAT -> DataObject.ofFloat((float) value.toDouble());
      case DOUBLE -> DataObject.ofDouble(value.toDouble());
      case DECIMAL -> DataObject.ofDecimal(withoutPadding(value.toDecimal()));
      case CHAR ->
          value.text().length() == 1
              ? DataObject.ofChar(value.text().charAt(0))
              : DataObject.ofString(value.text());
      case STRING -> DataObject.ofString(value.text());
      case BYTES, OBJECT -> unbox(value.bytes());
      case UUID -> DataObject.ofUuid(((Value.Uuid) value).value());
      case TIME -> DataObject.ofTime(instantOf(value));
      case TIMESTAMP -> DataObject.ofTimestamp(instantOf(value));
      case DATE -> DataObject.ofDate(instantOf(value));
      case SQL_DATE -> SerializedDates.ofSqlDate(instantOf(value));
      case LOCAL_DATE -> SerializedDates.ofLocal(localOf(value).toLocalDate(), null);
      case LOCAL_TIME -> SerializedDates.ofLocal(null, localOf(value).toLocalTime());
      case LOCAL_DATE_TIME ->
          SerializedDates.ofLocal(localOf(value).toLocalDate(), localOf(value).toLocalTime());
    };
  }

  /** Null if SQL has no type for the object, or its type no room for it. */
  @Nullable Constant toScalar(DataObject object) {
    return switch (object.type()) {
      case NULL -> Constant.NULL;
      case BOOLEAN -> Constant.of(object.asBoolean());
      case BYTE -> new Constant(Value.of(object.asLong()), SqlType.TINYINT);
      case SHORT -> new Constant(Value.of(object.asLong()), SqlType.SMALLINT);
      case INT -> new Constant(Value.of(object.asLong()), SqlType.INT);
      case LONG -> Constant.of(object.asLong());
      case FLOAT ->
          Double.isFinite(object.asDouble())
              ? Constant.of(Value.ofFloat((float) object.asDouble()))
              : null;
      case DOUBLE -> Double.isFinite(object.asDouble()) ? Constant.of(object.asDouble()) : null;
      case DECIMAL -> decimalOf(object);
      case CHAR, STRING -> Constant.of(object.asString());
      case UUID -> Constant.of(Value.of(object.asUuid()));
      case BYTE_ARRAY -> bytesOf(object);
      case DATE, TIMESTAMP, TIME, JAVA_SERIALIZED -> temporalOf(object);
      default -> null;
    };
  }

  static Value box(DataObject object) {
    return Value.of(
        new WireWriter(BOX_MARK.length + object.size())
            .writeBytes(BOX_MARK)
            .writeBytes(object.detached().bytes())
            .toBytes());
  }

  static Value timeOf(LocalTime time) {
    long micros = time.toNanoOfDay() / 1000;
    return new Value.Time(micros, micros % Temporals.SECOND == 0 ? 0 : SqlType.MAX_FRACTION_DIGITS);
  }

  private static boolean isMarked(byte[] bytes) {
    return bytes.length > BOX_MARK.length
        && Arrays.equals(bytes, 0, BOX_MARK.length, BOX_MARK, 0, BOX_MARK.length);
  }

  /** The X Protocol can store any bytes, so what looks like a box is checked. */
  private static DataObject unbox(byte[] bytes) {
    if (isMarked(bytes)) {
      byte[] content = Arrays.copyOfRange(bytes, BOX_MARK.length, bytes.length);
      if (DataObject.isWellFormed(content)) {
        return DataObject.trusted(content);
      }
    }
    return DataObject.ofBytes(bytes);
  }

  /** Bytes that would be taken for a box are put in one. */
  private static Constant bytesOf(DataObject array) {
    byte[] bytes = array.asBytes();
    return Constant.of(isMarked(bytes) ? box(array) : Value.of(bytes));
  }

  private static @Nullable Constant decimalOf(DataObject object) {
    if (object.size() > MAX_DECIMAL_SIZE) {
      return null;
    }
    BigDecimal number = object.asDecimal();
    return Math.abs((long) number.scale()) > MAX_DECIMAL_SIZE
            || !Double.isFinite(number.doubleValue())
        ? null
        : Constant.of(Value.of(number));
  }

  /** A DECIMAL that was declared with no scale has the greatest, whose zeros nobody asked for. */
  private static BigDecimal withoutPadding(BigDecimal number) {
    if (number.scale() < SqlType.MAX_SCALE) {
      return number;
    }
    BigDecimal stripped = number.stripTrailingZeros();
    return stripped.scale() < 0 ? stripped.setScale(0, RoundingMode.UNNECESSARY) : stripped;
  }

  private @Nullable Constant temporalOf(DataObject object) {
    try {
      Value value =
          switch (object.type()) {
            case JAVA_SERIALIZED -> SerializedDates.read(object, zone);
            case TIME -> timeOf(LocalTime.ofInstant(object.asInstant(), zone));
            default -> Value.of(LocalDateTime.ofInstant(object.asInstant(), zone));
          };
      return value != null && Temporals.inRange(localOf(value)) ? Constant.of(value) : null;
    } catch (DateTimeException | MalformedException noDate) {
      return null;
    }
  }

  private Instant instantOf(Value value) {
    return value instanceof Value.Timestamp timestamp
        ? Temporals.instant(timestamp.epochMicros())
        : localOf(value).atZone(zone).toInstant();
  }

  /** A time is taken on the first day of 1970. */
  private LocalDateTime localOf(Value value) {
    if (value instanceof Value.IrregularDate) {
      throw ObjectError.UNFIT.error(
          value.text(), "a Java date; select it as text, or through NULLIF");
    }
    if (value instanceof Value.Date date) {
      return date.value().atStartOfDay();
    }
    return value instanceof Value.Time time
        ? Temporals.dateTime(time.micros())
        : ((Value.DateTime) value.inZone(zone)).value();
  }
}
