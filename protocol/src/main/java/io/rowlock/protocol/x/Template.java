package io.rowlock.protocol.x;

import com.google.protobuf.Message;
import io.rowlock.protocol.x.message.XData;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A Find, Update, Delete or StmtExecute with its values taken out. It is a message of the same
 * type, and equal for all messages that differ only in those values.
 */
public final class Template {
  /**
   * A longer message is not worth keeping, and its parsing is not what it costs. It must stay under
   * 8,000: a template can be twice as long, and its fields have lengths of two bytes.
   */
  public static final int MAX_MESSAGE_BYTES = 4096;

  /**
   * A message in two parts.
   *
   * @param values for the placeholders of the template, or the question marks of its SQL
   */
  public record Split(Template template, List<XData.Scalar> values) {}

  private final ClientMessage type;
  private final byte[] bytes;
  private final int hash;

  Template(ClientMessage type, byte[] bytes) {
    this.type = type;
    this.bytes = bytes;
    // A checksum is one instruction for eight bytes, where Arrays.hashCode is several for each.
    CRC32C checksum = new CRC32C();
    checksum.update(bytes);
    this.hash = (int) checksum.getValue();
  }

  /**
   * Takes out the arguments, and the constants that are operands of simple operators in a condition
   * or are what an update sets. A placeholder that stood anywhere else stays, and is then
   * meaningless: whoever uses a template checks that it has no more placeholders than values.
   *
   * <p>Null for other types of message, and for one that is malformed, too long, or has an argument
   * that it does not use in those places.
   */
  public static @Nullable Split split(ClientMessage type, byte[] payload) {
    return TemplateWriter.split(type, payload);
  }

  /** Fails with a {@link FrameException}. */
  public Message parse() {
    return type.parse(bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Template that && type == that.type && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
