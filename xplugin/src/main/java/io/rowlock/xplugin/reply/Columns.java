package io.rowlock.xplugin.reply;

import io.netty.buffer.ByteBuf;
import io.rowlock.protocol.x.ColumnMetadata;
import io.rowlock.protocol.x.RowWriter;
import io.rowlock.protocol.x.message.XResultset.ColumnMetaData.FieldType;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.variable.Settings;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.DateFields;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;

/**
 * How the columns and values of the query layer look on the wire.
 *
 * @param zone that in which the client sees a TIMESTAMP
 * @param characterSet that in which text is sent. Names, SETs and JSON are always UTF-8
 */
public record Columns(ZoneId zone, CharacterSet characterSet) {
  /** For results that no variable of the session bears on. */
  public static final Columns PLAIN = new Columns(ZoneOffset.UTC, CharacterSet.UTF8MB4);

  private static final long MAX_LENGTH = 0xFFFF_FFFFL;

  /** A client that asks for no conversion gets utf8mb4, which holds every character. */
  public static Columns of(Settings settings) {
    CharacterSet wanted = settings.resultsCharacterSet();
    return new Columns(
        settings.zone(),
        wanted == null || wanted == CharacterSet.BINARY ? CharacterSet.UTF8MB4 : wanted);
  }

  /**
   * @param compact whether to leave the names out
   */
  public ColumnMetadata describe(ResultColumn column, boolean compact) {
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

  public void writeRows(ByteBuf out, List<ResultColumn> columns, List<Value[]> rows) {
    RowWriter writer = new RowWriter(out);
    for (Value[] row : rows) {
      writer.begin();
      for (int i = 0; i < columns.size(); i++) {
        if (row[i].isNull()) {
          writer.nullValue();
        } else {
          write(writer, row[i], columns.get(i).type());
        }
      }
      writer.end();
    }
  }

  private void write(RowWriter writer, Value value, SqlType type) {
    switch (fieldType(type)) {
      case SINT -> writer.signed(value.toLong());
      case UINT, BIT -> writer.unsigned(value.toLong());
      case FLOAT -> writer.float32((float) value.toDouble());
      case DOUBLE -> writer.float64(value.toDouble());
      case DECIMAL -> writer.decimal(value.toDecimal());
      case BYTES, ENUM ->
          writer.bytes(type.kind().isText() ? characterSet.encode(value.text()) : value.bytes());
      case SET ->
          writer.set(value.text().isEmpty() ? List.of() : List.of(value.text().split(",", -1)));
      case TIME -> writer.time(((Value.Time) value).micros());
      case DATETIME -> {
        DateFields date = DateFields.of(value.inZone(zone));
        writer.dateTime(date.year(), date.month(), date.day(), date.microsOfDay());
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

  /** Only a collation of the set in which the text is sent is reported as it is. */
  private int collation(ResultColumn column) {
    SqlType type = column.type();
    return switch (type.kind().family()) {
      case TEXT -> {
        CharacterSet sent = type.kind() == TypeKind.SET ? CharacterSet.UTF8MB4 : characterSet;
        yield (type.collation().characterSet() == sent ? type.collation() : sent.defaultCollation())
            .id();
      }
      case UUID -> Collation.DEFAULT.id();
      case BYTES -> Collation.BINARY.id();
      case JSON -> (column.origin() == null ? Collation.UTF8MB4_BIN : Collation.BINARY).id();
      default -> 0;
    };
  }

  private long length(ResultColumn column) {
    SqlType type = column.type();
    boolean inCharacters =
        (type.kind().isText() && !type.kind().isLob()) || type.kind() == TypeKind.UUID;
    return Math.min(
        MAX_LENGTH,
        column.displayLength() * (inCharacters ? characterSet.maxBytesPerCharacter() : 1));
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
