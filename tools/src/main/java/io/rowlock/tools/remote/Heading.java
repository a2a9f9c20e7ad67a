package io.rowlock.tools.remote;

import com.fasterxml.jackson.core.io.NumberOutput;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import io.rowlock.protocol.x.ColumnMetadata;
import io.rowlock.protocol.x.RowWriter;
import io.rowlock.protocol.x.message.XResultset;
import io.rowlock.sql.json.DoubleText;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.RawBytes;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A column of a result set. It turns the fields that {@link RowWriter} describes into text. */
public final class Heading {
  /** Begins the hexadecimal form of bytes. */
  public static final String HEX_PREFIX = "0x";

  private static final int BINARY_COLLATION = 63;
  private static final int MAX_FIXED_DIGITS = 30;

  /** What the text of a column's values is. */
  public enum Kind {
    /** A number as JSON has them. */
    NUMBER,
    JSON,
    STRING
  }

  private final XResultset.ColumnMetaData column;
  private final CharacterSet characterSet;

  Heading(XResultset.ColumnMetaData column) {
    this.column = column;
    Collation collation = Collation.withId((int) column.getCollation());
    this.characterSet = collation == null ? CharacterSet.UTF8MB4 : collation.characterSet();
  }

  public String name() {
    return column.getName().toStringUtf8();
  }

  public Kind kind() {
    return switch (column.getType()) {
      case SINT, UINT, BIT, DOUBLE, FLOAT, DECIMAL -> Kind.NUMBER;
      case BYTES ->
          column.getContentType() == ColumnMetadata.CONTENT_JSON ? Kind.JSON : Kind.STRING;
      default -> Kind.STRING;
    };
  }

  /** Text from which the value can be made again exactly, or null for NULL. */
  @Nullable String textOf(ByteString field) {
    if (field.isEmpty()) {
      return null;
    }
    CodedInputStream in = field.newCodedInput();
    try {
      return switch (column.getType()) {
        case SINT -> Long.toString(in.readSInt64());
        case UINT, BIT -> Long.toUnsignedString(in.readUInt64());
        case DOUBLE -> real(in.readDouble());
        case FLOAT -> real(in.readFloat());
        case DECIMAL -> decimal(field);
        case BYTES, ENUM -> string(bytesOf(field));
        case SET -> field.size() == 1 ? "" : members(in);
        case TIME -> (in.readBool() ? "-" : "") + clock(in);
        case DATETIME -> moment(in);
      };
    } catch (IOException e) {
      throw new ConnectionLost("the server sent a malformed value");
    }
  }

  static ByteString bytesOf(ByteString field) {
    return field.substring(0, field.size() - 1);
  }

  private String real(double number) {
    int digits = column.getFractionalDigits();
    BigDecimal shortest = DoubleText.shortest(number);
    return column.hasFractionalDigits() && digits <= MAX_FIXED_DIGITS && shortest.scale() <= digits
        ? shortest.setScale(digits).toPlainString()
        : DoubleText.of(number);
  }

  /** The double with the float's shortest digits prints as those. */
  private String real(float number) {
    return real(Double.parseDouble(NumberOutput.toString(number, true)));
  }

  private static String decimal(ByteString field) {
    String nibbles = HexFormat.of().formatHex(field.substring(1).toByteArray());
    int sign = nibbles.length() - (nibbles.endsWith("0") ? 2 : 1);
    BigInteger digits = new BigInteger(nibbles.substring(0, sign));
    return new BigDecimal(
            nibbles.charAt(sign) == 'd' ? digits.negate() : digits, field.byteAt(0) & 0xFF)
        .toPlainString();
  }

  /** Bytes that are plain ASCII, as a document's id is, show as that. */
  private String string(ByteString value) {
    if (column.getCollation() != BINARY_COLLATION || kind() == Kind.JSON) {
      return decode(value);
    }
    String ascii = value.toString(StandardCharsets.ISO_8859_1);
    return !ascii.startsWith(HEX_PREFIX) && ascii.chars().allMatch(c -> c >= ' ' && c <= '~')
        ? ascii
        : HEX_PREFIX + HexFormat.of().formatHex(value.toByteArray());
  }

  private String decode(ByteString text) {
    return characterSet.isUtf8()
        ? text.toStringUtf8()
        : RawBytes.decode(text.toByteArray(), characterSet);
  }

  private String members(CodedInputStream in) throws IOException {
    StringJoiner members = new StringJoiner(",");
    while (!in.isAtEnd()) {
      members.add(decode(in.readBytes()));
    }
    return members.toString();
  }

  private String moment(CodedInputStream in) throws IOException {
    String date = padded(in, 4) + "-" + padded(in, 2) + "-" + padded(in, 2);
    return column.getContentType() == ColumnMetadata.CONTENT_DATE ? date : date + " " + clock(in);
  }

  /** The protocol does not say how many digits a second has, so it gets none, three or six. */
  private static String clock(CodedInputStream in) throws IOException {
    String whole = padded(in, 2) + ":" + padded(in, 2) + ":" + padded(in, 2);
    if (in.isAtEnd()) {
      return whole;
    }
    String micros = padded(in, 6);
    return whole + "." + (micros.endsWith("000") ? micros.substring(0, 3) : micros);
  }

  private static String padded(CodedInputStream in, int width) throws IOException {
    String digits = in.isAtEnd() ? "" : Long.toString(in.readUInt64());
    return "0".repeat(Math.max(0, width - digits.length())) + digits;
  }
}
