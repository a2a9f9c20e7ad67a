package io.rowlock.xplugin.reply;

import io.netty.buffer.ByteBuf;
import io.rowlock.protocol.x.ColumnMetadata;
import io.rowlock.protocol.x.RowWriter;
import io.rowlock.protocol.x.message.XResultset.ColumnMetaData.FieldType;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.UUID;

/** How the columns and values of the query layer look on the wire. */
public final class Columns {
  private static final long MAX_LENGTH = 0xFFFF_FFFFL;

  private Columns() {}

  /**
   * @param compact whether to leave the names out
   */
  public static ColumnMetadata describe(ResultColumn column, boolean compact) {
    SqlType type = column.type();
    TypeKind kind = type.kind();
    boolean fractional =
        kind.family() == TypeKind.Family.DECIMAL || kind.family() == TypeKind.Family.REAL;
    return new ColumnMetadata(
        fieldType(type),
        compact ? null : names(column),
        collation(column),
        fractional ? type.scale() : -1,
        length(column),
        flags(column),
        contentType(kind));
  }

  /**
   * @param zone that in which the client sees a TIMESTAMP
   */
  public static void writeRows(
      ByteBuf out, List<ResultColumn> columns, List<Value[]> rows, ZoneId zone) {
    RowWriter writer = new RowWriter(out);
    for (Value[] row : rows) {
      writer.begin();
      for (int i = 0; i < columns.size(); i++) {
        if (row[i].isNull()) {
          writer.nullValue();
        } else {
          write(writer, row[i], columns.get(i).type(), zone);
        }
      }
      writer.end();
    }
  }

  private static void write(RowWriter writer, Value value, SqlType type, ZoneId zone) {
    switch (fieldType(type)) {
      case SINT -> writer.signed(value.toLong());
      case UINT, BIT -> writer.unsigned(value.toLong());
      case FLOAT -> writer.float32((float) value.toDouble());
      case DOUBLE -> writer.float64(value.toDouble());
      case DECIMAL -> writer.decimal(value.toDecimal());
      case BYTES, ENUM -> writer.bytes(value.bytes());
      case SET ->
          writer.set(value.text().isEmpty() ? List.of() : List.of(value.text().split(",", -1)));
      case TIME -> writer.time(((Value.Time) value).micros());
      case DATETIME -> {
        LocalDateTime moment =
            value instanceof Value.Date date
                ? date.value().atStartOfDay()
                : ((Value.DateTime) value.inZone(zone)).value();
        writer.dateTime(moment.toLocalDate(), Temporals.microsOfDay(moment));
      }
    }
  }

  private static FieldType fieldType(SqlType type) {
    return switch (type.kind()) {
      case BOOLEAN, TINYINT, SMALLINT, MEDIUMINT, INT, BIGINT, YEAR ->
          type.unsigned() ? FieldType.UINT : FieldType.SINT;
      case BIT -> FieldType.BIT;
      case DECIMAL -> FieldType.DECIMAL;
      case FLOAT -> FieldType.FLOAT;
      case DOUBLE -> FieldType.DOUBLE;
      case ENUM -> FieldType.ENUM;
      case SET -> FieldType.SET;
      case TIME -> FieldType.TIME;
      case DATE, DATETIME, TIMESTAMP -> FieldType.DATETIME;
      default -> FieldType.BYTES;
    };
  }

  private static ColumnMetadata.Names names(ResultColumn column) {
    ResultColumn.Origin origin = column.origin();
    return origin == null
        ? new ColumnMetadata.Names(column.name(), "", "", "", "")
        : new ColumnMetadata.Names(
            column.name(), origin.column(), origin.alias(), origin.table(), origin.schema());
  }

  /**
   * All text is sent as utf8mb4, so only a collation of that character set is reported as it is.
   */
  private static int collation(ResultColumn column) {
    SqlType type = column.type();
    return switch (type.kind().family()) {
      case TEXT ->
          (type.collation().characterSet() == CharacterSet.UTF8MB4
                  ? type.collation()
                  : Collation.DEFAULT)
              .id();
      case UUID -> Collation.DEFAULT.id();
      case BYTES -> Collation.BINARY.id();
      case JSON -> (column.origin() == null ? Collation.UTF8MB4_BIN : Collation.BINARY).id();
      default -> 0;
    };
  }

  private static long length(ResultColumn column) {
    SqlType type = column.type();
    boolean inCharacters =
        (type.kind().isText() && !type.kind().isLob()) || type.kind() == TypeKind.UUID;
    return Math.min(
        MAX_LENGTH,
        column.displayLength() * (inCharacters ? CharacterSet.UTF8MB4.maxBytesPerCharacter() : 1));
  }

  private static int flags(ResultColumn column) {
    SqlType type = column.type();
    boolean typeFlag =
        switch (type.kind()) {
          case DECIMAL, FLOAT, DOUBLE -> type.unsigned();
          case CHAR, BINARY, TIMESTAMP -> true;
          default -> type.zerofill();
        };
    int flags =
        (typeFlag ? ColumnMetadata.TYPE_FLAG : 0)
            | (column.nullable() ? 0 : ColumnMetadata.NOT_NULL);
    ResultColumn.Origin origin = column.origin();
    if (origin == null) {
      return flags;
    }
    int key =
        switch (origin.key()) {
          case PRIMARY -> ColumnMetadata.PRIMARY_KEY;
          case UNIQUE -> ColumnMetadata.UNIQUE_KEY;
          case MULTIPLE -> ColumnMetadata.MULTIPLE_KEY;
          case NONE -> 0;
        };
    return flags | key | (origin.autoIncrement() ? ColumnMetadata.AUTO_INCREMENT : 0);
  }

  private static int contentType(TypeKind kind) {
    return switch (kind) {
      case JSON -> ColumnMetadata.CONTENT_JSON;
      case DATE -> ColumnMetadata.CONTENT_DATE;
      case DATETIME, TIMESTAMP -> ColumnMetadata.CONTENT_DATETIME;
      default -> 0;
    };
  }
}
