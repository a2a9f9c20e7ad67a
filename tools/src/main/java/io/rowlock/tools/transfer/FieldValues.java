package io.rowlock.tools.transfer;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.sql.json.Utf8;
import io.rowlock.tools.Printable;
import io.rowlock.tools.format.JsonOutput;
import io.rowlock.tools.notation.DateOrder;
import io.rowlock.tools.notation.FileNotation;
import io.rowlock.tools.notation.ValueType;
import io.rowlock.tools.remote.Heading;
import io.rowlock.tools.remote.XLiterals;
import io.rowlock.tools.source.Field;
import io.rowlock.tools.text.TextLimit;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Reads fields as values of a type. It refuses whatever it would have to guess at or round. */
record FieldValues(FileNotation notation) {

  private static final JsonFactory JSON = TextLimit.jsonFactory().build();

  /** As many digits as a number beyond 64 bits has. */
  private static final Pattern LONG_DIGITS = Pattern.compile("\\d{19}");

  /** A date with a zero month or day, as an export writes it. */
  private static final Pattern ZERO_DATE =
      Pattern.compile("\\d{4}-(?:00-\\d\\d|\\d\\d-00)(?: \\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,6})?)?");

  /** The field must be neither NULL nor blank. */
  XData.Scalar scalar(String column, ValueType type, Field field) throws BadRow {
    return switch (type) {
      case BOOLEAN, INTEGER -> XLiterals.integer(integer(column, field));
      case DECIMAL -> XLiterals.text(new BigDecimal(number(column, field)).toPlainString());
      case FLOAT -> XLiterals.real(finite(Float.parseFloat(number(column, field)), column, field));
      case DOUBLE ->
          XLiterals.real(finite(Double.parseDouble(number(column, field)), column, field));
      case MOMENT -> XLiterals.text(moment(column, field));
      case TEXT, OTHER -> text(field.text());
      case BINARY -> bytes(column, field);
      case JSON ->
          json(field.kind() == Field.Kind.STRING ? JsonOutput.quote(field.text()) : field.text());
    };
  }

  /** A cell as the JSON text of a document's member. */
  String member(String name, ValueType type, Field cell) throws BadRow {
    return switch (type) {
      case BOOLEAN -> Boolean.toString(number(name, cell).equals("1"));
      case INTEGER, DOUBLE -> new BigDecimal(number(name, cell)).toString();
      case MOMENT -> JsonOutput.quote(moment(name, cell));
      default -> JsonOutput.quote(cell.text());
    };
  }

  /** JSON text for the server to parse, unless it would make an integer into a double. */
  static XData.Scalar json(String text) throws BadRow {
    if (LONG_DIGITS.matcher(text).find()) {
      try (JsonParser parser = JSON.createParser(text)) {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
          if (token == JsonToken.VALUE_NUMBER_INT
              && !XLiterals.fits64Bits(parser.getBigIntegerValue())) {
            throw new BadRow(
                "the integer "
                    + Printable.quoted(parser.getText())
                    + " has more than 64 bits, so JSON would round it; put it in quotes");
          }
        }
      } catch (IOException malformed) {
        throw new BadRow(Printable.quoted(text) + " is not JSON");
      }
    }
    return text(text);
  }

  private static XData.Scalar text(String text) throws BadRow {
    if (!Utf8.isWellFormed(text)) {
      throw new BadRow("a string has half of a surrogate pair, which is no character");
    }
    return XLiterals.text(text);
  }

  private static XData.Scalar bytes(String column, Field field) throws BadRow {
    String text = field.text();
    try {
      return text.startsWith(Heading.HEX_PREFIX)
          ? XLiterals.bytes(
              HexFormat.of().parseHex(text, Heading.HEX_PREFIX.length(), text.length()))
          : text(text);
    } catch (IllegalArgumentException notHex) {
      throw new BadRow(column, field, "is not 0x and pairs of hexadecimal digits");
    }
  }

  private String number(String column, Field field) throws BadRow {
    String text = field.text().strip();
    String truth = FileNotation.truth(text);
    String plain =
        truth != null
            ? truth
            : (field.kind() == Field.Kind.JSON ? FileNotation.PLAIN : notation).mark().read(text);
    if (plain == null) {
      throw new BadRow(column, field, "is not a number" + advice(field));
    }
    return plain;
  }

  private BigInteger integer(String column, Field field) throws BadRow {
    BigInteger whole;
    try {
      whole = new BigDecimal(number(column, field)).toBigIntegerExact();
    } catch (ArithmeticException fraction) {
      throw new BadRow(column, field, "is not a whole number");
    }
    if (!XLiterals.fits64Bits(whole)) {
      throw new BadRow(column, field, "is out of range");
    }
    return whole;
  }

  private static double finite(double number, String column, Field field) throws BadRow {
    if (Double.isInfinite(number)) {
      throw new BadRow(column, field, "is out of range");
    }
    return number;
  }

  private String moment(String column, Field field) throws BadRow {
    if (ZERO_DATE.matcher(field.text().strip()).matches()) {
      return field.text().strip();
    }
    DateOrder.Moment moment = notation.order().read(field.text().strip());
    if (moment == null) {
      throw new BadRow(
          column,
          field,
          "is not a date such as 2024-01-31"
              + (field.text().matches("\\d{5}(?:[.,]\\d+)?")
                  ? "; if it is a spreadsheet's count of days, format that column as dates there"
                  : advice(field)));
    }
    return moment.text();
  }

  private static String advice(Field field) {
    return field.kind() == Field.Kind.CELL ? FileNotation.adviceOn(field.text()) : "";
  }
}
