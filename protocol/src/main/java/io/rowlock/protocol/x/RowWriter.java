package io.rowlock.protocol.x;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;

/**
 * Writes Row frames: {@link #begin}, a call for each column, {@link #end}. A field holds:
 *
 * <pre>
 * NULL           nothing
 * SINT           a zigzag varint
 * UINT, BIT      a varint
 * FLOAT, DOUBLE  IEEE 754, little-endian
 * DECIMAL        the scale in a byte; a nibble a digit; the nibble c, or d if negative; 0 to fill
 * BYTES, ENUM    the bytes, then 00
 * SET            a varint length and the bytes for each member; 01 for the empty set
 * DATETIME       varints: year, month, day, then the clock
 * TIME           01 if negative or else 00, then the clock
 * the clock      varints: hour, minute, second, microsecond, without the zeros at the end
 * </pre>
 */
public final class RowWriter {
  private static final int FIELD = 1;
  private static final long MICROS_PER_SECOND = 1_000_000;

  private final ByteBuf out;
  private int rowStart;

  public RowWriter(ByteBuf out) {
    this.out = out;
  }

  public void begin() {
    rowStart = ServerMessage.ROW.begin(out);
  }

  public void end() {
    ServerMessage.end(out, rowStart);
  }

  public void nullValue() {
    Fields.delimited(out, FIELD, 0);
  }

  public void signed(long value) {
    unsigned(value << 1 ^ value >> 63);
  }

  public void unsigned(long bits) {
    Fields.delimited(out, FIELD, Fields.varintSize(bits));
    Fields.varint(out, bits);
  }

  public void float32(float value) {
    Fields.delimited(out, FIELD, Float.BYTES);
    out.writeFloatLE(value);
  }

  public void float64(double value) {
    Fields.delimited(out, FIELD, Double.BYTES);
    out.writeDoubleLE(value);
  }

  /** The scale must be 0 to 255. */
  public void decimal(BigDecimal value) {
    String plain = value.abs().toPlainString().replace(".", "");
    int sign = value.signum() < 0 ? 0xD : 0xC;
    Fields.delimited(out, FIELD, 2 + plain.length() / 2);
    out.writeByte(value.scale());
    int next = 0;
    for (; next + 1 < plain.length(); next += 2) {
      out.writeByte((plain.charAt(next) - '0') << 4 | (plain.charAt(next + 1) - '0'));
    }
    out.writeByte(next < plain.length() ? (plain.charAt(next) - '0') << 4 | sign : sign << 4);
  }

  public void bytes(byte[] value) {
    Fields.delimited(out, FIELD, value.length + 1);
    out.writeBytes(value).writeByte(0);
  }

  public void set(List<String> members) {
    if (members.isEmpty()) {
      unsigned(1);
      return;
    }
    List<byte[]> encoded = members.stream().map(member -> member.getBytes(UTF_8)).toList();
    Fields.delimited(
        out,
        FIELD,
        encoded.stream()
            .mapToInt(member -> Fields.varintSize(member.length) + member.length)
            .sum());
    for (byte[] member : encoded) {
      Fields.varint(out, member.length);
      out.writeBytes(member);
    }
  }

  public void dateTime(LocalDate date, long microsOfDay) {
    dateTime(date.getYear(), date.getMonthValue(), date.getDayOfMonth(), microsOfDay);
  }

  /** The month and the day may be zero. */
  public void dateTime(int year, int month, int day, long microsOfDay) {
    int start = beginShortField();
    Fields.varint(out, year);
    out.writeByte(month).writeByte(day);
    clock(microsOfDay);
    endShortField(start);
  }

  public void time(long micros) {
    int start = beginShortField();
    out.writeBoolean(micros < 0);
    clock(Math.abs(micros));
    endShortField(start);
  }

  private void clock(long micros) {
    long rest = micros;
    for (long unit = 3600 * MICROS_PER_SECOND;
        rest != 0;
        unit = unit > MICROS_PER_SECOND ? unit / 60 : 1) {
      Fields.varint(out, rest / unit);
      rest %= unit;
    }
  }

  /** For a field below 128 bytes, whose length takes one. */
  private int beginShortField() {
    Fields.delimited(out, FIELD, 0);
    return out.writerIndex();
  }

  private void endShortField(int start) {
    out.setByte(start - 1, out.writerIndex() - start);
  }
}
