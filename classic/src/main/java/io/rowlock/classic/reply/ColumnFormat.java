package io.rowlock.classic.reply;

import static io.rowlock.protocol.classic.PacketWriter.counted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.rowlock.protocol.classic.PacketWriter;
import io.rowlock.protocol.classic.WireType;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.time.Instant;
import java.util.Objects;

/**
 * How one column of a result is described, and its values are sent. Drivers choose the type of
 * their own language by this description, and read binary rows by it.
 */
public final class ColumnFormat {
  private static final int NOT_NULL = 0x1;
  private static final int PRIMARY_KEY = 0x2;
  private static final int UNIQUE_KEY = 0x4;
  private static final int MULTIPLE_KEY = 0x8;
  private static final int BLOB = 0x10;
  private static final int UNSIGNED = 0x20;
  private static final int ZEROFILL = 0x40;
  private static final int BINARY = 0x80;
  private static final int ENUM = 0x100;
  private static final int AUTO_INCREMENT = 0x200;
  private static final int TIMESTAMP = 0x400;
  private static final int SET = 0x800;
  private static final int NO_DEFAULT = 0x1000;
  private static final int ON_UPDATE_NOW = 0x2000;
  private static final int PART_OF_KEY = 0x4000;

  private static final byte[] CATALOG = "def".getBytes(UTF_8);
  private static final int FIXED_BYTES = 12;
  private static final long MAX_LENGTH = 0xFFFF_FFFFL;
  private static final ResultColumn.Origin COMPUTED =
      new ResultColumn.Origin("", "", "", "", ResultColumn.Key.NONE, null);

  private final ResultColumn column;
  private final ResultEncoding encoding;
  private final SqlType type;
  private final WireType wireType;
  private final CharacterSet characterSet;
  private final Environment zoned;

  public ColumnFormat(ResultColumn column, ResultEncoding encoding) {
    this.column = column;
    this.encoding = encoding;
    type = column.type();
    wireType = wireType(column);
    characterSet = encoding.characterSetOf(column);
    zoned = new QuietEnvironment(Instant.EPOCH, encoding.zone(), false);
  }

  public void writeDefinition(ByteBuf out) {
    ResultColumn.Origin origin = Objects.requireNonNullElse(column.origin(), COMPUTED);
    counted(out, CATALOG);
    counted(out, encoding.name(origin.schema()));
    counted(out, encoding.name(origin.alias()));
    counted(out, encoding.name(origin.table()));
    counted(out, encoding.name(column.name()));
    counted(out, encoding.name(origin.column()));
    out.writeByte(FIXED_BYTES)
        .writeShortLE(encoding.collationOf(column).id())
        .writeIntLE((int) length());
    out.writeByte(wireType.code())
        .writeShortLE(typeFlags() | tableFlags(origin))
        .writeByte(decimals())
        .writeShortLE(0);
  }

  public void writeText(ByteBuf out, Value value) {
    if (value.isNull()) {
      out.writeByte(PacketWriter.NULL_MARK);
    } else {
      counted(out, bytesOf(value));
    }
  }

  /** For a value that is not NULL. */
  void writeBinary(ByteBuf out, Value value) {
    switch (wireType) {
      case TINY -> out.writeByte((int) value.toLong());
      case SHORT, YEAR -> out.writeShortLE((int) value.toLong());
      case INT24, LONG -> out.writeIntLE((int) value.toLong());
      case LONGLONG -> out.writeLongLE(value.toLong());
      case FLOAT -> out.writeFloatLE((float) value.toDouble());
      case DOUBLE -> out.writeDoubleLE(value.toDouble());
      case DATE, DATETIME, TIMESTAMP ->
          BinaryTemporals.writeDate(out, value.inZone(encoding.zone()));
      case TIME -> BinaryTemporals.writeTime(out, ((Value.Time) value).micros());
      default -> counted(out, bytesOf(value));
    }
  }

  private byte[] bytesOf(Value value) {
    if (value instanceof Value.Text || value instanceof Value.Json) {
      return characterSet.encode(value.text());
    }
    return type.kind() == TypeKind.YEAR
        ? Temporals.padded(value.toLong(), type.precision()).getBytes(UTF_8)
        : Coercions.toBytes(value, type, zoned);
  }

