package io.rowlock.protocol.x;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.rowlock.protocol.x.message.XResultset;
import org.jspecify.annotations.Nullable;

/**
 * Describes a column of a result set, as in resultset.proto.
 *
 * @param names null for compact metadata
 * @param collation 0 unless the values are strings
 * @param fractionalDigits -1 if the type has none
 * @param contentType 0 if the type says it all
 */
public record ColumnMetadata(
    XResultset.ColumnMetaData.FieldType type,
    @Nullable Names names,
    int collation,
    int fractionalDigits,
    long length,
    int flags,
    int contentType) {
  /** By type: ZEROFILL, UNSIGNED, padded on the right, or TIMESTAMP. */
  public static final int TYPE_FLAG = 0x01;

  public static final int NOT_NULL = 0x10;
  public static final int PRIMARY_KEY = 0x20;
  public static final int UNIQUE_KEY = 0x40;
  public static final int MULTIPLE_KEY = 0x80;
  public static final int AUTO_INCREMENT = 0x100;

  public static final int CONTENT_GEOMETRY = 1;
  public static final int CONTENT_JSON = 2;
  public static final int CONTENT_DATE = 1;
  public static final int CONTENT_DATETIME = 2;

  private static final byte[] CATALOG = "def".getBytes(UTF_8);

  /** An expression has only the first; the others are then empty. */
  public record Names(
      String name, String originalName, String table, String originalTable, String schema) {}

  public void write(ByteBuf out) {
    int start = ServerMessage.COLUMN_METADATA.begin(out);
    Fields.number(out, 1, type.getNumber());
    if (names != null) {
      Fields.text(out, 2, names.name);
      Fields.text(out, 3, names.originalName);
      Fields.text(out, 4, names.table);
      Fields.text(out, 5, names.originalTable);
      Fields.text(out, 6, names.schema);
      Fields.bytes(out, 7, CATALOG);
    }
    if (collation != 0) {
      Fields.number(out, 8, collation);
    }
    if (fractionalDigits >= 0) {
      Fields.number(out, 9, fractionalDigits);
    }
    Fields.number(out, 10, length);
    if (flags != 0) {
      Fields.number(out, 11, flags);
    }
    if (contentType != 0) {
      Fields.number(out, 12, contentType);
    }
    ServerMessage.end(out, start);
  }
}