  private static WireType wireType(ResultColumn column) {
    ResultColumn.Origin origin = column.origin();
    boolean computed = origin == null;
    return switch (column.type().kind()) {
      case NULL -> WireType.NULL;
      // Drivers would take a comparison for a table's BOOLEAN, which they do not under MySQL.
      case BOOLEAN ->
          origin == null || origin.definition() == null ? WireType.LONGLONG : WireType.TINY;
      case TINYINT -> WireType.TINY;
      case SMALLINT -> WireType.SHORT;
      case MEDIUMINT -> WireType.INT24;
      case INT -> WireType.LONG;
      case BIGINT -> WireType.LONGLONG;
      case DECIMAL -> WireType.NEWDECIMAL;
      case FLOAT -> WireType.FLOAT;
      case DOUBLE -> WireType.DOUBLE;
      case BIT -> WireType.BIT;
      case YEAR -> WireType.YEAR;
      case DATE -> WireType.DATE;
      case TIME -> WireType.TIME;
      case DATETIME -> WireType.DATETIME;
      case TIMESTAMP -> WireType.TIMESTAMP;
      case JSON -> WireType.JSON;
      case CHAR, BINARY, ENUM, SET, UUID -> computed ? WireType.VAR_STRING : WireType.STRING;
      case VARCHAR, VARBINARY -> WireType.VAR_STRING;
      case TINYTEXT, TINYBLOB, TEXT, BLOB -> WireType.BLOB;
      case MEDIUMTEXT, MEDIUMBLOB -> computed ? WireType.MEDIUM_BLOB : WireType.BLOB;
      case LONGTEXT, LONGBLOB -> computed ? WireType.LONG_BLOB : WireType.BLOB;
    };
  }

  /** In bytes of the widest character that is sent. */
  private long length() {
    // A limit in bytes stays as it is, unless the text is converted.
    boolean inBytes = type.kind().isLob() && encoding.characterSet() == null;
    return Math.min(
        MAX_LENGTH,
        column.displayLength()
            * (inBytes ? 1 : encoding.collationOf(column).characterSet().maxBytesPerCharacter()));
  }

  private int decimals() {
    boolean isString =
        type.kind().isText() || type.kind().isBinary() || type.kind() == TypeKind.JSON;
    return !isString ? type.scale() : column.origin() == null ? SqlType.FLOATING : 0;
  }

  private int typeFlags() {
    TypeKind kind = type.kind();
    boolean computed = column.origin() == null;
    boolean isNumber =
        wireType.integerBytes() > 0
            || kind == TypeKind.BIT
            || kind == TypeKind.DECIMAL
            || kind.family() == TypeKind.Family.REAL;
    Collation own = ResultEncoding.ownCollation(column);
    return (column.nullable() ? 0 : NOT_NULL)
        | (isNumber && type.unsigned() ? UNSIGNED : 0)
        | (type.zerofill() || (kind == TypeKind.YEAR && !computed) ? ZEROFILL : 0)
        | ((isNumber ? computed : own.equals(Collation.BINARY) || own.name().endsWith("_bin"))
            ? BINARY
            : 0)
        | (!computed && (kind.isLob() || kind == TypeKind.JSON) ? BLOB : 0)
        | (!computed && kind == TypeKind.ENUM ? ENUM : 0)
        | (!computed && kind == TypeKind.SET ? SET : 0);
  }

  private static int tableFlags(ResultColumn.Origin origin) {
    ColumnDefinition definition = origin.definition();
    if (definition == null) {
      return 0;
    }
    boolean needsValue =
        !definition.nullable()
            && definition.defaultValue() == null
            && !definition.autoIncrement()
            && definition.generated() == null;
    int key =
        switch (origin.key()) {
          case PRIMARY -> PRIMARY_KEY | PART_OF_KEY;
          case UNIQUE -> UNIQUE_KEY | PART_OF_KEY;
          case MULTIPLE -> MULTIPLE_KEY | PART_OF_KEY;
          case NONE -> 0;
        };
    return key
        | (definition.autoIncrement() ? AUTO_INCREMENT : 0)
        | (needsValue ? NO_DEFAULT : 0)
        | (definition.onUpdateNow() ? ON_UPDATE_NOW : 0)
        | (definition.onUpdateNow() && definition.type().kind() == TypeKind.TIMESTAMP
            ? TIMESTAMP
            : 0);
  }
}
